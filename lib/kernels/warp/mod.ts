import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { averageEllipses, coverRow, locateRow, projectRow, sampleBytes, sampleFloats } from "./plain.ts";

export { ELLIPSE_SIZE, PHASES, RADIAL_STEPS } from "./plain.ts";

const plain = { projectRow, locateRow, sampleBytes, sampleFloats, coverRow, averageEllipses };

/** Sampling at any positions; `plain.ts` defines each. */
export const warpKernels: typeof plain = pairKernels(plain, BUILT, {
  projectRow: [7, 8],
  locateRow: [4],
  sampleBytes: [10],
  sampleFloats: [9],
  coverRow: [7],
  averageEllipses: [13],
});
