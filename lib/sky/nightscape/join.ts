// Joins a stack on the stars to one on the ground.
import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp } from "../../core/numbers.ts";
import { toSample } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { binomial } from "../../vision/filters.ts";
import { greyPlane, type Plane, windowOf } from "../../vision/plane.ts";
import { moveBox, widen } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import { CellReader, rangeUnder, tilesOf } from "../cells.ts";
import { type Blending, blendingOf, type Stacks } from "./blending.ts";

/** A star is sure where the two stacks differ by the second multiple of their noise, and unlikely below the first. */
const FAINT = 1.5, CLEAR = 3.5;
/** A share that no eye can tell from 1. */
const WHOLE = 0.99;
/** What the weights 1 2 1 both ways leave of noise that a camera has made somewhat coarse; of white noise, 0.375. */
const SMOOTHED_NOISE = 0.45;
/** The surroundings of a star are read at this share of the picture's width from it, and at least at the second. */
const RING_SHARE = 1 / 400, LEAST_RING = 5;
const TILE = 96;

/** The standard deviation of the brightness of the ground's stack in the sky, from the steps between its pixels. */
function noiseOf({ width, channels, data }: Frame, sky: Uint8Array): number {
  const colours = channels < 3 ? 1 : 3, steps: number[] = [];
  for (let k = 0; k < 4000; k++) {
    const p = Math.floor(k * 0.6180339887 % 1 * (sky.length - 2 * width));
    let step = 0;
    for (let c = 0; c < colours; c++) step += data[p * channels + c] - data[(p + 2 * width) * channels + c];
    if (sky[p] === 255) steps.push(Math.abs(step / colours));
  }
  return quantile(steps, 0.68) / Math.SQRT2;
}

/** How much brighter a picture is than the ground's stack in an area, smoothed, in the stack's samples. */
function excessOf(picture: Frame, ground: Frame, area: Rectangle): Plane {
  using arena = new Arena();
  const inside = clipRectangle(area, picture)!, part = crop(picture, inside), third = SAMPLE_RANGE[ground.type] / 3;
  const [own, below] = [part, crop(ground, inside)].map((frame) => greyPlane(frame, [third, third, third], arena));
  const { channels, data } = part, skips = hasAlpha(part), excess = own.data;
  for (let p = 0; p < excess.length; p++) {
    excess[p] = skips && data[(p + 1) * channels - 1] === 0 ? 0 : excess[p] - below.data[p];
  }
  return binomial(windowOf(own, moveBox(area, -inside.x, -inside.y), arena));
}

/** How far a pixel stands above the eight that lie `radius` around it, but for the two that a trailed star may reach. */
function prominence({ width, data }: Plane, p: number, radius: number): number {
  let first = -Infinity, second = first, third = first;
  for (let k = 0; k < 9; k++) {
    if (k === 4) continue;
    const value = data[p + radius * (k % 3 - 1 + ((k / 3 | 0) - 1) * width)];
    third = Math.max(third, Math.min(second, value));
    second = Math.max(second, Math.min(first, value));
    first = Math.max(first, value);
  }
  return data[p] - third;
}

function ramp(deviations: number): number {
  return clamp((deviations - FAINT) / (CLEAR - FAINT), 0, 1);
}

/** The two differences from the ground's stack in a tile, and the noise of each. */
interface Excesses {
  readonly sky: Plane;
  readonly witness: Plane;
  readonly witnessNoise: number;
  readonly ring: number;
}

/** How sure it is that the stacks differ at a pixel by a star that the witness shows too. */
function sureness({ sky, witness, witnessNoise, ring }: Excesses, p: number, detail: number, noise: number): number {
  const height = Math.min(detail, prominence(sky, p, ring) + noise / 2);
  if (height < FAINT * noise) return 0;
  const seen = prominence(witness, p, ring) + witnessNoise / 2;
  return Math.min(ramp(height / noise), ramp(seen / witnessNoise), Math.max(0, 3 * seen / height));
}

/** Copies the colours of some pixels of the sky's stack, as far as it has any. */
function copySky({ ground, sky }: Stacks, start: number, count: number, out: Samples): void {
  const { data, channels } = sky, last = channels - 2, middle = last >> 1, step = ground.channels;
  for (let i = start * channels, j = start * step, end = i + count * channels; i < end; i += channels, j += step) {
    if (data[i + last + 1] === 0) continue;
    out[j] = data[i];
    out[j + middle] = data[i + middle];
    out[j + last] = data[i + last];
  }
}

/** The blending along one row of a tile. */
interface BlendingRow {
  readonly lows: readonly Float32Array[];
  readonly shares: Float32Array;
  readonly fines: Float32Array;
  /** How much of the sky is shown, from 0 to 255. */
  readonly shown: Samples;
}

function joinRow(
  { ground, sky }: Stacks,
  row: BlendingRow,
  start: number,
  sure: (x: number, low: number) => number,
  out: Samples,
): void {
  const { lows, shares, fines, shown } = row, colours = colourChannels(ground), { channels, type } = ground;
  const own = sky.data, below = ground.data, red = lows[0], green = lows[colours >> 1], blue = lows[colours - 1];
  for (
    let x = 0, i = start * sky.channels, j = start * channels;
    x < shown.length;
    x++, i += sky.channels, j += channels
  ) {
    if (shown[x] === 0 || own[i + colours] === 0) continue;
    const taken = fines[x] > WHOLE ? 1 : fines[x] + (1 - fines[x]) * sure(x, (red[x] + green[x] + blue[x]) / 3);
    const fine = shown[x] / 255 * taken, smooth = shown[x] / 255 * shares[x] - fine;
    for (let c = 0; c < colours; c++) {
      out[j + c] = toSample(below[j + c] + fine * (own[i + c] - below[j + c]) + smooth * lows[c][x], type);
    }
  }
}

function joinTile(
  stacks: Stacks,
  blending: Blending,
  noise: number,
  tile: Rectangle,
  mask: Samples | undefined,
  out: Samples,
): void {
  const { ground, sky } = stacks, { side, smooth, smoothShare, fineShare, coverage } = blending, { width } = tile;
  const starts = Array.from({ length: tile.height }, (_, y) => (tile.y + y) * ground.width + tile.x);
  const all = new Uint8Array(width).fill(255),
    shownFrom = (start: number): Samples => mask?.subarray(start, start + width) ?? all;
  if (rangeUnder(smoothShare, side, tile)[0] > WHOLE && starts.every((start) => !shownFrom(start).includes(0))) {
    return starts.forEach((start) => copySky(stacks, start, width, out));
  }
  const ring = Math.max(LEAST_RING, Math.round(RING_SHARE * ground.width));
  const [excess, witness] = [sky, stacks.witness].map((picture) => excessOf(picture, ground, widen(tile, ring)));
  const excesses = { sky: excess, witness, witnessNoise: noise * Math.sqrt(stacks.ways.length), ring };
  const reader = new CellReader(coverage, side, tile.x, width), planes = [smoothShare, fineShare, coverage, ...smooth];
  const rows = planes.map(() => new Float32Array(width)), [shares, fines, covers, ...lows] = rows;
  starts.forEach((start, y) => {
    planes.forEach((plane, k) => reader.row(plane, tile.y + y, rows[k]));
    const first = (y + ring) * excess.width + ring;
    const sure = (x: number, low: number): number => {
      const detail = excess.data[first + x] - low;
      return detail > FAINT * noise ? sureness(excesses, first + x, detail, noise * Math.sqrt(1 + 1 / covers[x])) : 0;
    };
    joinRow(stacks, { lows, shares, fines, shown: shownFrom(start) }, start, sure, out);
  });
}

/**
 * The picture, and the sky by itself if that is wanted. Near the horizon and the picture's edges few frames show a part
 * of the sky; the ground's stack stands in for the others there, except at stars, so that the noise stays even. It does
 * so in passing cloud too, which does not turn with the stars.
 */
export function joinStacks(stacks: Stacks, wantsSky: boolean): { picture: Frame; sky?: Frame } {
  const { ground, mask } = stacks, blending = blendingOf(stacks);
  const noise = noiseOf(ground, mask.data as Uint8Array) * SMOOTHED_NOISE + 1e-12;
  const joined = (masked: boolean): Frame => {
    const data = ground.data.slice();
    for (const tile of tilesOf(stacks.sky, TILE)) {
      joinTile(stacks, blending, noise, tile, masked ? mask.data : undefined, data);
    }
    return { ...ground, data };
  };
  return { picture: joined(true), ...wantsSky && { sky: joined(false) } };
}
