import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Averages and extremes through time; `plain.ts` defines each. */
export const stackingKernels: typeof plain = pairKernels(plain, BUILT, {
  findRange: [5, 6],
  findDeviations: [7],
  sumNear: [9, 10],
  findExtremes: [9, 10],
});
