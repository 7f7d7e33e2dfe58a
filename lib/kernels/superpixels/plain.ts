// Simple linear iterative clustering (Achanta and others, 2012), in whole numbers.
import { FIELDS, MOST_DIFFERENCE, WINDOW } from "./layout.ts";

/** Turns RGBA bytes into three planes, one after the other: brightness, red against green, and yellow against blue. */
export function toOpponent(rgba: Uint8Array, pixels: number, out: Int16Array): void {
  for (let p = 0; p < pixels; p++) {
    const red = rgba[4 * p], green = rgba[4 * p + 1], blue = rgba[4 * p + 2];
    out[p] = red + 2 * green + blue >> 2;
    out[pixels + p] = 3 * (red - green) >> 1;
    out[2 * pixels + p] = (red + green >> 1) - blue;
  }
}

/** Gives each pixel to the nearest cluster in colour and place, of those whose window holds it. */
export function assignPixels(
  colours: Int16Array,
  width: number,
  height: number,
  clusters: Int32Array,
  count: number,
  compactness: number,
  distances: Uint16Array,
  labels: Uint16Array,
): void {
  const pixels = width * height;
  distances.fill(0xffff, 0, pixels);
  for (let label = 0, i = 0; label < count; label++, i += FIELDS) {
    if (clusters[i + 5] === 0) continue;
    const centreX = clusters[i + 3], centreY = clusters[i + 4];
    const left = Math.min(width - WINDOW, Math.max(0, centreX - WINDOW / 2));
    for (let y = Math.max(0, centreY - WINDOW / 2 + 1); y < centreY + WINDOW / 2 && y < height; y++) {
      for (let x = left, p = y * width + x; x < left + WINDOW; x++, p++) {
        let distance = compactness * ((x - centreX) ** 2 + (y - centreY) ** 2);
        for (let c = 0; c < 3; c++) {
          distance += Math.min(MOST_DIFFERENCE, Math.abs(colours[c * pixels + p] - clusters[i + c])) ** 2;
        }
        if (distance >= distances[p]) continue;
        distances[p] = distance;
        labels[p] = label;
      }
    }
  }
}

/** Sums the colours and places of each cluster's pixels, and counts them. */
export function sumClusters(
  colours: Int16Array,
  width: number,
  height: number,
  labels: Uint16Array,
  count: number,
  sums: Int32Array,
): void {
  const pixels = width * height;
  sums.fill(0, 0, count * FIELDS);
  for (let p = 0; p < pixels; p++) {
    const i = labels[p] * FIELDS;
    for (let c = 0; c < 3; c++) sums[i + c] += colours[c * pixels + p];
    sums[i + 3] += p % width;
    sums[i + 4] += Math.floor(p / width);
    sums[i + 5]++;
  }
}
