import { pageOf } from "../../core/frame.ts";
import { depthAt } from "../../core/matrix.ts";
import { UsageError } from "../../core/errors.ts";
import type { Frame, Header } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor } from "../colour/samples.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { rescaled, withPage } from "./canvas.ts";
import { averageEllipses } from "./elliptical.ts";
import { FILTER_NAMES, FILTER_TUNING, type FilterName, type FilterTuning, roundFilter } from "./filters.ts";
import { type Outside, outsideOption } from "./outside.ts";
import { chain, inverse, type Matrix, project, shifting } from "../../core/matrix.ts";
import { type Interpolation, interpolationOption, sampledChannels } from "./sampler.ts";
import { warp } from "./warp.ts";

/** A projective map, and what to show of its result. */
export interface DistortOptions extends FilterTuning {
  /** Nine numbers, row by row, that take the source's `(x, y, 1)` to the result. Pixel corners are whole numbers. */
  readonly matrix: readonly number[];
  /** Show the whole result. Coordinates are then those of the page, and `meta.page` gives the result's offset. */
  readonly fit?: boolean;
  /** Show just this rectangle of the result. */
  readonly viewport?: Rectangle;
  /** The filter whose ellipse each pixel averages; `robidoux` by default. */
  readonly filter?: FilterName;
  /** Read single points in this way, with no averaging. */
  readonly interpolation?: Interpolation;
  /** `edge` by default. */
  readonly outside?: Outside;
  /** The colour beyond a perspective's horizon. Grey by default. */
  readonly sky?: ColourLike;
}

function shownArea(header: Header, { matrix, fit, viewport }: DistortOptions): Rectangle {
  const { width, height } = header, page = pageOf(header);
  if (viewport || !fit) return viewport ?? { x: 0, y: 0, width, height };
  const corners = [[0, 0], [width, 0], [0, height], [width, height]].map(([x, y]) =>
    // ImageMagick counts a corner beyond the horizon where its mirror image falls.
    project(matrix.map((value) => value * Math.sign(depthAt(matrix, page.x + x, page.y + y))), page.x + x, page.y + y)
  );
  const xs = corners.map(([x]) => x), ys = corners.map(([, y]) => y);
  const x = Math.floor(Math.min(...xs) - 0.5), y = Math.floor(Math.min(...ys) - 0.5);
  return { x, y, width: Math.ceil(Math.max(...xs) - x + 0.5), height: Math.ceil(Math.max(...ys) - y + 0.5) };
}

/** The map from the result's pixel numbers to the source's. */
function backwards(header: Header, options: DistortOptions): Matrix {
  if (options.matrix?.length !== 9) throw new UsageError(`expected a matrix of nine numbers, got ${options.matrix}`);
  const area = shownArea(header, options), { x, y } = options.fit ? pageOf(header) : { x: 0, y: 0 };
  return chain(shifting(-x - 0.5, -y - 0.5), inverse(options.matrix), shifting(area.x + 0.5, area.y + 0.5));
}

function corners({ width, height }: Pick<Header, "width" | "height">): number[][] {
  return [[0, 0], [width - 1, 0], [0, height - 1], [width - 1, height - 1]];
}

function showsSky(map: Matrix, area: Pick<Header, "width" | "height">): boolean {
  return corners(area).some(([x, y]) => map[6] * x + map[7] * y + map[8] <= 0);
}

/** The header of a distorted frame. */
export function distortedHeader(header: Header, options: DistortOptions): Header {
  const { outside = "edge", sky = "#bdbdbd" } = options,
    map = backwards(header, options),
    area = shownArea(header, options);
  const scaled = rescaled(header, area.width, area.height), channels = sampledChannels(header, { outside });
  return {
    ...withPage(scaled, { ...pageOf(scaled), x: area.x, y: area.y }),
    channels: showsSky(map, area) ? channelsFor({ channels }, parseColour(sky)) : channels,
  };
}

/** Moves, turns, scales or tilts a frame by a forward map, and smooths where that reduces. */
export const distort: OperatorFunction<DistortOptions> = defineOperator<DistortOptions>({
  name: "distort",
  home: "marey:geometry",
  summary: "move, turn, scale or tilt, with smoothing",
  parameters: option.declare<DistortOptions>({
    matrix: option.list("Nine numbers, row by row, that take the source's `(x, y, 1)` to the result", {
      required: true,
    }),
    fit: option.flag("Show the whole result"),
    viewport: option.record("Show just this rectangle of the result"),
    filter: option.tolerant(
      option.choice("The filter whose ellipse each pixel averages", FILTER_NAMES, { default: "robidoux" }),
    ),
    interpolation: { ...interpolationOption(), help: "Read single points in this way, with no averaging" },
    outside: outsideOption(),
    sky: option.colour("The colour beyond a perspective's horizon", { default: "#bdbdbd" }),
    ...FILTER_TUNING,
  }),
  header: distortedHeader,
  apply(frame, options): Frame {
    const { outside = "edge", filter = "robidoux", interpolation, sky = "#bdbdbd" } = options;
    const header = distortedHeader(frame, options), matrix = backwards(frame, options), { width, height } = header;
    if (interpolation && !showsSky(matrix, header)) {
      return {
        ...warp(frame, { matrix, width, height, outside, filter: interpolation }),
        meta: header.meta,
      };
    }
    const round = roundFilter(filter, options);
    return averageEllipses(convertFrame(frame, header), header, matrix, round, outside, parseColour(sky));
  },
});
