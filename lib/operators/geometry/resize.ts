import { UsageError } from "../../core/errors.ts";
import { createFrame, type Frame, hasAlpha, type Header, headerOf } from "../../core/frame.ts";
import { checkNumber } from "../colour/numbers.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { gatherPixels, rescaled, tabulate } from "./canvas.ts";
import { FILTER_NAMES, FILTER_TUNING, type FilterName, filterNamed, type FilterTuning } from "./filters.ts";
import { filterFrame, filterRows, overshoots, type Separable, type Taps } from "./separable.ts";

/** A new size. With one side left out, the proportions are kept. */
export interface SizeOptions {
  /** Pixels a row. */
  readonly width?: number;
  /** Rows. */
  readonly height?: number;
}

/** A new size, and how to get there. */
export interface ResizeOptions extends SizeOptions, FilterTuning {
  /** By default Lanczos to reduce, and Mitchell to enlarge or with alpha. `area` averages what each pixel covers. */
  readonly filter?: FilterName | "area";
  /** Make Mitchell the default for reducing too. It rings less around hard edges. */
  readonly soft?: boolean;
}

/** A new size, and which pixels make it. */
export interface NearestOptions extends SizeOptions {
  /** Where the pixel is taken in the area that it stands for, across and down, from 0 to 1. The middle by default. */
  readonly at?: readonly [number, number];
}

const SIZE: option.Declarations<SizeOptions> = {
  width: option.anyNumber("Pixels a row; without it, the proportions are kept"),
  height: option.anyNumber("Rows; without it, the proportions are kept"),
};

function scaledHeader(header: Header, options: SizeOptions): Header {
  if (options.width === undefined && options.height === undefined) {
    throw new UsageError("expected a width or a height to resize to, got neither");
  }
  const width = options.width ?? Math.max(1, Math.round(header.width * options.height! / header.height));
  const height = options.height ?? Math.max(1, Math.round(header.height * width / header.width));
  const scaled = rescaled(header, width, height);
  return unchanged(header, scaled, options) ? headerOf(header) : scaled;
}

function computeTaps(from: number, to: number, name: FilterName | "area", tuning: FilterTuning): Taps {
  const factor = to / from, stretch = Math.max(1 / factor + 1e-12, 1);
  const filter = name === "area" ? undefined : filterNamed(name, tuning);
  const support = filter ? Math.max(0.5, filter.support * stretch) : 0.5 / factor + 0.5;
  const taps = Math.min(from, Math.ceil(2 * support + 1e-9)) + 3 & ~3;
  const starts = new Int32Array(to), counts = new Int32Array(to), weights = new Float32Array(to * taps);
  for (let i = 0; i < to; i++) {
    const centre = (i + 0.5) / factor + 1e-12, start = Math.max(0, Math.floor(centre - support + 0.5));
    const count = Math.min(taps, Math.max(1, Math.min(from, Math.floor(centre + support + 0.5)) - start));
    let sum = 0;
    for (let k = 0; k < count; k++) {
      const distance = Math.abs(start + k + 0.5 - centre);
      const weight = filter ? filter.weight(distance / stretch) : Math.min(1, 1 / factor, support - distance);
      sum += weights[i * taps + k] = count === 1 ? 1 : weight;
    }
    for (let k = 0; k < count; k++) weights[i * taps + k] /= sum || 1;
    starts[i] = Math.min(start, from - 1);
    counts[i] = count;
  }
  return { taps, starts, counts, weights };
}

/** The frames of a sequence mostly have one size, so the last weights are kept. */
let last: { key: string; separable: Separable } | undefined;

function weighting(from: Header, to: Header, options: ResizeOptions): Separable {
  const soft = options.soft || hasAlpha(from) || to.width * to.height > from.width * from.height;
  const { filter = soft ? "mitchell" : "lanczos" } = options;
  const key = JSON.stringify([from.width, from.height, from.type, filter, options]);
  if (last?.key !== key) {
    const across = computeTaps(from.width, to.width, filter, options);
    const down = computeTaps(from.height, to.height, filter, options);
    // ImageMagick's order. It matters only where the first sum is clipped.
    const acrossFirst = to.width / from.width > to.height / from.height && from.type !== "f32" &&
      (overshoots(across) || overshoots(down));
    last = { key, separable: { across, down, acrossFirst } };
  }
  return last.separable;
}

function unchanged(from: Header, to: Header, { filter, blur = 1 }: ResizeOptions): boolean {
  return from.width === to.width && from.height === to.height && (filter ?? "area") === "area" && blur === 1;
}

/**
 * Resamples to a new size. Colours count by their alpha.
 *
 * ```ts
 * import { createFrame, resize } from "../../../mod.ts";
 * resize(createFrame({ width: 64, height: 48, channels: 3, type: "u8" }), { width: 32 }); // 32 by 24
 * ```
 */
export const resize: OperatorFunction<ResizeOptions> = defineOperator<ResizeOptions>({
  name: "resize",
  home: "marey:geometry",
  summary: "resample to a new size",
  parameters: option.declare<ResizeOptions>({
    ...SIZE,
    filter: option.tolerant(
      option.choice("Lanczos to reduce, and Mitchell to enlarge or with alpha, unless another is named", [
        ...FILTER_NAMES,
        "area",
      ]),
    ),
    soft: option.flag("Use Mitchell for reducing too"),
    ...FILTER_TUNING,
  }),
  header: scaledHeader,
  apply(frame, options): Frame {
    const header = scaledHeader(frame, options);
    return unchanged(frame, header, options) ? frame : filterFrame(frame, header, weighting(frame, header, options));
  },
  rows(reader, options) {
    const from = reader.header, header = scaledHeader(from, options);
    return unchanged(from, header, options) ? reader : filterRows(reader, header, weighting(from, header, options));
  },
});

/** Changes the size by dropping or repeating pixels, so that no new colour appears. */
export const resizeNearest: OperatorFunction<NearestOptions> = defineOperator<NearestOptions>({
  name: "resize-nearest",
  home: "marey:geometry",
  summary: "change the size by dropping or repeating pixels",
  parameters: option.declare<NearestOptions>({
    ...SIZE,
    at: option.list("Where the pixel is taken in its area, across and down, from 0 to 1; the middle unless given"),
  }),
  header: scaledHeader,
  apply(frame, options): Frame {
    const header = scaledHeader(frame, options), { width, height } = header;
    const [across, down] = (options.at ?? [0.5, 0.5]).map((share) => checkNumber("at", share, 0, 1) - 1e-9);
    const columns = tabulate(width, (x) => Math.trunc((x + across) * frame.width / width));
    const rows = tabulate(height, (y) => Math.trunc((y + down) * frame.height / height) * frame.width);
    return gatherPixels(createFrame(header, header.meta), frame, columns, rows);
  },
});
