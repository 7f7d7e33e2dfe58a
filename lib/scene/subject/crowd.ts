// Parts a patch in which several people touch, and tells them apart by their clothes.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { distanceFrom, erode, paint, regionsOf } from "../../vision/masks.ts";
import { bounds } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import type { Sketch } from "../sketch.ts";

/** A pixel is bold if it has this share of the strength of a patch's stronger ones. Shadows and fringes have less. */
const BOLD_SHARE = 0.45;
/** A core is someone if it has this share of the largest one's pixels, and so many. */
const LEAST_CORE_SHARE = 0.15, LEAST_CORE = 8;
/** Two cores are a body's top and bottom if they share this much of the narrower one's columns. */
const STACKED_SHARE = 0.6;
/** Unless both are so many times as tall as wide: then one walks behind the other. */
const WHOLE_BODY = 2;

function boldPixels(pixels: Int32Array, strength: Uint8Array): Int32Array {
  const least = BOLD_SHARE * quantile(Array.from(pixels, (p) => strength[p]), 0.75);
  return pixels.filter((p) => strength[p] >= least);
}

function areStacked(a: Rectangle, b: Rectangle): boolean {
  const columns = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  if ([a, b].every(({ width, height }) => height > WHOLE_BODY * width)) return false;
  return columns >= STACKED_SHARE * Math.min(a.width, b.width) && bounds([a, b]).height < 1.3 * (a.height + b.height);
}

/** The pixels of a patch, which are in reading order, shared out among the bodies in it. */
export function partBodies(pixels: Int32Array, strength: Uint8Array, { width }: Size): Int32Array[] {
  const columns = pixels.map((p) => p % width),
    left = columns.reduce((a, b) => Math.min(a, b)) - 1,
    top = (pixels[0] / width | 0) - 1;
  const grid = {
    width: columns.reduce((a, b) => Math.max(a, b)) - left + 2,
    height: (pixels.at(-1)! / width | 0) - top + 2,
  };
  const local = (p: number): number => ((p / width | 0) - top) * grid.width + p % width - left,
    bold = new Uint8Array(grid.width * grid.height);
  paint(bold, boldPixels(pixels, strength).map(local));
  const cores = regionsOf(erode(bold, grid, 1), grid).sort((a, b) => b.pixels.length - a.pixels.length);
  const bodies: { box: Rectangle; mask: Uint8Array }[] = [];
  for (
    const core of cores.filter((own) =>
      own.pixels.length >= Math.max(LEAST_CORE, LEAST_CORE_SHARE * cores[0].pixels.length)
    )
  ) {
    const body = bodies.find(({ box }) => areStacked(box, core.box)) ??
      bodies[bodies.push({ box: core.box, mask: bold.map(() => 0) }) - 1];
    paint(body.mask, core.pixels);
  }
  if (bodies.length < 2) return [pixels];
  const distances = bodies.map(({ mask }) => distanceFrom(mask, grid));
  const owners = pixels.map((p) =>
    distances.reduce((best, own, k) => own[local(p)] < distances[best][local(p)] ? k : best, 0)
  );
  return bodies.map((_, k) => pixels.filter((_, i) => owners[i] === k));
}

/** The rows of a standing body, as shares of its height, that show its top and its trousers. */
const GARMENTS = [[0.18, 0.48], [0.58, 0.85]] as const;

/** The mean colours of a body's upper and lower part: six levels. */
export function outfitOf(pixels: Int32Array, strength: Uint8Array, sketch: Sketch, { width }: Size): number[] {
  const bold = boldPixels(pixels, strength), top = bold[0] / width | 0, height = (bold.at(-1)! / width | 0) - top + 1;
  return GARMENTS.flatMap(([from, to]) => {
    const own = bold.filter((p) =>
      p >= Math.floor(top + from * height) * width && p < Math.ceil(top + to * height) * width
    );
    return [0, 1, 2].map((c) => quantile(Array.from(own, (p) => sketch[4 * p + c]), 0.4));
  });
}
