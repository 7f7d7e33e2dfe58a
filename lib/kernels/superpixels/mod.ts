import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

export { FIELDS, WINDOW } from "./layout.ts";

/** The steps of SLIC; `plain.ts` defines each. */
export const superpixelKernels: typeof plain = pairKernels(plain, BUILT, {
  toOpponent: [2],
  assignPixels: [6, 7],
  sumClusters: [5],
});
