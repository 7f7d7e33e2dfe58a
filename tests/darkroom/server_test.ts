// The server of the pages, in this process and on loopback.
import { runJob } from "../../lib/cli/chrono/job.ts";
import { Buffer } from "node:buffer";
import assert from "node:assert/strict";
import { parseCommand, unfold } from "../../lib/pipeline/command/command.ts";
import { Site } from "../../lib/darkroom/server/site.ts";
import { FACTS_HEADER, SHAPE_HEADER } from "../../lib/darkroom/shared/protocol.ts";
import { formOf } from "../../lib/darkroom/studio/form.ts";
import { Studio } from "../../lib/darkroom/studio/studio.ts";
import { chrono, encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { ballAt, ballFrames } from "../support/darkroom.ts";
import { drawFrame, movingSquare } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";
import { patternVideo } from "../support/videos.ts";

const SMALL = movingSquare({ width: 64, height: 48 }, 7);

function pictureIn({ bytes, headers }) {
  const [width, height, channels] = headers.get(SHAPE_HEADER).split(" ").map(Number);
  return { width, height, channels, type: "u8", data: bytes, meta: {} };
}

/** A darkroom on some frames in `in/`, which exports into `out/`. `secret.png` lies beside them. */
async function darkroom({ frames = SMALL, words = [], prepare } = {}) {
  const owned = new AsyncDisposableStack(), folder = owned.use(scratch());
  for (const name of ["in", "out"]) Deno.mkdirSync(folder.file(name));
  for (const [i, frame] of frames.entries()) Deno.writeFileSync(folder.file(`in/${i}.ppm`), await encode(frame, "ppm"));
  Deno.writeFileSync(folder.file("secret.png"), await encode(SMALL[0], "png"));
  const input = await prepare?.(folder) ?? folder.file("in");
  const typed = [input, "--output", folder.file("out/a.png"), "--threads", "1", ...words];
  const command = await parseCommand({ typed });
  const studio = owned.use(new Studio({ command, ...await formOf(command, typed), runJob, warn() {}, onExport() {} }));
  await studio.open();
  const site = owned.use(new Site(studio));
  const ask = async (route, body) => {
    const sent = body && { method: "POST", body: body instanceof Uint8Array ? body : JSON.stringify(body) };
    const response = await fetch(site.url + route, sent), bytes = await response.bytes();
    return { status: response.status, headers: response.headers, bytes, text: new TextDecoder().decode(bytes) };
  };
  const preview = async (settings, more) => {
    const { status, text, bytes, headers } = await ask("preview", { settings, ...more });
    assert.equal(status, 200, text);
    return { picture: pictureIn({ bytes, headers }), ...JSON.parse(decodeURIComponent(headers.get(FACTS_HEADER))) };
  };
  const written = () => [...Deno.readDirSync(folder.file("out"))].map(({ name }) => name);
  return { site, folder, ask, preview, written, [Symbol.asyncDispose]: () => owned.disposeAsync() };
}

/** The status of a request that `fetch` would tidy up. It goes to the test's own server, whatever its headers say. */
async function rawStatus({ url }, line, headers = {}) {
  const { port, host } = new URL(url);
  using connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(port) });
  const fields = Object.entries({ host, connection: "close", ...headers }).map((field) => `${field.join(": ")}\r\n`);
  await connection.write(new TextEncoder().encode(`${line} HTTP/1.1\r\n${fields.join("")}\r\n`));
  const reply = new Uint8Array(12);
  await connection.read(reply);
  return Number(new TextDecoder().decode(reply).slice(9));
}

Deno.test("requests with no token, a foreign Host or a foreign Origin are refused", async () => {
  await using room = await darkroom();
  const { site } = room, { pathname, port, origin, hostname } = new URL(site.url), token = pathname.slice(1, -1);
  assert.equal(hostname, "127.0.0.1");
  const socket = { connection: "upgrade", upgrade: "websocket", "sec-websocket-version": 13, "sec-websocket-key": "a" };
  for (const route of ["", "page.js", "setup", "status", "frame?index=0"]) {
    assert.equal(await rawStatus(site, `GET ${pathname}${route}`, { origin }), 200, route);
    for (const prefix of ["/", "//", `/${token.slice(0, -1)}/`, `/${token}x/`, `/${"x".repeat(token.length)}/`]) {
      assert.equal(await rawStatus(site, `GET ${prefix}${route}`), 403, prefix + route);
    }
  }
  assert.equal(await rawStatus(site, `GET ${pathname}`, { host: `localhost:${port}` }), 200);
  for (const line of [`GET ${pathname}frame?index=0`, `POST ${pathname}cancel`]) {
    for (const host of [`other.invalid:${port}`, "127.0.0.1", `127.0.0.1.other.invalid:${port}`]) {
      assert.equal(await rawStatus(site, line, { host }), 403, host);
    }
    for (const other of ["http://other.invalid", "null", "http://127.0.0.1", `${origin}.other.invalid`]) {
      assert.equal(await rawStatus(site, line, { origin: other }), 403, other);
    }
  }
  assert.equal(await rawStatus(site, `GET ${pathname}status`, { ...socket, origin: "http://other.invalid" }), 403);
});

Deno.test("the address that a browser is started with works once", async () => {
  await using room = await darkroom();
  const first = await fetch(room.site.ticketUrl);
  assert.match(await first.text(), /page\.js/);
  assert.equal(first.url, room.site.url);
  assert.match(first.headers.get("content-security-policy"), /default-src 'none'/);
  assert.equal(await rawStatus(room.site, `GET ${new URL(room.site.ticketUrl).pathname}`), 403);
});

Deno.test("nothing outside the inputs is read", async () => {
  await using room = await darkroom();
  const { site, ask, folder } = room, { pathname } = new URL(site.url), secret = folder.file("secret.png");
  for (const path of ["../secret.png", "..%2Fsecret.png", "%2e%2e/secret.png", secret, "in/0.ppm", "constructor"]) {
    assert([403, 404].includes(await rawStatus(site, `GET ${pathname}${path}`)), path);
  }
  for (const index of [secret, "-1", "1.5", ""]) assert.equal((await ask(`frame?index=${index}`)).status, 422);
  assert.equal((await ask("frame?index=7")).status, 404);

  const marker = folder.file("ran"), module = folder.file("module.ts");
  Deno.writeTextFileSync(module, `Deno.writeTextFileSync(${JSON.stringify(marker)}, "");`);
  for (const key of ["mode", "outlier", "background"]) {
    assert.equal((await ask("preview", { settings: { [key]: module } })).status, 403, key);
  }
  for (const value of [`--plugin=${module}`, `1 1 1 1 ${secret}`, secret]) {
    assert.equal((await ask("preview", { settings: { weights: value } })).status, 422, value);
  }
  const unknown = { plugin: module, dark: secret, pattern: secret, report: marker, "output-blend": marker };
  assert.equal((await ask("export", { name: "a.png", settings: unknown })).status, 200);
  assertPixels(await (await open(folder.file("out/a.png"))).at(0), await chrono(SMALL));
  assert(!folder.names().includes("ran"));
});

Deno.test("files are written only into the chosen folder, and replace others only if that is agreed", async () => {
  await using room = await darkroom();
  const { ask, folder, written } = room, before = folder.names();
  for (const name of ["../b.png", folder.file("b.png"), "sub/b.png", "..", "", 7, undefined]) {
    assert.equal((await ask("export", { name, settings: {} })).status, 403, name);
    if (typeof name === "string") assert.equal((await ask(`drop/file?name=${name}`, new Uint8Array(1))).status, 403);
  }
  assert.deepEqual([folder.names(), written()], [before, []]);
  Deno.writeTextFileSync(folder.file("out/b.png"), "older");
  assert.equal((await ask("export", { name: "b.png", settings: {} })).status, 409);
  assert.equal((await ask("export", { name: "b.png", settings: { threshold: "?" }, replace: true })).status, 422);
  assert.equal(Deno.readTextFileSync(folder.file("out/b.png")), "older");
  assert.equal((await ask("export", { name: "b.png", settings: {}, replace: true })).status, 200);
  assert.deepEqual(written(), ["b.png"]);

  Deno.symlinkSync(folder.file("in/0.ppm"), folder.file("out/link.ppm"));
  assert.match((await ask("export", { name: "link.ppm", settings: {}, replace: true })).text, /is an input/);
});

Deno.test("an export into the frames' folder is no frame of the next", async () => {
  await using room = await darkroom({
    prepare: (folder) => {
      for (const i of SMALL.keys()) Deno.renameSync(folder.file(`in/${i}.ppm`), folder.file(`out/${i}.ppm`));
      return folder.file("out");
    },
  });
  for (const [name, mode] of [["first.jpg", "lighter"], ["second.png", "mean"]]) {
    assert.equal((await room.ask("export", { name, settings: { mode } })).status, 200);
  }
  assertPixels(await (await open(room.folder.file("out/second.png"))).at(0), await chrono(SMALL, { mode: "mean" }));
  const asked = await room.ask("export", { name: "first.jpg", settings: {}, replace: "another question" });
  assert.equal(asked.status, 409);
  assert.equal((await room.ask("export", { name: "first.jpg", settings: {}, replace: asked.text })).status, 200);
});

Deno.test("the preview of a small clip is the picture itself, or its mask", async () => {
  await using room = await darkroom();
  const { picture, factor } = await room.preview({ outlier: "forward", frames: "1/./2", threshold: "abs/0.1/0.3" });
  assert.equal(factor, 1);
  assertPixels(picture, await chrono(SMALL, { outlier: "forward", frames: "1/./2", threshold: "abs/0.1/0.3" }));
  const mask = (await room.preview({}, { view: "mask" })).picture;
  assert.deepEqual([mask.channels, mask.data.includes(0), mask.data.includes(255)], [1, true, true]);
});

Deno.test("a large clip is previewed as a draft, then sharper, and at full size on request", async () => {
  const frames = movingSquare({ width: 960, height: 540 }, 8);
  await using room = await darkroom({ frames, words: ["--memory", "24M"] });
  const settings = { mode: "lighter", shake: "12/8", "shake-anchors": "20/20 939/519" }, seen = [];
  for (const effort of ["quick", "fine", "full"]) seen.push(await room.preview(settings, { effort }));
  assert.deepEqual(seen.map(({ factor, improvable }) => [factor, improvable]), [[4, true], [1.5, false], [1, false]]);
  assertPixels(
    seen[2].picture,
    await chrono(frames, { onWarning() {}, mode: "lighter", shake: "12/8", shakeAnchors: "20/20 939/519" }),
  );
  const short = await room.preview({ mode: "lighter", frames: "2/5/." }, { effort: "fine" });
  assertPixels(short.picture, await chrono(frames.slice(2, 5), { mode: "lighter" }));
});

Deno.test("a plug-in's parameters become controls, and the command line sets them", async () => {
  const words = ["--background", `${ROOT}examples/percentile.ts`, "--set", "percent=10"];
  await using room = await darkroom({ words });
  const { form, settings } = JSON.parse((await room.ask("setup")).text);
  assert.deepEqual(settings, { mode: "outlier", background: "percentile", "set:percent": "10" });
  const { selectors } = form.modes[0].controls.find(({ key }) => key === "background");
  const [{ type, min, max }] = selectors.find(({ name }) => name === "percentile").controls;
  assert.deepEqual([type, min, max], ["number", 0, 100]);
  const [low, high] = [await room.preview(settings), await room.preview({ ...settings, "set:percent": "100" })];
  assert.notDeepEqual(low.picture.data, high.picture.data);
});

Deno.test("a drop replaces the clip, unless it cannot be opened", async () => {
  await using room = await darkroom();
  const drop = async (files) => {
    await room.ask("drop/start", {});
    for (const [name, bytes] of files) await room.ask(`drop/file?name=${encodeURIComponent(name)}`, bytes);
    return [await room.ask("drop/open", {}), await room.preview({ mode: "max" })];
  };
  const [refusal, kept] = await drop([["notes.png", new TextEncoder().encode("no picture")]]);
  assert.match(refusal.text, /^notes\.png/);
  assertPixels(kept.picture, await chrono(SMALL, { mode: "max" }));
  const [, next] = await drop([["-a [1].png", await encode(SMALL[0], "png")], [
    "b*.png",
    await encode(SMALL[6], "png"),
  ]]);
  assertPixels(next.picture, await chrono([SMALL[0], SMALL[6]], { mode: "max" }));
});

testWith(
  ["ffmpeg"],
  "a video's preview leaves out its fades as the export does, and any frame can be sought",
  async () => {
    const lit = movingSquare({ width: 64, height: 48 }, 12).slice(2, 11),
      black = { ...lit[0], data: new Uint8Array(lit[0].data.length) };
    const prepare = async ({ file }) => {
      await succeed("ffmpeg", ["-v", "error", "-i", file("in/%d.ppm"), "-c:v", "ffv1", file("clip.mkv")]);
      return file("clip.mkv");
    };
    await using room = await darkroom({ frames: [black, ...lit], prepare });
    const { picture, skipped } = await room.preview({});
    assert.deepEqual(skipped, [0]);
    await room.ask("export", { name: "a.png", settings: {} });
    assertPixels(picture, await (await open(room.folder.file("out/a.png"))).at(0));
    for (const index of [7, 2, 9, 1]) {
      assertPixels(pictureIn(await room.ask(`frame?index=${index}`)), lit[index - 1]);
    }
  },
);

testWith(["ffmpeg"], "scrubbing to just before a key frame of an open GOP shows that very frame", async () => {
  const words = "-c:v libx265 -preset ultrafast -x265-params keyint=30:log-level=error";
  await using room = await darkroom({ prepare: ({ file }) => patternVideo(file("a.mp4"), 300, words) });
  const straight = await Array.fromAsync(await open(Deno.readFileSync(room.folder.file("a.mp4")), { threads: 1 }));
  await room.preview({ mode: "max" });
  for (const index of [269, 149, 148, 0, 299]) {
    assertPixels(pictureIn(await room.ask(`frame?index=${index}`)), straight[index]);
  }
});

testWith(["ffmpeg"], "the draft of a video is as large as its length allows", async () => {
  const prepare = async ({ file }) => {
    await succeed("ffmpeg", [
      ..."-v error -f lavfi -i testsrc=s=480x270 -frames:v 125 -c:v mpeg4".split(" "),
      file("long.mp4"),
    ]);
    return file("long.mp4");
  };
  await using room = await darkroom({ prepare });
  const draft = await room.preview({ mode: "max" }), sharp = await room.preview({ mode: "max" }, { effort: "fine" });
  assert.deepEqual([draft.count, draft.factor, draft.picture.width, draft.width], [125, 1.5, 320, 480]);
  assertPixels(sharp.picture, await chrono(await open(room.folder.file("long.mp4")), { mode: "max", threads: 1 }));
});

Deno.test("a strobe is analysed once, and whatever came before, its export is that of a new run", async () => {
  using plugins = scratch();
  Deno.writeTextFileSync(
    plugins.file("counted.ts"),
    `import { defineDetector, studyScene } from "${ROOT}mod.ts";
    export default defineDetector({ name: "counted", summary: "Counts its runs", async detect({ run, clip, job, search }) {
      globalThis.analyses = (globalThis.analyses ?? 0) + 1;
      const scene = await studyScene(run, clip, job);
      return { scene, subject: await scene.findSubject(search) };
    } });`,
  );
  const frames = ballFrames();
  await using room = await darkroom({ frames, words: ["--plugin", plugins.file("counted.ts")] });
  const stroke = `out/6@4:${ballAt(4)}/60,${ballAt(4)}/100`;
  for (const detector of ["counted", "motion"]) {
    let settings = { mode: "strobe", detector };
    for (
      const change of [
        {},
        { "pose-frames": "1,4,7", order: "backward" },
        { brush: stroke, "pose-tint": "0.5", smear: "clones" },
        { brush: `${stroke} in/4@4:${ballAt(4)}/80`, shadows: "drop", "pose-tint": "0" },
        { "pose-frames": "2,4,9", focus: "5", crop: "200x100+40+20", shadows: "keep" },
        detector === "counted" ? { smear: "none" } : { brush: stroke, order: "forward" },
      ]
    ) await room.preview(settings = { ...settings, ...change });
    const { picture, exact } = await room.preview(settings, { effort: "fine" });
    assert.equal((await room.ask("export", { name: "a.png", settings, replace: true })).status, 200);
    if (detector === "counted") assert.equal(globalThis.analyses, 1);
    assert(exact);
    assertPixels(picture, await (await open(room.folder.file("out/a.png"))).at(0));
    await room.ask("project", { name: "a.marey", output: "b.png", settings, replace: true });
    await runJob(
      await parseCommand(await unfold([room.folder.file("out/a.marey"), "--plugin", plugins.file("counted.ts")])),
      { onWarning() {} },
    );
    assert.deepEqual(
      Deno.readFileSync(room.folder.file("out/b.png")),
      Deno.readFileSync(room.folder.file("out/a.png")),
    );
  }
});

Deno.test("a kept strobe gives its mask and its layers, though the first preview wanted neither", async () => {
  const frames = ballFrames();
  await using room = await darkroom({ frames });
  for (const detector of ["difference", "motion"]) {
    const settings = { mode: "strobe", detector, "pose-frames": "1,4,7" };
    await room.preview(settings);
    const { picture: mask } = await room.preview(settings, { view: "mask" }), blend = room.folder.file("out/blend.png");
    await room.ask("export", { name: "a.psd", settings, replace: true });
    await room.ask("project", { name: "a.marey", output: "b.psd", settings, replace: true });
    await runJob(await parseCommand(await unfold([room.folder.file("out/a.marey"), "--output-blend", blend])), {
      onWarning() {},
    });
    assertPixels(mask, await (await open(blend)).at(0));
    const [exported, anew] = ["a", "b"].map((name) => Deno.readFileSync(room.folder.file(`out/${name}.psd`)));
    assert(Buffer.from(exported).equals(anew), detector);
  }
});

Deno.test("the mode to start on goes by what the frames show", async () => {
  const size = { width: 160, height: 120 },
    clip = (draw) => [0, 1, 2, 3].map((at) => drawFrame(size, (x, y) => draw(x, y, at)));
  for (
    const [mode, frames] of [
      ["outlier", ballFrames()],
      ["strobe", clip((x, y, at) => 0.5 + 0.3 * Math.sin((x + 4 * at) / 5) * Math.cos(y / 7))],
      ["lighter", clip((x, y, at) => (x + at) % 37 === 0 && y % 29 === 0 ? 1 : 0.08)],
      ["planet", clip((x, y, at) => Math.hypot(x - 80 - at, y - 60) < 20 ? 0.7 : 0.01)],
    ]
  ) {
    await using room = await darkroom({ frames });
    assert.equal(JSON.parse((await room.ask("mode")).text), mode);
  }
});
