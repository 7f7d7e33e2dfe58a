import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Laying pixels over each other, and choosing among them; `plain.ts` defines each. */
export const composeKernels: typeof plain = pairKernels(plain, BUILT, {
  unpackPixels: [5],
  packPixels: [4],
  blendColours: [4],
  mixPixels: [1],
  findMiddlePixels: [7],
});
