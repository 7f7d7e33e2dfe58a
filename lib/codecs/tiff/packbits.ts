// PackBits: a byte below 128 announces one more than so many plain bytes; one above, 257 minus so many equal ones.
import type { Arena } from "../../kernels/arena.ts";
import { compressionKernels } from "../../kernels/compression/mod.ts";
import { WindowedDecoder } from "../common/stream.ts";

const OUTPUT_LIMIT = 32 << 10, LONGEST = 128;

/** Decodes PackBits. */
export class PackBitsDecoder extends WindowedDecoder {
  constructor(arena: Arena) {
    super(arena, OUTPUT_LIMIT + LONGEST);
  }

  protected decode(): void {
    this.topUp(LONGEST + 1);
    compressionKernels.decodePackBits(this.input, this.inputLength, this.state, this.output, OUTPUT_LIMIT);
    this.finished = this.inputEnded && this.state[1] < OUTPUT_LIMIT;
  }
}

/** Compresses rows. No packet reaches across two. */
export function encodePackBits(bytes: Uint8Array, rowBytes: number): Uint8Array {
  const out = new Uint8Array(bytes.length + (Math.ceil(rowBytes / LONGEST) + 1) * (bytes.length / rowBytes));
  const runsFrom = (at: number): boolean => bytes[at] === bytes[at + 1] && bytes[at] === bytes[at + 2];
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    const start = at, rowEnd = at - at % rowBytes + rowBytes, end = Math.min(rowEnd, at + LONGEST);
    if (at + 2 < rowEnd && runsFrom(at)) {
      while (at < end && bytes[at] === bytes[start]) at++;
      out[length++] = 257 - (at - start);
      out[length++] = bytes[start];
      continue;
    }
    const head = length++;
    do out[length++] = bytes[at++]; while (at < end && !(at + 2 < rowEnd && runsFrom(at)));
    out[head] = at - start - 1;
  }
  return out.slice(0, length);
}
