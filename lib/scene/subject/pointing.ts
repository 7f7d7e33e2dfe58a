// Follows the one whom the user has pointed at through a crowd, by pace and looks. While they touch someone else, the
// two are one blob. Those frames are passed over, and the walk is taken to go on as it did.
import type { Size } from "../../core/geometry.ts";
import { clamp } from "../../core/numbers.ts";
import { gapBetween } from "../../vision/rectangles.ts";
import { histogramIntersection } from "../colour_model.ts";
import type { Pointer } from "../types.ts";
import type { Blob } from "./blobs.ts";
import { bulkOf, sizeOf } from "./silhouette.ts";

/** A blob is the one alone if its area is within this factor of theirs. */
const ALONE = 1.45;
/** For so many frames they may be hidden, or one with others. */
const MOST_HIDDEN = 12, MOST_JOINED = 60;
/** The share of their size by which they may miss the expected place, and how much that grows with each frame unseen. */
const STRAY = 0.45, STRAY_GROWTH = 0.04;
/** The least share of their colours that a blob must have. */
const SAME_COLOURS = 0.55;
/** What a new frame counts for in the pace, and in the area and colours. */
const PACE_RATE = 0.25, LOOKS_RATE = 0.1;

interface Walker {
  x: number;
  y: number;
  /** In pixels a frame, once that is known. */
  pace?: readonly [number, number];
  bulk: number;
  size: number;
  groups: Float32Array;
  /** The last blob that was them alone. */
  last: Blob;
}

function distanceTo({ pixels }: Blob, { width }: Size, x: number, y: number): number {
  return pixels.reduce(
    (least, p) => Math.min(least, Math.hypot(p % width - x, Math.floor(p / width) - y) | 0),
    0x7fffffff,
  );
}

function learn(walker: Walker, blob: Blob): void {
  const { last, pace } = walker,
    frames = Math.abs(blob.position - last.position),
    mix = (old: number, own: number, rate: number): number => old + (own - old) * rate;
  const [across, down] = [(blob.x - last.x) / frames, (blob.y - last.y) / frames];
  walker.pace = pace ? [mix(pace[0], across, PACE_RATE), mix(pace[1], down, PACE_RATE)] : [across, down];
  walker.bulk = mix(walker.bulk, bulkOf(blob), 2 * LOOKS_RATE);
  walker.size = mix(walker.size, sizeOf(blob), 2 * LOOKS_RATE);
  walker.groups = walker.groups.map((share, group) => mix(share, blob.groups[group], LOOKS_RATE));
  Object.assign(walker, { x: blob.x, y: blob.y, last: blob });
}

/** The blob that is most likely the walker alone. */
function recognise({ x, y, bulk, size, groups, last, pace }: Walker, blobs: readonly Blob[]): Blob | undefined {
  const costs = blobs.map((blob) => {
    const reach = size * (pace ? STRAY + STRAY_GROWTH * Math.abs(blob.position - last.position) : 2);
    const miss = Math.hypot(blob.x - x, blob.y - y) / reach,
      growth = Math.abs(Math.log(bulkOf(blob) / bulk)) / Math.log(ALONE);
    const unlike = (1 - histogramIntersection(groups, blob.groups)) / (1 - SAME_COLOURS);
    return Math.max(miss, growth, unlike) > 1 ? Infinity : miss * miss + 0.3 * growth * growth + 2 * unlike * unlike;
  });
  const least = Math.min(...costs);
  return least < Infinity ? blobs[costs.indexOf(least)] : undefined;
}

function walk(start: Blob, frames: readonly (readonly Blob[])[], track: Set<Blob>): void {
  const walker: Walker = {
    x: start.x,
    y: start.y,
    bulk: bulkOf(start),
    size: sizeOf(start),
    groups: start.groups,
    last: start,
  };
  let hidden = 0, joined = 0;
  for (const blobs of frames) {
    walker.x += walker.pace?.[0] ?? 0;
    walker.y += walker.pace?.[1] ?? 0;
    const alone = recognise(walker, blobs), slack = walker.size / 2;
    if (alone) {
      track.add(alone);
      learn(walker, alone);
      hidden = joined = 0;
      continue;
    }
    const group = blobs.find((blob) =>
      bulkOf(blob) > walker.bulk && gapBetween(blob.box, { x: walker.x, y: walker.y, width: 0, height: 0 }) < slack
    );
    if (group ? ++joined > MOST_JOINED : ++hidden > MOST_HIDDEN) return;
    if (!group) continue;
    const { box } = group, own = walker.last.box;
    walker.x = clamp(
      walker.x,
      box.x + own.width / 3,
      Math.max(box.x + own.width / 3, box.x + box.width - own.width / 3),
    );
    walker.y = clamp(
      walker.y,
      box.y + own.height / 3,
      Math.max(box.y + own.height / 3, box.y + box.height - own.height / 3),
    );
  }
}

/** The blobs, of frames in time order, that are the one at a place alone. There are none if nothing moves near it. */
export function followPointer(
  frames: readonly (readonly Blob[])[],
  grid: Size,
  { position, x, y }: Pointer,
): Set<Blob> {
  const at = frames.findIndex((blobs) => blobs[0]?.position === position), near = frames[at] ?? [];
  const distances = near.map((blob) => distanceTo(blob, grid, x, y)),
    start = near[distances.indexOf(Math.min(...distances))];
  if (!start || Math.min(...distances) > sizeOf(start) / 2) return new Set();
  const track = new Set([start]);
  walk(start, frames.slice(at + 1), track);
  walk(start, frames.slice(0, at).reverse(), track);
  return track;
}
