import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { yuvToRgb } from "./plain.ts";

const plain = { yuvToRgb };

/** The hot loop of video colour; `plain.ts` defines it. */
export const yuvKernels: typeof plain = pairKernels(plain, BUILT, { yuvToRgb: [8] });
