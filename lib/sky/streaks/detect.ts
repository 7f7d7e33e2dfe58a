// Finds the streaks of aircraft, satellites and meteors: lines of light that one frame has and its neighbours have not.
import type { Size } from "../../core/geometry.ts";
import { invert, type Matrix, project } from "../../core/matrix.ts";
import { spread } from "../../core/numbers.ts";
import type { Star } from "../../register/stars/detect.ts";
import { perfectLens } from "../../register/stars/lens.ts";
import { matchStars } from "../../register/stars/match.ts";
import { StarMap } from "../../register/stars/star_map.ts";
import { localMaximum } from "../../vision/filters.ts";
import { countOf, regionsOf } from "../../vision/masks.ts";
import { type Plane, planeOf, sampleAt } from "../../vision/plane.ts";
import { reducePlane } from "../../vision/pyramid.ts";
import { quantile } from "../../vision/statistics.ts";
import { CellReader, medianAround } from "../cells.ts";
import { axisOf, eachNear, findLines, principalAxis, type Segment } from "./lines.ts";
import { halfWidthOf, lengthened, THIN, WIDEST } from "./shape.ts";

/** A frame's smoothed brightness, and its stars. */
export interface Exposure {
  readonly plane: Plane;
  readonly stars: readonly Star[];
}

/** A straight piece of a streak. */
export interface Band extends Segment {
  /** How far its light reaches to each side. */
  readonly half: number;
  /** The pixels in it that stars light, as the neighbouring frames show them, and how brightly. */
  readonly starPixels: Int32Array;
  readonly starlight: Float32Array;
}

/** The smooth part of a difference, and the detail of the scene, are measured in cells of this side. */
const CELL = 8;
/** A pixel is new if it is so many deviations of the noise brighter, and by so many times the scene's own detail. */
const NEW = 3, DETAIL = 4;
/** With more new pixels than this share, the noise was misjudged, and the threshold is raised. */
const MOST_NEW = 0.015;
/** So many stars are enough to match neighbouring frames. */
const MATCHED = 200;

/** How the stars move from one frame to the next. */
export function starStep(from: Exposure, to: Exposure, guess?: Matrix): Matrix | undefined {
  const { plane } = from, brightest = ({ stars }: Exposure): Star[] => stars.slice(0, MATCHED);
  return matchStars(perfectLens(plane), brightest(from), new StarMap(brightest(to), plane), guess)?.matrix;
}

/** How much brighter a frame is than both of its neighbours, and how rough the scene is that those share. */
function compare(
  { width, height, data }: Plane,
  before: Float32Array,
  after: Float32Array,
): [gain: Plane, rough: Plane] {
  const gain = planeOf(width, height), rough = planeOf(width, height), gains = gain.data, roughs = rough.data;
  for (let p = 0; p < data.length; p++) gains[p] = data[p] - (before[p] > after[p] ? before[p] : after[p]);
  const stepIn = (values: Float32Array, p: number): number =>
    Math.abs(values[p + 1] - values[p - 1]) + Math.abs(values[p + width] - values[p - width]);
  for (let p = width; p < data.length - width; p++) roughs[p] = Math.min(stepIn(before, p), stepIn(after, p));
  return [gain, rough];
}

/** How far a pixel stands above both sides, in the direction where that is most. */
function ridgeAt({ width, data }: Plane, p: number): number {
  const beside = (offset: number): number => Math.max(data[p - offset], data[p + offset]), slant = THIN - 1;
  return data[p] -
    Math.min(beside(THIN), beside(THIN * width), beside(slant * (width + 1)), beside(slant * (width - 1)));
}

/** The pixels that are new in a frame, lie on a ridge and are no star; and the noise of the frame. */
function newLight(
  own: Plane,
  neighbours: readonly Plane[],
  stars: readonly Star[],
  least: number,
): { mask: Uint8Array; noise: number } {
  const { width, height } = own, [gain, rough] = compare(own, neighbours[0].data, neighbours.at(-1)!.data);
  const level = medianAround(reducePlane(gain, CELL)),
    cells = reducePlane(rough, CELL),
    usual = quantile(spread(cells.data, 2000), 0.5);
  const detail = {
    ...cells,
    data: localMaximum(cells.data, cells).map((step) => DETAIL * Math.max(0, step - 2 * usual)),
  };
  const reader = new CellReader(cells, CELL, 0, width), row = new Float32Array(width), { data } = gain;
  for (let y = 0, p = 0; y < height; y++) {
    reader.row(level, y, row);
    for (let x = 0; x < width; x++) data[p++] -= row[x];
  }
  const noise = Math.max(least, 1.48 * quantile(spread(data, 4001).map(Math.abs), 0.5)),
    mask = new Uint8Array(data.length);
  for (let threshold = NEW * noise;; threshold *= 1.5) {
    for (let y = THIN; y < height - THIN; y++) {
      reader.row(detail, y, row);
      for (let x = THIN, p = y * width + x; x < width - THIN; x++, p++) {
        mask[p] = data[p] > threshold + row[x] && ridgeAt(own, p) > threshold ? 1 : 0;
      }
    }
    clearStars(mask, own, stars);
    if (countOf(mask) < MOST_NEW * mask.length) return { mask, noise };
  }
}

function clearStars(mask: Uint8Array, { width, height }: Size, stars: readonly Star[]): void {
  for (const { x, y, radius } of stars) {
    const reach = radius + 1,
      left = Math.max(0, Math.round(x - reach)),
      right = Math.min(width, Math.round(x + reach) + 1);
    for (let row = Math.max(0, Math.round(y - reach)); row <= y + reach && row < height && left < right; row++) {
      mask.fill(0, row * width + left, row * width + right);
    }
  }
}

/** If there are so many long marks, they are trailed stars, of which a few may well lie in a row. */
const TRAILED_STARS = 20, TRAILED = 8;
/** A line is taken for such stars if it runs within about three degrees of the two nearest. */
const PARALLEL = 0.9985;

/** A test for the lines that trailed stars make, which need not have been found as points. */
function starTest(mask: Uint8Array, size: Size): (segment: Segment) => boolean {
  const marks = regionsOf(mask, size).filter(({ pixels }) => pixels.length > TRAILED)
    .map(({ pixels }) => principalAxis(pixels, size.width)).filter(({ spread }) => spread * Math.sqrt(12) > TRAILED);
  return (segment) => {
    const { x, y, cos, sin, length } = axisOf(segment),
      [middleX, middleY] = [x + cos * length / 2, y + sin * length / 2];
    const others = marks.filter((mark) => Math.abs((mark.y - y) * cos - (mark.x - x) * sin) > WIDEST);
    if (others.length < TRAILED_STARS) return false;
    const distance = (mark: { x: number; y: number }): number => Math.hypot(mark.x - middleX, mark.y - middleY);
    const nearest = others.sort((a, b) => distance(a) - distance(b)).slice(0, 2);
    const isShort = length < 2 * Math.sqrt(12) * Math.max(...nearest.map((mark) => mark.spread));
    return nearest.filter((mark) => Math.abs(mark.cos * cos + mark.sin * sin) > PARALLEL).length >= (isShort ? 1 : 2);
  };
}

/** A frame's neighbour, with the motion from the frame's stars to its own where that is known. */
type Neighbour = Exposure & { readonly step?: Matrix };

/** The light of the stars in a band: the least that its neighbours show above their sky, where the stars have gone. */
function starsIn(
  segment: Segment,
  half: number,
  size: Size,
  neighbours: readonly Neighbour[],
  noise: number,
): Pick<Band, "starPixels" | "starlight"> {
  const axis = axisOf(segment),
    matched = neighbours.filter(({ step }) => step),
    pixels: number[] = [],
    lights: number[] = [];
  eachNear(axis, [0, axis.length], half + 1, size, (pixel) => {
    const seen = matched.map(({ plane, step }) => {
      const [x, y] = project(step!, pixel % size.width, Math.floor(pixel / size.width)), far = 2 * THIN + 1;
      const around = [[far, 0], [-far, 0], [0, far], [0, -far]].map(([u, v]) => sampleAt(plane, x + u, y + v) || 0);
      return sampleAt(plane, x, y) - quantile(around, 0.5);
    }).filter((light) => !Number.isNaN(light));
    if (seen.length === 0 || Math.min(...seen) < noise) return;
    pixels.push(pixel);
    lights.push(Math.min(...seen));
  });
  return { starPixels: Int32Array.from(pixels), starlight: Float32Array.from(lights) };
}

/** The bands of a frame. `least` is the noise that the steps of its samples make. */
export function findBands(own: Plane, neighbours: readonly Neighbour[], least: number): Band[] {
  if (neighbours.length === 0 || Math.min(own.width, own.height) < 3 * CELL) return [];
  const stars = neighbours.flatMap(({ stars, step }) => {
    const back = step && invert(step);
    return !back ? [] : stars.map((star) => {
      const [x, y] = project(back, star.x, star.y);
      return { ...star, x, y };
    });
  });
  const { mask, noise } = newLight(own, neighbours.map(({ plane }) => plane), stars, least);
  const isStars = starTest(mask, own), bands: Band[] = [];
  for (const found of findLines(mask, own)) {
    const half = halfWidthOf(found, mask, own);
    if (half === undefined || isStars(found)) continue;
    const segment = lengthened(found, own);
    bands.push({ ...segment, half, ...starsIn(segment, half, own, neighbours, noise) });
  }
  return bands;
}
