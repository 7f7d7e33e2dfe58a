// The part of a frame around a pose, with what the sketches have told about it.
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { resize } from "../../operators/geometry/resize.ts";
import { distanceFrom, paint } from "../../vision/masks.ts";
import { moveBox } from "../../vision/rectangles.ts";
import type { ColourSample } from "../colour_model.ts";
import { type Sketch, toSketch } from "../sketch.ts";

/** A larger part of a frame is judged at a smaller scale, where an edge is again a pixel or two wide. */
const MOST_PIXELS = 450e3;

/** What else moves near a pose, as the frames before and after show it. */
export interface Strangers {
  readonly colours: readonly ColourSample[];
  /** Where they may be, in the sketches' grid. */
  readonly pixels: Int32Array;
  /** The share of those pixels that they cover at one time. */
  readonly share: number;
  /** Whether they are foreign to the background. If not, it does no harm to show them. */
  readonly intrude: boolean;
}

/** One subject in a frame. Pixels are listed by their index in the sketches' grid. */
export interface Part {
  /** The part of the canvas around it. */
  readonly area: Rectangle;
  readonly seed: Int32Array;
  /** Those of the seed's pixels that are shadows apart from it. */
  readonly cast: Int32Array;
  readonly strangers?: Strangers;
  /** Where others are in this very frame. */
  readonly onlookers?: Int32Array;
}

/** What is known about a pose before it is cut out. */
export interface CutRequest {
  readonly position: number;
  /** The part of the canvas that the frame has been cut to. */
  readonly area: Rectangle;
  /** The part of the canvas that the subject must lie in. */
  readonly region?: Rectangle;
  readonly plate: Frame;
  readonly gain: number;
  readonly keepShadow: boolean;
  /** The subject's colours throughout the clip. */
  readonly colours: Uint16Array;
  readonly parts: readonly Part[];
  /** The sketches' grid, their reduction, and in that grid the background's unrest. */
  readonly grid: Size;
  readonly reduction: number;
  readonly unrest: Uint8Array;
}

/** A part of a frame and of the plate. */
export interface Patch {
  readonly grid: Size;
  readonly frame: Sketch;
  readonly plate: Sketch;
  /** Where the subject roughly is. */
  readonly seed: Uint8Array;
  /** The part of that which is shadow apart from the body, if any is. */
  readonly cast?: Uint8Array;
  /** How many pixels the seed's outline may be off. */
  readonly blur: number;
  /** Each pixel's distance from the seed. */
  readonly away: Float32Array;
  /** How much the background itself changes at each pixel. */
  readonly unrest: Uint8Array;
  /** Where strangers may be. */
  readonly busy?: Uint8Array;
  /** Where some surely are. */
  readonly onlookers?: Uint8Array;
}

/** Values from the sketches' grid, for each pixel of a patch. */
function enlarge(values: Uint8Array, { grid, reduction }: CutRequest, area: Rectangle, size: Size): Uint8Array {
  const out = new Uint8Array(size.width * size.height), scale = area.width / size.width;
  const place = (start: number, at: number, length: number): number =>
    Math.min(length - 1, Math.floor((start + (at + 0.5) * scale) / reduction));
  const columns = Int32Array.from({ length: size.width }, (_, x) => place(area.x, x, grid.width));
  for (let y = 0, p = 0; y < size.height; y++) {
    const row = place(area.y, y, grid.height) * grid.width;
    for (let x = 0; x < size.width; x++) out[p++] = values[row + columns[x]];
  }
  return out;
}

/** `frame` covers the request's area. */
export function patchOf(frame: Frame, request: CutRequest, part: Part): Patch {
  const { gain, region } = request, { area, strangers, onlookers } = part;
  const scale = Math.min(1, Math.sqrt(MOST_PIXELS / (area.width * area.height)));
  const grid = { width: Math.ceil(area.width * scale), height: Math.ceil(area.height * scale) };
  const [own, plate] = [crop(frame, moveBox(area, -request.area.x, -request.area.y)), crop(request.plate, area)].map((
    view,
  ) => toSketch(scale < 1 ? resize(view, { ...grid, filter: "area" }) : view, { grid, x: 0, y: 0, gain }));
  for (let p = 0; region && p < grid.width * grid.height; p++) {
    const x = area.x + p % grid.width / scale - region.x, y = area.y + Math.floor(p / grid.width) / scale - region.y;
    if (x < 0 || y < 0 || x >= region.width || y >= region.height) own[p * 4 + 3] = 0;
  }
  const maskOf = (pixels: Int32Array): Uint8Array => {
    const small = new Uint8Array(request.unrest.length);
    paint(small, pixels);
    return enlarge(small, request, area, grid);
  };
  const seed = maskOf(part.seed);
  return {
    grid,
    frame: own,
    plate,
    seed,
    cast: part.cast.length > 0 ? maskOf(part.cast) : undefined,
    blur: Math.max(1.5, request.reduction * scale),
    away: distanceFrom(seed, grid),
    unrest: enlarge(request.unrest, request, area, grid),
    busy: strangers && maskOf(strangers.pixels),
    onlookers: onlookers && maskOf(onlookers),
  };
}
