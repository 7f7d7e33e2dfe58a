import { UsageError } from "../../core/errors.ts";
import type { Frame, Header } from "../../core/frame.ts";
import { warpKernels } from "../../kernels/warp/mod.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { resized, withMosaic } from "./canvas.ts";
import { outsideOption } from "./outside.ts";
import { interpolationOption, sampledChannels, sampleFrame, type Sampling } from "./sampler.ts";

/** The size of the result, and how to read the source. */
export interface RemapOptions extends Sampling {
  /** Pixels a row; the source's by default. */
  readonly width?: number;
  /** Rows; the source's by default. */
  readonly height?: number;
}

/** A projective map. */
export interface WarpOptions extends RemapOptions {
  /** Nine numbers, row by row, that take the result's pixel `(x, y, 1)` to the source. Centres are whole numbers. */
  readonly matrix: readonly number[];
}

function sampledHeader(header: Header, options: RemapOptions): Header {
  const { width = header.width, height = header.height } = options;
  const page = width === header.width && height === header.height ? header.meta.page : undefined;
  return { ...resized(withMosaic(header), width, height, page), channels: sampledChannels(header, options) };
}

/** Moves, turns, scales or tilts a frame. It does not smooth first, so reduce by more than half with `resize`. */
export const warp: OperatorFunction<WarpOptions> = defineOperator<WarpOptions>({
  name: "warp",
  home: "marey:geometry",
  summary: "move, turn, scale or tilt by a matrix",
  parameters: option.declare<WarpOptions>({
    matrix: option.list("Nine numbers, row by row, that take the result's pixel `(x, y, 1)` to the source", {
      required: true,
    }),
    width: option.anyNumber("The result's width, if not the source's"),
    height: option.anyNumber("The result's height, if not the source's"),
    filter: interpolationOption("bicubic"),
    outside: outsideOption("transparent"),
  }),
  header: sampledHeader,
  apply(frame, options): Frame {
    if (options.matrix?.length !== 9 || !options.matrix.every(Number.isFinite)) {
      throw new UsageError(`expected a matrix of nine finite numbers, got ${options.matrix}`);
    }
    const header = sampledHeader(frame, options), [a, b, c, d, e, f, g, h, i] = options.matrix;
    return sampleFrame(frame, header, options, (y, xs, ys) => {
      warpKernels.projectRow(b * y + c, a, e * y + f, d, h * y + i, g, header.width, xs, ys);
    });
  },
});

/** Makes a frame whose pixel number `i` is the source at `sourceX[i]`, `sourceY[i]`. Centres are whole numbers. */
export function remap(frame: Frame, sourceX: Float32Array, sourceY: Float32Array, options: RemapOptions = {}): Frame {
  const header = sampledHeader(frame, options), { width, height } = header;
  if (sourceX.length !== width * height || sourceY.length !== width * height) {
    throw new UsageError(`expected ${width * height} positions to remap, got ${sourceX.length} and ${sourceY.length}`);
  }
  return sampleFrame(frame, header, options, (y, xs, ys) => {
    xs.set(sourceX.subarray(y * width, (y + 1) * width));
    ys.set(sourceY.subarray(y * width, (y + 1) * width));
  });
}
