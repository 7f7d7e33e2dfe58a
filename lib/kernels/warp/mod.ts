import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { averageEllipses, coverRow, locateRow, projectRow, sampleByTable, sampleBytes, sampleFloats } from "./plain.ts";

export { ELLIPSE_SIZE, PHASES, RADIAL_STEPS, TABLE_PHASES } from "./plain.ts";

const plain = { projectRow, locateRow, sampleBytes, sampleByTable, sampleFloats, coverRow, averageEllipses };

/** Sampling at any positions; `plain.ts` defines each. */
export const warpKernels: typeof plain = pairKernels(plain, BUILT, {
  projectRow: [7, 8],
  locateRow: [4],
  sampleBytes: [10],
  sampleByTable: [7],
  sampleFloats: [9],
  coverRow: [7],
  averageEllipses: [13],
});
