// Joins a stack on the stars to one on the ground.
import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { toSample } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Warp, warpPoint } from "../../register/warp.ts";
import { binomial, gaussian } from "../../vision/filters.ts";
import { above, distanceFrom, invert, pixelsOf } from "../../vision/masks.ts";
import { greyPlane, type Plane, planeOf, windowOf } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { cellColours, CellReader, cellSide, meanPlane, medianAround, minus, smoothFrom } from "../cells.ts";
import { rowsOf } from "./place_rows.ts";

/** The two stacks, and what is known of them. */
export interface Stacks {
  readonly ground: Frame;
  /** It has alpha, and may end above the ground's last row. */
  readonly sky: Frame;
  /** The first frame whose stars were found. */
  readonly witness: Frame;
  /** White where the first frame shows the sky. */
  readonly mask: Frame;
  /** For each frame of the sky's stack, from the first frame's pixels to those of the mask. */
  readonly ways: readonly Warp[];
  /** How far the stars move in all, in pixels. */
  readonly drift: number;
}

/** The frames are counted on a grid of about so many cells. */
const CELLS = 20_000;
/** A star is sure where the two stacks differ by the second multiple of their noise, and unlikely below the first. */
const FAINT = 1.5, CLEAR = 3.5;
/** A share that rounding cannot tell from 1. */
const WHOLE = 0.9999;

/** The share of the frames that show each cell's part of the sky. */
function coverageOf({ mask, ways }: Stacks, grid: Plane, side: number): Plane {
  const coverage = planeOf(grid.width, grid.height), tried = spread(ways, 16);
  for (const way of tried) {
    for (let p = 0; p < coverage.data.length; p++) {
      const at = warpPoint(way, (p % grid.width + 0.5) * side, (Math.floor(p / grid.width) + 0.5) * side);
      const x = Math.floor(at[0]), y = Math.floor(at[1]);
      if (x >= 0 && y >= 0 && x < mask.width && y < mask.height && mask.data[y * mask.width + x] > 127) {
        coverage.data[p]++;
      }
    }
  }
  return gaussian({ ...coverage, data: coverage.data.map((count) => Math.max(1, count) / tried.length) }, 0.7);
}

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

/** Fields on cells that say how much of the difference between the stacks is taken. */
interface Blending {
  readonly side: number;
  /** The smooth part of the difference in each colour, in samples. */
  readonly smooth: readonly Plane[];
  /** The share of that which is taken. It falls to nothing at the ground, so that no seam shows. */
  readonly smoothShare: Plane;
  /** The share of the rest that is taken where there is no star. */
  readonly fineShare: Plane;
  readonly coverage: Plane;
}

/** The sky's stack is doubted where it differs from the witness by this share of its level, and so many times the usual. */
const UNREST = 0.03, TIMES_USUAL = 4;
/** Vignetting, glow and dusk make the two differ smoothly over this share of the picture, which is no cause for doubt. */
const SMOOTH_SPAN = 1 / 12;

/** From 1 where the sky's stack looks as one frame does, to 0 where cloud has passed or the mask is wrong. */
function trustIn(sky: Plane, witness: Plane, known: Uint8Array): Plane {
  const off = medianAround(minus(witness, sky)),
    [wide] = smoothFrom([off], known, SMOOTH_SPAN * Math.max(sky.width, sky.height) / 2);
  const sizes = minus(off, wide).data.map(Math.abs), [unrest] = smoothFrom([{ ...sky, data: sizes }], known, 2);
  const usual = quantile(spread(pixelsOf(known), 2000).map((p) => unrest.data[p]), 0.25);
  const trust = unrest.data.map((size, p) =>
    clamp(2 - 2 * size / (UNREST * sky.data[p] + TIMES_USUAL * usual), 0, 1) || 0
  );
  return gaussian({ ...sky, data: trust }, 2);
}

function blendingOf(stacks: Stacks): Blending {
  const { ground, sky, mask, witness, drift } = stacks, side = cellSide(sky, CELLS), range = SAMPLE_RANGE[sky.type];
  const cellsOf = (frame: Frame): Plane[] => cellColours(rowsOf(frame, [0, sky.height]), side);
  const [open] = cellsOf(mask), below = cellsOf(ground), own = cellsOf(sky), known = above(open.data, 0.999);
  const smooth = smoothFrom(own.map((plane, c) => medianAround(minus(plane, below[c]))), known, 1);
  const coverage = coverageOf(stacks, open, side), trust = trustIn(meanPlane(own), meanPlane(cellsOf(witness)), known);
  // Where a frame drops out, the stack takes a step. The square keeps that from showing as an echo of the horizon.
  const fine = coverage.data.map((share, p) => share * share * trust.data[p]);
  const distances = distanceFrom(invert(above(open.data, 0.5)), open), reach = Math.max(2, drift / side);
  return {
    side,
    smooth: smooth.map((plane) => ({ ...plane, data: plane.data.map((value) => value * range) })),
    smoothShare: { ...open, data: fine.map((share, p) => share * Math.min(1, distances[p] / reach)) },
    fineShare: { ...open, data: fine },
    coverage,
  };
}

/** What the weights 1 2 1 both ways leave of noise that a camera has made somewhat coarse; of white noise, 0.375. */
const SMOOTHED_NOISE = 0.45;
/** The surroundings of a star are read at this share of the picture's width from it, and at least at the second. */
const RING_SHARE = 1 / 400, LEAST_RING = 5;
/** The sky is joined in bands of so many rows, which keeps the planes small. */
const BAND = 64;

/** How much brighter a picture is than the ground's stack in some rows, smoothed, in its samples, with a margin. */
function excessOf(picture: Frame, ground: Frame, top: number, bottom: number, margin: number): Plane {
  using arena = new Arena();
  const from = Math.max(0, top - margin),
    to = Math.min(picture.height, bottom + margin),
    { width, channels, data } = picture;
  const third = SAMPLE_RANGE[ground.type] / 3;
  const [own, below] = [picture, ground].map((frame) =>
    greyPlane(rowsOf(frame, [from, to]), [third, third, third], arena)
  );
  const skips = hasAlpha(picture), excess = own.data;
  for (let p = 0, alpha = (from * width + 1) * channels - 1; p < excess.length; p++, alpha += channels) {
    excess[p] = skips && data[alpha] === 0 ? 0 : excess[p] - below.data[p];
  }
  const area = { x: -margin, y: top - margin - from, width: width + 2 * margin, height: bottom - top + 2 * margin };
  return binomial(windowOf(own, area, arena));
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

/** The two differences from the ground's stack in a band, and the noise of each. */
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

function joinBand(stacks: Stacks, blending: Blending, noise: number, top: number, masked: boolean, out: Samples): void {
  const { ground, sky, mask } = stacks, { width, channels, type } = ground, colours = colourChannels(ground);
  const { side, smooth, smoothShare, fineShare, coverage } = blending, bottom = Math.min(sky.height, top + BAND);
  const ring = Math.max(LEAST_RING, Math.round(RING_SHARE * width));
  const [excess, witness] = [sky, stacks.witness].map((picture) => excessOf(picture, ground, top, bottom, ring));
  const excesses = { sky: excess, witness, witnessNoise: noise * Math.sqrt(stacks.ways.length), ring };
  const reader = new CellReader(coverage, side, 0, width), row = (): Float32Array => new Float32Array(width);
  const lows = smooth.map(row), [red, green = red, blue = red] = lows, shares = row(), fines = row(), covers = row();
  const own = sky.data, below = ground.data, shown = mask.data;
  for (let y = top; y < bottom; y++) {
    smooth.forEach((plane, c) => reader.row(plane, y, lows[c]));
    reader.row(smoothShare, y, shares);
    reader.row(fineShare, y, fines);
    reader.row(coverage, y, covers);
    for (let x = 0, p = y * width, q = (y - top + ring) * excess.width + ring; x < width; x++, p++, q++) {
      const share = masked ? shown[p] / 255 : 1, i = p * (colours + 1), j = p * channels;
      if (share === 0 || own[i + colours] === 0) continue;
      if (share * shares[x] > WHOLE) {
        for (let c = 0; c < colours; c++) out[j + c] = own[i + c];
        continue;
      }
      const detail = excess.data[q] - (red[x] + green[x] + blue[x]) / 3, unit = noise * Math.sqrt(1 + 1 / covers[x]);
      const taken = fines[x] + (detail > FAINT * unit ? (1 - fines[x]) * sureness(excesses, q, detail, unit) : 0);
      for (let c = 0; c < colours; c++) {
        const low = lows[c][x], change = taken * (own[i + c] - below[j + c] - low) + shares[x] * low;
        out[j + c] = toSample(below[j + c] + share * change, type);
      }
    }
  }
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
    for (let top = 0; top < stacks.sky.height; top += BAND) joinBand(stacks, blending, noise, top, masked, data);
    return { ...ground, data };
  };
  return { picture: joined(true), ...wantsSky && { sky: joined(false) } };
}
