// Reads a frame at any positions.
import { UsageError } from "../../core/errors.ts";
import {
  type Channels,
  createFrame,
  createSamples,
  type Frame,
  hasAlpha,
  type Header,
  SAMPLE_RANGE,
} from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { PHASES, warpKernels as kernels } from "../../kernels/warp/mod.ts";
import { channelsFor, colourSamples } from "../colour/samples.ts";
import * as option from "../option.ts";
import { filterNamed } from "./filters.ts";
import { FloatRows, padded, roundWeights } from "./float_rows.ts";
import { foldIndex, type Outside, outsideColour, readyFor } from "./outside.ts";

/** How to find the colour between pixels. `bicubic` and `lanczos` pass through the pixels; `spline` is softer. */
export type Interpolation = "nearest" | "bilinear" | "bicubic" | "lanczos" | "spline";

/** How to read a frame at any position. */
export interface Sampling {
  /** `bicubic` by default. */
  readonly filter?: Interpolation;
  /** `transparent` by default, which gives the result an alpha channel. */
  readonly outside?: Outside;
}

/** The weights of the `taps` pixels around each of the positions between two pixels, 8 to a position. */
export interface PhaseTable {
  readonly taps: number;
  readonly weights: Float32Array;
  readonly wholeWeights: Int16Array;
}

const FILTER_OF = {
  nearest: "triangle",
  bilinear: "triangle",
  bicubic: "catrom",
  lanczos: "lanczos",
  spline: "spline",
};

/** Declares an option that names an interpolation. */
export function interpolationOption(usual?: Interpolation): option.Option {
  return option.tolerant(
    option.choice("How to find the colour between pixels", Object.keys(FILTER_OF), { default: usual }),
  );
}

const tables = new Map<Interpolation, PhaseTable>();

/** The weights of a filter at each fraction of a pixel. */
export function phaseTable(name: Interpolation): PhaseTable {
  if (tables.has(name)) return tables.get(name)!;
  if (!Object.hasOwn(FILTER_OF, name)) {
    throw new UsageError(`expected one of the filters ${Object.keys(FILTER_OF).join(", ")}, got "${name}"`);
  }
  const { support, weight } = filterNamed(FILTER_OF[name]), taps = 2 * support;
  const weights = new Float32Array(PHASES * 8), wholeWeights = new Int16Array(PHASES * 8);
  for (let phase = 0; phase < PHASES; phase++) {
    const offset = name === "nearest" ? Math.round(phase / PHASES) : phase / PHASES;
    const own = weights.subarray(phase * 8, phase * 8 + taps);
    let sum = 0;
    for (let k = 0; k < taps; k++) sum += own[k] = weight(Math.abs(k + 1 - support - offset));
    for (let k = 0; k < taps; k++) own[k] = Math.abs(own[k]) < 1e-12 ? 0 : own[k] / sum;
    roundWeights(own, 16384, wholeWeights.subarray(phase * 8));
  }
  tables.set(name, { taps, weights, wholeWeights });
  return tables.get(name)!;
}

/** The channels of what is sampled from a frame. */
export function sampledChannels(header: Header, { outside = "transparent" }: Sampling): Channels {
  const colour = outsideColour(outside);
  return colour ? channelsFor(header, colour) : header.channels;
}

/** Rows in an arena: bytes where the frame has 8 bits and no alpha, and else premultiplied floats. */
export interface Staged {
  readonly data: Uint8Array | Float32Array;
  /** Samples from one row to the next. */
  readonly stride: number;
}

/** Copies a frame into the arena with a margin, so that the kernels need no test for its edges. */
export function stage(arena: Arena, frame: Frame, margin: number, outside: Outside): Staged {
  const { width, height, channels, type } = frame, colour = outsideColour(outside), across = width + 2 * margin;
  const stride = padded(across * channels), direct = !hasAlpha(frame) && type !== "u16";
  // V8 copies into shared memory byte by byte, unless both ends lie alike within a word.
  const lead = direct && type === "u8" ? -margin * channels & 7 : 0, total = lead + stride * (height + 2 * margin);
  const data = arena.samples(direct ? type : "f32", total).subarray(lead) as Staged["data"];
  const length = width * channels;
  const line = createSamples(type, across * channels), rows = new FloatRows(arena, frame, across);
  const fill = colour ? colourSamples(colour, frame) : [];
  const blank = line.map((_, i) => fill[i % channels] ?? 0);
  const sides = Array.from({ length: 2 * margin }, (_, x) => x < margin ? x : width + x);
  for (let y = 0; y < height + 2 * margin; y++) {
    const row = foldIndex(y - margin, height, outside), from = row * length;
    const target = direct ? data : line, at = direct ? y * stride : 0;
    if (row < 0) target.set(blank, at);
    else {
      target.set(frame.data.subarray(from, from + length), at + margin * channels);
      for (const x of sides) {
        const column = foldIndex(x - margin, width, outside);
        for (let c = 0; c < channels; c++) {
          target[at + x * channels + c] = column < 0 ? fill[c] : frame.data[from + column * channels + c];
        }
      }
    }
    if (!direct) rows.load(line, data.subarray(y * stride) as Float32Array);
  }
  return { data, stride };
}

function foldPositions(positions: Float32Array, size: number, outside: "tile" | "mirror"): void {
  const period = outside === "tile" ? size : 2 * size;
  for (let i = 0; i < positions.length; i++) {
    const place = positions[i] + 0.5 - Math.floor((positions[i] + 0.5) / period) * period;
    positions[i] = (place > size ? period - place : place) - 0.5;
  }
}

/** Fills the source positions of the pixels of row `y`. A pixel's centre has whole coordinates. */
export type RowPositions = (y: number, xs: Float32Array, ys: Float32Array) => void;

/** Makes the frame that `header` describes, whose channels are `sampledChannels`. */
export function sampleFrame(frame: Frame, header: Header, sampling: Sampling, positions: RowPositions): Frame {
  const { filter = "bicubic", outside = "transparent" } = sampling, table = phaseTable(filter), { taps } = table;
  // An opaque frame on nothing needs no premultiplying: its alpha follows from the positions alone.
  const cutOut = outsideColour(outside)?.[3] === 0 && !hasAlpha(frame);
  const source = cutOut ? convertFrame(frame, { channels: header.channels - 1 as Channels }) : readyFor(frame, outside);
  using arena = new Arena();
  const { width, height, channels } = source, pixels = header.width, step = header.channels, reach = taps / 2;
  const { data, stride } = stage(arena, source, taps, cutOut ? "edge" : outside);
  // A position is counted from `-reach`; its first tap lies `reach - 1` before it.
  const corner = data.subarray(stride + channels), room = padded(pixels);
  const xs = arena.take(Float32Array, room), ys = arena.take(Float32Array, room);
  const columns = arena.take(Int32Array, room), rows = arena.take(Int32Array, room);
  const weights = arena.copy(Float32Array, table.weights), whole = arena.copy(Int16Array, table.wholeWeights);
  const out = arena.take(Float32Array, room * step), writer = new FloatRows(arena, header, pixels, hasAlpha(source));
  const result = createFrame(header, header.meta);
  for (let y = 0; y < header.height; y++) {
    positions(y, xs, ys);
    if (outside === "tile" || outside === "mirror") {
      foldPositions(xs, width, outside as "tile" | "mirror");
      foldPositions(ys, height, outside as "tile" | "mirror");
    }
    kernels.locateRow(xs, pixels, -reach, width - 1 + reach, columns);
    kernels.locateRow(ys, pixels, -reach, height - 1 + reach, rows);
    if (corner instanceof Float32Array) {
      kernels.sampleFloats(corner, stride, channels, columns, rows, pixels, weights, taps, step, out);
    } else kernels.sampleBytes(corner, stride, channels, columns, rows, pixels, whole, weights, taps, step, out);
    if (cutOut) {
      for (let x = 0; filter === "nearest" && x < pixels; x++) [xs[x], ys[x]] = [Math.round(xs[x]), Math.round(ys[x])];
      kernels.coverRow(xs, ys, pixels, width, height, SAMPLE_RANGE[header.type], step, out);
    }
    writer.store(out, result.data, y * pixels * step);
  }
  return result;
}
