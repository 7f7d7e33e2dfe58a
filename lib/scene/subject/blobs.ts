// What differs from the background in one frame, as separate patches.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { smooth } from "../../vision/filters.ts";
import { above, dilate, regionsOf } from "../../vision/masks.ts";
import { bounds, whole } from "../../vision/rectangles.ts";
import { colourBin, colourGroups, histogramIntersection } from "../colour_model.ts";
import {
  colourGap,
  distances,
  looksShaded,
  type Placement,
  type Sketch,
  toSketch,
  typicalDistance,
} from "../sketch.ts";
import type { Backdrop } from "./backdrop.ts";
import { outfitOf, partBodies } from "./crowd.ts";
import { bulkOf, SHADOW_WEIGHT, type Silhouette } from "./silhouette.ts";

const MOST_BLOBS = 24, MOST_COLOURS = 400;
/** The strengths from which a pixel is noticed, and clear; and how many of a blob's must be clear. */
const NOTICED = 16, CLEAR = 28, LEAST_CLEAR_PIXELS = 3;
/** Changes of light are measured in tiles of this side, on differences up to this size. */
const LIGHT_TILE = 16, MOST_LIGHT_CHANGE = 20;
/** How far, in pixels, a part of the background may sway. */
const NEARBY = [-4, -2, -1, 0, 1, 2, 4];

/** A patch of a sketch that is not background. */
export interface Blob extends Silhouette {
  /** The share of them that has the colour of a shadow, wherever it lies. */
  readonly shade: number;
  /** A sample of its colours, as bins of a palette, and their shares in broad groups. */
  readonly colours: Uint16Array;
  readonly groups: Float32Array;
  /** The share of it whose colour the plate has not close by. Leaves in the wind only change places. */
  readonly novelty: number;
  /** In a search that `separates`: the colours of its upper and its lower part. */
  readonly outfit?: readonly number[];
}

/** What a frame is searched with. */
export interface Search {
  readonly backdrop: Backdrop;
  readonly position: number;
  /** The part of the sketch to look in. */
  readonly region?: Rectangle;
  /** Whether bodies that touch are to be blobs of their own. */
  readonly separates?: boolean;
}

/** How much brighter each tile is than the plate, from a passing cloud or a lens's dark corners. */
function lightChange(sketch: Sketch, plate: Sketch, { width, height }: Size, tiles: Size): Float32Array {
  const sums = new Float32Array(tiles.width * tiles.height), counts = sums.slice();
  for (let y = 0; y < height; y += 2) {
    for (let x = y & 2; x < width; x += 4) {
      const i = (y * width + x) * 4, change = sketch[i + 1] - plate[i + 1];
      if (!(sketch[i + 3] & plate[i + 3]) || Math.abs(change) > MOST_LIGHT_CHANGE) continue;
      const tile = (y / LIGHT_TILE | 0) * tiles.width + (x / LIGHT_TILE | 0);
      sums[tile] += change;
      counts[tile]++;
    }
  }
  const weights = smooth(counts, tiles, 1.5);
  return smooth(sums, tiles, 1.5).map((sum, tile) => Math.abs(sum) / (weights[tile] + 1));
}

/** Each pixel's distance from the background in sixteenths of what is only just noticed. */
function strengths(sketch: Sketch, { backdrop, region }: Search): Uint8Array {
  const { grid, plate, low, high, unrest } = backdrop, away = distances(sketch, low, high);
  const tiles = { width: Math.ceil(grid.width / LIGHT_TILE), height: Math.ceil(grid.height / LIGHT_TILE) };
  const light = lightChange(sketch, plate, grid, tiles), out = new Uint8Array(away.length);
  const least = 4 + 2 * Math.max(backdrop.noise, typicalDistance(sketch, plate));
  const area = region ? clipRectangle(region, grid) : whole(grid);
  for (let y = area?.y ?? 0; area && y < area.y + area.height; y++) {
    for (let x = area.x, p = y * grid.width + x; x < area.x + area.width; x++, p++) {
      if (away[p] < least) continue;
      const lit = least + 1.5 * light[(y / LIGHT_TILE | 0) * tiles.width + (x / LIGHT_TILE | 0)];
      out[p] = Math.min(255, NOTICED * away[p] / Math.max(lit, 4 * unrest[p]));
    }
  }
  return out;
}

/** Pixels on a blob's rim are part background, so they are sampled only if there are few others. */
function sampleColours(pixels: Int32Array, strength: Uint8Array, sketch: Sketch, width: number): Uint16Array {
  const inner = pixels.filter((p) =>
    Math.min(strength[p - 1], strength[p + 1], strength[p - width], strength[p + width]) >= NOTICED
  );
  const sample = spread(inner.length > 0.15 * pixels.length ? inner : pixels, MOST_COLOURS);
  return Uint16Array.from(sample, (p) => colourBin(sketch, p));
}

function noveltyOf(pixels: Int32Array, sketch: Sketch, { plate, grid: { width, height } }: Backdrop): number {
  const sample = spread(pixels, 40), last = width * height - 1;
  const isNovel = (p: number): boolean => {
    const limit = colourGap(sketch, p, plate, p) / 3;
    return NEARBY.every((down) =>
      NEARBY.every((right) => colourGap(sketch, p, plate, clamp(p + down * width + right, 0, last)) > limit)
    );
  };
  return sample.filter(isNovel).length / sample.length;
}

function sidesCut(
  pixels: Int32Array,
  solid: number,
  sketch: Sketch,
  { backdrop: { grid }, region }: Search,
): boolean[] {
  const { width } = grid, view = (region && clipRectangle(region, grid)) ?? whole(grid);
  return [[-2, 0], [0, -2], [2, 0], [0, 2]].map(([right, down]) => {
    let votes = 0;
    for (let i = 0; i < pixels.length; i++) {
      const row = pixels[i] / width | 0, x = pixels[i] - row * width + right, y = row + down;
      const inView = x >= view.x && y >= view.y && x < view.x + view.width && y < view.y + view.height;
      if (!inView || sketch[(y * width + x) * 4 + 3] === 0) votes += i < solid ? 2 : -1;
    }
    return votes > 0;
  });
}

function describe(pixels: Int32Array, strength: Uint8Array, sketch: Sketch, search: Search): Blob {
  const { backdrop, position } = search, { width } = backdrop.grid, sorted = new Int32Array(pixels.length);
  let solid = 0, shaded = pixels.length, x = 0, y = 0, total = 0, clarity = 0;
  // Higher up, what looks like shadow is grey clothing.
  const top = pixels[0] / width | 0, bottom = pixels.at(-1)! / width | 0, knees = top + 0.6 * (bottom - top);
  let left = width, right = 0, shade = 0;
  for (const p of pixels) {
    const row = p / width | 0, column = p - row * width, dimmed = looksShaded(sketch, backdrop.plate, p);
    const inShade = dimmed && row >= knees, weight = inShade ? SHADOW_WEIGHT : 1;
    shade += Number(dimmed) / pixels.length;
    sorted[inShade ? --shaded : solid++] = p;
    x += weight * column;
    y += weight * row;
    total += weight;
    clarity += Math.min(1, strength[p] / 64) / pixels.length;
    left = Math.min(left, column);
    right = Math.max(right, column);
  }
  const colours = sampleColours(pixels, strength, sketch, width);
  const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
  return {
    position,
    pixels: sorted,
    solid,
    shade,
    box,
    x: x / total,
    y: y / total,
    colours,
    groups: colourGroups(colours),
    cut: sidesCut(sorted, solid, sketch, search),
    clarity,
    novelty: noveltyOf(pixels, sketch, backdrop),
    outfit: search.separates ? outfitOf(pixels, strength, sketch, backdrop.grid) : undefined,
  };
}

/** The largest patches that are noticeable throughout and clear in part. */
export function findBlobs(sketch: Sketch, search: Search): Blob[] {
  const { grid } = search.backdrop, strength = strengths(sketch, search), noticed = above(strength, NOTICED - 1);
  return regionsOf(dilate(noticed, grid, 1), grid)
    .filter(({ pixels }) => pixels.length > 12)
    .map(({ pixels }) => pixels.filter((p) => noticed[p]))
    .filter((pixels) => pixels.reduce((clear, p) => clear + Number(strength[p] >= CLEAR), 0) >= LEAST_CLEAR_PIXELS)
    .flatMap((pixels) => search.separates ? partBodies(pixels, strength, grid) : [pixels])
    .sort((a, b) => b.length - a.length).slice(0, MOST_BLOBS)
    .map((pixels) => describe(pixels, strength, sketch, search));
}

/** How alike two blobs are in area and colours, from 0 to 1. */
export function similarity(a: Blob, b: Blob): number {
  const first = a.pixels.length, second = b.pixels.length;
  return Math.sqrt(Math.min(first, second) / Math.max(first, second)) *
    (0.3 + 0.7 * histogramIntersection(a.groups, b.groups));
}

/** Some blobs of one frame as one. */
export function joinBlobs(blobs: readonly Blob[]): Blob {
  if (blobs.length === 1) return blobs[0];
  const total = blobs.reduce((sum, blob) => sum + bulkOf(blob), 0);
  const mean = (value: (blob: Blob) => number): number =>
    blobs.reduce((sum, blob) => sum + value(blob) * bulkOf(blob), 0) / total;
  const colours = Uint16Array.from(
    blobs.flatMap((blob) => spread(blob.colours, Math.ceil(MOST_COLOURS * bulkOf(blob) / total))),
  );
  const pixels = new Int32Array(blobs.reduce((sum, blob) => sum + blob.pixels.length, 0));
  let solid = 0, shaded = pixels.length;
  for (const blob of blobs) {
    pixels.set(blob.pixels.subarray(0, blob.solid), solid);
    pixels.set(blob.pixels.subarray(blob.solid), shaded -= blob.pixels.length - blob.solid);
    solid += blob.solid;
  }
  return {
    position: blobs[0].position,
    pixels,
    solid,
    shade: mean(({ shade }) => shade),
    box: bounds(blobs.map(({ box }) => box)),
    x: mean(({ x }) => x),
    y: mean(({ y }) => y),
    colours,
    groups: colourGroups(colours),
    cut: blobs[0].cut.map((_, side) => blobs.some((blob) => blob.cut[side] && bulkOf(blob) > total / 4)),
    clarity: mean(({ clarity }) => clarity),
    novelty: mean(({ novelty }) => novelty),
  };
}

/** The blobs of a frame, and whether the frame as a whole is unlike the background. */
export interface Finding {
  readonly blobs: readonly Blob[];
  readonly disturbed: boolean;
}

function search(sketch: Sketch, options: Search): Finding {
  const { plate, noise } = options.backdrop;
  return { blobs: findBlobs(sketch, options), disturbed: typicalDistance(sketch, plate) > 3 * noise + 3 };
}

/** Searches a frame that has been sketched. */
export const searchSketch: Task<Search & { sketch: Sketch }, Finding> = defineTask({
  name: "searching",
  home: "marey:scene",
  run: (input) => search(input.sketch, input),
});

/** Sketches a frame and searches it. */
export const searchFrame: Task<FrameJob<Search & { placement: Placement }>, Finding> = defineTask({
  name: "following",
  home: "marey:scene",
  run: ({ frame, options }) => search(toSketch(frame, options.placement), options),
});
