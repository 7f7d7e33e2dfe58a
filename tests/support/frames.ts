import fc from "npm:fast-check@4.3.0";
import { createFrame, SAMPLE_RANGE } from "../../lib/core/frame.ts";
import { randomAt } from "../../lib/core/random.ts";
import { useKernels } from "../../lib/kernels/dispatch.ts";

export { fc };

/** Checks a property on the same cases every time. */
export function forAll(arbitraries, predicate, numRuns = 40) {
  return fc.assert(fc.asyncProperty(...arbitraries, async (...values) => void await predicate(...values)), {
    seed: 1,
    numRuns,
  });
}

export function shapes({ most = 40, types = ["u8", "u16", "f32"], channels = [1, 2, 3, 4] } = {}) {
  const side = fc.integer({ min: 1, max: most });
  return fc.record({
    width: side,
    height: side,
    channels: fc.constantFrom(...channels),
    type: fc.constantFrom(...types),
  });
}

/** A frame whose samples come from a function of x, y and the channel, from 0 to 1. */
export function drawFrame(shape, valueAt) {
  const frame = createFrame({ channels: 3, type: "u8", ...shape }), { width, channels, type, data } = frame;
  for (let i = 0; i < data.length; i++) {
    const pixel = Math.floor(i / channels), value = valueAt(pixel % width, Math.floor(pixel / width), i % channels, i);
    data[i] = type === "f32" ? value : Math.round(Math.min(1, Math.max(0, value)) * SAMPLE_RANGE[type]);
  }
  return frame;
}

export function noiseFrame(shape, seed = 0) {
  return drawFrame(shape, (_x, _y, _c, i) => randomAt(seed, i));
}

/** A bright square that crosses a noisy gradient. */
export function movingSquare(shape, count) {
  return Array.from({ length: count }, (_, f) =>
    drawFrame(shape, (x, y, c, i) => {
      const inside = Math.abs(x - shape.width * f / count) < shape.width / 8 &&
        Math.abs(y - shape.height / 2) < shape.height / 4;
      return (inside ? 0.9 - 0.2 * c : 0.1 + 0.2 * x / shape.width + 0.1 * y / shape.height) + 0.05 * randomAt(f, i);
    }));
}

/** The peak signal-to-noise ratio of two arrays of samples, in dB. */
export function psnr(a, b, range = 255) {
  if (a.length !== b.length) throw new Error(`expected ${b.length} samples, got ${a.length}`);
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return 10 * Math.log10(range * range * a.length / sum);
}

/** What some work on this thread gives with the SIMD kernels, and with the plain ones. */
export async function withBothKernels(work) {
  const simd = await work();
  useKernels("plain");
  try {
    return [simd, await work()];
  } finally {
    useKernels("simd");
  }
}
