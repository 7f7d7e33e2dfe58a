// How much each frame adds to each cell of the plate: the chosen frame always, and any other that agrees with it.
// So noise is averaged away where the scene is still, and nothing is smeared where it is not.
import { indices, spread } from "../grid.ts";
import { localMaximum, smooth } from "../planes.ts";
import { cellMeans, cellsOf, distances, rampTable } from "../sketch.ts";
import type { Survey } from "../survey.ts";
import type { Montage } from "./montage.ts";

/** Frames are added only to lower the noise while they hold fewer pixels than this together. */
const PIXEL_BUDGET = 24e6;
const LEAST_FRAMES = 8;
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

/** The frames that make up the plate, in time order. */
export function weighFrames(
  { sketches, grid, layout, shape }: Survey,
  { labels, mosaic, costs, blurs, noise }: Montage,
): Share[] {
  const cells = cellsOf(grid), { first } = layout;
  const panorama = shape.width * shape.height / (first.width * first.height);
  const affordable = Math.max(LEAST_FRAMES * panorama, PIXEL_BUDGET / (shape.width * shape.height));
  const sharp = indices(sketches.length).filter((index) => blurs[index] < MOST_BLUR);
  const used = new Set([...labels, ...spread(sharp, Math.round(affordable))]);
  const table = rampTable(3 * noise + 3, 6 * noise + 14);
  return [...used].sort((a, b) => a - b).map((index) => {
    const unlike = localMaximum(cellMeans(distances(sketches[index], mosaic), grid, table), cells);
    for (let cell = 0; cell < unlike.length; cell++) unlike[cell] = Math.min(1, 6 * unlike[cell]);
    const softer = smooth(unlike, cells, 1.5), weights = new Float32Array(unlike.length);
    const sharpness = Math.max(0, 1 - (blurs[index] / MOST_BLUR) ** 2);
    for (let cell = 0; cell < weights.length; cell++) {
      const agreement = sharpness * Math.max(0, 1 - Math.max(unlike[cell], 1.5 * softer[cell])) ** 2;
      const fallback = shape.channels % 2 === 0 ? LAST_RESORT / (1 + 100 * Math.min(1, costs[index][cell])) : 0;
      weights[cell] = labels[cell] === index ? 1 : Math.max(agreement, fallback);
    }
    return { index, weights };
  });
}
