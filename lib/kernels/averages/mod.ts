import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Averages and extremes through time; `plain.ts` defines each. */
export const averageKernels: typeof plain = pairKernels(plain, BUILT, {
  findRange: [5, 6],
  findDeviations: [7],
  sumWeighted: [7, 8],
  averageNear: [10],
  findMiddles: [10, 11],
  followTrails: [7, 9],
});
