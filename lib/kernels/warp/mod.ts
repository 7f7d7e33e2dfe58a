import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { coverRow, locateRow, projectRow, sampleBytes, sampleFloats } from "./plain.ts";

export { PHASES } from "./plain.ts";

const plain = { projectRow, locateRow, sampleBytes, sampleFloats, coverRow };

/** Sampling at any positions; `plain.ts` defines each. */
export const warpKernels: typeof plain = pairKernels(plain, BUILT, {
  projectRow: [7, 8],
  locateRow: [4],
  sampleBytes: [10],
  sampleFloats: [9],
  coverRow: [7],
});
