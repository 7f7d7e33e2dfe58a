import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Grey planes and masks; `plain.ts` defines each. */
export const planeKernels: typeof plain = pairKernels(plain, BUILT, {
  mixChannels: [7],
  sumCells: [10],
  chamferDistance: [3],
  greatestAround: [3],
});
