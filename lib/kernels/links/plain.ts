// What superpixels have in common with their neighbours, and with other frames. Each has some places for links: a
// target and a count. A link that finds no free place is dropped.
import { SUMS } from "./layout.ts";

function link(from: number, to: number, places: number, targets: Uint16Array, counts: Int32Array): void {
  for (let i = from * places, end = i + places; i < end; i++) {
    if (counts[i] !== 0 && targets[i] !== to) continue;
    targets[i] = to;
    counts[i]++;
    return;
  }
}

/** Links the superpixels on both sides of each step of a border. */
export function linkBorders(
  labels: Uint16Array,
  width: number,
  height: number,
  places: number,
  targets: Uint16Array,
  counts: Int32Array,
): void {
  for (let p = 0; p < width * (height - 1); p++) {
    for (const other of p % width < width - 1 ? [labels[p + 1], labels[p + width]] : []) {
      if (other === labels[p]) continue;
      link(labels[p], other, places, targets, counts);
      link(other, labels[p], places, targets, counts);
    }
  }
}

/**
 * Follows every other pixel, as on a chessboard, and links the superpixels at both ends of a sound flow. Four sums a
 * superpixel take the flow, of which an unsound one counts for `unsound`, the pixels, and the sound pixels.
 */
export function linkAlongFlow(
  us: Float32Array,
  vs: Float32Array,
  sound: Uint8Array,
  own: Uint16Array,
  other: Uint16Array,
  width: number,
  height: number,
  unsound: number,
  sums: Float32Array,
  places: number,
  targets: Uint16Array,
  counts: Int32Array,
): void {
  for (let y = 0; y < height; y++) {
    for (let x = y & 1, p = y * width + x; x < width; x += 2, p += 2) {
      const weight = sound[p] ? 1 : Math.fround(unsound), o = 4 * own[p];
      sums[o] += Math.fround(weight * us[p]);
      sums[o + 1] += Math.fround(weight * vs[p]);
      sums[o + 2]++;
      if (!sound[p]) continue;
      sums[o + 3]++;
      link(own[p], other[(y + vs[p] + 0.5 | 0) * width + (x + us[p] + 0.5 | 0)], places, targets, counts);
    }
  }
}

/** Moves the `kept` most frequent links of each superpixel out of its places. */
export function takeStrongest(
  targets: Uint16Array,
  counts: Int32Array,
  superpixels: number,
  places: number,
  kept: number,
  keptTargets: Uint16Array,
  weights: Float32Array,
): void {
  for (let o = 0; o < superpixels * kept; o++) {
    let best = Math.floor(o / kept) * places;
    for (let i = best + 1, end = best + places; i < end; i++) if (counts[i] > counts[best]) best = i;
    keptTargets[o] = targets[best];
    weights[o] = counts[best];
    counts[best] = 0;
  }
}

/** Adds a quarter of a frame's pixels, with those of another that a homography leads to, to their superpixels' sums. */
export function sumAgainst(
  own: Uint8Array,
  labels: Uint16Array,
  other: Uint8Array,
  width: number,
  height: number,
  m: Float64Array,
  sums: Int32Array,
): void {
  for (let y = 0; y < height; y += 2) {
    for (let x = y >> 1 & 1, p = y * width + x; x < width; x += 2, p += 2) {
      const scale = 1 / (m[6] * x + m[7] * y + m[8]);
      const u = (m[0] * x + m[1] * y + m[2]) * scale + 0.5, v = (m[3] * x + m[4] * y + m[5]) * scale + 0.5;
      if (!(scale > 0 && u >= 0 && v >= 0 && u < width && v < height)) continue;
      const i = 4 * p, j = 4 * ((v | 0) * width + (u | 0)), o = SUMS * labels[p];
      for (let c = 0; c < 3; c++) {
        sums[o + c] += own[i + c];
        sums[o + 4 + c] += other[j + c];
      }
      sums[o + 3]++;
      sums[o + 8] += own[i + 1] ** 2;
      sums[o + 9] += other[j + 1] ** 2;
      sums[o + 10] += own[i + 1] * other[j + 1];
    }
  }
}
