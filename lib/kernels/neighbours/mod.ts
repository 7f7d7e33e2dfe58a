import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Sharpening, morphology, the smallest median and despeckling; `plain.ts` defines each. */
export const neighbourKernels: typeof plain = pairKernels(plain, BUILT, {
  sharpenRow: [4],
  extremeRow: [5],
  nudgeRow: [6],
  medianOfNine: [3],
});
