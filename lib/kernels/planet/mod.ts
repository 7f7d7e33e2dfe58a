import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Measuring and stacking planetary frames; `plain.ts` defines each. */
export const planetKernels: typeof plain = pairKernels(plain, BUILT, {
  countBright: [4, 5],
  addScaled: [5],
  curvature: [6],
  divideByBlocks: [6],
  addTimesBlocks: [6],
  spreadGrid: [12],
  snapToDrops: [0, 1],
  fadeOutside: [1],
  addWeighted: [8],
});
