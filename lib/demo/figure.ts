// Draws strokes as one body, lit from behind, and its reflection.
import type { Shape } from "../core/frame.ts";
import type { Limb } from "./athlete.ts";
import { smoothStep } from "./noise.ts";
import { type Colour, GROUND, paint, rippleAt, SUN } from "./scene.ts";

const RIM_LIGHT: Colour = [255, 128, 40], REFLECTION: Colour = [10, 6, 20];
/** How far from a stroke its distance is kept, in pixels. */
const MARGIN = 3;

/** For each pixel of a picture, how deep it lies within the body; negative outside. */
type Depths = Float32Array;

function drawLimb(
  pixels: Uint8ClampedArray,
  depths: Depths,
  { width, height }: Shape,
  { from, to, radii, colour }: Limb,
): void {
  const [x0, y0, x1, y1, r0, r1] = [...from, ...to, ...radii].map((length) => length * height);
  const dx = x1 - x0, dy = y1 - y0, margin = Math.max(r0, r1) + MARGIN;
  const left = Math.max(0, Math.floor(Math.min(x0, x1) - margin)), right = Math.min(width, Math.max(x0, x1) + margin);
  const top = Math.max(0, Math.floor(Math.min(y0, y1) - margin)), bottom = Math.min(height, Math.max(y0, y1) + margin);
  for (let y = top; y < bottom; y++) {
    for (let x = left, p = y * width + x; x < right; x++, p++) {
      const along = Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy)));
      const offX = x - x0 - along * dx, offY = y - y0 - along * dy, radius = r0 + (r1 - r0) * along;
      const depth = radius - Math.sqrt(offX * offX + offY * offY), light = 1 - 0.22 * offY / radius;
      depths[p] = Math.max(depths[p], depth);
      if (depth < -0.7) continue;
      paint(pixels, p * 3, [colour[0] * light, colour[1] * light, colour[2] * light], smoothStep(-0.7, 0.7, depth));
    }
  }
}

function lightRim(pixels: Uint8ClampedArray, depths: Depths, { width, height }: Shape, x: number, y: number): void {
  const p = y * width + x, toSunX = SUN.x * height - x, toSunY = SUN.y * height - y;
  const facing = ((depths[p - 1] - depths[p + 1]) * toSunX + (depths[p - width] - depths[p + width]) * toSunY) /
    (2 * Math.sqrt(toSunX * toSunX + toSunY * toSunY));
  paint(
    pixels,
    p * 3,
    RIM_LIGHT,
    0.6 * smoothStep(0.2, 1, facing) * smoothStep(-0.7, 0.7, depths[p]) * smoothStep(2.8, 0.4, depths[p]),
  );
}

function reflect(pixels: Uint8ClampedArray, depths: Depths, { width, height }: Shape, x: number, y: number): void {
  const below = y / height - GROUND, sway = rippleAt(x / height, y / height) * below * height * 0.06;
  const depth = depths[Math.round(2 * GROUND * height - y) * width + Math.round(x + sway)], blur = 1 + 8 * below;
  paint(pixels, (y * width + x) * 3, REFLECTION, smoothStep(-blur, blur, depth) * (0.72 - 2.6 * below));
}

/** Draws limbs, from back to front, into RGB pixels. */
export function drawFigure(pixels: Uint8ClampedArray, shape: Shape, limbs: readonly Limb[]): void {
  const { width, height } = shape, depths = new Float32Array(width * height).fill(-MARGIN);
  for (const limb of limbs) drawLimb(pixels, depths, shape, limb);
  const columns = limbs.flatMap(({ from, to }) => [from[0] * height, to[0] * height]), spare = 0.03 * height;
  const left = Math.max(1, Math.floor(Math.min(...columns) - spare)),
    right = Math.min(width - 1, Math.max(...columns) + spare);
  for (let y = 1; y < height; y++) {
    for (let x = left; x < right; x++) {
      if (depths[y * width + x] > -0.7) lightRim(pixels, depths, shape, x, y);
      else if (y > GROUND * height) reflect(pixels, depths, shape, x, y);
    }
  }
}
