import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** The hot loops of plates and cut-outs; `plain.ts` defines each. */
export const sceneKernels: typeof plain = pairKernels(plain, BUILT, {
  colourDistance: [4],
  addWeighted: [7],
  colourRange: [3, 4],
});
