import { cutOff, readExactly, viewOf } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { bytesOf, frameBytes, type Header, type Samples } from "../../core/frame.ts";
import { checkFrameCount, checkSize } from "../../core/limits.ts";
import { stretchSamples, swapRedAndBlue, swapWords } from "../common/samples.ts";
import { fillFrom } from "../common/stream.ts";
import { BGR, HEADER_BYTES, parseHeader, PATTERNS, RGB, type SerHeader, timeAt } from "./header.ts";
import { surveyWords } from "./words.ts";

/** All that is needed to read a frame, so that opening one reads no header. */
interface Locator {
  readonly header: Header;
  readonly offset: number;
  readonly bigEndian: boolean;
  readonly bgr: boolean;
}

/** The bytes of a sample: as the depth says, unless only the other choice fits the file's size exactly. */
function sampleBytesOf({ bits, count }: SerHeader, samples: number, room: number): number {
  const stated = bits > 8 ? 2 : 1,
    fits = (size: number): boolean => [0, 8].some((time) => count * (samples * size + time) === room);
  return !fits(stated) && fits(3 - stated) ? 3 - stated : stated;
}

function wholeFrames(stated: number, size: number, room: number, { warn, limits }: ReadContext): number {
  const present = Math.floor(room / size), count = stated > 0 ? Math.min(stated, present) : present;
  if (count === 0) throw cutOff();
  checkFrameCount(count, limits);
  if (count !== stated) warn(`its header says ${stated} frames, but it holds ${count} whole ones, which are used`);
  return count;
}

/** Lists the whole frames. */
export function probe(source: ByteSource, context: ReadContext): Picture[] {
  const ser = parseHeader(readExactly(source, 0, HEADER_BYTES)), { width, height, colour, properties } = ser;
  checkSize(width, height, context.limits);
  const channels = colour >= RGB ? 3 : 1, room = source.size - HEADER_BYTES, bayer = PATTERNS[colour - 8];
  const wide = sampleBytesOf(ser, width * height * channels, room) === 2;
  const shape = { width, height, channels, type: wide ? "u16" : "u8" } as const, size = frameBytes(shape);
  const count = wholeFrames(ser.count, size, room, context), end = HEADER_BYTES + count * size;
  if (colour >= 16 && colour < RGB) context.warn("its cyan, magenta and yellow mosaic is read as grey");
  const frames = { offset: HEADER_BYTES, frameBytes: size, count, step: colour > 0 && colour < RGB ? 2 : channels };
  const words = wide ? surveyWords(source, frames, context.endian) : undefined;
  const shallow = words && ser.bits > 8 && ser.bits < 16 && words.greatest < 2 ** ser.bits;
  const shared = { ...bayer && { bayer }, ...properties && { properties }, ...shallow && { depth: ser.bits } };
  const timed = count === ser.count && end + 8 * count <= source.size;
  const times = timed ? viewOf(readExactly(source, end, 8 * count)) : undefined, start = times && timeAt(times, 0);
  return Array.from({ length: count }, (_, index) => {
    const own = times && timeAt(times, 8 * index), taken = own ?? ser.taken;
    const meta = { ...shared, ...taken && { taken }, ...own && start && { time: (own - start) / 1000 } };
    const header = { ...shape, meta }, offset = HEADER_BYTES + index * size;
    const locator: Locator = { header, offset, bigEndian: words?.endian === "big", bgr: colour === BGR };
    return { header, streams: true, locator };
  });
}

/** Starts on a frame; by default the first. */
export function open(source: ByteSource, locator: unknown, context: ReadContext): RowReader {
  const { header, offset: start, bigEndian, bgr } = (locator ?? probe(source, context)[0].locator) as Locator;
  const { depth } = header.meta;
  let offset = start;
  return {
    header,
    read(into: Samples): void {
      fillFrom(source, offset, bytesOf(into));
      offset += into.byteLength;
      if (bigEndian) swapWords(bytesOf(into), 2);
      if (depth && into.some((sample) => sample >> depth)) {
        context.warn(`samples of more than its ${depth} bits are clipped`);
      }
      if (depth) stretchSamples(into, depth);
      if (bgr) swapRedAndBlue(into, 3);
    },
  };
}
