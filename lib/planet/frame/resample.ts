import type { Header } from "../../core/frame.ts";
import * as parameter from "../../core/parameter_types.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { resize, type ResizeOptions } from "../../operators/geometry/resize.ts";
import * as option from "../../operators/option.ts";
import { debayer } from "./debayer.ts";

/** How {@linkcode resampleBy} changes the size. */
export interface ResampleByOptions {
  /** The new size over the old. */
  readonly factor: number;
  /** Whether an enlargement by more than 2 is smoothed; it is by default. */
  readonly smoothing?: boolean;
}

function resizing({ width, height }: Header, { factor, smoothing }: ResampleByOptions): ResizeOptions {
  const scaled = (side: number): number => Math.max(1, Math.round(side * factor));
  return { width: scaled(width), height: scaled(height), filter: smoothing && factor > 2 ? "mitchell" : "area" };
}

/** Changes the size as if by repeating pixels and then averaging them, which keeps each area's light. */
export const resampleBy: OperatorFunction<ResampleByOptions> = defineOperator<ResampleByOptions>({
  name: "resample-by",
  home: "marey:planet",
  summary: "change the size by a factor",
  parameters: option.declare<ResampleByOptions>({
    factor: parameter.number({ min: 0.001, max: 100, default: 1, help: "The new size over the old" }),
    smoothing: parameter.boolean({ default: true, help: "Smooth an enlargement by more than 2" }),
  }),
  header: (header, options) =>
    resize.definition.header!(debayer.definition.header!(header, {}), resizing(header, options)),
  apply: (frame, options) => resize(debayer(frame), resizing(frame, options)),
});
