import { pairKernels } from "../dispatch.ts";
import { BUILT } from "./built.ts";
import { decodeUnits, unstuff } from "./entropy.ts";
import { convertRows, inverseDct, quarterDct, shrinkPlane } from "./pixels.ts";

const plain = { unstuff, decodeUnits, inverseDct, quarterDct, shrinkPlane, convertRows };

/** The hot loops of JPEG decoding; `entropy.ts` and `pixels.ts` define each. */
export const jpegDecodeKernels: typeof plain = pairKernels(plain, BUILT, {
  unstuff: [2, 4],
  decodeUnits: [8, 11],
  inverseDct: [0, 4],
  quarterDct: [0, 4],
  shrinkPlane: [6],
  convertRows: [8],
});
