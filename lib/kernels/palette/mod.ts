import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import * as plain from "./plain.ts";

/** Nearest colours and dithering; `plain.ts` defines each. */
export const paletteKernels: typeof plain = pairKernels(plain, BUILT, { nearestEntries: [4], mapRow: [6, 9, 10] });
