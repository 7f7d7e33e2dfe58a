import { blame, InputError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header, type Shape } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { copyInto, resized } from "../../operators/geometry/canvas.ts";
import * as option from "../../operators/option.ts";
import { DEFAULT_THRESHOLD, findPlanet, PLANET_SEARCH, type PlanetDisk, type PlanetSearch } from "./locate.ts";

/** The sizes of a centred frame. */
export interface CentreOptions extends PlanetSearch {
  /** The width of the result; the frame's own by default. */
  readonly width?: number;
  /** The height of the result; the frame's own by default. */
  readonly height?: number;
  /** The width of the part around the planet that is kept; the rest is black. By default all is kept. */
  readonly cutWidth?: number;
  /** The height of that part. */
  readonly cutHeight?: number;
}

function centredHeader(header: Header, { width = header.width, height = header.height }: CentreOptions): Header {
  return resized(header, width, height, undefined);
}

/** The middle of a picture. */
export function middleOf({ width, height }: Shape): PixelPoint {
  return { x: (width - 1) / 2, y: (height - 1) / 2 };
}

/** The part of a frame that is kept around a point. A mosaic moves by twos, and so keeps its pattern. */
export function cutOutAround(frame: Header, centre: PixelPoint, options: CentreOptions): Rectangle {
  const { width = frame.width, height = frame.height, cutWidth = width, cutHeight = height } = options;
  const unit = frame.meta.bayer ? 2 : 1, across = Math.min(width, cutWidth), down = Math.min(height, cutHeight);
  const start = (middle: number, size: number, cut: number): number =>
    (size - cut >> 1) - unit * Math.round(((size - 1) / 2 - middle) / unit);
  return { x: start(centre.x, width, across), y: start(centre.y, height, down), width: across, height: down };
}

/** The frame moved by whole pixels so that a point lies in the middle. */
export function centreOn(frame: Frame, centre: PixelPoint, options: CentreOptions): Frame {
  const header = centredHeader(frame, options), area = cutOutAround(frame, centre, options);
  const cut = createFrame({ ...header, width: area.width, height: area.height }, header.meta);
  copyInto(cut, frame, -area.x, -area.y);
  if (cut.width === header.width && cut.height === header.height) return cut;
  const result = createFrame(header, header.meta);
  copyInto(result, cut, header.width - cut.width >> 1, header.height - cut.height >> 1);
  return result;
}

/** The planet of a frame that must have one. */
export function requirePlanet(frame: Frame, search: PlanetSearch): PlanetDisk {
  const disk = findPlanet(frame, search);
  if (disk) return disk;
  const { name = "the frame", index } = frame.meta;
  throw blame(
    new InputError(`expected a planet brighter than ${search.threshold ?? DEFAULT_THRESHOLD} of 255, but found none`),
    index === undefined ? name : `${name}[${index}]`,
  );
}

/** Moves the planet to the middle by whole pixels, and crops or pads the frame around it. */
export const centrePlanet: OperatorFunction<CentreOptions> = defineOperator<CentreOptions>({
  name: "centre-planet",
  home: "marey:planet",
  summary: "move the planet to the middle",
  parameters: option.declare<CentreOptions>({
    width: option.anyNumber("The result's width, if not the frame's"),
    height: option.anyNumber("The result's height, if not the frame's"),
    cutWidth: option.anyNumber("The width of the part around the planet that is kept; the rest is black"),
    cutHeight: option.anyNumber("The height of that part"),
    ...PLANET_SEARCH,
  }),
  header: centredHeader,
  apply: (frame, options) => centreOn(frame, requirePlanet(frame, options), options),
});
