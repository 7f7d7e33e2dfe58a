// Turning and slanting by any angle.
import { UsageError } from "../../core/errors.ts";
import type { Frame, Header } from "../../core/frame.ts";
import { pageOf } from "../../core/frame.ts";
import type { Orientation } from "../../core/metadata.ts";
import type { ColourLike } from "../colour/parse.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { rescaled } from "./canvas.ts";
import { distort, distortedHeader, type DistortOptions } from "./distort.ts";
import { FILTER_TUNING, type FilterTuning } from "./filters.ts";
import { orient, orientedHeader } from "./orient.ts";
import { chain, shifting, turning } from "../../core/matrix.ts";
import { sampledChannels } from "./sampler.ts";
import { warp } from "./warp.ts";

/** A turn about the centre. */
export interface RotateOptions extends Pick<DistortOptions, "filter" | "interpolation">, FilterTuning {
  /** Clockwise. */
  readonly degrees: number;
  /** The colour of the new corners; white by default. */
  readonly background?: ColourLike;
}

/** A slant. */
export interface ShearOptions {
  /** Degrees by which the top slides to the right. */
  readonly x?: number;
  /** Degrees by which the right side then slides down. */
  readonly y?: number;
  /** The colour of the new corners; white by default. */
  readonly background?: ColourLike;
}

function quarterTurn({ degrees }: RotateOptions): Orientation | undefined {
  if (!Number.isFinite(degrees)) throw new UsageError(`expected an angle in degrees, got ${degrees}`);
  return ([1, 6, 3, 8] as const)[(degrees % 360 + 360) % 360 / 90];
}

function asDistortion(header: Header, { degrees, background = "white", ...sampling }: RotateOptions): DistortOptions {
  const page = pageOf(header), x = page.x + header.width / 2, y = page.y + header.height / 2;
  return {
    ...sampling,
    matrix: chain(shifting(x, y), turning(degrees), shifting(-x, -y)),
    fit: true,
    outside: background,
  };
}

/** Turns a frame, which grows to hold its corners. Quarter turns only move pixels. */
export const rotate: OperatorFunction<RotateOptions> = defineOperator<RotateOptions>({
  name: "rotate",
  home: "marey:geometry",
  summary: "turn by any angle",
  parameters: option.declare<RotateOptions>({
    degrees: option.anyNumber("The angle, clockwise", { required: true }),
    background: option.colour("The colour of the new corners", { default: "white" }),
    filter: distort.definition.parameters!.filter,
    interpolation: distort.definition.parameters!.interpolation,
    ...FILTER_TUNING,
  }),
  header(header, options): Header {
    const orientation = quarterTurn(options);
    return orientation ? orientedHeader(header, orientation) : distortedHeader(header, asDistortion(header, options));
  },
  apply(frame, options): Frame {
    const orientation = quarterTurn(options);
    return orientation ? orient(frame, { orientation }) : distort.definition.apply(frame, asDistortion(frame, options));
  },
});

function slope(degrees = 0): number {
  if (Math.abs(degrees % 180) !== 90 && Number.isFinite(degrees)) return Math.tan(degrees % 180 * Math.PI / 180);
  throw new UsageError(`expected a slant that is not a right angle, got ${degrees}`);
}

/** Half the width and half the height of the slanted picture. */
function halfSize({ width, height }: Header, options: ShearOptions): [number, number] {
  const across = -slope(options.x), down = slope(options.y);
  const tall = Math.abs(down * width / 2) + Math.abs(1 + down * across) * height / 2;
  return [(width + Math.abs(across) * height) / 2, tall];
}

function shearedHeader(header: Header, options: ShearOptions): Header {
  const [across, down] = halfSize(header, options);
  const channels = sampledChannels(header, { outside: options.background ?? "white" });
  return { ...rescaled(header, Math.round(2 * across), Math.round(2 * down)), channels };
}

/** Slants a frame along its rows and then along its columns. */
export const shear: OperatorFunction<ShearOptions> = defineOperator<ShearOptions>({
  name: "shear",
  home: "marey:geometry",
  summary: "slant",
  parameters: option.declare<ShearOptions>({
    x: option.anyNumber("Degrees by which the top slides to the right", { default: 0 }),
    y: option.anyNumber("Degrees by which the right side then slides down", { default: 0 }),
    background: option.colour("The colour of the new corners", { default: "white" }),
  }),
  header: shearedHeader,
  apply(frame, options): Frame {
    const { width, height, meta } = shearedHeader(frame, options), [halfWidth, halfHeight] = halfSize(frame, options);
    const across = -slope(options.x), down = slope(options.y);
    const left = Math.ceil(frame.width / 2 - halfWidth - 0.5), top = Math.ceil(frame.height / 2 - halfHeight - 0.5);
    const sampling = { filter: "bilinear", outside: options.background ?? "white", width } as const;
    const slid = warp(frame, { ...sampling, matrix: [1, -across, left + across * frame.height / 2, 0, 1, 0, 0, 0, 1] });
    const middle = Math.floor((frame.width - width) / 2) + width / 2 - left;
    return { ...warp(slid, { ...sampling, height, matrix: [1, 0, 0, -down, 1, top + down * middle, 0, 0, 1] }), meta };
  },
});
