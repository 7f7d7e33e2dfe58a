import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { convert } from "./plain.ts";

const plain = { convertBytes: convert, convertWords: convert };

/** The hot loop of colour conversion and tone mapping, for 8 and for 16 bits; `plain.ts` defines it. */
export const colourKernels: typeof plain = pairKernels(plain, BUILT, { convertBytes: [0], convertWords: [0] });
