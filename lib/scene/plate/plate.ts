// The scene with nobody in it.
import type { Frame } from "../../core/frame.ts";
import { SharedBuffer } from "../../core/shared_memory.ts";
import type { Run } from "../../engine/run.ts";
import { runMode } from "../../engine/run_mode.ts";
import { Arena } from "../../kernels/arena.ts";
import { CELL, cellsOf, type Sketch } from "../sketch.ts";
import type { Survey } from "../survey.ts";
import { calmBackground } from "./calm.ts";
import { removeGhosts } from "./ghosts.ts";
import { addSlice, mergeFrames, storeMeans } from "./merge.ts";
import { chooseFrames } from "./montage.ts";
import { type Share, weighFrames } from "./weights.ts";

/** What the plate is made of. */
export interface PlatePlan {
  readonly shares: readonly Share[];
  /** For each cell, which of the survey's sketches it mainly shows. */
  readonly labels: Uint16Array;
}

/** Decides from the sketches which frames make up the plate where. */
export function planPlate(survey: Survey): PlatePlan {
  const { sketches, grid } = survey, guess = calmBackground(sketches, grid);
  removeGhosts(guess.sketch, sketches, grid);
  const montage = chooseFrames(sketches, guess.sketch, grid);
  return { shares: weighFrames(survey, guess, montage), labels: montage.labels };
}

/** The plate as a sketch, in shared memory. */
export function sketchPlate({ sketches, grid }: Survey, { shares }: PlatePlan): Sketch {
  using arena = new Arena();
  const pixels = grid.width * grid.height, format = { channels: 4, type: "u8" } as const;
  const weighting = { cells: cellsOf(grid), side: CELL, weights: shares.map(({ weights }) => weights) };
  const sums = arena.take(Float32Array, pixels * 4).fill(0), data = arena.take(Uint8Array, pixels * 4);
  const line = arena.take(Float32Array, weighting.cells.width + 3);
  shares.forEach(({ index }, first) => {
    data.set(sketches[index]);
    addSlice({ ...grid, ...format, start: 0, pixels, first, count: 1, stride: 0, data }, weighting, line, sums);
  });
  const plate = new Uint8Array(new SharedBuffer(pixels * 4));
  storeMeans(sums, plate, format);
  return plate;
}

/** The plate at full size. */
export async function renderPlate(run: Run, survey: Survey, { shares }: PlatePlan): Promise<Frame> {
  const { clip, positions, grid, reduction } = survey;
  const weighting = { cells: cellsOf(grid), side: CELL * reduction, weights: shares.map(({ weights }) => weights) };
  const frames = clip.pick(shares.map(({ index }) => positions[index]));
  return (await runMode(run, mergeFrames, frames, { options: { weighting } })).picture;
}
