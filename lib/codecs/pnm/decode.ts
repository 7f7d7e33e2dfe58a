import { buffered, cutOff, readExactly, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import { bytesOf, type Header, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { checkFrameCount, checkSize } from "../../core/limits.ts";
import { swapWords } from "../common/samples.ts";
import { isSpace, LONGEST_HEADER, parseHeader, type PnmHeader, rowBytes, startsPnm } from "./header.ts";

function headerAt(source: ByteSource, offset: number): PnmHeader {
  const header = parseHeader(readUpTo(source, offset, 256)) ?? parseHeader(readUpTo(source, offset, LONGEST_HEADER));
  if (!header) throw cutOff();
  return header;
}

function frameHeader({ width, height, channels, maxValue, comment }: PnmHeader): Header {
  const depth = 32 - Math.clz32(maxValue), levels = maxValue < 2 ** depth - 1 && { black: 0, white: maxValue };
  const meta = { depth, ...levels && { levels }, ...comment !== undefined && { properties: { comment } } };
  return { width, height, channels, type: maxValue > 255 ? "u16" : "u8", meta };
}

/** Reads the samples of the plain variants, which are decimal numbers. */
class TextSamples {
  readonly #source: ByteSource;
  readonly #singleDigits: boolean;
  #window: Uint8Array = new Uint8Array(0);
  #windowStart = 0;
  offset: number;

  constructor(source: ByteSource, offset: number, header: PnmHeader) {
    this.#source = source;
    this.#singleDigits = header.variant === 1;
    this.offset = offset;
  }

  #peek(): number {
    if (this.offset >= this.#windowStart + this.#window.length) {
      this.#window = readUpTo(this.#source, this.#windowStart = this.offset, 16384);
    }
    return this.#window[this.offset - this.#windowStart] ?? -1;
  }

  next(): number {
    for (let inComment = false, byte; (byte = this.#peek()) < 0x30 || byte > 0x39 || inComment; this.offset++) {
      if (byte < 0) throw cutOff();
      inComment = byte === 0x23 || (inComment && byte !== 10 && byte !== 13);
      if (!inComment && !isSpace(byte)) throw new FormatError(`expected a number at byte ${this.offset}`);
    }
    let value = 0;
    for (let byte; (byte = this.#peek()) >= 0x30 && byte <= 0x39;) {
      value = Math.min(65535, value * 10 + byte - 0x30);
      this.offset++;
      if (this.#singleDigits) break;
    }
    return value;
  }
}

/** Where the samples that start at an offset end. */
function endOfSamples(source: ByteSource, offset: number, header: PnmHeader): number {
  if (header.variant > 3) return offset + rowBytes(header) * header.height;
  const text = new TextSamples(source, offset, header);
  for (let left = header.width * header.height * header.channels; left > 0; left--) text.next();
  return text.offset;
}

/** Lists the frames, which follow each other. The locator is a frame's offset. */
export function probe(file: ByteSource, { limits }: ReadContext): Picture[] {
  const source = buffered(file, 512), pictures: Picture[] = [];
  let offset = 0;
  do {
    while (isSpace(readUpTo(source, offset, 1)[0])) offset++;
    if (pictures.length > 0 && !startsPnm(readUpTo(source, offset, 3))) break;
    const header = headerAt(source, offset);
    checkSize(header.width, header.height, limits);
    checkFrameCount(pictures.push({ header: frameHeader(header), streams: true, locator: offset }), limits);
    offset = endOfSamples(source, offset + header.length, header);
    if (offset > source.size) throw cutOff();
  } while (offset < source.size);
  return pictures;
}

/** Starts on the frame at an offset. */
export function open(source: ByteSource, locator: unknown): RowReader {
  const start = (locator ?? 0) as number, pnm = headerAt(source, start), header = frameHeader(pnm);
  const { variant, width, maxValue } = pnm, range = SAMPLE_RANGE[header.type], stride = rowBytes(pnm);
  let offset = start + pnm.length;
  const text = new TextSamples(source, offset, pnm);

  function readStored(into: Samples, rows: number): void {
    if (variant <= 3) { for (let i = 0; i < into.length; i++) into[i] = Math.min(maxValue, text.next()); }
    else if (variant === 4) {
      const packed = readExactly(source, offset, stride * rows);
      for (let y = 0; y < rows; y++) {
        for (let x = 0; x < width; x++) into[y * width + x] = packed[y * stride + (x >> 3)] >> (7 - (x & 7)) & 1;
      }
    } else if (source.read(offset, bytesOf(into)) < into.byteLength) throw cutOff();
    else if (maxValue > 255) swapWords(bytesOf(into), 2);
    offset += stride * rows;
  }

  return {
    header,
    read(into: Samples, rows: number): void {
      readStored(into, rows);
      if (variant === 1 || variant === 4) { for (let i = 0; i < into.length; i++) into[i] = into[i] ? 0 : 255; }
      else if (maxValue !== range) {
        for (let i = 0; i < into.length; i++) into[i] = Math.min(range, into[i] * range / maxValue + 0.5);
      }
    },
  };
}
