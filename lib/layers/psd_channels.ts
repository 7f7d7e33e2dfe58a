// The channels of a layer, compressed here and not by the package. That would deflate 16-bit samples as differences,
// which Krita 5.1 reads as garbage; run-length coding is read by all, and is quicker.
import { encodePackBits } from "../codecs/tiff/packbits.ts";
import { concatBytes, viewOf } from "../core/bytes.ts";
import { colourChannels, type Frame, hasAlpha } from "../core/frame.ts";
import { CHANNEL, COMPRESSION, type PsdChannel } from "./ag_psd.ts";

/** The lengths of all rows, then the rows. A channel that the frame does not have is white. */
function packChannel({ width, height, channels, type, data }: Frame, channel: number, large: boolean): Uint8Array {
  const row = new Uint8Array(type === "u8" ? width : 2 * width).fill(255), words = viewOf(row);
  const lengths = new Uint8Array(height * (large ? 4 : 2)), table = viewOf(lengths), pieces: Uint8Array[] = [lengths];
  for (let y = 0, at = channel; y < height; y++) {
    if (channel < channels && type === "u8") { for (let x = 0; x < width; x++, at += channels) row[x] = data[at]; }
    else if (channel < channels) { for (let x = 0; x < width; x++, at += channels) words.setUint16(2 * x, data[at]); }
    const packed = encodePackBits(row, row.length);
    if (large) table.setUint32(4 * y, packed.length);
    else table.setUint16(2 * y, packed.length);
    pieces.push(packed);
  }
  return concatBytes(pieces);
}

/** Both frames have the document's samples. Only a bottom layer may go without transparency: it is the background. */
export function channelsOf(frame: Frame, mask: Frame | undefined, isBottom: boolean, large: boolean): PsdChannel[] {
  const colours = colourChannels(frame);
  const channel = (id: number, from: Frame, at: number): PsdChannel => ({
    id,
    compression: COMPRESSION.runLength,
    data: packChannel(from, at, large),
  });
  return [
    ...isBottom && !mask && !hasAlpha(frame) ? [] : [channel(CHANNEL.transparency, frame, colours)],
    ...Array.from({ length: colours }, (_, at) => channel(at, frame, at)),
    ...mask ? [channel(CHANNEL.mask, mask, 0)] : [],
  ];
}
