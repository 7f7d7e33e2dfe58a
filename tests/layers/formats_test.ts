// PSD, PSB, OpenRaster and folders of layers, written and read through the library.
import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { withCover } from "../../lib/layers/frames.ts";
import { zip } from "../../lib/layers/zip.ts";
import { agPsd } from "../../lib/layers/ag_psd.ts";
import { chrono, chronoResult, encode, FormatError, LimitError, MareyError, open, save } from "../../mod.ts";
import { assertPixels, grey, rgb, rgba } from "../../testing.ts";
import { fc, forAll, movingSquare, noiseFrame, shapes } from "../support/frames.ts";
import { scratch } from "../support/programs.ts";

const NAMES = ["a.psd", "a.psb", "a.ora", "a/"], AWKWARD = `Zoë's "leap" <&> a/b \\ 跳 🏃`;
const STORED = { asStored: true }, NUMBERED = { asStored: true, byNumber: true };

async function read(input, settings, options) {
  return await Array.fromAsync(await open(input, { threads: 1, settings, ...options }));
}

function layer(frame, rest) {
  return { name: "layer", frame, x: 0, y: 0, opacity: 1, ...rest };
}

function withAlpha(frame) {
  return convertFrame(frame, { channels: 4 });
}

/** Only the signature of a profile's colour space is ever looked at. */
function profile(space) {
  return new TextEncoder().encode(`${" ".repeat(16)}${space}`.padEnd(200, "profile"));
}

for (const name of NAMES) {
  Deno.test(`${name} keeps the pixels, masks, places, names, depth, profile and resolution`, () =>
    forAll([shapes({ most: 12, types: ["u8", "u16"] }), fc.integer({ min: -5, max: 9 })], async (shape, x) => {
      using folder = scratch();
      const meta = {
        icc: profile(shape.channels < 3 ? "GRAY" : "RGB "),
        resolution: { x: 100, y: 100, unit: "centimetre" },
      };
      const picture = {
        ...noiseFrame({ width: 9, height: 7, type: shape.type, channels: shape.channels < 3 ? 1 : 3 }),
        meta,
      };
      const frame = noiseFrame(shape, 1), mask = noiseFrame({ ...shape, channels: 1 }, 2);
      const layers = [layer(picture), layer(frame, { name: AWKWARD, mask, x, y: 2 })];
      await save({ picture, layers }, folder.file(name), { threads: 1 });
      const [flattened, bottom, top] = await read(folder.file(name), NUMBERED);
      assertPixels(flattened, picture);
      assertPixels(bottom, picture);
      assertPixels(top, withCover(frame, mask));
      assert.deepEqual([top.meta.page, top.meta.properties.label], [{ x, y: 2, width: 9, height: 7 }, AWKWARD]);
      assert.deepEqual([...top.meta.icc], [...meta.icc]);
      const { x: dots, unit } = flattened.meta.resolution;
      assert.equal(Math.round(unit === "inch" ? dots / 2.54 : dots), 100);
    }, 10));

  Deno.test(`the layers of ${name} are a sequence on their canvas, with opacity as alpha, on workers too`, async () => {
    using folder = scratch();
    const picture = rgb([[1, 2, 3, 4, 5, 6]]), dot = rgb([[200, 100, 50]]);
    await save({ picture, layers: [layer(picture), layer(dot, { x: 1, opacity: 0.2 })] }, folder.file(name));
    const frames = await read(folder.file(name), {}, { threads: 2 });
    assert.deepEqual(frames.map(({ meta }) => meta.index), [1, 2]);
    assertPixels(frames[0], picture);
    assertPixels(frames[1], [[0, 0, 0, 0, 200, 100, 50, 51]]);
  });

  Deno.test(`frames saved as ${name} give the same chronophotograph`, async () => {
    using folder = scratch();
    const frames = movingSquare({ width: 32, height: 16 }, 7), options = { threads: 1 };
    await save(frames, folder.file(name), options);
    assertPixels(
      withAlpha(await chrono(await open(folder.file(name)), options)),
      withAlpha(await chrono(frames, options)),
    );
  });
}

Deno.test("frames lie at their pages' offsets, on a canvas that holds them all", async () => {
  const second = { ...rgba([[9, 9, 9, 255]]), meta: { page: { x: 2, y: 0, width: 0, height: 0 }, name: "in/b.png" } };
  const [flattened, ...layers] = await read(await encode([grey([[7]]), second], "ora"), NUMBERED);
  assertPixels(flattened, [[7, 7, 7, 255, 0, 0, 0, 0, 9, 9, 9, 255]]);
  assert.deepEqual(layers.map(({ meta }) => meta.properties.label), ["Layer 1", "b.png"]);
});

Deno.test("outlier's PSD has the foreground under the blend mask; other formats get the picture", async () => {
  const result = await chronoResult(movingSquare({ width: 32, height: 16 }, 7), { threads: 1 }, ["layers", "blend"]);
  const { children } = (await agPsd()).readPsd(await encode(result, "psd"), { useImageData: true });
  assert.deepEqual(children.map(({ name }) => name), ["Background", "Foreground"]);
  assert.deepEqual([...children[1].mask.imageData.data.filter((_, at) => at % 4 === 0)], [
    ...result.pictures.blend.data,
  ]);
  assert.deepEqual(await encode(result, "png"), await encode(result.picture, "png"));
});

Deno.test("floats are stored in 16 bits, and strip leaves out the profile", async () => {
  const picture = { ...rgb([[0.5, 0, 2]], "f32"), meta: { icc: profile("RGB ") } };
  for (const format of ["psd", "ora"]) {
    const [frame] = await read(await encode({ picture, layers: [layer(picture)] }, format, { strip: true }));
    assertPixels(frame, [[32768, 0, 65535]]);
    assert.equal(frame.meta.icc, undefined);
  }
});

Deno.test("hidden layers and groups of a PSD are left out, except by number", async () => {
  const pixel = (name, rest) => ({
    name,
    imageData: { width: 1, height: 1, data: Uint8Array.of(5, 6, 7, 255) },
    ...rest,
  });
  const children = [
    pixel("a"),
    pixel("hidden", { hidden: true }),
    { name: "off", hidden: true, children: [pixel("inside")] },
    { name: "faint", opacity: 0.2, children: [pixel("b"), { name: "empty" }] },
  ];
  const bytes = (await agPsd()).writePsdUint8Array({ width: 1, height: 1, children }, {});
  const labels = (frames) => frames.map(({ meta }) => meta.properties?.label), visible = await read(bytes);
  assert.deepEqual(labels(visible), ["a", "b"]);
  assertPixels(visible[1], [[5, 6, 7, 51]]);
  assert.deepEqual(labels(await read(bytes, NUMBERED)), [undefined, "a", "hidden", "inside", "b"]);
});

async function openRaster(stack, head = "") {
  const text = (words) => new TextEncoder().encode(words);
  return await zip(
    new Map([
      ["mimetype", text("image/openraster")],
      ["stack.xml", text(`${head}<image w="2" h="1"><stack>${stack}</stack></image>`)],
      ["data/a.png", await encode(rgb([[10, 20, 30]]), "png")],
    ]),
  );
}

Deno.test("OpenRaster: nested stacks, whose offsets do not count, hidden layers, and no flattened picture", async () => {
  const bytes = await openRaster(
    '<stack x="1"><layer name="top" src="data/a.png" x="1"/></stack><layer src="data/a.png" visibility="hidden"/>',
  );
  assert.deepEqual((await read(bytes, STORED)).map(({ meta }) => meta.page.x), [1]);
  assertPixels((await read(bytes, NUMBERED))[0], [[0, 0, 0, 0, 10, 20, 30, 255]]);
});

Deno.test("OpenRaster: a missing layer, entities and deep nesting are clear errors", async () => {
  await assert.rejects(read(await openRaster('<layer src="../b.png"/>')), /has no \.\.\/b\.png/);
  const entity = await openRaster('<layer name="&e;" src="data/a.png"/>', '<!DOCTYPE image [<!ENTITY e "text">]>');
  await assert.rejects(read(entity), /XML is not well formed/);
  await assert.rejects(read(await openRaster("<stack>".repeat(200) + "</stack>".repeat(200))), LimitError);
});

Deno.test("a cut or damaged file is read, or refused with an error of marey's", async () => {
  const frames = [0, 1].map((seed) => noiseFrame({ width: 9, height: 7, channels: 4 }, seed));
  const outcome = (bytes) =>
    read(bytes, NUMBERED, { maxPixels: 1e6, onWarning() {} }).then(() => undefined, (error) => error);
  for (const format of ["psd", "ora"]) {
    const whole = await encode(frames, format);
    for (const share of [0.02, 0.3, 0.6, 0.9]) {
      assert(await outcome(whole.slice(0, whole.length * share)) instanceof FormatError, `${format} cut at ${share}`);
    }
    await forAll([fc.integer({ min: 26, max: whole.length - 1 }), fc.nat(255)], async (at, value) => {
      const error = await outcome(whole.with(at, value));
      assert(error === undefined || error instanceof MareyError, error?.stack);
    }, 150);
  }
});

Deno.test("a picture too wide for PSD is sent to PSB, and wrong layers are named", async () => {
  const wide = noiseFrame({ width: 30001, height: 1 }), dot = grey([[1]]);
  await assert.rejects(encode(wide, "psd"), /at most 30000 pixels a side.*\.psb/);
  assertPixels((await read(await encode(wide, "psb")))[0], wide);
  for (const wrong of [{ mask: wide }, { x: 0.5 }, { opacity: 50 }, { frame: undefined }]) {
    await assert.rejects(encode({ picture: dot, layers: [layer(dot), layer(dot, wrong)] }, "psd"), /layer 1: expected/);
  }
});
