// Planes with a known value at every point, also between pixels.
import assert from "node:assert/strict";
import { randomAt } from "../../lib/core/random.ts";
import { planeOf } from "../../lib/vision/plane.ts";

export function drawPlane(width, height, valueAt) {
  return planeOf(width, height, new Float32Array(width * height).map((_, i) => valueAt(i % width, i / width | 0)));
}

export const noisePlane = (width, height, seed) => drawPlane(width, height, (x, y) => randomAt(seed, y * width + x));

/** A sum of waves in all directions, with up to `frequency` radians a pixel along each axis. */
export function texture(seed, frequency = 0.5) {
  const waves = Array.from({ length: 40 }, (_, i) => [0, 1, 2].map((j) => 2 * randomAt(seed, 3 * i + j) - 1));
  return (x, y) =>
    waves.reduce((sum, [a, b, c]) => sum + Math.sin(frequency * (a * x + b * y) + Math.PI * c) / 40, 0.5);
}

export function assertNear(got, expected, tolerance) {
  const [values, wanted] = [got, expected].map((one) => typeof one === "number" ? [one] : [...one]);
  assert.equal(values.length, wanted.length);
  values.forEach((value, i) =>
    assert(Math.abs(value - wanted[i]) <= tolerance, `at ${i}: expected ${wanted[i]} ± ${tolerance}, got ${value}`)
  );
}
