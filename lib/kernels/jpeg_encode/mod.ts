import { DCT_BASIS, pairVectors } from "../dct_tables.ts";
import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { forwardDct, splitColours, tokenise, writeTokens } from "./plain.ts";

const plain = { splitColours, forwardDct, tokenise, writeTokens };

/** The hot loops of JPEG encoding; `plain.ts` defines each. */
export const jpegEncodeKernels: typeof plain = pairKernels(plain, BUILT, {
  splitColours: [3],
  forwardDct: [6],
  tokenise: [5, 7, 8],
  writeTokens: [3, 4],
});

/** The basis as `forwardDct` wants it: for each frequency, samples 0 and 1, then 2 and 3. */
export const FDCT_FACTORS: Int16Array = pairVectors(
  DCT_BASIS[0].flatMap((_, u) => [0, 2].map((x) => [DCT_BASIS[x][u], DCT_BASIS[x + 1][u]] as const)),
);
