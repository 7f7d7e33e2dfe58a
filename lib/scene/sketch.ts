// A sketch is a picture as the analysis sees it: 8-bit RGBA, whose alpha is 255 where the frame covers it, else 0.
import { type Frame, hasAlpha, SAMPLE_RANGE } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { SharedBuffer } from "../core/shared_memory.ts";
import type { Arena } from "../kernels/arena.ts";
import { sceneKernels } from "../kernels/scene/mod.ts";
import { greyPlane, type Plane } from "../vision/plane.ts";
import { quantile } from "../vision/statistics.ts";

export type Sketch = Uint8Array;

/** The side of a cell, in pixels of a sketch. The plate chooses its frames cell by cell. */
export const CELL = 4;
/** Full alpha, in a pixel that is read as one number. */
const OPAQUE = 255 << 24;

/** Where a frame goes in a sketch, and what its samples are multiplied by. */
export interface Placement {
  readonly grid: Size;
  readonly x: number;
  readonly y: number;
  readonly gain: number;
}

/** The factor that takes a frame's samples to 8 bits. Deep frames that are dark or beyond white are stretched to fit. */
export function gainFor({ data, type, channels }: Frame): number {
  if (type === "u8") return 1;
  const samples: number[] = [], step = channels * Math.ceil(data.length / channels / 20000);
  for (let i = channels < 3 ? 0 : 1; i < data.length; i += step) if (data[i] > 0) samples.push(data[i]);
  const bright = quantile(samples, 0.99), range = SAMPLE_RANGE[type];
  return 255 / (bright > range ? bright : bright > 0 ? Math.min(range, 2 * bright) : range);
}

/** Draws pixels of a frame from sample `i` on into those of a sketch from `p` on, each of which is one number. */
function drawRow(
  { data, channels }: Frame,
  i: number,
  opaque: number,
  gain: number,
  out: Uint32Array,
  p: number,
  end: number,
): void {
  const step = channels < 3 ? 0 : 1, last = channels - 1;
  for (; p < end; i += channels, p++) {
    if (data[i + last] < opaque) continue;
    out[p] = toByte(data[i] * gain) | toByte(data[i + step] * gain) << 8 | toByte(data[i + 2 * step] * gain) << 16 |
      OPAQUE;
  }
}

/** The same for 8-bit colour, which most frames are. */
function drawColourRow(data: Uint8Array, channels: number, i: number, out: Uint32Array, p: number, end: number): void {
  for (; p < end; i += channels, p++) {
    if (channels === 3 || data[i + 3] >= 250) out[p] = data[i] | data[i + 1] << 8 | data[i + 2] << 16 | OPAQUE;
  }
}

function toByte(value: number): number {
  return value >= 255 ? 255 : value > 0 ? value + 0.5 | 0 : 0;
}

/** Draws a frame into a new sketch, which is in shared memory if asked. */
export function toSketch(frame: Frame, { grid, x, y, gain }: Placement, shared = false): Sketch {
  const bytes = grid.width * grid.height * 4, buffer = shared ? new SharedBuffer(bytes) : new ArrayBuffer(bytes);
  const { data, channels, type } = frame, out = new Uint32Array(buffer);
  const opaque = hasAlpha(frame) ? 0.98 * SAMPLE_RANGE[type] : -Infinity;
  const columns = Math.min(frame.width, grid.width - x), rows = Math.min(frame.height, grid.height - y);
  for (let row = 0; row < rows; row++) {
    const i = row * frame.width * channels, p = (y + row) * grid.width + x;
    if (type === "u8" && channels > 2) drawColourRow(data as Uint8Array, channels, i, out, p, p + columns);
    else drawRow(frame, i, opaque, gain, out, p, p + columns);
  }
  return new Uint8Array(buffer);
}

/** A grey frame of some bytes. */
export function frameOfBytes(data: Uint8Array, { width, height }: Size): Frame {
  return { width, height, channels: 1, type: "u8", meta: {}, data };
}

/** A sketch as a frame. */
export function frameOfSketch(data: Sketch, { width, height }: Size): Frame {
  return { width, height, channels: 4, type: "u8", meta: {}, data };
}

/** The luma of each pixel, in 8-bit levels. Without an arena, it is a plane of its own. */
export function lumaPlane(sketch: Sketch, size: Size, arena?: Arena): Plane {
  return greyPlane(frameOfSketch(sketch, size), [0.3 * 255, 0.59 * 255, 0.11 * 255], arena);
}

/** How far each pixel of a sketch is from another's, or from the range between two; 0 where either is uncovered. */
export function distances(sketch: Sketch, low: Sketch, high: Sketch = low): Uint8Array {
  const out = new Uint8Array(sketch.length / 4);
  sceneKernels.colourDistance(sketch, low, high, out.length, out);
  return out;
}

/** The largest difference in any channel between pixel `p` of one sketch and pixel `q` of another. */
export function colourGap(a: Sketch, p: number, b: Sketch, q: number): number {
  const i = p * 4, j = q * 4;
  return Math.max(Math.abs(a[i] - b[j]), Math.abs(a[i + 1] - b[j + 1]), Math.abs(a[i + 2] - b[j + 2]));
}

/** The median distance between two sketches where both are covered. */
export function typicalDistance(a: Sketch, b: Sketch): number {
  const counts = new Int32Array(256);
  let total = 0;
  for (let p = 0, step = Math.ceil(a.length / 20000) | 1; p * 4 < a.length; p += step) {
    if (a[p * 4 + 3] === 0 || b[p * 4 + 3] === 0) continue;
    counts[colourGap(a, p, b, p)]++;
    total++;
  }
  let level = 0, below = 0;
  while (below + counts[level] < total / 2) below += counts[level++];
  return total === 0 ? 0 : Math.max(0, level - 0.5 + (total / 2 - below) / counts[level]);
}

/** The same where the two show the same thing, even if that is only a small part of them. */
export function noiseBetween(a: Sketch, b: Sketch): number {
  const stretch = 12, means: number[] = [];
  for (let start = 0, step = Math.ceil(a.length / 2000) | 1; (start + stretch) * 4 <= a.length; start += step) {
    let sum = 0;
    for (let p = start; p < start + stretch; p++) sum += a[p * 4 + 3] & b[p * 4 + 3] ? colourGap(a, p, b, p) : NaN;
    // Black and white have no noise.
    if (sum >= 0 && a[start * 4 + 1] > 2 && a[start * 4 + 1] < 253) means.push(sum / stretch);
  }
  return Math.min(typicalDistance(a, b), means.length > 0 ? 1.4 * quantile(means, 0.06) + 1 : Infinity);
}

/** The grid of a sketch's cells. */
export function cellsOf({ width, height }: Size): Size {
  return { width: Math.ceil(width / CELL), height: Math.ceil(height / CELL) };
}

/** A table for `cellMeans` that is 0 up to one value and rises to 1 at another. */
export function rampTable(from: number, to: number): Float32Array {
  return Float32Array.from({ length: 256 }, (_, value) => Math.min(1, Math.max(0, (value - from) / (to - from))));
}

/** For each cell, the mean of what a table gives for its pixels' values. */
export function cellMeans(values: Uint8Array, grid: Size, table: Float32Array): Float32Array {
  const { width, height } = grid, cells = cellsOf(grid), means = new Float32Array(cells.width * cells.height);
  for (let y = 0; y < height; y++) {
    const row = y * width, end = row + width;
    let cell = (y / CELL | 0) * cells.width, p = row;
    for (; p + CELL <= end; p += CELL) {
      means[cell++] += (table[values[p]] + table[values[p + 1]] + table[values[p + 2]] + table[values[p + 3]]) / 16;
    }
    for (; p < end; p++) means[cell] += table[values[p]] / 16;
  }
  return means;
}

/** Whether a colour may be another in shade: darker in all channels by about the same factor, and not nearly black. */
export function looksShaded(sketch: Sketch, background: Sketch, p: number): boolean {
  const i = p * 4, lit = background[i] + background[i + 1] + background[i + 2];
  const factor = (sketch[i] + sketch[i + 1] + sketch[i + 2]) / (lit + 1);
  if (factor < 0.35 || factor > 0.99) return false;
  // Shade under a clear sky is bluer than the sunlit ground.
  // Coarsely stored colour lags behind the brightness, the more so on vivid ground.
  const vivid = Math.abs(background[i + 1] - background[i + 2]) + Math.abs(background[i + 1] - background[i]) / 2;
  const slack = 3 + 0.02 * lit * (1.2 - factor) + 0.2 * vivid * (1 - factor),
    blue = sketch[i + 2] - factor * background[i + 2];
  return Math.abs(sketch[i + 1] - factor * background[i + 1]) < slack && blue > -slack && blue < 2 * slack;
}
