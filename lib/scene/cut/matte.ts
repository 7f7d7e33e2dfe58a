// Soft edges for a mask. Across an outline the difference from the plate climbs a ramp, which is as wide as the lens,
// the motion and the codec have made it. The subject's own colour is at the top.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { smooth } from "../../vision/filters.ts";
import { distanceFrom, invert, pixelsOf } from "../../vision/masks.ts";
import type { Difference } from "./difference.ts";
import type { Patch } from "./patch.ts";

/** How far the soft edge reaches out of the mask, and at most into it. */
const OUTWARDS = 1.5, MOST_INWARDS = 8;
/** A ramp ends where it rises by less than this share of its steepest step, once it is this share of its height. */
const LEVEL = 0.3, RISEN = 0.35;
/** An edge that is no wider than this, in pixels, is as sharp as a camera gets. */
const SHARP_EDGE = 1.5;

/** Follows the line through a pixel that crosses the outline, and finds the top of the ramp on it. */
class Ramps {
  readonly #inside: Float32Array;
  readonly #sizes: Float32Array;
  readonly #mask: Uint8Array;
  readonly #width: number;
  readonly #reach: number;
  readonly #line = new Int32Array(2 * MOST_INWARDS + 8);

  /** `inside` is the distance from the outline, negative outside; `sizes` is that from the plate's colour. */
  constructor(mask: Uint8Array, inside: Float32Array, sizes: Float32Array, width: number, reach: number) {
    this.#mask = mask;
    this.#inside = inside;
    this.#sizes = sizes;
    this.#width = width;
    this.#reach = reach;
  }

  /** The pixel at the top, which is `p` itself if that lies on top or beyond. */
  topFor(p: number): number {
    const inside = this.#inside, sizes = this.#sizes, width = this.#width, line = this.#line;
    const across = (inside[p + 1] - inside[p - 1]) || 0, down = (inside[p + width] - inside[p - width]) || 0;
    const longer = Math.max(Math.abs(across), Math.abs(down));
    if (longer < 0.05) return p;
    const stride = Math.sqrt(across * across + down * down) / longer;
    const before = clamp(Math.ceil((inside[p] + 1.5) / stride), 0, MOST_INWARDS + 2);
    let count = 0, highest = 0;
    for (let k = -before; count < line.length; k++) {
      const q = clamp(p + Math.round(k * down / longer) * width + Math.round(k * across / longer), 0, sizes.length - 1);
      if (k > 0 && (inside[q] > this.#reach + 1 || inside[q] < inside[line[count - 1]])) break;
      line[count++] = q;
      if (this.#mask[q]) highest = Math.max(highest, sizes[q]);
    }
    let top = 0;
    for (let steepest = 0; top < count - 1; top++) {
      const rise = sizes[line[top + 1]] - sizes[line[top]];
      if (this.#mask[line[top]] && sizes[line[top]] >= RISEN * highest && rise <= LEVEL * steepest) {
        return top < before ? p : line[rise > 0 ? top + 1 : top];
      }
      steepest = Math.max(steepest, rise);
    }
    return line[top];
  }
}

/** How far a pixel's colour is on the way from the plate's to an ink, or `assumed` where the two are much alike. */
function coverOf(
  { frame, plate }: Patch,
  p: number,
  ink: ArrayLike<number>,
  inside: number,
  assumed: number,
  noise: number,
): number {
  let along = 0, span = 0, length = 0;
  for (let c = 0; c < 3; c++) {
    const toSubject = ink[c] - plate[p * 4 + c], toPixel = frame[p * 4 + c] - plate[p * 4 + c];
    along += toPixel * toSubject;
    span += toSubject * toSubject;
    length += toPixel * toPixel;
  }
  // Inside, a colour that is far off that way is another of the subject's.
  const astray = inside * Math.max(0, Math.sqrt(Math.max(0, length * span - along * along)) - 0.2 * span);
  const doubt = 27 * noise * noise;
  return clamp(((along + astray + doubt * assumed) / (span + doubt) - 0.04) / 0.96, 0, 1);
}

/** How many pixels wide the partly covered edge is on average. */
function edgeWidth(alpha: Float32Array, depth: Float32Array): number {
  let outline = 1, partial = 0;
  for (let p = 0; p < alpha.length; p++) {
    if (depth[p] === 1) outline++;
    partial += 4 * alpha[p] * (1 - alpha[p]);
  }
  return partial / outline;
}

/** The pixel of the subject, close to `p`, that is furthest from the plate's colour. */
function boldestNear(
  p: number,
  sizes: Float32Array,
  depth: Float32Array,
  { width, height }: Size,
  radius: number,
): number {
  const step = Math.ceil(radius / 4);
  const y = p / width | 0, x = p - y * width;
  let boldest = p, most = sizes[p];
  for (let v = Math.max(0, y - radius); v <= y + radius && v < height; v += step) {
    for (let u = Math.max(0, x - radius); u <= x + radius && u < width; u += step) {
      const q = v * width + u, size = sizes[q] * (1 - 0.25 * ((u - x) ** 2 + (v - y) ** 2) / (radius * radius));
      if (depth[q] > 0 && size > most) {
        boldest = q;
        most = size;
      }
    }
  }
  return boldest;
}

/**
 * Blur turns a finger into a faint veil, which has no top to its ramp and would be a pale patch on an earlier pose.
 * So near the outline, whatever is far fainter than the boldest part close by covers only as much as it is bold.
 */
function fadeMotionBlur(
  alpha: Float32Array,
  depth: Float32Array,
  patch: Patch,
  { sizes, noise }: Difference,
  reach: number,
): void {
  const { frame } = patch, radius = Math.ceil(1.5 * reach), ink = new Float32Array(3);
  for (let p = 0; p < alpha.length; p++) {
    if (alpha[p] === 0 || depth[p] > reach) continue;
    const boldest = boldestNear(p, sizes, depth, patch.grid, radius);
    for (let c = 0; c < 3; c++) ink[c] = frame[boldest * 4 + c];
    alpha[p] = Math.min(alpha[p], clamp(coverOf(patch, p, ink, 1, 1, noise) * 2.5 - 0.35, 0, 1));
  }
}

/** The distance from the outline, negative outside. */
function signedDistance(mask: Uint8Array, depth: Float32Array, away: Float32Array): Float32Array {
  const signed = new Float32Array(mask.length);
  for (let p = 0; p < mask.length; p++) signed[p] = mask[p] ? depth[p] - 0.5 : 0.5 - away[p];
  return signed;
}

/** The pixels that lie near enough to the outline to be partly covered. */
function edgePixels(depth: Float32Array, away: Float32Array, reach: number): Int32Array {
  const near = new Uint8Array(depth.length);
  for (let p = 0; p < near.length; p++) near[p] = depth[p] > reach + 0.5 || away[p] > OUTWARDS ? 0 : 1;
  return pixelsOf(near);
}

/** A mask whose edge pixels are as covered as they are like the top of their ramps. */
function coverEdge(
  mask: Uint8Array,
  edge: Int32Array,
  depth: Float32Array,
  ramps: Ramps,
  patch: Patch,
  noise: number,
): Float32Array {
  const alpha = new Float32Array(mask), ink = new Float32Array(3);
  for (let i = 0; i < edge.length; i++) {
    const p = edge[i], top = ramps.topFor(p);
    if (top === p || !mask[top]) continue;
    for (let c = 0; c < 3; c++) ink[c] = patch.frame[top * 4 + c];
    alpha[p] = coverOf(patch, p, ink, mask[p], mask[p] ? Math.min(1, 0.8 * depth[p]) : 0.1, noise);
  }
  return alpha;
}

/** How much of each pixel the subject covers. `size` is the square root of its area. */
export function estimateAlpha(mask: Uint8Array, patch: Patch, difference: Difference, size: number): Float32Array {
  const { grid } = patch, depth = distanceFrom(invert(mask), grid), away = distanceFrom(mask, grid);
  const reach = Math.min(MOST_INWARDS, 1.5 + 0.03 * size),
    inside = smooth(signedDistance(mask, depth, away), grid, 0.8);
  const ramps = new Ramps(mask, inside, difference.sizes, grid.width, reach);
  const alpha = coverEdge(mask, edgePixels(depth, away, reach), depth, ramps, patch, difference.noise);
  const blur = edgeWidth(alpha, depth) - SHARP_EDGE;
  if (blur <= 0) return alpha;
  fadeMotionBlur(alpha, depth, patch, difference, Math.min(reach, 1 + 6 * blur));
  return smooth(alpha, grid, Math.min(1, 0.4 + 0.6 * blur));
}
