import { concatBytes, viewOf } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import type { Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { checkSides, swapRedAndBlue } from "../common/samples.ts";
import { COLOUR, GREY, HEADER_BYTES, RUN_LENGTHS, TOP_DOWN } from "./header.ts";

const LONGEST_RUN = 128;

/** No run goes past the end of its row, which some readers need. */
function packRuns(bytes: Uint8Array, width: number, size: number): Uint8Array {
  const pixels = bytes.length / size, packed = new Uint8Array(bytes.length + pixels);
  const equalsNext = (pixel: number): boolean => {
    for (let at = pixel * size, end = at + size; at < end; at++) if (bytes[at] !== bytes[at + size]) return false;
    return true;
  };
  let length = 0;
  for (let start = 0, end; start < pixels; start = end) {
    const limit = Math.min(start + LONGEST_RUN, start - start % width + width);
    const repeats = start + 1 < limit && equalsNext(start);
    for (end = start + 1; end < limit && (repeats ? equalsNext(end - 1) : !equalsNext(end));) end++;
    packed[length++] = (repeats ? 128 : 0) | (end - start - 1);
    for (let at = start * size; at < (repeats ? start + 1 : end) * size;) packed[length++] = bytes[at++];
  }
  return packed.subarray(0, length);
}

/** Makes a TGA with its top row first, compressed if `compression` is `rle`. */
export function encode(frame: Frame, { compression }: WriteSettings): Uint8Array {
  checkSides(frame, 65535, "TGA");
  const channels = frame.channels === 2 ? 4 : frame.channels, packed = compression === "rle";
  const bytes = Uint8Array.from(convertFrame(frame, { channels, type: "u8" }).data);
  if (channels > 1) swapRedAndBlue(bytes, channels);
  const head = new Uint8Array(HEADER_BYTES), id = new Uint8Array(255);
  head[0] = new TextEncoder().encodeInto(frame.meta.properties?.comment ?? "", id).written;
  head[2] = (channels === 1 ? GREY : COLOUR) | (packed ? RUN_LENGTHS : 0);
  viewOf(head).setUint16(12, frame.width, true);
  viewOf(head).setUint16(14, frame.height, true);
  head.set([8 * channels, TOP_DOWN | (channels === 4 ? 8 : 0)], 16);
  return concatBytes([head, id.subarray(0, head[0]), packed ? packRuns(bytes, frame.width, channels) : bytes]);
}
