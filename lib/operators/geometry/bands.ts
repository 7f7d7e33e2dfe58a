// Taking out, putting in and rotating whole rows and columns.
import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header, headerOf } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, fillRectangle } from "../colour/samples.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { gatherPixels, rescaled, tabulate, withMosaic } from "./canvas.ts";
import { foldIndex } from "./outside.ts";

/** `width` columns from `x` and `height` rows from `y`, and their colour. */
export interface SpliceOptions extends Rectangle {
  /** White by default. */
  readonly background?: ColourLike;
}

/** How far to roll. */
export interface RollOptions {
  /** Pixels to the right. */
  readonly x?: number;
  /** Pixels down. */
  readonly y?: number;
}

const BANDS: option.Declarations<Rectangle> = {
  x: option.anyNumber("The first column", { required: true }),
  y: option.anyNumber("The first row", { required: true }),
  width: option.anyNumber("How many columns", { required: true }),
  height: option.anyNumber("How many rows", { required: true }),
};

function within(value: number, size: number): number {
  return Math.min(size, Math.max(0, value));
}

function choppedHeader(header: Header, { x, y, width, height }: Rectangle): Header {
  const across = header.width - within(x + width, header.width) + within(x, header.width);
  const down = header.height - within(y + height, header.height) + within(y, header.height);
  if (across > 0 && down > 0) return rescaled(header, across, down);
  throw new InputError(`chopping ${width}x${height} would leave nothing of ${header.width}x${header.height}`);
}

/** Takes out `width` columns from `x` and `height` rows from `y`, and closes the gaps. */
export const chop: OperatorFunction<Rectangle> = defineOperator<Rectangle>({
  name: "chop",
  home: "marey:geometry",
  summary: "take out rows and columns",
  parameters: option.declare<Rectangle>(BANDS),
  header: choppedHeader,
  apply(frame, options): Frame {
    const header = choppedHeader(frame, options), { width, height } = header;
    const columns = tabulate(width, (x) => x < options.x ? x : x + frame.width - width);
    const rows = tabulate(height, (y) => (y < options.y ? y : y + frame.height - height) * frame.width);
    return gatherPixels(createFrame(header, header.meta), frame, columns, rows);
  },
});

function splicedHeader(header: Header, { width, height, background = "white" }: SpliceOptions): Header {
  const channels = channelsFor(header, parseColour(background));
  return { ...rescaled(header, header.width + width, header.height + height), channels };
}

/** Puts in rows and columns of one colour. */
export const splice: OperatorFunction<SpliceOptions> = defineOperator<SpliceOptions>({
  name: "splice",
  home: "marey:geometry",
  summary: "put in rows and columns",
  parameters: option.declare<SpliceOptions>({
    ...BANDS,
    background: option.colour("Their colour", { default: "white" }),
  }),
  header: splicedHeader,
  apply(frame, options): Frame {
    const header = splicedHeader(frame, options), { width, height } = options;
    const x = within(options.x, frame.width), y = within(options.y, frame.height);
    const columns = tabulate(header.width, (at) => at < x ? at : Math.max(0, at - width));
    const rows = tabulate(header.height, (at) => (at < y ? at : Math.max(0, at - height)) * frame.width);
    const result = gatherPixels(createFrame(header, header.meta), convertFrame(frame, header), columns, rows);
    const colour = parseColour(options.background ?? "white");
    fillRectangle(result, { x, y: 0, width, height: header.height }, colour);
    fillRectangle(result, { x: 0, y, width: header.width, height }, colour);
    return result;
  },
});

function rolledHeader(header: Header, { x = 0, y = 0 }: RollOptions): Header {
  return withMosaic(headerOf(header), (column, row) => [column - Math.round(x), row - Math.round(y)]);
}

/** Shifts the picture; what leaves on one side comes in on the other. */
export const roll: OperatorFunction<RollOptions> = defineOperator<RollOptions>({
  name: "roll",
  home: "marey:geometry",
  summary: "shift with wrapping",
  parameters: option.declare<RollOptions>({
    x: option.anyNumber("Pixels to the right", { default: 0 }),
    y: option.anyNumber("Pixels down", { default: 0 }),
  }),
  header: rolledHeader,
  apply(frame, { x = 0, y = 0 }): Frame {
    const { width, height } = frame, columns = tabulate(width, (at) => foldIndex(at - Math.round(x), width, "tile"));
    const rows = tabulate(height, (at) => foldIndex(at - Math.round(y), height, "tile") * width);
    return gatherPixels(createFrame(frame, rolledHeader(frame, { x, y }).meta), frame, columns, rows);
  },
});
