// Tells subject from scenery by the colours that each has close by.
import type { Size } from "../../core/geometry.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { smooth } from "../../vision/filters.ts";
import type { Sketch } from "../sketch.ts";

/** A picture's colours are gathered into so many clusters, by k-means on so many of its pixels. */
const CLUSTERS = 40, SAMPLES = 1500, ROUNDS = 4;
/** A difference of chroma counts this much more than one of brightness, which shading changes too. */
const CHROMA_WEIGHT = 2;

function addColour(red: number, green: number, blue: number, out: Float32Array, at: number): void {
  // The root spreads the dark colours out.
  const light = 16 * Math.sqrt((red + 2 * green + blue) / 4 + 8), scale = CHROMA_WEIGHT * 128 / light;
  out[at] += light;
  out[at + 1] += scale * (red - green);
  out[at + 2] += scale * 0.7 * ((red + green) / 2 - blue);
}

function nearest(centres: Float32Array, colours: Float32Array, at: number): number {
  let best = 0, least = Infinity;
  for (let i = 0; i < centres.length; i += 3) {
    const a = centres[i] - colours[at], b = centres[i + 1] - colours[at + 1], c = centres[i + 2] - colours[at + 2];
    const distance = a * a + b * b + c * c;
    if (distance >= least) continue;
    least = distance;
    best = i;
  }
  return best / 3;
}

function centresOf(sketch: Sketch, pixels: Int32Array): Float32Array {
  const sample = spread(pixels, SAMPLES), colours = new Float32Array(3 * sample.length);
  sample.forEach((p, k) => addColour(sketch[4 * p], sketch[4 * p + 1], sketch[4 * p + 2], colours, 3 * k));
  const centres = Float32Array.from(
    { length: 3 * CLUSTERS },
    (_, i) => colours[3 * Math.floor((i / 3 | 0) * sample.length / CLUSTERS) + i % 3],
  );
  for (let round = 0; round < ROUNDS; round++) {
    const sums = new Float32Array(3 * CLUSTERS), counts = new Float32Array(CLUSTERS);
    for (let at = 0; at < colours.length; at += 3) {
      const cluster = nearest(centres, colours, at);
      for (let c = 0; c < 3; c++) sums[3 * cluster + c] += colours[at + c];
      counts[cluster]++;
    }
    sums.forEach((sum, i) => centres[i] = counts[i / 3 | 0] > 0 ? sum / counts[i / 3 | 0] : centres[i]);
  }
  return centres;
}

/** The cluster of each pixel. The clusters are those of the listed pixels. */
export function clusterColours(sketch: Sketch, pixels: Int32Array): Uint8Array {
  const centres = centresOf(sketch, pixels), clusters = new Uint8Array(sketch.length / 4);
  const known = new Uint8Array(1 << 18).fill(CLUSTERS), colour = new Float32Array(3);
  for (let p = 0, i = 0; p < clusters.length; p++, i += 4) {
    const key = sketch[i] >> 2 << 12 | sketch[i + 1] >> 2 << 6 | sketch[i + 2] >> 2;
    if (known[key] === CLUSTERS) {
      addColour((sketch[i] & ~3) + 1.5, (sketch[i + 1] & ~3) + 1.5, (sketch[i + 2] & ~3) + 1.5, colour.fill(0), 0);
      known[key] = nearest(centres, colour, 0);
    }
    clusters[p] = known[key];
  }
  return clusters;
}

/** The share of a tile that a colour is taken to have where it was not seen. */
const UNSEEN_SHARE = 0.0015;

/**
 * The logarithmic odds that each pixel is subject, by how much of its colour the subject and the scenery have around it.
 * `cover` is the probability of each pixel so far, and `reach` is in pixels.
 */
export function localColourOdds(
  clusters: Uint8Array,
  cover: Float32Array,
  { width, height }: Size,
  reach: number,
): Float32Array {
  const side = Math.max(2, Math.round(reach)),
    tiles = { width: Math.ceil(width / side) + 1, height: Math.ceil(height / side) + 1 };
  // All clusters' tiles lie in one plane, with three empty rows between them that keep the blur apart.
  const layer = tiles.width * (tiles.height + 3), plane = { width: tiles.width, height: CLUSTERS * (tiles.height + 3) };
  const inside = new Float32Array(CLUSTERS * layer), outside = inside.slice();
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0, row = Math.round(y / side) * tiles.width; x < width; x++, p++) {
      const at = clusters[p] * layer + row + (x / side + 0.5 | 0), own = cover[p];
      inside[at] += own * own;
      outside[at] += (1 - own) * (1 - own);
    }
  }
  const others = smooth(outside, plane, 1), floor = UNSEEN_SHARE * side * side;
  const table = smooth(inside, plane, 1).map((count, at) =>
    clamp(Math.log((count + floor) / (others[at] + floor)), -4, 4)
  );
  const odds = new Float32Array(clusters.length);
  for (let y = 0, p = 0; y < height; y++) {
    const row = y / side | 0, down = y / side - row;
    for (let x = 0; x < width; x++, p++) {
      const column = x / side | 0,
        across = x / side - column,
        at = clusters[p] * layer + row * tiles.width + column,
        below = at + tiles.width;
      const upper = table[at] + (table[at + 1] - table[at]) * across;
      odds[p] = upper + (table[below] + (table[below + 1] - table[below]) * across - upper) * down;
    }
  }
  return odds;
}
