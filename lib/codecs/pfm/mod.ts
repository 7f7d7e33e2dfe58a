// Portable float maps: a header like PPM's, then rows of floats from the bottom.
import { concatBytes, cutOff, latin1Bytes, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader, WriteSettings } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import { colourChannels, type Frame, type Header } from "../../core/frame.ts";
import { checkFrameCount, checkSize } from "../../core/limits.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { readNumbers, writeNumbers } from "../common/numbers.ts";
import { checkRaster, type Raster, rasterRows } from "../common/raster.ts";
import { reverseRows } from "../common/samples.ts";

const LONGEST_HEADER = 1024;
const HEADER = /^\s*P([Ff])\s+(?:#[^\n]*\n\s*)*(\d+)\s+(\d+)\s+([-+.\de]+)\r?\s/i;

function textAt(source: ByteSource, offset: number): string {
  return String.fromCharCode(...readUpTo(source, offset, LONGEST_HEADER));
}

/** The sign of `scale` gives the byte order, and its size multiplies the samples. */
function pictureAt(source: ByteSource, start: number): { header: Header; raster: Raster; scale: number } {
  const text = textAt(source, start), [whole, kind, ...numbers] = HEADER.exec(text) ?? [];
  const [width, height, scale] = numbers.map(Number), channels = kind === "F" ? 3 : 1;
  if (!whole && text.length < 16) throw cutOff();
  if (!whole || !scale) throw new FormatError("expected a PFM header: PF or Pf, the size and a scale");
  const raster = { offset: start + whole.length, stride: 4 * channels * width, bottomUp: true };
  return { header: { width, height, channels, type: "f32", meta: {} }, raster, scale };
}

/** Lists the pictures, which follow each other. The locator is a picture's offset. */
export function probe(source: ByteSource, { limits }: ReadContext): Picture[] {
  const pictures: Picture[] = [];
  for (let offset = 0; offset === 0 || /^\s*P[Ff]\s/.test(textAt(source, offset));) {
    const { header, raster } = pictureAt(source, offset);
    checkSize(header.width, header.height, limits);
    checkRaster(source, raster, header.height);
    checkFrameCount(pictures.push({ header, streams: true, locator: offset }), limits);
    offset = raster.offset + raster.stride * header.height;
  }
  return pictures;
}

/** Starts on the picture at an offset. */
export function open(source: ByteSource, locator: unknown): RowReader {
  const { header, raster, scale } = pictureAt(source, (locator ?? 0) as number), factor = Math.abs(scale);
  return rasterRows(source, raster, header, (stored, row) => {
    readNumbers(stored, { bits: 32, kind: "float", endian: scale < 0 ? "little" : "big" }, row);
    for (let i = 0; factor !== 1 && i < row.length; i++) row[i] *= factor;
  });
}

/** Makes a PFM. Alpha is dropped. */
export function encode(given: Frame, { endian = "little" }: WriteSettings): Uint8Array {
  const frame = convertFrame(given, { channels: colourChannels(given) }), { width, height, channels } = frame;
  const bytes = writeNumbers(frame, { bits: 32, kind: "float", endian });
  reverseRows(bytes, bytes.length / height);
  const header = `P${channels === 3 ? "F" : "f"}\n${width} ${height}\n${endian === "little" ? "-" : ""}1.0\n`;
  return concatBytes([latin1Bytes(header), bytes]);
}
