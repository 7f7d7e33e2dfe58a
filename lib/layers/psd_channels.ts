// The channels of a layer, packed here and not by the package. That would deflate 16-bit samples as differences,
// which Krita 5.1 reads as garbage, and would seek runs in a photograph's colours, which have none.
import { encodePackBits } from "../codecs/tiff/packbits.ts";
import { concatBytes, viewOf } from "../core/bytes.ts";
import { colourChannels, type Frame, hasAlpha } from "../core/frame.ts";
import { CHANNEL, COMPRESSION, type PsdChannel } from "./ag_psd.ts";

/** So many rows are tried, to see whether run-length coding is worth it. */
const SAMPLE_ROWS = 16, WORTH_IT = 0.9;

/** One channel's samples, big-endian. A channel that the frame does not have is white. */
function planeOf({ width, height, channels, type, data }: Frame, channel: number): Uint8Array {
  const count = width * height, plane = new Uint8Array(type === "u8" ? count : 2 * count), words = viewOf(plane);
  if (channel >= channels) return plane.fill(255);
  if (type === "u8") { for (let p = 0, at = channel; p < count; p++, at += channels) plane[p] = data[at]; }
  else for (let p = 0, at = channel; p < count; p++, at += channels) words.setUint16(2 * p, data[at]);
  return plane;
}

/** Raw; or the lengths of all coded rows, and then those rows. */
function pack(plane: Uint8Array, height: number, large: boolean): Omit<PsdChannel, "id"> {
  const rowBytes = plane.length / height, lengths = new Uint8Array(height * (large ? 4 : 2)), table = viewOf(lengths);
  const codeRow = (y: number): Uint8Array => encodePackBits(plane.subarray(y * rowBytes, (y + 1) * rowBytes), rowBytes);
  const tried = Array.from({ length: SAMPLE_ROWS }, (_, at) => codeRow(Math.floor(at * height / SAMPLE_ROWS)).length);
  if (tried.reduce((sum, length) => sum + length) > WORTH_IT * SAMPLE_ROWS * rowBytes) {
    return { compression: COMPRESSION.raw, data: plane };
  }
  const rows = Array.from({ length: height }, (_, y) => codeRow(y));
  rows.forEach(({ length }, y) => large ? table.setUint32(4 * y, length) : table.setUint16(2 * y, length));
  return { compression: COMPRESSION.runLength, data: concatBytes([lengths, ...rows]) };
}

/** Both frames have the document's samples. Only a bottom layer may go without transparency: it is the background. */
export function channelsOf(frame: Frame, mask: Frame | undefined, isBottom: boolean, large: boolean): PsdChannel[] {
  const colours = colourChannels(frame);
  const channel = (id: number, from: Frame, at: number): PsdChannel => ({
    id,
    ...pack(planeOf(from, at), from.height, large),
  });
  return [
    ...isBottom && !mask && !hasAlpha(frame) ? [] : [channel(CHANNEL.transparency, frame, colours)],
    ...Array.from({ length: colours }, (_, at) => channel(at, frame, at)),
    ...mask ? [channel(CHANNEL.mask, mask, 0)] : [],
  ];
}
