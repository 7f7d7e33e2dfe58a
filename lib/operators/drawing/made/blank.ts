import { UsageError } from "../../../core/errors.ts";
import type { Frame, Header, SampleType } from "../../../core/frame.ts";
import { checkSize, type Limits } from "../../../core/limits.ts";
import { type Colour, type ColourLike, parseColour } from "../../colour/parse.ts";
import { channelsFor, filledFrame } from "../../colour/samples.ts";

/** The size and depth of a picture that is made from nothing. It is RGB, with alpha if a colour needs that. */
export interface BlankOptions {
  /** Pixels a row. */
  readonly width: number;
  /** Rows. */
  readonly height: number;
  /** `u8` by default. */
  readonly type?: SampleType;
  /** Bounds other than the usual ones. */
  readonly limits?: Limits;
}

/** A picture of one colour. */
export interface SolidOptions extends BlankOptions {
  /** White by default. */
  readonly colour?: ColourLike;
}

/** The checked header of a picture that can hold these colours. */
export function blankHeader({ width, height, type = "u8", limits }: BlankOptions, ...colours: Colour[]): Header {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new UsageError(`expected a size of whole pixels and at least 1x1, got ${width}x${height}`);
  }
  checkSize(width, height, limits);
  return { width, height, type, channels: channelsFor({ channels: 3 }, ...colours), meta: {} };
}

/**
 * Makes a picture of one colour.
 *
 * ```ts
 * import { solidFrame } from "../../../../mod.ts";
 *
 * solidFrame({ width: 640, height: 360, colour: "#204060" });
 * ```
 */
export function solidFrame(options: SolidOptions): Frame {
  const colour = parseColour(options.colour ?? "white");
  return filledFrame(blankHeader(options, colour), colour);
}
