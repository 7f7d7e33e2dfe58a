import { createFrame, type Frame } from "../../core/frame.ts";
import { gatherPixels } from "../geometry/canvas.ts";

/** The number of the first pixel of each different colour, in the order in which they appear. */
function firstOfEach({ data, channels, width, height }: Frame): Int32Array {
  const samples = data instanceof Float32Array ? new Int32Array(data.buffer, data.byteOffset, data.length) : data;
  const pixels = width * height, most = Math.min(pixels, 256 ** (data.BYTES_PER_ELEMENT * channels));
  const bits = Math.ceil(Math.log2(most * 1.5)), slots = new Int32Array(2 ** bits), found = new Int32Array(most);
  const same = (a: number, b: number): boolean => {
    for (let c = 0; c < channels; c++) if (samples[a * channels + c] !== samples[b * channels + c]) return false;
    return true;
  };
  let count = 0;
  for (let pixel = 0; pixel < pixels; pixel++) {
    let hash = 0;
    for (let c = 0; c < channels; c++) hash = Math.imul(hash ^ hash >>> 15 ^ samples[pixel * channels + c], 0x9e3779b1);
    let slot = hash >>> (32 - bits);
    while (slots[slot] > 0 && !same(slots[slot] - 1, pixel)) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] === 0) slots[slot] = (found[count++] = pixel) + 1;
  }
  return found.subarray(0, count);
}

/** How many different colours a frame has. */
export function countColours(frame: Frame): number {
  return firstOfEach(frame).length;
}

/** A row with one pixel of each of a frame's colours, in the order in which they appear. */
export function distinctColours(frame: Frame): Frame {
  const pixels = firstOfEach(frame), { page: _page, ...meta } = frame.meta;
  return gatherPixels(
    createFrame({ ...frame, width: pixels.length, height: 1 }, meta),
    frame,
    pixels,
    Int32Array.of(0),
  );
}
