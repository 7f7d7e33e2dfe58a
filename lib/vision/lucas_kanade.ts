// Follows a small patch from one picture into another, whatever the change of brightness and contrast.
import { type Plane, sampleAt } from "./plane.ts";

export const RADIUS = 6;
const SIDE = 2 * RADIUS + 1, AREA = SIDE * SIDE, PADDED = SIDE + 2;
/** The energy of a patch that rises by 1 from each pixel to the next. */
const SLOPE_ENERGY = AREA * RADIUS * (RADIUS + 1) / 3;
const STEPS = 10;

/** The strengths of a patch's gradients in the direction of most and of least change, from their summed products. */
export function principalStrengths(xx: number, xy: number, yy: number): [most: number, least: number] {
  const mean = (xx + yy) / 2, half = Math.sqrt((xx - yy) ** 2 / 4 + xy * xy);
  return [mean + half, Math.max(0, mean - half)];
}

/** A patch as it should look in the other picture. */
export interface Template {
  /** The local map from the other picture's pixels that it was sampled with. */
  readonly axes: readonly number[];
  /** For each pixel its value less the mean, and its two gradients less what a change of exposure explains. */
  readonly terms: Float32Array;
  readonly energy: number;
  /** The share of that which is no even slope. */
  readonly detail: number;
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

const padded = new Float32Array(PADDED * PADDED);

/** Its `energy` is NaN where the patch does not fit into the plane. */
export function templateAt(plane: Plane, x: number, y: number, axes: readonly number[]): Template {
  const [a, b, c, d] = axes, terms = new Float32Array(3 * AREA);
  for (let row = -RADIUS - 1, i = 0; row <= RADIUS + 1; row++) {
    for (let column = -RADIUS - 1; column <= RADIUS + 1; column++) {
      padded[i++] = sampleAt(plane, x + a * column + b * row, y + c * column + d * row);
    }
  }
  let sum = 0, sumX = 0, sumY = 0, slopeX = 0, slopeY = 0;
  for (let row = 1, o = 0; row <= SIDE; row++) {
    for (let i = row * PADDED + 1, end = i + SIDE; i < end; i++) {
      slopeX += padded[i] * (i - end + RADIUS + 1);
      slopeY += padded[i] * (row - RADIUS - 1);
      sum += terms[o++] = padded[i];
      sumX += terms[o++] = (padded[i + 1] - padded[i - 1]) / 2;
      sumY += terms[o++] = (padded[i + PADDED] - padded[i - PADDED]) / 2;
    }
  }
  let energy = 1e-14, likeX = 0, likeY = 0, xx = 0, xy = 0, yy = 0;
  for (let o = 0; o < terms.length; o += 3) {
    const value = terms[o] -= sum / AREA;
    energy += value * value;
    likeX += value * (terms[o + 1] -= sumX / AREA);
    likeY += value * (terms[o + 2] -= sumY / AREA);
  }
  for (let o = 0; o < terms.length; o += 3) {
    const dx = terms[o + 1] -= terms[o] * likeX / energy, dy = terms[o + 2] -= terms[o] * likeY / energy;
    xx += dx * dx;
    xy += dx * dy;
    yy += dy * dy;
  }
  const detail = 1 - (slopeX * slopeX + slopeY * slopeY) / SLOPE_ENERGY / energy;
  return { axes, terms, energy: energy + 0 * xx, detail, xx, xy, yy };
}

export interface Found {
  readonly x: number;
  readonly y: number;
  /** The normalised cross-correlation there, up to 1. */
  readonly correlation: number;
}

/** Slides a template to its best fit near a point (Lucas and Kanade), until a step is shorter than `enough`. */
export function trackPatch(template: Template, plane: Plane, x: number, y: number, enough: number): Found | undefined {
  const { terms, energy, xy } = template, { width, height, data } = plane;
  // Damping keeps a patch on a straight edge from sliding along it.
  const damping = 0.004 * (template.xx + template.yy), xx = template.xx + damping, yy = template.yy + damping;
  for (let step = 1;; step++) {
    if (!(x >= RADIUS && y >= RADIUS && x < width - RADIUS - 1 && y < height - RADIUS - 1)) return undefined;
    const left = x | 0, top = y | 0, across = x - left, down = y - top;
    let sum = 0, squares = 0, like = 0, pullX = 0, pullY = 0;
    for (let row = -RADIUS, o = 0; row <= RADIUS; row++) {
      let i = (top + row) * width + left - RADIUS, before = data[i] + (data[i + width] - data[i]) * down;
      for (const end = o + 3 * SIDE; o < end; o += 3) {
        const after = data[++i] + (data[i + width] - data[i]) * down, value = before + (after - before) * across;
        before = after;
        sum += value;
        squares += value * value;
        like += value * terms[o];
        pullX += value * terms[o + 1];
        pullY += value * terms[o + 2];
      }
    }
    const gain = Math.sqrt((squares - sum * sum / AREA) / energy), correlation = like / (gain * energy);
    if (!(gain > 0.02)) return undefined;
    const scale = 1 / (gain * (xx * yy - xy * xy));
    const dx = (xy * pullY - yy * pullX) * scale, dy = (xy * pullX - xx * pullY) * scale;
    const length = Math.sqrt(dx * dx + dy * dy), brake = Math.min(1, 2 / length);
    x += dx * brake;
    y += dy * brake;
    if (length < enough) return { x, y, correlation };
    if (step === STEPS || (step >= 4 && correlation < 0.4)) return length < 0.3 ? { x, y, correlation } : undefined;
  }
}
