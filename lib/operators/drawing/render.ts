// Puts marks onto a frame.
import {
  type Channels,
  colourChannels,
  createFrame,
  type Frame,
  hasAlpha,
  type Header,
  headerOf,
} from "../../core/frame.ts";
import { invert, movedTo, project, projectAll, scaleOf, shifting } from "../../core/matrix.ts";
import { colourMatcher } from "../colour/fuzz.ts";
import type { Colour } from "../colour/parse.ts";
import { colourAt, colourSamples, isGrey } from "../colour/samples.ts";
import { composeInto, editableCopy } from "../composing/composite.ts";
import { GRAVITIES, place } from "../composing/gravity.ts";
import { fadeByMask } from "../composing/runs.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { clipRectangle } from "../geometry/canvas.ts";
import { warp } from "../geometry/warp.ts";
import { boundsOf, type Contour } from "./figures/curves.ts";
import { wrap } from "./made/tiled.ts";
import type {
  AnchoredMark,
  ClippedMark,
  FigureMark,
  ImageMark,
  LettersMark,
  Mark,
  RecolourMark,
  Source,
} from "./marks.ts";
import { linearShare, mixStops, radialShare } from "./ramp.ts";
import { type Ink, inkOnto } from "./raster/blend.ts";
import { flood } from "./raster/flood.ts";
import { scanOutline } from "./raster/glyphs.ts";
import { type RowSink, scanFigure } from "./raster/shapes.ts";

/** The pixel that a position falls on. Halves go down. */
export function nearestPixel(position: number): number {
  return Math.ceil(position - 0.5) || 0;
}

function shifted(contours: readonly Contour[], x: number, y: number): readonly Contour[] {
  return x === 0 && y === 0 ? contours : contours.map((contour) => projectAll(shifting(x, y), contour));
}

function onClearSheet(width: number, height: number, marks: readonly Mark[]): Frame {
  const sheet = createFrame({ width, height, channels: 4, type: "u16" });
  renderInto(sheet, marks);
  return sheet;
}

const drawnPatterns = new WeakMap<Source, Frame>();

function inkOf(source: Source, [left, top]: readonly number[] = [0, 0]): Ink {
  if (source.kind === "colour") return source.colour;
  if (source.kind === "pattern" && !drawnPatterns.has(source)) {
    drawnPatterns.set(source, onClearSheet(source.width, source.height, source.marks));
  }
  if (source.kind === "tile" || source.kind === "pattern") {
    const tile = source.kind === "tile" ? source.tile : drawnPatterns.get(source)!;
    return (x, y) => colourAt(tile, wrap(x - left, tile.width), wrap(y - top, tile.height));
  }
  const { course, stops } = source, colour = new Float64Array(4);
  const shareAt = source.kind === "linear" ? linearShare(course) : radialShare(course, course.slice(2));
  return (x, y) => {
    mixStops(stops, shareAt(x, y), colour);
    return colour;
  };
}

/** Without antialiasing, a pixel is painted if more than `threshold` of it is covered. */
function sinkFor(
  frame: Frame,
  { paint, antialias }: FigureMark | LettersMark,
  threshold: number,
  corner?: number[],
): RowSink {
  const sink = inkOnto(frame, inkOf(paint.source, corner), paint.opacity);
  return antialias ? sink : (y, start, end, cover) => {
    for (let x = start; x < end; x++) cover[x] = cover[x] > threshold ? 1 : 0;
    sink(y, start, end, cover);
  };
}

/** Where the tiles in a shape start: as in ImageMagick, just outside its bounds. */
function tileCorner({ areas, lines, margin, radius }: FigureMark): number[] {
  const beyond = 0.5 + (areas.length > 0 ? margin : radius + 0.5);
  return boundsOf(areas.length > 0 ? areas : lines).slice(0, 2).map((edge) => Math.max(0, nearestPixel(edge - beyond)));
}

function renderAt(frame: Frame, mark: FigureMark | LettersMark, x: number, y: number): void {
  if (mark.kind === "figure") {
    const figure = { ...mark, areas: shifted(mark.areas, x, y), lines: shifted(mark.lines, x, y) };
    return scanFigure(figure, frame.width, frame.height, sinkFor(frame, mark, 1 / 3, tileCorner(figure)));
  }
  const sink = sinkFor(frame, mark, 0.45), cover = new Float32Array(frame.width);
  for (const letter of mark.letters) {
    const outline = shifted(letter.outline, nearestPixel(x) + letter.x, nearestPixel(y) + letter.y);
    scanOutline(outline, cover, frame.height, sink);
  }
}

function renderAnchored(frame: Frame, { gravity = "northwest", box, x, y, marks }: AnchoredMark): void {
  const { page } = frame.meta, index = GRAVITIES.indexOf(gravity), column = index % 3, row = Math.floor(index / 3);
  const area = box ?? { x: 0, y: 0, width: frame.width, height: frame.height };
  // Text is placed on the page, from which the frame may have been cut.
  const offsetX = box || !page ? 0 : column === 2 ? page.x : -page.x,
    offsetY = box || !page ? 0 : row === 2 ? page.y : -page.y;
  for (const mark of marks) {
    renderAt(frame, mark, area.x + area.width * column / 2 + x + offsetX, area.y + area.height * row / 2 + y + offsetY);
  }
}

function recolour(frame: Frame, { method, x, y, alphaOnly, paint, match, fuzz }: RecolourMark): void {
  const { width, height, channels, data } = frame, ink = inkOf(paint.source);
  const inside = x >= 0 && y >= 0 && x < width && y < height;
  const samplesOf = (colour: ArrayLike<number>): number[] =>
    colourSamples([colour[0], colour[1], colour[2], colour[3] * paint.opacity], frame);
  const uniform = typeof ink === "function" ? undefined : samplesOf(ink);
  const overwrite = (pixel: number): void => {
    const samples = typeof ink === "function" ? samplesOf(ink(pixel % width, Math.floor(pixel / width))) : uniform!;
    for (let c = alphaOnly ? channels - 1 : 0; c < channels; c++) data[pixel * channels + c] = samples[c];
  };
  const nearest = colourAt(frame, Math.max(0, Math.min(width - 1, x)), Math.max(0, Math.min(height - 1, y)));
  const matches = colourMatcher(frame, match ?? nearest, fuzz);
  if (method === "reset" || method === "replace") {
    for (let pixel = 0; pixel < width * height; pixel++) if (method === "reset" || matches(pixel)) overwrite(pixel);
  } else if (inside && method === "point") overwrite(y * width + x);
  else if (inside) {
    flood(
      frame,
      y * width + x,
      method === "floodfill" ? matches : (pixel) => !matches(pixel),
      overwrite,
    );
  }
}

/** An image that is scaled by less than this has been flattened to a line, and does not show. */
const FLAT_SCALE = 1e-6;

function renderImage(frame: Frame, { image, compose, gravity, affine, opacity }: ImageMark): void {
  const corner = place(frame, image, gravity, { x: nearestPixel(affine[2]), y: nearestPixel(affine[5]) });
  const how = compose === "over" && opacity < 1 ? { compose: "dissolve" as const, args: [opacity, 1] } : { compose };
  const [sx, ry, , rx, sy] = affine, onto = movedTo(affine, corner.x, corner.y), back = invert(onto);
  if (sx === 1 && sy === 1 && rx === 0 && ry === 0) return composeInto(frame, image, corner.x, corner.y, how);
  const corners = [-1, -1, image.width, -1, image.width, image.height, -1, image.height];
  const [left, top, right, bottom] = boundsOf([projectAll(onto, corners)]).map(Math.floor);
  const area = clipRectangle({ x: left, y: top, width: right - left + 2, height: bottom - top + 2 }, frame);
  if (!area || scaleOf(onto) < FLAT_SCALE) return;
  const matrix = movedTo(back, ...project(back, area.x, area.y));
  const { x, y, ...size } = area;
  composeInto(frame, warp(image, { ...size, matrix, filter: "bilinear" }), x, y, how);
}

function renderClipped(frame: Frame, { clip, marks }: ClippedMark): void {
  const before = { ...frame, data: frame.data.slice() }, { data } = onClearSheet(frame.width, frame.height, clip);
  const mask = createFrame({ ...frame, channels: 1, type: "u16" });
  for (let i = 0; i < mask.data.length; i++) mask.data[i] = data[4 * i + 3];
  renderInto(frame, marks);
  fadeByMask(frame, before, mask);
}

/** Changes a frame whose channels can hold the marks. */
export function renderInto(frame: Frame, marks: readonly Mark[]): void {
  for (const mark of marks) {
    if (mark.kind === "anchored") renderAnchored(frame, mark);
    else if (mark.kind === "recolour") recolour(frame, mark);
    else if (mark.kind === "image") renderImage(frame, mark);
    else if (mark.kind === "clipped") renderClipped(frame, mark);
    else renderAt(frame, mark, 0, 0);
  }
}

/** Colours that stand for all that a source can give. */
function coloursOf(source: Source): Colour[] {
  if (source.kind === "colour") return [source.colour];
  if (source.kind === "tile") return [[0, 0, source.tile.channels > 2 ? 1 : 0, hasAlpha(source.tile) ? 0 : 1]];
  return source.kind === "pattern" ? [[0, 0, 1, 0]] : source.stops.map((stop) => stop.colour);
}

/** The channels that a frame needs to take marks. Only overwriting can make a pixel less opaque. */
function channelsAfter(channels: Channels, marks: readonly Mark[]): Channels {
  for (const mark of marks) {
    if ("marks" in mark) {
      channels = channelsAfter(channels, mark.marks);
      continue;
    }
    const colours = coloursOf(mark.kind === "image" ? { kind: "tile", tile: mark.image } : mark.paint.source);
    const tints = !(mark.kind === "recolour" && mark.alphaOnly) && !colours.every(isGrey);
    const clears = mark.kind === "recolour" &&
      (mark.alphaOnly || colours.some((colour) => colour[3] * mark.paint.opacity < 1));
    channels = (tints ? 3 : colourChannels({ channels })) + Number(clears || hasAlpha({ channels })) as Channels;
  }
  return channels;
}

interface Marks {
  readonly marks: readonly Mark[];
}

function markedHeader(header: Header, { marks }: Marks): Header {
  return { ...headerOf(header), channels: channelsAfter(header.channels, marks) };
}

/** The operator behind all drawing. */
export const render: OperatorFunction<Marks> = defineOperator<Marks>({
  name: "render",
  home: "marey:drawing",
  header: markedHeader,
  apply(frame, options): Frame {
    const result = editableCopy(frame, markedHeader(frame, options));
    renderInto(result, options.marks);
    return result;
  },
});
