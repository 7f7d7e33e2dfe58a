// From files and bytes to plans.
import { hasByteOrder, TAG, TagReader } from "../../codecs/exif/directory.ts";
import { memorySource, readExactly, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, Codec } from "../../core/codec.ts";
import { hdrSpaceOf } from "../../core/colour_space.ts";
import { guarded, pluginFault } from "../../core/definition.ts";
import { blame, FormatError, UnsupportedError } from "../../core/errors.ts";
import { SharedBuffer } from "../../core/shared_memory.ts";
import { convertColoursOperator } from "../../engine/colours.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import { cameraRaw, type OutsideFormat } from "../../host/delegates/formats.ts";
import { fileSource } from "../../host/files.ts";
import { codecForReading, formatSuffix } from "../formats.ts";
import { contextOf, type Place, type Reading } from "./reading.ts";

/** The bytes that a codec is shown to recognise a file. */
export const HEAD = 512;

/** Whether a file begins like a gzip file. */
export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 8;
}

function sourceAt(place: Place): ByteSource {
  return place.kind === "file" ? fileSource(place.path, place.size) : memorySource(place.bytes);
}

/** A raw file under any name gives itself away as a DNG, or by a camera's thumbnail with the picture behind it. */
function isCameraRaw(source: ByteSource, head: Uint8Array, name: string): boolean {
  if (cameraRaw.matches!(head)) return true;
  if (!hasByteOrder(head)) return false;
  if (cameraRaw.suffixes.includes(formatSuffix(name))) return true;
  if (head[2] + head[3] !== 42) return false;
  const tags = new TagReader(source), first = tags.directory(), has = (tag: number): boolean => first.entries.has(tag);
  return has(TAG.dngVersion) || (has(TAG.make) && has(TAG.subImages) && tags.number(first, TAG.subfileType) === 1);
}

async function plansOfCodec(reading: Reading, codec: Codec, place: Place, name: string): Promise<FramePlan[]> {
  const pictures = await guarded(codec, () => codec.probe!(sourceAt(place), contextOf(reading, name)));
  if (!Array.isArray(pictures) || !pictures.every((picture) => picture?.header)) {
    throw pluginFault(codec, "returned no list of { header } from probe()");
  }
  if (pictures.length === 0) throw new FormatError("it holds no picture");
  return pictures.map(({ header, streams, locator }, index) => {
    const labels = { name, format: codec.name, ...pictures.length > 1 && { index: header.meta.index ?? index } };
    const source = { ...place, codec, locator, settings: reading.settings };
    const plan = { source, labels, steps: [], streams, header: { ...header, meta: { ...header.meta, ...labels } } };
    return hdrSpaceOf(header.meta) ? withStep(plan, convertColoursOperator, {}) : plan;
  });
}

/** A single picture stays in its file, so that a long sequence of them takes no memory. */
async function framesOfGzip(reading: Reading, place: Place, name: string, format?: string): Promise<Frames> {
  const [{ gunzip }, { gzipCodec }] = await Promise.all([
    import("../../host/gzip.ts"),
    import("../../host/delegates/mod.ts"),
  ]);
  const source = sourceAt(place), bytes = gunzip(readExactly(source, 0, source.size));
  if (isGzip(bytes)) throw new FormatError("it is packed more than once; unpack it with gunzip first");
  const frames = await framesOfBytes(reading, bytes, name, format);
  const [plan, another] = frames instanceof Clip ? frames.items : [];
  if (!plan || another || plan.source.kind !== "bytes") return frames;
  const { codec, locator, settings } = plan.source;
  return new Clip([{
    ...plan,
    streams: false,
    source: { ...place, codec: gzipCodec, locator: { codec, locator }, settings },
  }]);
}

/** The frames of a file: a clip, unless it is a video that is to be streamed, or lies in memory. */
export async function framesAt(reading: Reading, place: Place, name: string, format?: string): Promise<Frames> {
  const outside = () => import("./outside.ts");
  try {
    const source = sourceAt(place), head = readUpTo(source, 0, HEAD);
    if (isGzip(head)) return await framesOfGzip(reading, place, name, format);
    const codec: OutsideFormat = !format && isCameraRaw(source, head, name)
      ? cameraRaw
      : codecForReading(reading.codecs, head, name, format);
    if (!codec.probe) return await (await outside()).framesOutside(reading, codec, place, name);
    try {
      return new Clip(await plansOfCodec(reading, codec, place, name));
    } catch (error) {
      if (!(error instanceof UnsupportedError)) throw error;
      return await (await outside()).framesUnsupported(reading, codec, place, name, error);
    }
  } catch (error) {
    throw blame(error, name);
  }
}

/** The frames of a file on disk. */
export async function framesOfFile(reading: Reading, path: string, format?: string): Promise<Frames> {
  return await framesAt(reading, { kind: "file", path, size: fileSource(path).size }, path, format);
}

/** The frames of a file's bytes, which are copied once into shared memory. */
export function framesOfBytes(reading: Reading, given: Uint8Array, name: string, format?: string): Promise<Frames> {
  const bytes = new Uint8Array(new SharedBuffer(given.length));
  bytes.set(given);
  return framesAt(reading, { kind: "bytes", bytes }, name, format);
}
