// Dense inverse search (Kroeger, Timofte, Dai and Van Gool, 2016). Pictures are padded bytes. Differences are whole
// sixteenths of a level, and floats are rounded as the compiled twins round them.
import {
  CLEARLY_BETTER,
  DAMPING,
  FORGIVEN,
  MARGIN,
  MOST_STEPS,
  NOISE_COST,
  PATCH,
  PATCH_STEP,
  PIXEL_NOISE,
} from "./layout.ts";

const single = Math.fround, AREA = PATCH * PATCH;

/** Rounds levels from 0 to 255 to bytes, and repeats the edges in a margin. */
export function padLevels(levels: Float32Array, width: number, height: number, out: Uint8Array): void {
  for (let y = -MARGIN, o = 0; y < height + MARGIN; y++) {
    const row = Math.min(height - 1, Math.max(0, y)) * width;
    for (let x = -MARGIN; x < width + MARGIN; x++) {
      out[o++] = Math.min(255, Math.max(0, single(levels[row + Math.min(width - 1, Math.max(0, x))] + 0.5)));
    }
  }
}

interface Pair {
  readonly from: Uint8Array;
  readonly to: Uint8Array;
  readonly width: number;
  readonly height: number;
}

function indexOf(width: number, x: number, y: number): number {
  return (y + MARGIN) * (width + 2 * MARGIN) + x + MARGIN;
}

/** A position in 1/128 of a pixel, within the margin. */
function fixed(position: number, side: number): number {
  return Math.floor(Math.min(side, Math.max(-PATCH, position)) * 128 + 0.5);
}

/** Sixteen times the level between four pixels. */
function levelAt(bytes: Uint8Array, at: number, stride: number, across: number, down: number): number {
  const upper = bytes[at] * (128 - across) + bytes[at + 1] * across;
  const lower = bytes[at + stride] * (128 - across) + bytes[at + stride + 1] * across;
  return upper + ((lower - upper) * (down << 8) + 0x4000 >> 15) >> 3;
}

/** For each pixel of a patch, the other picture at its moved place, less the pixel. */
function differences({ from, to, width, height }: Pair, x: number, y: number, u: number, v: number): Int32Array {
  const stride = width + 2 * MARGIN, toX = fixed(x + u, width), toY = fixed(y + v, height);
  const own = indexOf(width, x, y), other = indexOf(width, toX >> 7, toY >> 7), out = new Int32Array(AREA);
  for (let i = 0; i < AREA; i++) {
    const offset = (i >> 3) * stride + (i & 7);
    out[i] = levelAt(to, other + offset, stride, toX & 127, toY & 127) - (from[own + offset] << 4);
  }
  return out;
}

function dot(a: Int32Array, b: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < AREA; i++) sum += a[i] * b[i];
  return sum;
}

const ONES = new Int32Array(AREA).fill(1);

/** The sum of products, with most of the means taken out. */
function centredDot(a: Int32Array, b: Int32Array): number {
  return dot(a, b) - FORGIVEN / AREA * dot(a, ONES) * dot(b, ONES);
}

function gradient({ from, width }: Pair, x: number, y: number, step: number): Int32Array {
  return ONES.map((_, i) => {
    const at = indexOf(width, x + (i & 7), y + (i >> 3));
    return from[at + step] - from[at - step];
  });
}

/** The best of some flows for a patch, improved by Gauss-Newton steps, with its cost. */
function searchPatch(pair: Pair, x: number, y: number, starts: readonly (readonly number[])[]): number[] {
  let [u, v] = starts[0], errors = differences(pair, x, y, u, v), cost = centredDot(errors, errors);
  const tryOut = (nextU: number, nextV: number, limit: number): boolean => {
    const next = differences(pair, x, y, nextU, nextV), nextCost = centredDot(next, next);
    if (nextCost < limit) [u, v, errors, cost] = [nextU, nextV, next, nextCost];
    return nextCost < limit;
  };
  for (const [nextU, nextV] of starts.slice(1)) {
    if (Math.abs(nextU - u) + Math.abs(nextV - v) > 0.25) tryOut(nextU, nextV, CLEARLY_BETTER * cost - NOISE_COST);
  }
  const across = gradient(pair, x, y, 1), down = gradient(pair, x, y, pair.width + 2 * MARGIN);
  const xx = centredDot(across, across) + DAMPING, yy = centredDot(down, down) + DAMPING, xy = centredDot(across, down);
  // Gradients span two pixels, and differences are sixteenths.
  const scale = 0.125 / (xx * yy - xy * xy);
  for (let step = 0; step < MOST_STEPS; step++) {
    const alongX = centredDot(across, errors), alongY = centredDot(down, errors);
    const du = (yy * alongX - xy * alongY) * scale, dv = (xx * alongY - xy * alongX) * scale;
    if (Math.abs(du) + Math.abs(dv) < 0.02 || !tryOut(u - du, v - dv, cost)) break;
  }
  return [u, v, cost];
}

/**
 * Improves the flow `us`, `vs` of each patch, in reading order if `direction` is 1 and in reverse if it is -1. A patch
 * tries its own flow, those of the two neighbours before it, and none, which a subject has that the camera follows.
 */
export function searchPatches(
  from: Uint8Array,
  to: Uint8Array,
  width: number,
  height: number,
  columns: number,
  rows: number,
  us: Float32Array,
  vs: Float32Array,
  costs: Float32Array,
  direction: number,
): void {
  for (let done = 0; done < columns * rows; done++) {
    const i = direction > 0 ? done : columns * rows - 1 - done;
    const beside = done % columns > 0 ? i - direction : i, before = done >= columns ? i - direction * columns : i;
    const x = Math.min(width - PATCH, i % columns * PATCH_STEP);
    const y = Math.min(height - PATCH, Math.floor(i / columns) * PATCH_STEP);
    const starts = [
      [us[i], vs[i]],
      [us[beside], vs[beside]],
      [us[before], vs[before]],
      ...direction > 0 ? [[0, 0]] : [],
    ];
    [us[i], vs[i], costs[i]] = searchPatch({ from, to, width, height }, x, y, starts);
  }
}

/** Gives each pixel the mean flow of the patches over it, weighted by how well each explains that pixel. */
export function spreadPatches(
  from: Uint8Array,
  to: Uint8Array,
  width: number,
  height: number,
  columns: number,
  rows: number,
  us: Float32Array,
  vs: Float32Array,
  costs: Float32Array,
  weights: Float32Array,
  outU: Float32Array,
  outV: Float32Array,
): void {
  for (const plane of [weights, outU, outV]) plane.fill(0, 0, width * height);
  for (let i = 0; i < columns * rows; i++) {
    const x = Math.min(width - PATCH, i % columns * PATCH_STEP);
    const y = Math.min(height - PATCH, Math.floor(i / columns) * PATCH_STEP);
    const errors = differences({ from, to, width, height }, x, y, us[i], vs[i]);
    const floor = single(PIXEL_NOISE + costs[i] / (2 * AREA));
    for (let k = 0; k < AREA; k++) {
      const p = (y + (k >> 3)) * width + x + (k & 7),
        weight = single(1 / single(floor + single(errors[k] * errors[k])));
      weights[p] += weight;
      outU[p] += single(weight * us[i]);
      outV[p] += single(weight * vs[i]);
    }
  }
  for (let p = 0; p < width * height; p++) {
    outU[p] /= weights[p];
    outV[p] /= weights[p];
  }
}

/** Marks the pixels whose flow stays in the picture, and whose way back misses by less than `miss` and `share` allow. */
export function markSound(
  us: Float32Array,
  vs: Float32Array,
  backUs: Float32Array,
  backVs: Float32Array,
  width: number,
  height: number,
  miss: number,
  share: number,
  out: Uint8Array,
): void {
  for (let p = 0; p < width * height; p++) {
    const u = us[p], v = vs[p], toX = p % width + u + 0.5, toY = Math.floor(p / width) + v + 0.5;
    const q = (toY | 0) * width + (toX | 0), missX = u + backUs[q], missY = v + backVs[q];
    const stays = toX >= 0 && toY >= 0 && toX < width && toY < height;
    out[p] = Number(stays && missX * missX + missY * missY < miss + share * (u * u + v * v));
  }
}
