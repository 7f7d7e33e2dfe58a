// How much each frame adds to each cell of the plate: the chosen frame always, and any other that agrees with it.
// So noise is averaged away where the scene is still, and nothing is smeared where it is not.
import type { Size } from "../../core/geometry.ts";
import { indices, spread } from "../../core/numbers.ts";
import { localMaximum, smooth } from "../../vision/filters.ts";
import { cellMeans, cellsOf, distances, rampTable, type Sketch } from "../sketch.ts";
import type { Survey } from "../survey.ts";
import type { Guess } from "./calm.ts";
import type { Montage } from "./montage.ts";
import { rangeWithin } from "./tremble.ts";

/** Frames are added only to lower the noise while they hold fewer pixels than this together. */
const PIXEL_BUDGET = 24e6;
const LEAST_FRAMES = 8;
/** How many pixels of the frames the background may be from its place if it only trembles. */
const TREMBLE = 3;
/** A frame that lacks this share of the fine detail would cost more sharpness than it saves noise. */
const MOST_BLUR = 0.25;
/** The weight of a frame that fills in only where no better one covers the canvas. */
const LAST_RESORT = 1e-4;

/** A frame's part in the plate. */
export interface Share {
  /** Which of the survey's sketches it is. */
  readonly index: number;
  /** Its weight at the centre of each cell. */
  readonly weights: Float32Array;
}

/** From 0 to 1: whether a sketch stays within a range of colours in and around each cell. `table` costs a distance. */
function agreement(sketch: Sketch, [low, high]: readonly Sketch[], grid: Size, table: Float32Array): Float32Array {
  const cells = cellsOf(grid), unlike = localMaximum(cellMeans(distances(sketch, low, high), grid, table), cells);
  for (let cell = 0; cell < unlike.length; cell++) unlike[cell] = Math.min(1, 6 * unlike[cell]);
  const shares = smooth(unlike, cells, 1.5);
  for (let cell = 0; cell < shares.length; cell++) {
    shares[cell] = Math.max(0, 1 - Math.max(unlike[cell], 1.5 * shares[cell])) ** 2;
  }
  return shares;
}

/** Where the chosen frame is the guess but for a tremble, moves the weight to the frames that show the place at rest. */
function calmTrembles(
  shares: readonly Share[],
  { sketches, grid, reduction }: Survey,
  guess: Guess,
  { mosaic, noise }: Montage,
): void {
  const range = rangeWithin(guess.sketch, grid, Math.min(1.5, TREMBLE / reduction));
  const lenient = rampTable(3 * noise + 12, 3 * noise + 60), inNoises = lenient.map((_, gap) => gap / (noise + 2));
  const near = smooth(new Float32Array(guess.trembling), cellsOf(grid), 1);
  const trembles = agreement(mosaic, range, grid, lenient).map((share, cell) => share * Math.min(1, 2 * near[cell]));
  for (const { index, weights } of shares) {
    const within = agreement(sketches[index], range, grid, lenient);
    const away = cellMeans(distances(sketches[index], guess.sketch), grid, inNoises);
    for (let cell = 0; cell < weights.length; cell++) {
      const atRest = within[cell] / (1 + away[cell] ** 4);
      weights[cell] = weights[cell] * Math.max(0.002, 1 - 2 * trembles[cell]) + trembles[cell] * atRest;
    }
  }
}

/** The frames that make up the plate, in time order. */
export function weighFrames(survey: Survey, guess: Guess, montage: Montage): Share[] {
  const { sketches, grid, layout: { first }, shape } = survey, { labels, mosaic, costs, blurs, noise } = montage;
  const panorama = shape.width * shape.height / (first.width * first.height);
  const affordable = Math.max(LEAST_FRAMES * panorama, PIXEL_BUDGET / (shape.width * shape.height));
  const sharp = indices(sketches.length).filter((index) => blurs[index] < MOST_BLUR);
  const used = new Set([...labels, ...spread(sharp, Math.round(affordable))]),
    table = rampTable(3 * noise + 3, 6 * noise + 14);
  const shares = [...used].sort((a, b) => a - b).map((index) => {
    const sharpness = Math.max(0, 1 - (blurs[index] / MOST_BLUR) ** 2);
    const weights = agreement(sketches[index], [mosaic, mosaic], grid, table).map((share, cell) => {
      const fallback = shape.channels % 2 === 0 ? LAST_RESORT / (1 + 100 * Math.min(1, costs[index][cell])) : 0;
      return labels[cell] === index ? 1 : Math.max(fallback, sharpness * share);
    });
    return { index, weights };
  });
  if (guess.trembling.includes(1)) calmTrembles(shares, survey, guess, montage);
  return shares;
}
