import type { Frame, Shape } from "../core/frame.ts";
import { randomAt } from "../core/random.ts";
import { athleteAt, type Limb } from "./athlete.ts";
import { smoothStep } from "./noise.ts";
import { drawScene, paint } from "./scene.ts";

/** The sensor's noise, from its lowest to its highest, in 8-bit levels. */
const GRAIN = 7;

let scene: Uint8ClampedArray | undefined;

function drawLimb(pixels: Uint8ClampedArray, { width, height }: Shape, { from, to, radii, colour }: Limb): void {
  const [x0, y0, x1, y1, r0, r1] = [...from, ...to, ...radii].map((length) => length * height);
  const dx = x1 - x0, dy = y1 - y0, margin = Math.max(r0, r1) + 1;
  const span = (a: number, b: number, size: number): number[] => [
    Math.max(0, Math.floor(Math.min(a, b) - margin)),
    Math.min(size, Math.max(a, b) + margin),
  ];
  const [left, right] = span(x0, x1, width), [top, bottom] = span(y0, y1, height);
  for (let y = top; y < bottom; y++) {
    for (let x = left; x < right; x++) {
      const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
      const offX = x - x0 - along * dx, offY = y - y0 - along * dy, radius = r0 + (r1 - r0) * along;
      const cover = smoothStep(0.7, -0.7, Math.hypot(offX, offY) - radius), lit = (offX * 0.8 - offY * 0.6) / radius;
      paint(pixels, (y * width + x) * 3, [colour[0] * (1 + 0.3 * lit), colour[1] * (1 + 0.3 * lit), colour[2]], cover);
      paint(pixels, (y * width + x) * 3, [255, 200, 140], cover * 0.3 * smoothStep(0.5, 1, lit));
    }
  }
}

/** Draws one of `count` frames of the demo. */
export function drawFrame(shape: Shape, index: number, count: number): Frame {
  const pixels = (scene ??= drawScene(shape.width, shape.height)).slice();
  for (const limb of athleteAt(index / (count - 1), shape.width / shape.height)) drawLimb(pixels, shape, limb);
  const grain = Int8Array.from(
    { length: 8191 },
    (_, i) => Math.round((randomAt(index, i) + randomAt(~index, i) - 1) * GRAIN / 2),
  );
  for (let start = 0; start < pixels.length; start += 2048) {
    const offset = Math.floor(randomAt(index, -1 - start) * (grain.length - 2048)) - start;
    for (let i = start; i < start + 2048 && i < pixels.length; i++) pixels[i] += grain[i + offset];
  }
  return { ...shape, meta: {}, data: new Uint8Array(pixels.buffer) };
}
