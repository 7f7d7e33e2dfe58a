// Finds frames that headlights, a torch or the dawn have lit.
import { quantile } from "../vision/statistics.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames } from "../engine/map.ts";
import { decodingSmaller } from "../engine/reduced_decoding.ts";
import type { Run } from "../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { levelsOf } from "./levels.ts";

/** Frames are compared in a grid of so many cells a side, since a lamp may light only the ground. */
const CELLS = 8;
/** So many cells, a tenth, must be brighter together. The moon crossing one of them is no glare. */
const LIT_CELLS = 6;
/** Added to every level, so that a step from 1 to 2 in a black corner does not count as twice as bright. */
const FLOOR = 8;

/** The mean brightness of each cell of a frame. */
export const measureCells: Task<FrameJob<undefined>, number[]> = defineTask({
  name: "measure-cells",
  home: "marey:sky",
  run({ frame }): number[] {
    const { width, height } = frame, levels = levelsOf(frame);
    return Array.from({ length: CELLS * CELLS }, (_, cell) => {
      const span = (index: number, size: number): number[] =>
        [Math.floor, Math.ceil].map((round, end) => round((index + end) * size / CELLS));
      const [left, right] = span(cell % CELLS, width), [top, bottom] = span(Math.floor(cell / CELLS), height);
      let sum = 0;
      for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) sum += levels[y * width + x] || 0;
      return FLOOR + sum / (right - left) / (bottom - top);
    });
  },
});

/**
 * How many times brighter each frame is than the rest, in the tenth of it where that is most. The rest is each cell's
 * lower quartile through time, so that it still stands for the night when the dawn fills half of the frames.
 */
export async function measureGlare(run: Run, clip: Clip): Promise<number[]> {
  const coarse = clip.mapPlans((plan) => decodingSmaller(plan, { width: 8 * CELLS, height: 8 * CELLS }));
  const frames = await Array.fromAsync(mapFrames(run, coarse, measureCells, undefined));
  const usual = frames[0]?.map((_, cell) => quantile(frames.map((own) => own[cell]), 0.25));
  return frames.map((own) => own.map((level, cell) => level / usual[cell]).sort((a, b) => b - a)[LIT_CELLS - 1]);
}
