// Chooses a palette: the colours are split into clusters, always where that removes the most error, and the clusters
// are then refined by k-means.
import { type Channels, type Frame, hasAlpha } from "../../core/frame.ts";
import { richestFormat } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { paletteKernels } from "../../kernels/palette/mod.ts";
import { type Points, pointsOf, sampleColours } from "./histogram.ts";
import { brightnessOrder, type Palette, reordered } from "./palette.ts";
import { searchTable } from "./search.ts";

const POINTS = 1 << 14;
/** Refining ends after so many rounds, or so many comparisons of a point with an entry. */
const ROUNDS = 12, COMPARISONS = 2e7;
/** The places along a channel at which a cut is tried. */
const CUTS = 32;

/** Some points, and the best way to cut them in two: below `level` on `axis`, which removes `gain` of squared error. */
interface Cluster {
  readonly members: Int32Array;
  gain: number;
  axis: number;
  level: number;
}

/** The error that a mean removes, from its four weighted sums and its weight. */
function explained(sums: Float64Array): number {
  return (sums[0] ** 2 + sums[1] ** 2 + sums[2] ** 2 + sums[3] ** 2) / sums[4];
}

const bins = new Float64Array(5 * CUTS), [whole, below, above] = [0, 1, 2].map(() => new Float64Array(5));

function clusterOf(members: Int32Array, { colours, weights }: Points, channels: number): Cluster {
  const cluster = { members, gain: 0, axis: 0, level: 0 };
  for (let axis = 0; axis < channels; axis++) {
    let low = 255, high = 0;
    for (let i = 0; i < members.length; i++) {
      low = Math.min(low, colours[4 * members[i] + axis]);
      high = Math.max(high, colours[4 * members[i] + axis]);
    }
    if (high - low < 0.5) continue;
    const scale = (CUTS - 1) / (high - low);
    bins.fill(0);
    for (let i = 0; i < members.length; i++) {
      const at = 4 * members[i], weight = weights[members[i]], bin = 5 * ((colours[at + axis] - low) * scale + 0.5 | 0);
      for (let c = 0; c < 4; c++) bins[bin + c] += weight * colours[at + c];
      bins[bin + 4] += weight;
    }
    whole.fill(0);
    below.fill(0);
    for (let i = 0; i < bins.length; i++) whole[i % 5] += bins[i];
    for (let cut = 1; cut < CUTS; cut++) {
      for (let c = 0; c < 5; c++) above[c] = whole[c] - (below[c] += bins[5 * (cut - 1) + c]);
      const gain = explained(below) + explained(above) - explained(whole);
      if (gain > cluster.gain) Object.assign(cluster, { gain, axis, level: low + (cut - 0.5) / scale });
    }
  }
  return cluster;
}

/** Which of up to `most` clusters each point belongs to. */
function split(points: Points, channels: number, most: number, owners: Uint16Array): number {
  // Sorted by gain, the greatest last.
  const clusters = [clusterOf(Int32Array.from(owners.keys()), points, channels)];
  while (clusters.length < most && clusters.at(-1)!.gain > 0) {
    const { members, axis, level } = clusters.pop()!;
    let lower = 0;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (points.colours[4 * member + axis] >= level) continue;
      members[i] = members[lower];
      members[lower++] = member;
    }
    for (const half of [members.subarray(0, lower), members.subarray(lower)]) {
      const cluster = clusterOf(half, points, channels);
      clusters.splice(clusters.findLastIndex(({ gain }) => gain <= cluster.gain) + 1, 0, cluster);
    }
  }
  clusters.forEach(({ members }, owner) => members.forEach((member) => owners[member] = owner));
  return clusters.length;
}

/** Moves each centre to the mean of its points. One with no points stays. */
function recentre({ colours, weights }: Points, owners: Uint16Array, centres: Float64Array): void {
  const sums = new Float64Array(centres.length), totals = new Float64Array(centres.length / 4);
  for (let i = 0; i < owners.length; i++) {
    totals[owners[i]] += weights[i];
    for (let c = 0; c < 4; c++) sums[4 * owners[i] + c] += weights[i] * colours[4 * i + c];
  }
  for (let i = 0; i < centres.length; i++) if (totals[i >> 2] > 0) centres[i] = sums[i] / totals[i >> 2];
}

/** Up to `most` premultiplied colours, four numbers each, that stand for the points. */
function centresOf(points: Points, channels: number, most: number): Float64Array {
  using arena = new Arena();
  const count = points.weights.length,
    owners = arena.take(Uint16Array, count),
    bytes = arena.take(Uint8Array, 4 * count);
  for (let i = 0; i < bytes.length; i++) bytes[i] = points.colours[i] + 0.5;
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, count);
  const entries = split(points, channels, most, owners), centres = new Float64Array(4 * entries);
  recentre(points, owners, centres);
  for (let round = 1; round <= Math.min(ROUNDS, COMPARISONS / (count * entries)); round++) {
    const { table, blocks } = searchTable(arena, centres, 4);
    paletteKernels.nearestEntries(words, count, table, blocks, owners);
    recentre(points, owners, centres);
  }
  return centres;
}

function hasClearPixel(frame: Frame): boolean {
  const { data, channels } = frame;
  for (let at = channels - 1; hasAlpha(frame) && at < data.length; at += channels) if (data[at] === 0) return true;
  return false;
}

function unpremultiplied(centres: Float64Array, channels: Channels): number[] {
  return Array.from({ length: centres.length / 4 * channels }, (_, i) => {
    const at = 4 * Math.floor(i / channels), c = i % channels, isPlain = channels % 2 === 1 || c === channels - 1;
    return Math.min(255, Math.round(centres[at + c] * (isPlain ? 1 : 255 / centres[at + channels - 1])));
  });
}

/** Up to `most` colours that suit all of some frames, darkest first. Transparent pixels get an entry of their own. */
export function choosePalette(frames: readonly Frame[], most: number): Palette {
  const { channels } = richestFormat(frames), size = Math.max(1, Math.min(1 << 16, Math.floor(most)));
  const words = sampleColours(frames, channels);
  const clear = words.length === 0 || (size > 1 && frames.some(hasClearPixel)) ? 1 : 0;
  const centres = words.length === 0
    ? new Float64Array(0)
    : centresOf(pointsOf(words, Math.max(POINTS, 4 * size)), channels, size - clear);
  const colours = Uint8Array.from([...new Uint8Array(clear * channels), ...unpremultiplied(centres, channels)]);
  return reordered({ channels, colours }, brightnessOrder({ channels, colours }));
}
