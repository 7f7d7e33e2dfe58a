import { cutOff } from "../../core/bytes.ts";
import type { Bitmap } from "./header.ts";

const END_OF_ROW = 0, END = 1, JUMP = 2;

/** The indices of an RLE4 or RLE8 bitmap, a byte each, in the order of its rows. Pixels that it skips get index 0. */
export function decodeRuns(packed: Uint8Array, { width, height, bits }: Bitmap): Uint8Array {
  const indices = new Uint8Array(width * height);
  let x = 0, y = 0;
  const put = (byte: number, i: number): void => {
    if (x < width) indices[y * width + x] = bits === 8 ? byte : i % 2 ? byte & 15 : byte >> 4;
    x++;
  };
  for (let at = 0; y < height - 1 || (y < height && x < width);) {
    if (at + 2 > packed.length) throw cutOff();
    const count = packed[at++], value = packed[at++];
    if (count > 0) { for (let i = 0; i < count; i++) put(value, i); }
    else if (value === END) break;
    else if (value === END_OF_ROW) [x, y] = [0, y + 1];
    else {
      const length = value === JUMP ? 2 : Math.ceil(value * bits / 8);
      if (at + length > packed.length) throw cutOff();
      if (value === JUMP) [x, y] = [x + packed[at], y + packed[at + 1]];
      else for (let i = 0; i < value; i++) put(packed[at + (i * bits >> 3)], i);
      at += length + length % 2;
    }
  }
  return indices;
}
