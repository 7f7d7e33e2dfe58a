// The viewer shows a file as Chromium itself does, and says truly what is on the screen.
import { Buffer } from "node:buffer";
import assert from "node:assert/strict";
import { encode, inColourSpace, save } from "../../mod.ts";
import { preview, writeAs, writeClip } from "../support/darkroom.ts";
import { drawFrame, noiseFrame } from "../support/frames.ts";
import { until } from "../support/pages.ts";
import { succeed } from "../support/programs.ts";
import { staged, testPages, textMatching } from "../support/visits.ts";

const RAMPS = drawFrame({ width: 48, height: 32 }, (x, y, channel) => [x / 47, y / 31, 0.4][channel]);

/** The greatest difference between the stage and the browser's own picture of a file, in levels of 255. */
function distanceFromBrowser(page, path) {
  return page.locator(".picture").evaluate(async (canvas, base64) => {
    const own = await createImageBitmap(new Blob([Uint8Array.fromBase64(base64)]));
    if (own.width !== canvas.width || own.height !== canvas.height) return Infinity;
    const [theirs, ours] = [own, canvas].map((picture) => {
      const context = new OffscreenCanvas(own.width, own.height).getContext("2d");
      context.drawImage(picture, 0, 0);
      return context.getImageData(0, 0, own.width, own.height).data;
    });
    return ours.reduce((most, sample, at) => Math.max(most, Math.abs(sample - theirs[at])), 0);
  }, Deno.readFileSync(path).toBase64());
}

/** Steps through the files that a page shows. */
async function eachShown(page, names, look) {
  for (const name of names) {
    await page.waitForSelector(`.picture[aria-label="${name}"]`);
    await look(name);
    await page.keyboard.press("Space");
  }
}

async function assertAsInBrowser({ folder, visit }, names, levels) {
  const { page } = await visit(["display", ...names]);
  await eachShown(page, names, async (name) => {
    const distance = await distanceFromBrowser(page, folder.file(name));
    assert(distance <= levels, `${name} differs by ${distance} levels`);
  });
  return page;
}

async function pointAt(page, x, y) {
  const box = await page.locator(".picture").boundingBox();
  const zoom = box.width / await page.locator(".picture").evaluate(({ width }) => width);
  await page.mouse.move(Math.ceil(box.x + x * zoom), Math.ceil(box.y + y * zoom));
}

/** A FITS file of one row. */
function fitsRow(bitpix, values) {
  const cards = Object.entries({ SIMPLE: "T", BITPIX: bitpix, NAXIS: 2, NAXIS1: values.length, NAXIS2: 1 })
    .map(([key, value]) => `${key.padEnd(8)}= ${String(value).padStart(20)}`.padEnd(80));
  const file = Buffer.alloc(2 * 2880),
    write = { "-32": "writeFloatBE", 16: "writeInt16BE", 32: "writeInt32BE" }[bitpix];
  file.write(`${cards.join("")}END`.padEnd(2880));
  values.forEach((value, at) => file[write](value, 2880 + at * Math.abs(bitpix) / 8));
  return file;
}

/** Holds back the replies for one frame until the returned function is called. */
async function holdBack(page, index) {
  const { promise, resolve } = Promise.withResolvers();
  await page.route(
    new RegExp(`/(frame|small)\\?index=${index}(&side|$)`),
    (route) => promise.then(() => route.continue()),
  );
  return resolve;
}

async function writeBurst(folder, count) {
  Deno.mkdirSync(folder.file("burst"));
  for (let i = 0; i < count; i++) await save(noiseFrame({ width: 32, height: 24 }), folder.file(`burst/shot-${i}.png`));
}

testPages(["convert", "ffmpeg"], "the viewer's fidelity", {
  async "all eight orientations stand upright, also in the readout and when saved"(given) {
    const { folder } = given, names = [1, 2, 3, 4, 5, 6, 7, 8].map((tag) => `${tag}.jpg`);
    for (const [at, name] of names.entries()) {
      await save({ ...RAMPS, meta: { orientation: at + 1 } }, folder.file(name), { quality: 100 });
    }
    const page = await assertAsInBrowser(given, names, 4);
    await page.getByRole("slider", { name: "Frame" }).fill("5");
    await textMatching(page, ".subtitle", /^6.jpg\s+·\s+32 × 48/);
    await pointAt(page, 0, 47);
    await textMatching(page, ".readout", /x 0 y 47 R 25\d G 25\d /);
    await page.keyboard.press("Control+s");
    await page.getByLabel("Name").fill("seen.bmp");
    await page.keyboard.press("Enter");
    await textMatching(page, ".toast", /Wrote/);
    assert(await distanceFromBrowser(page, folder.file("seen.bmp")) === 0);
  },

  async "gamma, chromaticities and profiles give the browser's colours, also in the readout"(given) {
    const { folder } = given, convert = (words) => succeed("convert", words.split(" "), { cwd: folder.path });
    await save(RAMPS, folder.file("plain.ppm"));
    await convert("plain.ppm -set gamma 1 -define png:include-chunk=none,gAMA png24:linear.png");
    await convert(
      "plain.ppm -depth 16 -evaluate pow 3 -set gamma 1 -define png:include-chunk=none,gAMA png48:deep.png",
    );
    await convert("plain.ppm -channel R -separate -set gamma 0.3 -define png:include-chunk=none,gAMA grey.png");
    const primaries = "-red-primary 0.68,0.32 -green-primary 0.21,0.71 -blue-primary 0.15,0.06";
    await convert(`plain.ppm -set gamma 0.5 ${primaries} -define png:include-chunk=none,gAMA,cHRM png24:primaries.png`);
    const { meta } = await inColourSpace(RAMPS, "display-p3");
    for (const name of ["p3.png", "p3.jpg"]) await save({ ...RAMPS, meta }, folder.file(name), { quality: 100 });
    const names = ["linear.png", "deep.png", "grey.png", "primaries.png", "p3.png", "p3.jpg"];
    const page = await assertAsInBrowser(given, names, 4);
    await eachShown(page, names, async (name) => {
      const { data } = await staged(page), shown = [...data.subarray(3 * (24 * 48 + 16)).subarray(0, 3)];
      const stored = { "grey.png": [87, 87, 87], "deep.png": [10, 118, 16] }[name] ?? [87, 197, 102];
      assert(shown.some((level, at) => Math.abs(level - stored[at]) > 8), `${name} shows its bare numbers`);
      await pointAt(page, 16, 24);
      await until(async () => {
        const style = await page.locator(".readout").evaluate((node) => node.querySelector(".swatch")?.style.cssText);
        return style?.match(/[\d.]+/g).every((share, at) => Math.abs(255 * share - shown[at]) < 4);
      });
    });
  },

  async "the darkroom shows a wide gamut as the browser shows its export"({ folder, visit }) {
    const wide = { ...RAMPS, meta: (await inColourSpace(RAMPS, "display-p3")).meta };
    await writeClip(folder, [wide, wide, wide]);
    const { page } = await visit(["darkroom", "clip", "--mode", "mean"]);
    assert.notDeepEqual((await preview(page)).data, RAMPS.data);
    await writeAs(page, "Export", "out.png");
    assert(await distanceFromBrowser(page, folder.file("out.png")) <= 2);
    await page.keyboard.press("s");
    await page.waitForSelector('.picture[aria-label="Frame 0"]');
    assert(await distanceFromBrowser(page, folder.file("clip/00.png")) <= 2);
  },

  async "a GIF's background is transparent around a small first frame"(given) {
    const words = "-size 10x8 xc:red -fill blue -draw @point -background lime -repage 30x20+5+4 part.gif";
    await succeed("convert", words.split(" ").map((word) => word.replace("@point", "point 1,1")), {
      cwd: given.folder.path,
    });
    await assertAsInBrowser(given, ["part.gif"], 0);
  },

  async "the readout gives the numbers that the file holds"({ folder, visit }) {
    const expected = {
      "12-bit.pgm": ["P2 2 1 4095 1000 7 ", 1000],
      "thousandths.pgm": ["P2 2 1 1000 333 7 ", 333],
      "4-bit.pgm": ["P2 2 1 15 9 7 ", 9],
      "counts.fits": [fitsRow(-32, [1234.5, 7]), 1234.5],
      "shares.fits": [fitsRow(-32, [0.1, 1]), 0.1],
      "signed.fits": [fitsRow(16, [-30000, 7]), -30000],
      "wide.fits": [fitsRow(32, [1234567, 7]), 1234567],
    };
    for (const [name, [bytes]] of Object.entries(expected)) Deno.writeFileSync(folder.file(name), Buffer.from(bytes));
    await succeed("convert", ["12-bit.pgm", "-depth", "12", "12-bit.tif"], { cwd: folder.path });
    expected["12-bit.tif"] = expected["12-bit.pgm"];
    const { page } = await visit(["display", ...Object.keys(expected)]);
    await eachShown(page, Object.keys(expected), async (name) => {
      await pointAt(page, 0, 0);
      await textMatching(page, ".readout", new RegExp(`x 0 y 0 Grey ${expected[name][1]} `));
    });
  },

  async "the readout follows zooming and panning by key"({ folder, visit }) {
    await save(drawFrame({ width: 200, height: 200 }, (x, y, c) => [x, y, 0][c] / 255), folder.file("map.png"));
    const { page } = await visit(["display", "map.png"]);
    await page.waitForSelector('.picture[aria-label="map.png"]');
    await pointAt(page, 20, 40);
    await textMatching(page, ".readout", /x 20 y 40 R 20 G 40 /);
    for (let i = 0; i < 8; i++) await page.keyboard.press("+");
    await textMatching(page, ".readout", /x (9[45]) y (9[56]) R \1 G \2 /);
    await page.keyboard.press("Shift+ArrowRight");
    await textMatching(page, ".readout", /x (99|100) y (9[56]) R \1 G \2 /);
  },

  async "the number and the name change with the picture, and a slow frame says that it loads"({ folder, visit }) {
    await writeBurst(folder, 5);
    const { page } = await visit(["display", "burst"]), release = await holdBack(page, 4);
    await textMatching(page, ".subtitle", /^shot-0.png/);
    await page.keyboard.press("End");
    await page.getByText("Loading frame 4").waitFor();
    assert.equal(await page.locator(".counter b").innerText(), "0");
    release();
    await textMatching(page, ".counter b", /^4$/);
    assert.match(await page.locator(".subtitle").innerText(), /^shot-4.png/);
    assert.equal(await page.locator(".picture").getAttribute("aria-label"), "burst/shot-4.png");
    assert(await page.locator(".loading").isHidden());
  },

  async "so they do in the darkroom's source view"({ folder, visit }) {
    await writeBurst(folder, 5);
    const { page } = await visit(["darkroom", "burst", "--mode", "mean"]), release = await holdBack(page, 1);
    await page.waitForSelector('.picture[aria-label="Preview"]');
    await page.keyboard.press("s");
    await textMatching(page, ".caption", /^Frame 0\s+·\s+shot-0.png$/);
    await page.keyboard.press("ArrowRight");
    await page.getByText("Loading frame 1").waitFor();
    assert.match(await page.locator(".caption").innerText(), /shot-0.png$/);
    release();
    await textMatching(page, ".caption", /^Frame 1\s+·\s+shot-1.png$/);
    await page.locator(".loading").waitFor({ state: "hidden" });
  },

  async "of several dropped files the good ones open, and the others are named"({ folder, visit }) {
    const png = await encode(RAMPS, "png");
    await save([RAMPS, RAMPS], folder.file("clip.mp4"));
    const files = [
      ["a.png", png],
      ["b.png", png],
      ["b.png", png],
      ["broken.jpg", "no picture"],
      ["notes.txt", "remember the tripod"],
      ["clip.mp4", Deno.readFileSync(folder.file("clip.mp4"))],
    ].map(([name, bytes]) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) }));
    for (const tool of ["display", "darkroom"]) {
      const { page } = await visit([tool]), picker = page.locator("input[type=file]:not([webkitdirectory])").first();
      await picker.setInputFiles(files);
      await textMatching(page, ".toast", /Left out 4 files:\nb.png: two.*\nbroken.jpg.*notes.txt.*\nclip.mp4: /s);
      await textMatching(page, ".subtitle", tool === "display" ? /^a.png.*2 frames/ : /2 frames/);
      if (tool === "display") assert.doesNotMatch(await page.locator("body").innerText(), /marey-/);
      await until(() => page.locator(".curtain").isHidden());
      await picker.setInputFiles(files.slice(3, 5));
      await textMatching(page, ".toast", /Left out 2 files:\nbroken.jpg/);
      await textMatching(page, ".subtitle", /2 frames/);
    }
  },
});
