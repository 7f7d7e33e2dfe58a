import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Masks of ones and zeros; `plain.ts` defines each. */
export const maskKernels: typeof plain = pairKernels(plain, BUILT, {
  bytesAbove: [3],
  invert: [0],
  remove: [0],
  sum: [],
  listRuns: [3],
  paintRuns: [5],
  rowExtents: [3],
});
