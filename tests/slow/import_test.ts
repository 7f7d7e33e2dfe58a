// Captures from Xvfb, with ImageMagick's import as the judge.
import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { crop, open, save } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { noiseFrame } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch } from "../support/programs.ts";
import { readUntil, until, xServer } from "../support/x_server.ts";

const NEEDS = ["Xvfb", "convert", "import", "xwud", "xlogo", "xwininfo", "xdotool"];
const NOISE = noiseFrame({ width: 121, height: 83 });

async function frames(x, name) {
  const all = await Array.fromAsync(await open(x.folder.file(name), { threads: 1 }));
  return all.map((frame) => convertFrame(frame, { channels: 3 }));
}

/** Starts a program, and waits until its window is drawn. Returns that window's id. */
async function show(x, title, program, ...words) {
  x.start(program, ...words);
  const listed = new RegExp(`(0x\\w+) "${title}`), ask = async (...words) => (await x.run("xwininfo", ...words)).text;
  let id, before;
  await until(async () => id = listed.exec(await ask("-root", "-tree"))?.[1], title);
  await until(async () => /IsViewable/.test(await ask("-id", id)), title);
  await until(async () => {
    const { text } = await x.run("convert", `x:${id}`, "-format", "%k %#", "info:");
    return parseInt(text) > 1 && before === (before = text);
  }, `the picture of ${title}`);
  return id;
}

function showLogo(x, title, geometry) {
  return show(
    x,
    title,
    "xlogo",
    "-title",
    title,
    "-geometry",
    geometry,
    "-bw",
    "3",
    "-bd",
    "#20c040",
    "-fg",
    "#d03070",
    "-bg",
    "#3050e0",
  );
}

/** A window of noise at 30,40, and a logo with a border at 220,150. */
async function desktop(screen) {
  const x = await xServer(screen);
  await save(NOISE, x.folder.file("noise.png"));
  await x.run("convert", "noise.png", "noise.xwd");
  const noise = await show(x, "xwud", "xwud", "-noclick", "-in", "noise.xwd", "-geometry", "+30+40");
  return { ...x, noise, logo: await showLogo(x, "My logo", "90x70+220+150") };
}

async function assertAsImageMagick(x, words, size) {
  await mareyOk(["import", ...words, "ours.png"], x.options);
  await x.run("import", ...words, "theirs.png");
  const [[ours], [theirs]] = [await frames(x, "ours.png"), await frames(x, "theirs.png")];
  assert.equal(`${ours.width}x${ours.height}`, size, words.join(" "));
  assertPixels(ours, convertFrame(theirs, { type: ours.type }));
  return ours;
}

/** Runs marey import without a window, and works the mouse once it asks for that. */
async function picking(x, moves, ...words) {
  const args = ["run", "--quiet", "--allow-all", `${ROOT}cli.ts`, "import", ...words, "picked.png"];
  const child = new Deno.Command(Deno.execPath(), { args, ...x.options, stderr: "piped" }).spawn();
  await readUntil(child.stderr, /Click a window/);
  await x.run("xdotool", ...moves.split(" "));
  const stderr = await new Response(child.stderr.pipeThrough(new TransformStream())).text(),
    { code } = await child.status;
  return { code, stderr, frame: code === 0 ? (await frames(x, "picked.png"))[0] : undefined };
}

testWith(NEEDS, "import on a screen of 24 bits", async (test) => {
  await using x = await desktop();
  const root = await assertAsImageMagick(x, ["-window", "root"], "400x300");
  const cases = [
    ["121x83", "-window", x.noise],
    ["90x70", "-window", "My logo"],
    ["96x76", "-window", "My logo", "-border"],
    ["101x50", "-window", "root", "-crop", "101x50+25+35"],
    ["40x23", "-window", String(Number(x.noise)), "-crop", "40x30+50+60", "-descend"],
    ["83x121", "-window", x.noise, "-negate", "-rotate", "90", "-silent"],
  ];
  for (const [size, ...words] of cases) {
    await test.step(words.join(" "), async () => void await assertAsImageMagick(x, words, size));
  }

  await test.step("a click takes the window, a drag the rectangle, and Escape nothing", async () => {
    assertPixels((await picking(x, "mousemove 60 60 click 1")).frame, NOISE);
    assertPixels((await picking(x, "mousemove 5 5 click 1")).frame, root);
    const dragged = await picking(x, "mousemove 250 180 mousedown 1 mousemove 9 9 mousemove 100 70 mouseup 1");
    assertPixels(dragged.frame, crop(root, { x: 100, y: 70, width: 150, height: 110 }));
    const { code, stderr } = await picking(x, "mousemove 9 9 mousedown 1 mousemove 99 99 key Escape mouseup 1");
    assert.deepEqual([code, stderr], [1, "marey: the capture was cancelled\n"]);
    assertPixels(await assertAsImageMagick(x, ["-window", "root"], "400x300"), root);
  });

  await test.step("x:root is an input of other tools, and -snaps and --to make sequences", async () => {
    const { DISPLAY } = x.options.env, blind = { ...x.options, env: { ...x.options.env, DISPLAY: "" } };
    await mareyOk(["-display", DISPLAY, "x:root", "a.png"], blind);
    await mareyOk("chrono x:root --to 0.6 -m median -o b.png --report b.json".split(" "), x.options);
    await mareyOk("import -window root -snaps 3 -pause 0.1 c.pam".split(" "), x.options);
    const all = (await Promise.all(["a.png", "b.png", "c.pam"].map((name) => frames(x, name)))).flat();
    assert.equal(all.length, 5);
    for (const frame of all) assertPixels(frame, root);
    const times = JSON.parse(Deno.readTextFileSync(x.folder.file("b.json"))).frames.map(({ time }) => time);
    assert(times.length === 3 && times[2] >= 0.39, String(times));
  });

  await test.step("-screen keeps what covers a window, and without it the window comes to the front", async () => {
    await showLogo(x, "cover", "60x60+200+130");
    const covered = await assertAsImageMagick(x, ["-window", "root", "-crop", "90x70+223+153"], "90x70");
    await mareyOk(["import", "-window", "My logo", "-screen", "a.png"], x.options);
    assertPixels((await frames(x, "a.png"))[0], covered);
    await until(async () => {
      await mareyOk(["import", "-window", "My logo", "b.png"], x.options);
      return (await frames(x, "b.png"))[0].data.join() ===
        crop(root, { x: 223, y: 153, width: 90, height: 70 }).data.join();
    }, "the whole logo");
  });

  await test.step("a missing permission is named", async () => {
    const permissions = ["--no-prompt", "--allow-read", "--allow-write", "--allow-env", "--allow-net"];
    const { stderr } = await marey(["x:root", "no.png"], {
      ...x.options,
      permissions,
      signal: AbortSignal.timeout(60_000),
    });
    assert.match(stderr, /add --allow-sys/);
  });

  await test.step("what sticks out of the screen is left off", async () => {
    await x.run("xdotool", "windowmove", "--sync", x.logo, "350", "-13");
    await mareyOk(["import", "-window", x.logo, "a.png"], x.options);
    assert.deepEqual((await frames(x, "a.png")).map(({ width, height }) => [width, height]), [[47, 60]]);
  });

  await test.step("a wrong title, a hidden window, a wrong screen and no cookie are clear errors", async () => {
    await x.run("xdotool", "windowunmap", "--sync", x.noise);
    const { DISPLAY } = x.options.env;
    const cases = [
      [/no window with the title "My lego"; did you mean .*My logo/, "My lego"],
      [/is not on the screen/, x.noise],
      [/has no screen 3/, "root", { DISPLAY: `${DISPLAY}.3` }],
      [/cannot use the display :\d+: Authorization required/, "root", { XAUTHORITY: x.folder.file("none") }],
    ];
    for (const [message, window, env] of cases) {
      const { code, stderr } = await marey(["import", "-window", window, "no.png"], {
        ...x.options,
        env: { ...x.options.env, ...env },
      });
      assert.match(stderr, message);
      assert.deepEqual([code, x.folder.names().includes("no.png")], [1, false]);
    }
  });
});

for (const depth of [8, 16, 30]) {
  testWith(NEEDS, `import on a screen of ${depth} bits`, async () => {
    await using x = await xServer(`201x150x${depth}`);
    await showLogo(x, "logo", "91x70+20+10");
    await assertAsImageMagick(x, ["-window", "root"], "201x150");
  });
}

testWith([...NEEDS, "twm"], "under a window manager, the frame comes only with -frame", async () => {
  await using x = await xServer();
  Deno.writeTextFileSync(
    x.folder.file("twmrc"),
    ["Title", "Resize", "Menu", "Icon", "IconManager"].map((use) => `${use}Font "fixed"\n`).join(""),
  );
  x.start("twm", "-f", "twmrc");
  await until(async () => /TWM/.test((await x.run("xwininfo", "-root", "-tree")).text), "twm");
  await showLogo(x, "logo", "90x70+50+50");
  await x.run("xdotool", "mousemove", "300", "250");
  const inner = await assertAsImageMagick(x, ["-window", "logo"], "90x70");
  assertPixels((await picking(x, "mousemove 90 100 click 1")).frame, inner);
  await x.run("xdotool", "mousemove", "300", "250");
  const { text } = await x.run("import", "-window", "logo", "-frame", "-format", "%wx%h", "info:");
  assert((await assertAsImageMagick(x, ["-window", "logo", "-frame"], text.trim())).height > 75);
});

testWith([["Linux", () => Deno.build.os === "linux"]], "with no display, marey says what is missing", async () => {
  using folder = scratch();
  const cases = [
    [1, /there is no display to capture: DISPLAY is not set/, {}],
    [1, /cannot open the display :59999: no X server runs there/, { DISPLAY: ":59999" }],
    [2, /expected an X display such as :0/, { DISPLAY: "nonsense" }],
    [1, /on Wayland .* grim .* install one/, { WAYLAND_DISPLAY: "none", PATH: folder.path }],
  ];
  for (const [expected, message, given] of cases) {
    const env = { DISPLAY: "", WAYLAND_DISPLAY: "", ...given };
    const { code, stderr } = await marey(["import", "-window", "root", "a.png"], { cwd: folder.path, env });
    assert.match(stderr, message);
    assert.deepEqual([code, folder.names()], [expected, []]);
  }
});

testWith(NEEDS, "-descend gives a window with its own palette its right colours", async () => {
  await using x = await xServer("200x150x8");
  await save(NOISE, x.folder.file("noise.png"));
  await x.run("convert", "noise.png", "-colors", "200", "noise.xwd");
  const id = await show(x, "xwud", "xwud", "-noclick", "-new", "-in", "noise.xwd", "-geometry", "+30+40");
  const own = await assertAsImageMagick(x, ["-window", id], "121x83");
  async function fromRoot(...words) {
    await mareyOk(["import", "-window", "root", ...words, "-crop", "121x83+30+40", "a.png"], x.options);
    return (await frames(x, "a.png"))[0];
  }
  assertPixels(await fromRoot("-descend"), own);
  assert.notDeepEqual((await fromRoot()).data, own.data);
});
