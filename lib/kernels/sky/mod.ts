import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Stars and their trails; `plain.ts` defines each. */
export const skyKernels: typeof plain = pairKernels(plain, BUILT, {
  findPeaks: [6],
  followLasting: [5],
});
