// Finds hot pixels that demosaicing, reduction or alignment has spread over a few pixels. Such a stain may be no
// brighter than its surroundings as a whole, so each colour is searched by itself.
import { colourChannels, type Frame, SAMPLE_RANGE } from "../core/frame.ts";
import { indices } from "../core/numbers.ts";
import { Arena } from "../kernels/arena.ts";
import { skyKernels } from "../kernels/sky/mod.ts";
import { channelPlane } from "../vision/plane.ts";
import type { HotSpot } from "./hot_pixels.ts";

/** A stain has ended so many pixels from its peak. */
const REACH = 3;
/** In 8-bit levels of one colour. */
const LEAST_EXCESS = 10;
/** Its surroundings vary by less than this share of its height. */
const CALM = 0.45;
/** The share of its height that its four neighbours may have, if one colour has twice the gain of any other. */
const COLOURED_SPILL = 0.8;
const MOST_PEAKS = 1 << 17;

/** The offsets of the pixels on the square of a radius. */
function squareOf(radius: number, width: number): number[] {
  const steps = indices(2 * radius + 1).map((step) => step - radius);
  return steps.flatMap((y) =>
    steps.filter((x) => Math.max(Math.abs(x), Math.abs(y)) === radius).map((x) => y * width + x)
  );
}

/** A lamp or a star spills more than the first; a hot pixel that alignment has moved, up to about that. */
const SOFT_SPILL = 0.5;
/** On the ground, a point of no pure colour is a distant lamp unless it spills next to nothing. */
const GROUND_SPILL = 0.15;

/** The stains of a picture without stars. `isSky` tells where no lamp can be. */
export function findStains(frame: Frame, isSky: (pixel: number) => boolean): HotSpot[] {
  const { width, height, channels, data } = frame, colours = indices(colourChannels(frame));
  const scale = 255 / SAMPLE_RANGE[frame.type],
    [near, middle, outer] = [1, 2, REACH].map((radius) => squareOf(radius, width));
  const ring = new Float32Array(outer.length), found = new Map<number, HotSpot>();
  const sortedRing = (p: number, colour: number): Float32Array => {
    for (let k = 0; k < ring.length; k++) ring[k] = data[(p + outer[k]) * channels + colour];
    return ring.sort();
  };

  function examine(p: number, colour: number): HotSpot | undefined {
    // Another hot pixel, or the edge of a trail, may lie on the ring.
    const usual = sortedRing(p, colour)[ring.length >> 1], spread = ring[ring.length - 4] - ring[2];
    const excess = data[p * channels + colour] - usual;
    if (!(excess * scale > LEAST_EXCESS && spread < CALM * excess)) return undefined;
    const levels = colours.map((c) => sortedRing(p, c)[ring.length >> 1]);
    const gainAt = (q: number, c: number): number => data[q * channels + c] - levels[c];
    const gains = colours.map((c) => near.reduce((sum, offset) => sum + gainAt(p + offset, c), gainAt(p, c)));
    const isPure = colours.length === 3 && gains.every((gain, c) => c === colour || 2 * gain < gains[colour]);
    const spill = [1, -1, width, -width].reduce((sum, offset) => sum + gainAt(p + offset, colour), 0) / 4 / excess;
    if (spill > (isPure ? COLOURED_SPILL : isSky(p) ? SOFT_SPILL : GROUND_SPILL)) return undefined;
    const stain = Math.max(spread, excess / 12), around = [...near, ...middle].map((offset) => p + offset);
    const pixels = [p, ...around.filter((q) => colours.some((c) => Math.abs(gainAt(q, c)) > stain))];
    return { x: p % width, y: Math.floor(p / width), excess: excess * scale, spill, pixels };
  }

  for (const colour of colours) {
    using arena = new Arena();
    const peaks = arena.take(Int32Array, MOST_PEAKS), plane = channelPlane(frame, colour, arena).data;
    const count = skyKernels.findPeaks(plane, width, height, REACH, LEAST_EXCESS / 255, MOST_PEAKS, peaks);
    for (const p of peaks.subarray(0, count)) {
      const spot = found.has(p) ? undefined : examine(p, colour);
      if (spot) found.set(p, spot);
    }
  }
  return [...found.values()];
}
