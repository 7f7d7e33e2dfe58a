// Tells a subject's shadow from its body. Grey clothes are darker than a wall too, so colour alone will not do.
import { countIn, dilate, invert, paint, type Region, regionsOf } from "../masks.ts";
import { smooth } from "../planes.ts";
import { looksShaded } from "../sketch.ts";
import { lumaOf } from "./difference.ts";
import type { Patch } from "./patch.ts";

/** How much of the plate's texture shows in a region, from 0 to about 1; undefined if the plate has none there. */
function textureKept(
  { pixels }: Region,
  inner: Uint8Array,
  frame: Float32Array,
  plate: Float32Array,
  width: number,
  noise: number,
): number | undefined {
  let shared = 0, expected = 0;
  for (const p of pixels) {
    for (const q of [p + 2, p + 2 * width]) {
      if (!inner[p] || !inner[q]) continue;
      const dimmed = (plate[p] - plate[q]) * (frame[p] + frame[q]) / (plate[p] + plate[q] + 1);
      shared += dimmed * (frame[p] - frame[q]);
      expected += dimmed * dimmed;
    }
  }
  return expected > Math.max(pixels.length * (1 + noise / 2), 200 * noise * noise) ? shared / expected : undefined;
}

/** The part of a mask that is shadow: darkened plate that keeps its texture or, on plain ground, lies below the body. */
export function findShadow(mask: Uint8Array, patch: Patch, noise: number): Uint8Array {
  const { grid } = patch, { width } = grid, share = new Float32Array(mask.length), shadow = new Uint8Array(mask.length);
  for (let p = 0; p < mask.length; p++) if (mask[p]) share[p] = looksShaded(patch.frame, patch.plate, p) ? 1 : -1;
  const votes = smooth(share, grid, 1), shaded = mask.map((inside, p) => votes[p] > 0 ? inside : 0);
  const inner = invert(dilate(invert(shaded), grid, 1)), frame = lumaOf(patch.frame), plate = lumaOf(patch.plate);
  const body = mask.map((inside, p) => inside & ~shaded[p]), bodyArea = body.reduce((sum, inside) => sum + inside, 0);
  const top = Math.floor(body.indexOf(1) / width), bottom = Math.floor(body.lastIndexOf(1) / width);
  for (const region of regionsOf(dilate(inner, grid, 1), grid)) {
    const { pixels, box } = region;
    if (countIn(inner, pixels) < 8 || bodyArea < 0.1 * pixels.length) continue;
    const texture = textureKept(region, inner, frame, plate, width, noise);
    const liesFlat = box.y > bottom - 0.3 * (bottom - top) && box.width > box.height;
    if (texture === undefined ? liesFlat : texture > 0.6) paint(shadow, pixels);
  }
  return dilate(shadow, grid, 2).map((near, p) => near & shaded[p]);
}
