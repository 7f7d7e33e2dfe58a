import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

export { SUMS } from "./layout.ts";

/** Superpixels against their neighbours and other frames; `plain.ts` defines each. */
export const linkKernels: typeof plain = pairKernels(plain, BUILT, {
  linkBorders: [4, 5],
  linkAlongFlow: [8, 10, 11],
  takeStrongest: [1, 5, 6],
  sumAgainst: [6],
});
