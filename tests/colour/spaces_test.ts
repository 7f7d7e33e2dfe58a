// Colour spaces, with no outside program.
import assert from "node:assert/strict";
import { longs, makeChunk } from "../../lib/codecs/png/chunks.ts";
import { profileOf } from "../../lib/colour/write_profile.ts";
import { concatBytes } from "../../lib/core/bytes.ts";
import { NAMED_SPACES } from "../../lib/core/colour_space.ts";
import { chrono, colourSpaceOf, encode, inColourSpace, open, save } from "../../mod.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes, withBothKernels } from "../support/frames.ts";
import { assertNear, flat, pixel, QUIET } from "../support/inputs.ts";
import { mareyOk, scratch } from "../support/programs.ts";

const RED = [200, 40, 40];
/** That colour in each space, by LittleCMS. */
const LEVELS = {
  "display-p3": [184, 56, 49],
  "adobe-rgb": [172, 44, 44],
  "prophoto": [134, 61, 37],
  "rec2020": [164, 69, 49],
};

const tagged = (frame, meta) => ({ ...frame, meta });
const declared = (name) => tagged(flat(LEVELS[name]), { colours: NAMED_SPACES[name] });
const first = async (input, options = QUIET) => await (await open(input, options)).at(0);
const through = async (frame, format, options) => await first(await encode(frame, format, { ...QUIET, ...options }));
const shown = async (frame) => pixel(await inColourSpace(frame, "srgb"));

async function pngWith(frame, ...chunks) {
  const png = await encode(frame, "png", QUIET);
  return concatBytes([png.subarray(0, 33), ...chunks, png.subarray(33)]);
}

Deno.test("a colour has its known numbers in each space, at any depth, and its profile is known by name", async () => {
  for (const [name, levels] of Object.entries(LEVELS)) {
    for (const type of ["u8", "u16", "f32"]) {
      const wide = await inColourSpace(flat([...RED, 77], { type }), name);
      assertNear(pixel(wide), [...levels, 77], 1, `${name} ${type}`);
      assert.equal(colourSpaceOf(wide).name, name);
    }
    const { meta } = await through(declared(name), "png");
    assert(meta.icc);
    assert.deepEqual(colourSpaceOf({ meta }), { ...NAMED_SPACES[name], name });
  }
  assert.equal(colourSpaceOf(flat(RED)).name, "srgb");
  assert.throws(() => inColourSpace(flat(RED), "p3"), /one of srgb, display-p3/);
});

Deno.test("the kernel of conversion equals its plain twin", async () => {
  const spaces = fc.constantFrom(
    ...Object.values(NAMED_SPACES),
    ...["pq", "hlg"].map((transfer) => ({ primaries: "rec2020", transfer })),
  );
  await forAll([shapes({ types: ["u8", "u16"] }), spaces, fc.nat()], async (shape, colours, seed) => {
    const [simd, plain] = await withBothKernels(() =>
      inColourSpace(tagged(noiseFrame(shape, seed), { colours }), "display-p3")
    );
    assert.deepEqual(simd.data, plain.data);
  }, 25);
});

Deno.test("HDR's tones keep their order up to its peak, and its white is near white", async () => {
  for (const [transfer, white] of [[16, 0.5807], [18, 0.75]]) {
    const ramp = drawFrame({ width: 256, height: 1, type: "u16" }, (x) => x ? x / 255 : white);
    const frame = await first(await pngWith(ramp, makeChunk("cICP", [9, transfer, 0, 1])));
    assert.deepEqual([pixel(frame), colourSpaceOf(frame).name], [[231, 231, 231], "srgb"]);
    for (let x = 4; x < 256; x++) assert(frame.data[3 * x] > frame.data[3 * x - 3], `${transfer} at ${x}`);
  }
});

Deno.test("a PNG's chunks count in their order of rank, and a gamma of 2.2 alone is sRGB", async () => {
  const spaceOf = async (...chunks) => colourSpaceOf(await first(await pngWith(flat(RED), ...chunks)));
  const linear = makeChunk("gAMA", longs(100000));
  assert.equal((await spaceOf(makeChunk("gAMA", longs(45455)))).name, "srgb");
  assert.deepEqual(await spaceOf(linear), { primaries: "srgb", transfer: 1 });
  assert.equal((await spaceOf(linear, makeChunk("sRGB", [0]))).name, "srgb");
  assert.equal((await spaceOf(makeChunk("sRGB", [0]), makeChunk("cICP", [12, 13, 0, 1]))).name, "display-p3");
  assert.equal((await spaceOf(makeChunk("gAMA", longs(0)), makeChunk("cHRM", new Uint8Array(32)))).name, "srgb");
});

Deno.test("frames of different spaces get the first one's, with a warning; two ways to say sRGB get none", async () => {
  const srgb = tagged(flat(RED), { icc: profileOf(NAMED_SPACES.srgb) });
  for (const mode of ["mean", "median"]) {
    for (const threads of [1, 2]) {
      const warnings = [], options = { mode, threads, onWarning: (text) => warnings.push(text) };
      const picture = await chrono([declared("display-p3"), declared("prophoto"), srgb, flat(RED)], options);
      assertNear(pixel(picture), LEVELS["display-p3"], 1, mode);
      assert.equal(colourSpaceOf(picture).name, "display-p3");
      assert.match(warnings.join(), /frame 1 has ProPhoto RGB.*converted to Display P3/);
    }
  }
  assert.deepEqual(pixel(await chrono([srgb, flat(RED)], { ...QUIET, mode: "mean" })), RED);
});

Deno.test("an animation or a file of layers has one space for all its frames", async () => {
  for (const format of ["apng", "webp", "psd", "ora", "gif"]) {
    const bytes = await encode([flat(RED), declared("rec2020")], format, { threads: 1, quality: 100, onWarning() {} });
    assertNear((await shown(await (await open(bytes, QUIET)).at(1))).slice(0, 3), RED, 2, format);
  }
});

Deno.test("colourSpace chooses the file's space, for layers too; strip converts; keep leaves the numbers", async () => {
  const wide = declared("display-p3"), adobe = await through(wide, "tiff", { colourSpace: "adobe-rgb" });
  assert.equal(colourSpaceOf(adobe).name, "adobe-rgb");
  assertNear(pixel(adobe), LEVELS["adobe-rgb"], 1);
  const layers = [{ name: "a", frame: flat(LEVELS["display-p3"]), x: 0, y: 0, opacity: 1 }];
  assertNear(pixel(await through({ picture: wide, layers }, "ora", { colourSpace: "srgb" })).slice(0, 3), RED, 1);
  const bare = await through(wide, "png", { strip: true });
  assertNear(pixel(bare), RED, 1);
  assert.equal(bare.meta.icc, undefined);
  assert.deepEqual(pixel(await through(wide, "ppm", { colourSpace: "keep" })), LEVELS["display-p3"]);
  await assert.rejects(encode(wide, "ppm", { colourSpace: "prophoto" }), /cannot say that it is prophoto/);
});

Deno.test("a grey profile is never written with colour", async () => {
  const icc = profileOf({ primaries: "srgb", transfer: 1 }, true);
  for (const [levels, formats] of [[[55, 55, 55], ["jpeg", "tiff", "png", "psd"]], [[55], ["webp", "bmp", "png24"]]]) {
    for (const format of formats) {
      const frame = await through(tagged(flat(levels), { icc }), format, { quality: 100 });
      assert.deepEqual([frame.meta.icc, pixel(frame)[0]], [undefined, 128], format);
    }
  }
  assert.deepEqual((await through(tagged(flat([55]), { icc }), "jpeg")).meta.icc, icc);
});

Deno.test("a damaged profile leaves the colours alone, with a warning", async () => {
  const icc = profileOf(NAMED_SPACES.prophoto).slice(0, 200), warnings = [];
  const frame = await through(tagged(flat(RED), { icc }), "ppm", { onWarning: (text) => warnings.push(text) });
  assert.deepEqual(pixel(frame), RED);
  assert.match(warnings.join(), /profile is damaged/);
});

Deno.test("an edit in place keeps code points, or drops them for a new space, and refuses HDR", async () => {
  using folder = scratch();
  const path = folder.file("a.png"),
    edit = async (options) => save(await open(path, QUIET), path, { ...QUIET, ...options });
  Deno.writeFileSync(path, await pngWith(flat(LEVELS["display-p3"]), makeChunk("cICP", [12, 13, 0, 1])));
  await edit();
  assert.deepEqual([(await first(path)).meta.colours, pixel(await first(path))], [
    NAMED_SPACES["display-p3"],
    LEVELS["display-p3"],
  ]);
  await edit({ colourSpace: "adobe-rgb" });
  assertNear(await shown(await first(path)), RED, 2);
  Deno.writeFileSync(path, await pngWith(flat(RED), makeChunk("cICP", [9, 16, 0, 1])));
  await assert.rejects(edit(), /would lose its HDR/);
});

Deno.test("photos that are put side by side get one space", async () => {
  using folder = scratch();
  for (const name of ["display-p3", "prophoto"]) await save(declared(name), folder.file(`${name}.png`), QUIET);
  for (const words of ["display-p3.png prophoto.png +append", "montage display-p3.png prophoto.png -geometry +0+0"]) {
    const { stderr } = await mareyOk([...words.split(" "), "out.ppm"], { cwd: folder.path });
    const frame = await first(folder.file("out.ppm"));
    for (const x of [0, frame.width - 1]) assertNear(pixel(frame, x), RED, 2, words);
    assert.match(stderr, /differ in colour space/);
  }
});

Deno.test("both spellings of --colour-space work, and a job on sRGB needs only to read and write", async () => {
  using folder = scratch();
  const options = { cwd: folder.path, permissions: ["--allow-read", "--allow-write", "--no-npm"] };
  for (const name of ["1.jpg", "2.jpg"]) {
    await save(tagged(flat(RED), { icc: profileOf(NAMED_SPACES.srgb) }), folder.file(name), QUIET);
  }
  await mareyOk(["chrono", "1.jpg", "2.jpg", "-m", "mean", "--color-space", "display-p3", "-o", "a.png"], options);
  await mareyOk(["1.jpg", "--colour-space", "display-p3", "b.png"], options);
  for (const name of ["a.png", "b.png"]) assertNear(pixel(await first(folder.file(name))), LEVELS["display-p3"], 2);
});
