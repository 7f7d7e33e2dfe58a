// Writes the strips of all pages first and their directories last, so that the size can decide on BigTIFF.
import { concatBytes } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import { colourChannels, type Frame, hasAlpha } from "../../core/frame.ts";
import { wantsInks } from "../../core/inks.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { separate } from "../common/inks.ts";
import { encodeLzw } from "../common/lzw.ts";
import { type NumberFormat, numberFormatFor, writeNumbers } from "../common/numbers.ts";
import { type PartEncoder, partEncoder, withPatching } from "../common/parts.ts";
import { samplesOfDepth, storedBytes } from "../common/samples.ts";
import { type Flavour, LONG, RATIONAL, SHORT, TAG } from "./directory.ts";
import { metadataFields } from "./metadata.ts";
import { encodePackBits } from "./packbits.ts";
import { differencesOf, floatDifferencesOf } from "./predictor.ts";
import { directoryBytes, type Field, offsetType, valueBytes } from "./write_directory.ts";

/** A page: its strips back to back, their lengths, and all tags but those that locate them. */
interface Page {
  readonly data: Uint8Array;
  readonly lengths: readonly number[];
  readonly fields: readonly Field[];
}

/** The number of each method. */
const METHODS = { none: 1, lzw: 5, jpeg: 7, zip: 8, deflate: 8, rle: 32773, packbits: 32773 } as const;
const STRIP_BYTES = 256 << 10, HEAD_BYTES = 16;

function shorts(tag: number, ...numbers: number[]): Field {
  return { tag, type: SHORT, numbers };
}

function methodOf({ compression = "none" }: WriteSettings): number {
  if (Object.hasOwn(METHODS, compression)) return METHODS[compression as keyof typeof METHODS];
  throw new UsageError(`expected none, lzw, zip, rle or jpeg as the compression of a TIFF, got "${compression}"`);
}

function isLittle({ endian, defines }: WriteSettings): boolean {
  return endian !== "big" && defines?.["tiff:endian"]?.toLowerCase() !== "msb";
}

function predictorFor({ bits, kind }: NumberFormat, method: number, { defines }: WriteSettings): number {
  if ((method !== METHODS.lzw && method !== METHODS.zip) || defines?.["tiff:predictor"] === "1") return 1;
  return kind === "float" ? 3 : bits % 8 === 0 ? 2 : 1;
}

function predicted(frame: Frame, format: NumberFormat, predictor: number): Uint8Array {
  const { channels } = frame, length = frame.width * channels, size = format.bits / 8;
  if (predictor === 1) return writeNumbers(frame, format);
  if (predictor === 2) {
    return storedBytes(differencesOf(samplesOfDepth(frame, format.bits), length, channels), format.endian);
  }
  return floatDifferencesOf(writeNumbers(frame, { ...format, endian: "big" }), length * size, size, channels);
}

async function losslessStrips(
  bytes: Uint8Array,
  height: number,
  rows: number,
  method: number,
  quality?: number,
): Promise<Uint8Array[]> {
  const rowBytes = bytes.length / height, size = rows * rowBytes;
  const strips = Array.from({ length: Math.ceil(height / rows) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
  if (method === METHODS.none) return strips;
  if (method === METHODS.rle) return strips.map((strip) => encodePackBits(strip, rowBytes));
  if (method === METHODS.lzw) return strips.map((strip) => encodeLzw(strip, { rootBits: 8, tiffOrder: true }));
  const { deflaterFor, levelOf } = await import("../common/deflate.ts");
  return strips.map(deflaterFor(bytes, levelOf(quality)));
}

function shapeFields(
  frame: Frame,
  { bits, kind, endian }: NumberFormat,
  method: number,
  rows: number,
  inks = false,
): Field[] {
  const each = (value: number): number[] => new Array(frame.channels).fill(value);
  return [
    { tag: TAG.width, type: LONG, numbers: [frame.width] },
    { tag: TAG.height, type: LONG, numbers: [frame.height] },
    { tag: TAG.rowsPerStrip, type: LONG, numbers: [rows] },
    shorts(TAG.bits, ...each(bits)),
    shorts(TAG.compression, method),
    shorts(TAG.photometric, inks ? 5 : frame.channels < 3 ? 1 : method === METHODS.jpeg ? 6 : 2),
    shorts(TAG.samples, frame.channels),
    shorts(TAG.planar, 1),
    ...hasAlpha(frame) && !inks ? [shorts(TAG.extraSamples, 2)] : [],
    ...kind === "float" ? [shorts(TAG.sampleFormat, ...each(3))] : [],
    ...metadataFields(frame, endian === "little"),
  ];
}

/** One strip that is a whole JPEG, which has no alpha. */
async function jpegPage(given: Frame, settings: WriteSettings, format: NumberFormat): Promise<Page> {
  const { encode, samplingOf } = await import("../jpeg/encode.ts");
  const frame = convertFrame(given, { channels: colourChannels(given), type: "u8" });
  const data = await encode({ ...frame, meta: {} }, { ...settings, interlace: false });
  const fields = shapeFields(frame, { ...format, bits: 8, kind: "unsigned" }, METHODS.jpeg, frame.height);
  if (frame.channels === 3) {
    fields.push(shorts(TAG.subsampling, ...samplingOf(settings)));
    fields.push({ tag: TAG.blackAndWhite, type: RATIONAL, numbers: [0, 255, 128, 255, 128, 255] });
  }
  return { data, lengths: [data.length], fields };
}

async function encodePage(given: Frame, settings: WriteSettings): Promise<Page> {
  const method = methodOf(settings), inks = wantsInks(given) && method !== METHODS.jpeg;
  const frame = inks ? await separate(given) : given;
  const wanted = numberFormatFor(frame, settings, isLittle(settings) ? "little" : "big");
  // Programs disagree on what one bit of grey beside one of alpha means.
  const format = wanted.bits === 1 && frame.channels === 2 ? { ...wanted, bits: 8 } : wanted;
  if (method === METHODS.jpeg) return await jpegPage(frame, settings, format);
  const predictor = predictorFor(format, method, settings), bytes = predicted(frame, format, predictor);
  const asked = Math.floor(Number(settings.defines?.["tiff:rows-per-strip"]));
  const rows = Math.min(frame.height, asked > 0 ? asked : Math.ceil(STRIP_BYTES * frame.height / bytes.length));
  const strips = await losslessStrips(bytes, frame.height, rows, method, settings.quality);
  return {
    data: method === METHODS.none ? bytes : concatBytes(strips),
    lengths: strips.map((strip) => strip.length),
    fields: [
      ...shapeFields(frame, format, method, rows, inks),
      ...predictor > 1 ? [shorts(TAG.predictor, predictor)] : [],
    ],
  };
}

/** A page whose strips have been written. */
type PlacedPage = Omit<Page, "data"> & { readonly offsets: readonly number[] };

function directoriesOf(pages: readonly PlacedPage[], flavour: Flavour, offset: number): Uint8Array {
  const type = offsetType(flavour), numbered = pages.length > 1 && pages.length <= 0xffff;
  return concatBytes(pages.map(({ fields, offsets, lengths }, index) => {
    const all = [
      ...fields,
      { tag: TAG.stripOffsets, type, numbers: offsets },
      { tag: TAG.stripBytes, type, numbers: lengths },
      ...numbered
        ? [{ tag: TAG.subfileType, type: LONG, numbers: [2] }, shorts(TAG.pageNumber, index, pages.length)]
        : [],
    ];
    const bytes = directoryBytes(all, flavour, offset, index + 1 < pages.length);
    offset += bytes.length;
    return bytes;
  }));
}

function headOf(flavour: Flavour, first: number): Uint8Array {
  const { little, offsetBytes } = flavour, order = little ? 0x4949 : 0x4d4d;
  const marks = offsetBytes === 8 ? [order, 43, 8, 0] : [order, 42];
  return concatBytes([valueBytes(SHORT, marks, little), valueBytes(offsetType(flavour), [first], little)]);
}

/** Writes pages: as BigTIFF if `big`, or if they need it. */
export function encoderOf(big: boolean): PartEncoder {
  return partEncoder(encodePage, (parts, output: ByteSink, settings) =>
    withPatching(output, async (sink) => {
      const pages: PlacedPage[] = [], little = isLittle(settings);
      let size = HEAD_BYTES;
      await sink.write(new Uint8Array(HEAD_BYTES));
      for await (const { data, ...page } of parts) {
        pages.push({ ...page, offsets: page.lengths.map((length) => (size += length) - length) });
        await sink.write(data);
        await sink.write(new Uint8Array(size % 2));
        size += size % 2;
      }
      const small = !big && directoriesOf(pages, { little, offsetBytes: 4 }, size);
      const flavour = { little, offsetBytes: small && size + small.length < 2 ** 32 ? 4 : 8 } as const;
      await sink.write(small && flavour.offsetBytes === 4 ? small : directoriesOf(pages, flavour, size));
      sink.patch(0, headOf(flavour, size));
    }));
}
