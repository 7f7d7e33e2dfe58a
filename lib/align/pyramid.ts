// What alignment keeps of a frame: its brightness at halving sizes, and its colours at a small one.
import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE, type Samples } from "../core/frame.ts";
import type { Size } from "./matrix.ts";

/** One value a pixel, from 0 to 1. */
export interface Plane extends Size {
  readonly data: Float32Array;
}

export interface Sketch {
  /** Smoothed brightness; each level has half the size of the one before. */
  readonly levels: readonly Plane[];
  /** A plane for each colour, reduced by `colourReduction`. Transparent parts are NaN. */
  readonly colours: readonly Plane[];
  readonly colourReduction: number;
}

/** The last level has at most this many pixels, so that every shift can be tried on it. */
const COARSEST = 2400;
const COLOUR_PIXELS = 10000;

function brightness(frame: Frame): Plane {
  const { width, height, channels, data } = frame, out = new Float32Array(width * height);
  const range = SAMPLE_RANGE[frame.type], step = colourChannels(frame) === 3 ? 1 : 0, scale = 0.25 / range;
  for (let p = 0, i = 0; p < out.length; p++, i += channels) {
    out[p] = (data[i] + 2 * data[i + step] + data[i + 2 * step]) * scale || 0;
  }
  if (hasAlpha(frame)) {
    // The mean makes the faintest edge against whatever lies next to a transparent border.
    const alphaAt = (p: number): number => data[(p + 1) * channels - 1] / range;
    let sum = 0, cover = 1e-9;
    for (let p = 0; p < out.length; p++) {
      sum += out[p] * alphaAt(p);
      cover += alphaAt(p);
    }
    for (let p = 0; p < out.length; p++) out[p] += (sum / cover - out[p]) * (1 - alphaAt(p));
  }
  return { width, height, data: out };
}

/** Filters by 1 2 1 both ways, in place. Without it, interpolation would pull matches towards whole pixels. */
function smooth(plane: Plane): Plane {
  const { width, height, data } = plane, above = data.slice(0, width), row = new Float32Array(width + 2);
  for (let y = 0, at = 0; y < height; y++, at += width) {
    const below = y + 1 < height ? at + width : at;
    for (let x = 0; x < width; x++) {
      row[x + 1] = above[x] + 2 * data[at + x] + data[below + x];
      above[x] = data[at + x];
    }
    row[0] = row[1];
    row[width + 1] = row[width];
    for (let x = 0; x < width; x++) data[at + x] = (row[x] + 2 * row[x + 1] + row[x + 2]) / 16;
  }
  return plane;
}

function halve({ width: wide, height: high, data }: Plane): Plane {
  const width = wide >> 1, height = high >> 1, out = new Float32Array(width * height);
  for (let y = 0, o = 0; y < height; y++) {
    for (let x = 0, i = 2 * y * wide; x < width; x++, i += 2) {
      out[o++] = (data[i] + data[i + 1] + data[i + wide] + data[i + wide + 1]) / 4;
    }
  }
  return smooth({ width, height, data: out });
}

/** Adds a row's samples to the sums of its columns. */
function addRow(data: Samples, start: number, sums: Float32Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += data[start + i];
}

/** Writes the means of a channel's blocks from the sums of their columns. */
function storeBlocks(
  sums: Float32Array,
  channel: number,
  channels: number,
  factor: number,
  range: number,
  out: Float32Array,
): void {
  for (let x = 0, i = channel; x < out.length; x++) {
    let sum = 0;
    for (let k = 0; k < factor; k++, i += channels) sum += sums[i];
    out[x] = sum / (range * factor * factor);
  }
}

function colourPlanes(frame: Frame, factor: number): Plane[] {
  const { channels, data } = frame,
    width = Math.floor(frame.width / factor),
    height = Math.floor(frame.height / factor);
  const planes = Array.from({ length: channels }, () => new Float32Array(width * height));
  const sums = new Float32Array(width * factor * channels);
  for (let y = 0; y < height; y++) {
    sums.fill(0);
    for (let k = 0; k < factor; k++) addRow(data, (y * factor + k) * frame.width * channels, sums);
    planes.forEach((plane, c) =>
      storeBlocks(sums, c, channels, factor, SAMPLE_RANGE[frame.type], plane.subarray(y * width, (y + 1) * width))
    );
  }
  const alpha = hasAlpha(frame) ? planes.pop() : undefined;
  return planes.map((data) =>
    smooth({ width, height, data: alpha ? data.map((value, p) => alpha[p] < 0.999 ? NaN : value) : data })
  );
}

export function sketchOf(frame: Frame, wanted: { levels: boolean; colours: boolean }): Sketch {
  const levels = wanted.levels ? [smooth(brightness(frame))] : [];
  for (let last = levels[0]; last?.data.length > COARSEST && Math.min(last.width, last.height) >= 16;) {
    levels.push(last = halve(last));
  }
  const suited = Math.ceil(Math.sqrt(frame.width * frame.height / COLOUR_PIXELS));
  const colourReduction = Math.min(suited, frame.width, frame.height);
  return { levels, colourReduction, colours: wanted.colours ? colourPlanes(frame, colourReduction) : [] };
}

/** A value between pixels; NaN outside. */
export function sampleAt({ width, height, data }: Plane, x: number, y: number): number {
  if (!(x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1)) return NaN;
  const left = x | 0, top = y | 0, across = x - left, down = y - top;
  const at = top * width + left, right = across > 0 ? 1 : 0, below = down > 0 ? at + width : at;
  const upper = data[at] + (data[at + right] - data[at]) * across;
  return upper + (data[below] + (data[below + right] - data[below]) * across - upper) * down;
}
