import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Resizing and convolution; `plain.ts` defines each. */
export const resampleKernels: typeof plain = pairKernels(plain, BUILT, {
  weighBytes: [8],
  weighFloats: [7],
  resampleRow: [6],
  toFloats: [3],
  fromFloats: [3],
  premultiply: [0],
  unpremultiply: [0],
});
