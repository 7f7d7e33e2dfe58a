import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

export { MARGIN, PATCH, PATCH_STEP } from "./layout.ts";

/** Optical flow by dense inverse search; `plain.ts` defines each. */
export const flowKernels: typeof plain = pairKernels(plain, BUILT, {
  markSound: [8],
  padLevels: [3],
  searchPatches: [6, 7, 8],
  spreadPatches: [9, 10, 11],
});
