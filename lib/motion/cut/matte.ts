// Soft edges for a mask.
import { clamp } from "../grid.ts";
import { distanceFrom, holesOf, invert, paint } from "../masks.ts";
import type { Patch } from "./difference.ts";

/** How far the soft edge reaches into the mask, and out of it. */
const INWARDS = 2.1, OUTWARDS = 1.5;
const WINDOW = 3;

/** The colour of the subject near a pixel, from as far inside as the mask allows. */
function colourNear({ grid, frame }: Patch, depth: Float32Array, p: number, colour: Float32Array): void {
  const { width, height } = grid, y = p / width | 0, x = p - y * width;
  let total = 1e-9;
  colour.fill(0);
  for (let v = Math.max(0, y - WINDOW); v <= y + WINDOW && v < height; v++) {
    for (let u = Math.max(0, x - WINDOW); u <= x + WINDOW && u < width; u++) {
      const q = v * width + u, deep = Math.min(depth[q], 2.4), apart = 1 + (u - x) ** 2 + (v - y) ** 2;
      const weight = deep ** 4 / (apart * apart);
      for (let c = 0; c < 3; c++) colour[c] += weight * frame[q * 4 + c];
      total += weight;
    }
  }
  for (let c = 0; c < 3; c++) colour[c] /= total;
}

/** How much of each pixel the subject covers: along the outline, where its colour lies from the plate's to the subject's. */
export function softenEdge(mask: Uint8Array, patch: Patch, noise: number): Float32Array {
  const { grid, frame, plate } = patch, depth = distanceFrom(invert(mask), grid), away = distanceFrom(mask, grid);
  const alpha = Float32Array.from(mask), colour = new Float32Array(3), doubt = 3 * (3 * noise) ** 2;
  for (let p = 0; p < mask.length; p++) {
    if (depth[p] > INWARDS || away[p] > OUTWARDS || frame[p * 4 + 3] === 0) continue;
    colourNear(patch, depth, p, colour);
    let along = 0, span = 0, length = 0;
    for (let c = 0; c < 3; c++) {
      const toSubject = colour[c] - plate[p * 4 + c], toPixel = frame[p * 4 + c] - plate[p * 4 + c];
      along += toPixel * toSubject;
      span += toSubject * toSubject;
      length += toPixel * toPixel;
    }
    // Inside, a pixel that is far from the plate in any direction is subject. With little contrast the mask decides.
    const measured = mask[p] ? Math.sqrt(length * span) : along, assumed = mask[p] ? Math.min(1, 0.75 * depth[p]) : 0.1;
    // The pixel keeps some of its own background, which would show as a halo on an earlier pose; so choke it a little.
    alpha[p] = clamp(((measured + doubt * assumed) / (span + doubt) - 0.2) / 0.7, 0, 1);
  }
  return alpha;
}

/** A mask with its holes filled and a margin that fades out, for where there is only the plate to cover. */
export function looseCover(mask: Uint8Array, { grid }: Patch, margin: number): Float32Array {
  const filled = mask.slice();
  for (const { pixels } of holesOf(mask, grid)) paint(filled, pixels);
  return distanceFrom(filled, grid).map((away) => clamp(1.5 * (1 - away / margin), 0, 1));
}
