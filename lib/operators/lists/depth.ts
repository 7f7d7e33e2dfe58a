// Between the bits that an image is said to have and those that it is computed in.
import {
  colourChannels,
  createSamples,
  depthOf,
  type Frame,
  type Header,
  headerOf,
  SAMPLE_RANGE,
} from "../../core/frame.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { convertRows } from "../../core/rows.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";

function widened(header: Header): Header {
  return header.type === "u8" ? { ...headerOf(header), type: "u16", meta: { depth: 8, ...header.meta } } : header;
}

/** Turns 8-bit samples into 16-bit ones, and notes in `meta.depth` that they were 8. */
export const widen: OperatorFunction<Record<never, never>> = defineOperator({
  name: "widen",
  home: "marey:lists",
  anySize: true,
  header: widened,
  apply: (frame): Frame => frame.type === "u8" ? { ...convertFrame(frame, { type: "u16" }), ...widened(frame) } : frame,
  rows: (reader) => reader.header.type === "u8" ? convertRows(reader, widened(reader.header)) : reader,
});

/** The bits that samples are rounded to. */
export interface DepthOptions {
  /** From 1 to 16, or 32 for floats. By default `meta.depth`, where the samples have more. */
  readonly depth?: number;
}

function atDepth(header: Header, { depth }: DepthOptions): Header {
  if (depth === undefined && !(depthOf(header) <= 8 && header.type !== "u8")) return headerOf(header);
  const bits = depth ?? 8, { depth: earlier, ...meta } = header.meta, noted = depth ?? earlier!;
  const type = bits <= 8 ? "u8" : bits <= 16 ? "u16" : "f32";
  return { ...headerOf(header), type, meta: [8, 16, 32].includes(noted) ? meta : { ...meta, depth: noted } };
}

/** Rounds samples to a number of bits, and stores them in the smallest type that holds those. */
export const setDepth: OperatorFunction<DepthOptions> = defineOperator<DepthOptions>({
  name: "depth",
  home: "marey:lists",
  summary: "round samples to a number of bits",
  parameters: option.declare<DepthOptions>({
    depth: option.anyNumber("From 1 to 16, or 32 for floats; without it, `meta.depth`"),
  }),
  header: atDepth,
  apply(frame, options): Frame {
    const header = atDepth(frame, options), { depth = 8 } = options;
    if (depth > 16 || depth % 8 === 0) return { ...convertFrame(frame, header), meta: header.meta };
    const data = createSamples(header.type, frame.data.length), levels = 2 ** depth - 1;
    // Below 8 bits ImageMagick rounds colours down and alpha up, which must not happen twice.
    const bias = depth < 8 && depthOf(frame) !== depth ? 1e-9 : 0.5;
    const down = levels / SAMPLE_RANGE[frame.type], up = SAMPLE_RANGE[header.type] / levels;
    const { channels } = frame, alpha = colourChannels(frame);
    for (let i = 0; i < data.length; i++) {
      data[i] = toSample(
        Math.floor(frame.data[i] * down + (i % channels === alpha ? 1 - bias : bias)) * up,
        header.type,
      );
    }
    return { ...header, data };
  },
});

/** Turns 16-bit samples into 8-bit ones if that loses nothing. */
export const narrow: OperatorFunction<Record<never, never>> = defineOperator({
  name: "narrow",
  home: "marey:lists",
  apply: (frame): Frame =>
    frame.type === "u16" && frame.data.every((sample) => sample % 257 === 0) ? setDepth(frame, { depth: 8 }) : frame,
});
