import assert from "node:assert/strict";
import { compare, markDifferences } from "../../lib/operators/comparing/mod.ts";
import { noiseFrame } from "../support/frames.ts";

function row(channels, ...samples) {
  return {
    width: samples.length / channels,
    height: 1,
    channels,
    type: "u8",
    meta: {},
    data: Uint8Array.from(samples),
  };
}

function assertNear(actual, expected, label) {
  assert.ok(Math.abs(actual - expected) < 1e-4 * Math.max(1, expected), `${label}: ${actual}, not ${expected}`);
}

Deno.test("the metrics of a tiny pair are those worked out by hand", () => {
  const one = row(1, 0, 51, 255, 255), other = row(1, 0, 0, 153, 255);
  const expected = { ae: 2, mae: 0.15, mse: 0.05, rmse: 0.223607, pae: 0.4, psnr: 13.0103, ncc: 0.931381 };
  for (const [metric, value] of Object.entries(expected)) {
    assertNear(compare(one, other, { metric }).value, value, metric);
  }
  assert.equal(compare(one, other, { metric: "ae", fuzz: 0.2 }).value, 1);
  assert.equal(compare(one, one, { metric: "psnr" }).value, Infinity);
});

Deno.test("colour under full transparency does not count, but alpha does", () => {
  assert.equal(compare(row(4, 9, 9, 9, 0), row(4, 200, 0, 0, 0), { metric: "ae" }).value, 0);
  assert.deepEqual(compare(row(2, 0, 0), row(1, 0), { metric: "pae" }), { value: 1, channels: { grey: 0, alpha: 1 } });
});

Deno.test("SSIM equals its definition, summed window by window", () => {
  const shape = { width: 17, height: 13, channels: 1, type: "u8" },
    one = noiseFrame(shape, 1),
    noise = noiseFrame(shape, 2);
  const other = { ...one, data: one.data.map((value, i) => (2 * value + noise.data[i]) / 3) };
  const offsets = Array.from({ length: 121 }, (_, i) => [i % 11 - 5, Math.floor(i / 11) - 5]);
  const weights = offsets.map(([x, y]) => Math.exp(-(x * x + y * y) / 4.5)), total = weights.reduce((a, b) => a + b);
  let sum = 0;
  for (let pixel = 0; pixel < 17 * 13; pixel++) {
    const at = ([x, y]) =>
      Math.min(12, Math.max(0, Math.floor(pixel / 17) + y)) * 17 + Math.min(16, Math.max(0, pixel % 17 + x));
    const mean = (f) =>
      offsets.reduce((s, o, i) => s + weights[i] * f(one.data[at(o)] / 255, other.data[at(o)] / 255), 0) / total;
    const ma = mean((a) => a), mb = mean((_, b) => b), spread = mean((a, b) => (a - ma) ** 2 + (b - mb) ** 2);
    sum += (2 * ma * mb + 1e-4) * (2 * mean((a, b) => (a - ma) * (b - mb)) + 9e-4) /
      ((ma * ma + mb * mb + 1e-4) * (spread + 9e-4));
  }
  assertNear(compare(one, other, { metric: "ssim" }).value, sum / (17 * 13), "ssim");
  assertNear(compare(one, one, { metric: "dssim" }).value, 0, "dssim");
});

Deno.test("differences are marked over the first picture", () => {
  const marked = markDifferences(row(1, 0, 100), row(1, 0, 130), { highlight: "red", lowlight: "#ffffff80" });
  assert.deepEqual([...marked.data], [128, 128, 128, 255, 0, 0]);
});
