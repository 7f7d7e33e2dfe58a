// `animate`, `display` and `ninox -display` in Chromium.
import { Buffer } from "node:buffer";
import assert from "node:assert/strict";
import { encode, open, save } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { drawFrame, noiseFrame } from "../support/frames.ts";
import { until } from "../support/pages.ts";
import { marey, succeed } from "../support/programs.ts";
import { staged, testPages, textMatching } from "../support/visits.ts";

const MARKUP = "<img src=x onerror=alert(1)>.png";

/** A frame whose colour is its number. */
function numbered(number, shape = { width: 8, height: 6 }) {
  return drawFrame(shape, (_x, _y, channel) => [number % 256, number >> 8, 99][channel] / 255);
}

/** An ICC profile with sRGB's primaries and a gamma of 1. */
function linearProfile() {
  const words = (text) => [...text.matchAll(/..../g)].map(([word]) => Buffer.from(word).readUInt32BE());
  const xyz = (...values) => [...words("XYZ "), 0, ...values.map((value) => Math.round(value * 65536))];
  const linear = [...words("curv"), 0, 0], white = xyz(0.9642, 1, 0.8249);
  const tags = Object.entries({
    rXYZ: xyz(0.4361, 0.2225, 0.0139),
    gXYZ: xyz(0.3851, 0.7169, 0.0971),
    bXYZ: xyz(0.1430, 0.0606, 0.7139),
    wtpt: white,
    rTRC: linear,
    gTRC: linear,
    bTRC: linear,
  });
  let end = 132 + 12 * tags.length;
  const table = tags.flatMap((
    [name, body],
  ) => [...words(name), (end += 4 * body.length) - 4 * body.length, 4 * body.length]);
  const header = [
    end,
    0,
    0x2100000,
    ...words("mntrRGB XYZ "),
    0,
    0,
    0,
    ...words("acsp"),
    ...Array(7).fill(0),
    ...white.slice(2),
  ];
  const all = [...header, ...Array(12).fill(0), tags.length, ...table, ...tags.flatMap(([, body]) => body)];
  return new Uint8Array(all.flatMap((word) => [word >>> 24, word >>> 16, word >>> 8, word]));
}

async function writeNumbered(folder, count) {
  for (let i = 0; i < count; i++) await save(numbered(i), folder.file(`f${i}.png`));
}

function showing(page, number) {
  return until(async () => (await staged(page)).data.subarray(0, 3).join() === `${number % 256},${number >> 8},99`);
}

/** The numbers and times of the next frames that are drawn after some keys, read from the canvas. */
async function drawnAfter(page, keys, count) {
  await page.evaluate(() => {
    const context = document.querySelector(".picture").getContext("2d");
    globalThis.drawn = [];
    context.drawImage = (...args) => {
      CanvasRenderingContext2D.prototype.drawImage.apply(context, args);
      globalThis.drawn.push({ number: context.getImageData(0, 0, 1, 1).data[0], time: performance.now() });
    };
  });
  for (const key of keys) await page.keyboard.press(key);
  return await until(() =>
    page.evaluate((count) => globalThis.drawn.length >= count && globalThis.drawn.slice(0, count), count)
  );
}

function stopped(page) {
  return page.getByRole("button", { name: "Play or pause", pressed: false }).waitFor();
}

testPages(["ffmpeg"], "the viewer", {
  async "play, step and reverse show the right frames"({ folder, visit }) {
    await writeNumbered(folder, 5);
    const { page } = await visit(["animate", "f*.png", "-delay", "3", "-loop", "1"]);
    const order = async (keys, count) => (await drawnAfter(page, keys, count)).map(({ number }) => number).join("");
    await showing(page, 4);
    await stopped(page);
    assert.equal(await order(["p"], 5), "01234");
    await stopped(page);
    for (const [key, number] of [["Space", 0], ["ArrowRight", 1], ["End", 4], ["Backspace", 3], ["Home", 0]]) {
      await page.keyboard.press(key);
      await showing(page, number);
    }
    await page.getByRole("button", { name: "Previous frame" }).click();
    await showing(page, 4);
    assert.equal(await order(["d", "p"], 4), "3210");
    await stopped(page);
    assert.equal(await order(["d", "a", "p"], 8), "12343210");
    await stopped(page);
    assert.equal(await order(["a", "r", "p"], 11), "12340123401");
    await page.keyboard.press("p");
    await page.getByRole("slider", { name: "Frame" }).fill("2");
    await showing(page, 2);
    for (const [key, speed] of [["<", /^1.5×/], [">", /^1×/], [">", /^0.75×/]]) {
      await page.keyboard.press(key);
      await textMatching(page, ".speed", speed);
    }
  },

  async "no frame comes before its -delay and -pause are over"({ folder, visit }) {
    await writeNumbered(folder, 2);
    const { page } = await visit(["animate", "-delay", "20", "-pause", "0.5", "f0.png", "f1.png"]);
    await showing(page, 1);
    await page.keyboard.press("Space");
    await page.keyboard.press("Home");
    await showing(page, 0);
    const start = await page.evaluate(() => performance.now()), drawn = await drawnAfter(page, ["p"], 3);
    assert.deepEqual(drawn.map(({ number }) => number), [1, 0, 1]);
    // A busy machine makes frames later, never earlier.
    for (const [at, least] of [200, 900, 1100].entries()) assert(drawn[at].time - start >= least - 20);
  },

  async "convert's options apply; a pixel's value, the info and saving are exact"({ folder, visit }) {
    const frame = noiseFrame({ width: 40, height: 30, type: "u16" });
    await save(frame, folder.file("deep.png"));
    const { page } = await visit(["display", "deep.png", "-crop", "20x10+5+5", "+repage", "-title", "%f is %w wide"]);
    await textMatching(page, "h1", /^deep.png is 20 wide$/);
    for (let i = 0; i < 6; i++) await page.keyboard.press("+");
    await textMatching(page, ".zoom-text", /^800%/);
    const { x, y } = await page.locator(".picture").boundingBox(), [r, g, b] = frame.data.subarray((7 * 40 + 8) * 3);
    await page.mouse.move(x + 3.5 * 8, y + 2.5 * 8);
    await textMatching(page, ".readout", new RegExp(`x 3 y 2 R ${r} G ${g} B ${b} `));
    await page.keyboard.press("?");
    await textMatching(page, ".info", /deep.png.*20 × 10.*16 bits.*Colours200/);
    await page.keyboard.press("Control+s");
    await page.getByLabel("Name").fill("deep.png");
    await page.keyboard.press("Enter");
    await textMatching(page, "dialog .problem", /is an input/);
    await page.getByLabel("Name").fill("part.tif");
    await page.keyboard.press("Enter");
    await textMatching(page, ".toast", /Wrote part.tif/);
    const saved = await (await open(folder.file("part.tif"))).at(0);
    assert.deepEqual([saved.width, ...saved.data.subarray((2 * 20 + 3) * 3, (2 * 20 + 4) * 3)], [20, r, g, b]);
  },

  async "no input can be saved over, by a number or from a joined picture"({ folder, visit }) {
    await save([1, 2].map((number) => numbered(number)), folder.file("%d.png"), { firstNumber: 1 });
    const contents = () => folder.names().map((name) => Deno.readFileSync(folder.file(name))), before = contents();
    for (const [words, name] of [[["*.png", "-resize", "50%"], "%d.png"], [["1.png", "2.png", "+append"], "2.png"]]) {
      const { page } = await visit(["display", ...words]);
      await showing(page, 1);
      await page.keyboard.press("Control+s");
      if (name === "%d.png") await page.getByLabel("All 2 frames").check();
      await page.getByLabel("Name").fill(name);
      await page.keyboard.press("Enter");
      await textMatching(page, "dialog .problem", /^\d\.png is an input/);
      assert.deepEqual([await page.getByRole("button", { name: "Replace" }).count(), contents()], [0, before]);
    }
  },

  async "the question counts its files, is asked anew, and takes no hasty answer"({ folder, visit }) {
    await save([1, 2, 3].map((number) => numbered(number)), folder.file("clip.pam"));
    const old = (name) => Deno.writeTextFileSync(folder.file(name), "older");
    const kept = () => folder.names().filter((name) => Deno.readTextFileSync(folder.file(name)) === "older");
    ["0.png", "1.png"].forEach(old);
    const { page } = await visit(["display", "clip.pam"]), replace = page.getByRole("button", { name: "Replace" });
    const asks = async (question) => {
      await textMatching(page, "dialog .problem", question);
      await replace.click({ trial: true });
    };
    await showing(page, 1);
    await page.keyboard.press("Control+s");
    await page.getByLabel("Name").fill("%d.png");
    for (const delay of [0, 150, 400]) {
      await page.locator("dialog").getByRole("button", { name: "Save" }).dblclick({ delay: delay / 2 });
      await asks(/^0.png exists already. Replace this 1 file/);
      for (let press = 0; press < 3; press++) await page.keyboard.press("Enter", { delay });
      await asks(/this 1 file/);
    }
    await page.getByLabel("All 3 frames").check();
    assert.equal(await replace.count(), 0);
    await page.getByLabel("Name").press("Enter");
    await asks(/^2 files exist already, from 0.png to 1.png/);
    old("2.png");
    await replace.dblclick({ delay: 100 });
    await asks(/^3 files exist already/);
    assert.deepEqual(kept(), ["0.png", "1.png", "2.png"]);
    await replace.click();
    await textMatching(page, ".toast", /Wrote %d.png/);
    assert.deepEqual(kept(), []);
  },

  async "every pixel format shows in its colours, and a profile is applied"({ folder, visit }) {
    const solid = (type, ...values) =>
      drawFrame({ width: 5, height: 3, type, channels: values.length }, (_x, _y, c) => values[c]);
    const cases = [
      [solid("u8", 0.2), [51, 51, 51, 255]],
      [solid("u16", 1, 0.2), [255, 255, 255, 51]],
      [solid("f32", 0.2, 2, -1), [51, 255, 0, 255]],
      [solid("u8", 1, 0, 1, 0.6), [255, 0, 255, 153]],
      // In linear light, a fifth of white is much brighter.
      [{ ...solid("u8", 0.2, 0.2, 0.2), meta: { icc: linearProfile() } }, [124, 124, 124, 255]],
    ];
    for (const [at, [frame]] of cases.entries()) await save(frame, folder.file(`${at}.tif`));
    const { page } = await visit(["display", "?.tif"]);
    for (const [at, [, expected]] of cases.entries()) {
      await page.waitForSelector(`.picture[aria-label="${at}.tif"]`);
      const seen = await page.locator(".picture").evaluate((
        canvas,
      ) => [...canvas.getContext("2d").getImageData(4, 2, 1, 1).data]);
      assert.deepEqual(seen, expected);
      await page.keyboard.press("Space");
    }
  },

  async "a file name is text, and closing the last tab ends marey"({ folder, visit }) {
    await save(numbered(7), folder.file(MARKUP));
    const { page, served } = await visit(["display", MARKUP]);
    await showing(page, 7);
    await page.keyboard.press("?");
    await textMatching(page, ".info", /Name/);
    assert.equal(await page.locator("h1").innerText(), MARKUP);
    assert.equal(await page.locator("dd").first().innerText(), MARKUP);
    assert.equal(await page.title(), `${MARKUP} · marey`);
    await page.locator("input[type=file]:not([webkitdirectory])").setInputFiles({
      name: `2${MARKUP}`,
      mimeType: "image/png",
      buffer: Buffer.from("no"),
    });
    await textMatching(page, ".toast", /^2<img src=x onerror=alert\(1\)>/);
    assert.equal(await page.locator("img:not([src='icon.svg'])").count(), 0);
    await page.reload();
    await showing(page, 7);
    await page.close();
    assert.equal(await served.ended, 0);
  },

  async "10,000 frames from a pipe load on demand, and show while it is still open"({ visit }) {
    const { readable, writable } = new TransformStream(), pipe = writable.getWriter();
    const first = await encode(numbered(0), "ppm"), header = first.subarray(0, first.length - 8 * 6 * 3);
    pipe.write(first);
    const { page, served } = await visit(["display"], { input: readable }), asked = [];
    page.on("request", (request) => request.url().includes("frame?") && asked.push(request.url()));
    await showing(page, 0);
    await textMatching(page, ".subtitle", /1 frame so far/);
    await pipe.write(
      await new Blob(Array.from({ length: 9999 }, (_, i) => [header, numbered(i + 1).data]).flat()).bytes(),
    );
    await pipe.close();
    await textMatching(page, ".subtitle", /10,000 frames$/);
    await page.keyboard.press("End");
    await showing(page, 9999);
    await page.getByRole("slider", { name: "Frame" }).fill("4321");
    await showing(page, 4321);
    assert(asked.length < 10, asked.join());
    await page.keyboard.press("Control+q");
    assert.equal(await served.ended, 0);
    await textMatching(page, ".farewell", /ended/);
  },

  async "a video that does not fit into memory is sought in, and saved whole"({ folder, visit }) {
    const shape = { width: 320, height: 240 };
    await save(Array.from({ length: 60 }, (_, i) => numbered(i, shape)), folder.file("f%d.ppm"));
    await succeed("ffmpeg", "-v error -i f%d.ppm -c:v libx264rgb -qp 0 -g 12 clip.mp4".split(" "), {
      cwd: folder.path,
    });
    const { page } = await visit(["display", "clip.mp4", "--memory", "8M"]);
    await textMatching(page, ".subtitle", /60 frames$/);
    for (const number of [59, 30, 29, 28, 3, 47]) {
      await page.getByRole("slider", { name: "Frame" }).fill(String(number));
      await showing(page, number);
    }
    await page.keyboard.press("Control+s");
    await page.getByRole("radio", { name: "All 60 frames" }).check();
    await page.getByLabel("Name").fill("all-%02d.png");
    await page.keyboard.press("Enter");
    await textMatching(page, ".toast", /Wrote/);
    const saved = await Array.fromAsync(await open(folder.file("all-*.png")), ({ data }) => data[0]);
    assert.deepEqual(saved, [...Array(60).keys()]);
  },

  async "-update shows a file anew, and -backdrop shows it alone"({ folder, visit }) {
    await writeNumbered(folder, 1);
    const { page, served } = await visit(["display", "-update", "0.1", "-backdrop", "-background", "navy", "f0.png"]);
    await showing(page, 0);
    assert.equal(
      await page.locator(".stage").evaluate((node) => getComputedStyle(node).backgroundColor),
      "rgb(0, 0, 128)",
    );
    assert(await page.locator(".bar").isHidden());
    Deno.writeTextFileSync(folder.file("f0.png"), "half written");
    await until(() => served.stderr().includes("the earlier picture stays"));
    await save(numbered(200), folder.file("f0.png"));
    await showing(page, 200);
    await page.keyboard.press("Escape");
    assert(await page.locator(".bar").isVisible());
  },

  async "ninox -display shows what it writes"({ folder, visit }) {
    Deno.mkdirSync(folder.file("capture"));
    for (const i of [0, 1, 2]) {
      const disk = drawFrame(
        { width: 120, height: 100 },
        (x, y) => Math.hypot(x - 50 - 5 * i, y - 50) < 25 ? 0.6 + i / 10 : 0,
      );
      await save(disk, folder.file(`capture/p${i}.bmp`));
    }
    const { page, served } = await visit([
      "ninox",
      "-display",
      "-width=80",
      "-height=80",
      `-outdir=${folder.file("out")}`,
      "-mkdir",
      "capture",
    ]);
    await textMatching(page, ".subtitle", /p2.*3 frames$/);
    assertPixels(await staged(page), await (await open(folder.file("out"))).at(2));
    await page.close();
    assert.equal(await served.ended, 0);
  },
});

Deno.test("the viewers and the darkroom refuse bad input before they serve anything", async () => {
  const cases = [
    [["animate", "missing.png"], /missing\.png/],
    [["animate", "-pause", "soon", "demo:"], /-pause: expected a number/],
    [["display", "-update", "1", "-"], /-update: expected files/],
    [["darkroom", "-"], /save these frames to a file/],
    [["darkroom", "demo:", "--video-in", "0/3/."], /makes stills, and videos with --trail/],
  ];
  for (const [words, expected] of cases) {
    const { code, stderr } = await marey([...words, "--no-open"]);
    assert.match(stderr, expected);
    assert(code > 0 && !stderr.includes("http"));
  }
});
