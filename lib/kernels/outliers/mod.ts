import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Statistics through time; `plain.ts` defines each. */
export const outlierKernels: typeof plain = pairKernels(plain, BUILT, {
  quantile: [9],
  findOutliers: [10, 11, 12],
  findHighest: [7, 8],
  copyWinners: [6],
  sumFrames: [5],
});
