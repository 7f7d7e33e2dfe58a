import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** PNG's filters and TIFF's predictor; `plain.ts` defines each. */
export const rowKernels: typeof plain = pairKernels(plain, BUILT, {
  unfilterRow: [5],
  filterRow: [5],
  accumulateWords: [3],
  swapPairs: [0],
});
