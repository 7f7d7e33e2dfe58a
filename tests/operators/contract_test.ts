// What holds for every operator, whatever the size, channels and sample type.
import assert from "node:assert/strict";
import { headerOf } from "../../lib/core/frame.ts";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { frameRows, readAllRows } from "../../lib/core/rows.ts";
import { toFrames } from "../../lib/engine/frames.ts";
import { startWorker } from "../../lib/pipeline/worker.ts";
import * as geometry from "../../lib/operators/geometry/mod.ts";
import * as neighbourhood from "../../lib/operators/neighbourhood/mod.ts";
import * as tone from "../../lib/operators/tone/mod.ts";
import { drawFrame, fc, forAll, noiseFrame, psnr, shapes, withBothKernels } from "../support/frames.ts";

const operators = Object.fromEntries(
  Object.entries({ ...geometry, ...neighbourhood, ...tone }).filter(([, value]) => value.definition),
);

const OPTIONS = {
  addNoise: { kind: "poisson", seed: 3 },
  applyPalette: { palette: noiseFrame({ width: 9, height: 1 }), dither: false },
  arithmetic: { operation: "multiply", value: 0.7, channels: "ga" },
  autoGamma: {},
  autoLevel: { separately: true },
  autoOrient: {},
  bevelledFrame: { width: 4, outerBevel: 1, innerBevel: 2, colour: "tomato" },
  blur: { sigma: 1.5, outside: "mirror" },
  border: { width: 2, height: 1, colour: "none" },
  brightnessContrast: { brightness: 0.05, contrast: -0.2 },
  changeAlpha: { method: "remove", background: "navy" },
  charcoal: { sigma: 1, radius: 1, outside: "transparent" },
  chop: { x: 1, y: 1, width: 2, height: 3 },
  colorize: { colour: "gold", amount: 0.3 },
  colourMatrix: { matrix: [[0.5, 0.5], [0, 0, 1]] },
  contrast: {},
  contrastStretch: { dark: 0.1 },
  convertColourSpace: { space: "lab" },
  convolve: { kernel: [[0.1, 0.2], [0.3, 0.4]], outside: "tile" },
  crop: { x: 0, y: 0, width: 3, height: 4 },
  cycleColours: { amount: 3 },
  despeckle: {},
  distort: { matrix: [0.6, 0.2, 1, -0.1, 0.9, 0, 0.01, 0, 1], fit: true, outside: "red" },
  edge: { radius: 1 },
  emboss: { sigma: 1, outside: "red" },
  enhance: {},
  equalize: {},
  extent: { x: -2, y: 1, width: 9, height: 9, background: "#00ff0080" },
  extractChannel: { channel: "g" },
  flip: {},
  flop: {},
  fx: { expression: "(u + p[1.5, 0].g) / 2" },
  gamma: { gamma: 1.4 },
  greyscale: { method: "rec601luma" },
  implode: { amount: 0.4 },
  level: { black: 0.2, white: 0.9, inverse: true },
  localStatistic: { statistic: "median", width: 4, height: 3, channels: "rgba" },
  localThreshold: { width: 4, offset: -0.013 },
  lookUpColours: { table: drawFrame({ width: 5, height: 1 }, (x, _, c) => x / (4 + c)) },
  lookUpHald: { table: noiseFrame({ width: 8, height: 1 }) },
  magnify: {},
  makeTransparent: { colour: "gray50", fuzz: 0.2 },
  modulate: { brightness: 0.9, saturation: 0.8, hue: 40 },
  monochrome: {},
  morphology: { method: "close", kernel: [[1, 1], [0, 1]] },
  motionBlur: { sigma: 2, degrees: 30 },
  negate: { channels: "ra" },
  oilPaint: { radius: 1 },
  orderedDither: { levels: 3 },
  orient: { orientation: 7 },
  posterize: { levels: 4 },
  raise: { width: 0 },
  reduceColours: { colours: 5 },
  repage: { page: { x: 3, y: 4, width: 50, height: 50 } },
  replaceColour: { colour: "gray50", fuzz: 0.2, fill: "#ff000080" },
  resize: { width: 7, height: 19, filter: "triangle" },
  resizeNearest: { width: 7 },
  roll: { x: 2, y: -5 },
  rotate: { degrees: 25, background: "none" },
  rotationalBlur: { degrees: 20, outside: "black" },
  sampleFunction: { name: "sinusoid", parameters: [1] },
  sepia: {},
  shade: { azimuth: 120, elevation: 30 },
  shadow: { colour: "navy", sigma: 1 },
  sharpen: { sigma: 0.8 },
  shear: { x: 20, y: -10 },
  sigmoidalContrast: { strength: 4 },
  solarize: { level: 0.61 },
  splice: { x: 1, y: 1, width: 2, height: 1, background: "red" },
  spread: { radius: 2 },
  swirl: { degrees: 70, outside: "transparent" },
  threshold: { level: 0.45 },
  tint: { colour: "orange", amount: 0.7 },
  trim: { fuzz: 0.1 },
  unsharp: { sigma: 1, amount: 0.5 },
  warp: { matrix: [0.9, 0.1, 0.3, -0.1, 1, 0.2, 0, 0, 1], filter: "lanczos" },
  wave: { amplitude: 2, length: 7 },
};

/** Their palettes are chosen or dithered, so that a rounding error changes other pixels too. */
const CHAOTIC = ["cycleColours", "monochrome", "reduceColours"];

Deno.test("every exported operator is tried", () => {
  assert.deepEqual(Object.keys(OPTIONS).sort(), Object.keys(operators).sort());
});

for (const [name, options] of Object.entries(OPTIONS)) {
  const operator = operators[name], { definition } = operator;

  Deno.test(`${name} foretells its header, leaves its input, and gives the same by rows and on plain kernels`, () =>
    forAll([shapes({ most: 21 }), fc.nat()], async (shape, seed) => {
      const frame = noiseFrame(shape, seed), before = frame.data.slice();
      const [result, plain] = await withBothKernels(() => operator(frame, options));
      assert.deepEqual(frame.data, before);
      assert.equal(result.type, frame.type);
      assert(result.data.every(Number.isFinite));
      assert(result.data.every((value, i) => value === plain.data[i]));
      if (definition.header) assert.deepEqual(headerOf(definition.header(headerOf(frame), options)), headerOf(result));
      if (definition.rows) {
        assert.deepEqual((await readAllRows(definition.rows(frameRows(frame), options))).data, result.data);
      }
    }, 8));

  if (CHAOTIC.includes(name)) continue;
  Deno.test(`${name} makes the same picture of 8 bits, 16 bits and floats`, () => {
    for (const channels of [1, 4]) {
      const bytes = drawFrame(
        { width: 24, height: 18, channels },
        (x, y, c) => 0.55 + 0.3 * Math.sin(x * 0.4 + c) * Math.cos(y * 0.3),
      );
      const [eight, sixteen, floats] = ["u8", "u16", "f32"]
        .map((type) => convertFrame(operator(convertFrame(bytes, { type }), options), { type: "u8" }).data);
      assert(psnr(sixteen, floats) > 50, `floats: ${psnr(sixteen, floats)} dB`);
      assert(psnr(sixteen, eight) > 45, `8 bits: ${psnr(sixteen, eight)} dB`);
    }
  });
}

Deno.test("workers find every operator, and make the same as this thread", async () => {
  const frame = noiseFrame({ width: 12, height: 9 }), clip = toFrames([frame]);
  const plans = Object.entries(OPTIONS).map(([name, options]) => operators[name](clip, options).items[0]);
  const made = await Array.fromAsync(new clip.constructor(plans, { threads: 2, startWorker }));
  Object.entries(OPTIONS).forEach(([name, options], i) =>
    assert.deepEqual([...made[i].data], [...operators[name](frame, options).data], name)
  );
});
