// Finds pixels that shine by themselves, and covers them with their surroundings.
import { colourChannels, type Frame, headerOf, SAMPLE_RANGE } from "../core/frame.ts";
import { toSample } from "../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../operators/define.ts";
import { levelsOf } from "./levels.ts";

/** A point of light that is sharper than a lens can draw. */
export interface HotSpot {
  readonly x: number;
  readonly y: number;
  /** How far it stands above its surroundings, in 8-bit levels. */
  readonly excess: number;
  /** The share of that which its four neighbours have. */
  readonly spill: number;
  /** Its own pixel, and those that demosaicing or compression has stained. */
  readonly pixels: readonly number[];
}

/** In 8-bit levels: less than the first is noise, and more than the second is no night sky. */
const LEAST_EXCESS = 3, GLARING = 80;
/** A lens spills more than the first into the neighbours. Demosaicing spills up to the second, in one colour. */
const GREY_SPILL = 0.35, COLOURED_SPILL = 0.6;

/** The pixels on the square of a radius around a place, as far as they lie in the frame. */
function ring({ width, height }: Frame, x: number, y: number, radius: number): number[] {
  const pixels: number[] = [];
  for (let v = y - radius; v <= y + radius; v++) {
    for (let u = x - radius; u <= x + radius; u += Math.abs(v - y) === radius ? 1 : 2 * radius) {
      if (u >= 0 && v >= 0 && u < width && v < height) pixels.push(v * width + u);
    }
  }
  return pixels;
}

function examine(frame: Frame, levels: Float32Array, x: number, y: number): HotSpot | undefined {
  const { data, width, channels } = frame, p = y * width + x, near = ring(frame, x, y, 1);
  if (near.some((q) => levels[q] > levels[p] || (levels[q] === levels[p] && q < p))) return undefined;
  // One other hot pixel may lie in the ring, so its two extremes are passed over.
  const around = ring(frame, x, y, 2).sort((a, b) => levels[a] - levels[b]);
  if (around.length < 5) return undefined;
  const high = levels[around.at(-2)!], spread = high - levels[around[1]], usual = around[around.length >> 1];
  if (levels[p] - high < Math.max(LEAST_EXCESS, 2 * spread)) return undefined;
  const excess = levels[p] - levels[usual], sides = near.filter((q) => q % width === x || Math.abs(q - p) === 1);
  const spill = sides.reduce((sum, q) => sum + levels[q] - levels[usual], 0) / sides.length / excess;
  const gainsAt = (q: number): number[] =>
    Array.from({ length: colourChannels(frame) }, (_, c) => data[q * channels + c] - data[usual * channels + c]);
  const [strongest, second = strongest] = gainsAt(p).sort((a, b) => b - a);
  if (spill > (strongest > 2 * second ? COLOURED_SPILL : GREY_SPILL)) return undefined;
  // The sky shows through foliage in sharp points too, but they come in crowds.
  const crowd = [3, 4, 5, 6].flatMap((radius) => ring(frame, x, y, radius)).filter((q) =>
    levels[q] > levels[usual] + excess / 2
  );
  if (crowd.length > 1 && excess < GLARING) return undefined;
  const stain = Math.max(3 * spread, excess / 12) * SAMPLE_RANGE[frame.type] / 255;
  const stained = [...near, ...around].filter((q) => gainsAt(q).some((gain) => Math.abs(gain) > stain));
  return { x, y, excess, spill, pixels: [p, ...stained] };
}

/** The hot spots of a picture without stars: a dark frame, or the darkest value of each pixel. */
export function findHotSpots(frame: Frame, levels: Float32Array = levelsOf(frame)): HotSpot[] {
  const { width, height } = frame, spots: HotSpot[] = [];
  for (let y = 0, p = 0; y < height; y++) {
    const up = y > 1 ? -2 * width : 2 * width, down = y < height - 2 ? 2 * width : -2 * width;
    for (let x = 0; x < width; x++, p++) {
      const left = levels[p + (x > 1 ? -2 : 2)], right = levels[p + (x < width - 2 ? 2 : -2)], own = levels[p];
      const most = own - LEAST_EXCESS, lower = +(left < most) + +(right < most) + +(levels[p + up] < most);
      if (lower + +(levels[p + down] < most) < 3 || own < levels[p + 1] || own < levels[p - 1]) continue;
      const spot = examine(frame, levels, x, y);
      if (spot) spots.push(spot);
    }
  }
  return spots;
}

/** Some spots, of which those that lie within two pixels of an earlier one have become a part of that. */
export function distinctSpots(spots: readonly HotSpot[], width: number): HotSpot[] {
  const owners = new Map<number, number>(), distinct: HotSpot[] = [];
  for (const spot of spots) {
    const peak = spot.y * width + spot.x, at = owners.get(peak) ?? distinct.length, known = distinct[at];
    distinct[at] = known ? { ...known, pixels: [...new Set([...known.pixels, ...spot.pixels])] } : spot;
    for (let k = 0; k < 25; k++) owners.set(peak + (Math.floor(k / 5) - 2) * width + k % 5 - 2, at);
  }
  return distinct;
}

const DIRECTIONS = [[1, 0], [0, 1], [1, 1], [1, -1]] as const;

interface Covering {
  readonly pixels: Int32Array;
  /** For each pixel the angle at which trails run there, in radians. By default that is the brightest direction. */
  readonly angles?: Float32Array;
}

/** Gives some pixels the colour of their sound neighbours on both sides, so that trails go on. */
export const coverPixels: OperatorFunction<Covering> = defineOperator<Covering>({
  name: "cover-pixels",
  home: "marey:sky",
  summary: "replace pixels by their neighbours",
  header: headerOf,
  apply(frame, { pixels, angles }): Frame {
    const { width, height, channels, type, data } = frame, covered = data.slice(), unsound = new Set(pixels);
    const colours = colourChannels(frame), period = frame.meta.bayer ? 2 : 1;
    const soundFrom = (p: number, across: number, down: number): number | undefined => {
      for (let far = period;; far += period) {
        const x = Math.round(p % width + far * across), y = Math.round(Math.floor(p / width) + far * down);
        if (!(x >= 0 && y >= 0 && x < width && y < height)) return undefined;
        if (!unsound.has(y * width + x)) return (y * width + x) * channels;
      }
    };
    const level = (i: number): number => colours === 3 ? data[i] + data[i + 1] + data[i + 2] : data[i];
    for (const [k, p] of pixels.entries()) {
      const along = angles && [[Math.cos(angles[k]), Math.sin(angles[k])]];
      let best = -Infinity;
      for (const [across, down] of along ?? DIRECTIONS) {
        const ahead = soundFrom(p, across, down), behind = soundFrom(p, -across, -down);
        const a = ahead ?? behind, b = behind ?? ahead;
        if (a === undefined || b === undefined || !(Math.min(level(a), level(b)) > best)) continue;
        best = Math.min(level(a), level(b));
        for (let c = 0; c < colours; c++) covered[p * channels + c] = toSample((data[a + c] + data[b + c]) / 2, type);
      }
    }
    return { ...frame, data: covered };
  },
});

/** The pixels of some spots, for {@linkcode coverPixels}. */
export function pixelsOfSpots(spots: readonly HotSpot[]): { pixels: Int32Array } {
  return { pixels: Int32Array.from(spots.flatMap((spot) => spot.pixels)) };
}
