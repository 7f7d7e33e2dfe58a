// Whether a file is as long as its own structure says. Outside programs fill in the missing part of some without a word.
import { FormatError } from "../../core/errors.ts";

type EndTest = (bytes: Uint8Array, view: DataView) => boolean;

function textOf(bytes: Uint8Array, from: number, to?: number): string {
  return new TextDecoder("latin1").decode(bytes.subarray(from, to));
}

/** The boxes of ISO media files and JPEG 2000. What trails the last box, as a phone's extras do, is no box. */
const boxesAreWhole: EndTest = (bytes, view) => {
  for (let at = 0, size; at + 8 <= bytes.length; at += size) {
    size = view.getUint32(at) === 1 ? Number(view.getBigUint64(at + 8)) : view.getUint32(at);
    if (size < 8) return true;
    if (at + size > bytes.length) return !/^(mdat|meta|moov|jp2[ch]|jxl[cp])$/.test(textOf(bytes, at + 4, at + 8));
  }
  return true;
};

const EXR_TILED = 0x200, EXR_DEEP_OR_MULTIPART = 0x1800;

/** Every block that the table after the attributes lists lies within the file. */
const exrIsWhole: EndTest = (bytes, view) => {
  const flags = view.getUint32(4, true);
  if (flags & EXR_DEEP_OR_MULTIPART) return true;
  let at = 8;
  while (view.getUint8(at) !== 0) {
    const sizeAt = bytes.indexOf(0, bytes.indexOf(0, at) + 1) + 1;
    if (sizeAt <= at + 1) return false;
    at = sizeAt + 4 + view.getUint32(sizeAt, true);
  }
  const coordinates = flags & EXR_TILED ? 16 : 4;
  for (let entry = at + 1, firstBlock = Infinity; entry < firstBlock; entry += 8) {
    const block = Number(view.getBigUint64(entry, true)), data = block + coordinates + 4;
    if (block <= entry || data + view.getUint32(data - 4, true) > bytes.length) return false;
    firstBlock = Math.min(firstBlock, block);
  }
  return true;
};

/** Walks the run-length coded rows. Flat rows may hold runs of an older kind, so their length proves nothing. */
const radianceIsWhole: EndTest = (bytes, view) => {
  const size = /\n\n[-+][XY] (\d+) [-+][XY] (\d+)\n/.exec(textOf(bytes, 0, 1 << 16));
  if (!size) return true;
  const rows = Number(size[1]), width = Number(size[2]);
  let at = size.index + size[0].length;
  for (let row = 0; row < rows; row++) {
    if (view.getUint16(at) !== 0x0202 || view.getUint16(at + 2) !== width) return row === 0;
    at += 4;
    for (let left = 4 * width; left > 0;) {
      const code = view.getUint8(at), isRun = code > 128;
      left -= isRun ? code - 128 : code;
      at += isRun ? 2 : 1 + code;
    }
  }
  return at <= bytes.length;
};

const SGI_HEADER = 512, VIPS_HEADER = 64;

/** Rows are flat, or run-length coded behind a table of their starts and one of their lengths. */
const sgiIsWhole: EndTest = (bytes, view) => {
  const [dimensions, width, height, planes] = [4, 6, 8, 10].map((at) => view.getUint16(at));
  const rows = (dimensions > 1 ? height : 1) * (dimensions > 2 ? planes : 1);
  if (bytes[2] === 0) return SGI_HEADER + rows * width * bytes[3] <= bytes.length;
  for (let at = SGI_HEADER; at < SGI_HEADER + 4 * rows; at += 4) {
    if (view.getUint32(at) + view.getUint32(at + 4 * rows) > bytes.length) return false;
  }
  return true;
};

/** Bytes a sample, by VIPS's number of the band format. */
const VIPS_SAMPLE_BYTES = [1, 1, 2, 2, 4, 4, 4, 8, 8, 16];

const vipsIsWhole: EndTest = (bytes, view) => {
  const [width, height, bands, format] = [4, 8, 12, 20].map((at) => view.getUint32(at, bytes[0] === 0xb6));
  return VIPS_HEADER + width * height * bands * (VIPS_SAMPLE_BYTES[format] ?? 1) <= bytes.length;
};

const pgxIsWhole: EndTest = (bytes) => {
  const [header, bits, width, height] = /^PG \w\w[ +-]*(\d+) +(\d+) +(\d+)\s/.exec(textOf(bytes, 0, 64)) ?? [];
  return !header || header.length + Math.ceil(Number(bits) / 8) * Number(width) * Number(height) <= bytes.length;
};

const vicarIsWhole: EndTest = (bytes) => {
  const label = textOf(bytes, 0, 1 << 12);
  const field = (name: string): number => Number(new RegExp(`\\b${name} *= *(\\d+)`).exec(label)?.[1] ?? 0);
  return field("LBLSIZE") + field("NL") * field("NS") <= bytes.length;
};

/** How far from a file's end its end mark may be. PDF readers allow this much. */
const TAIL = 1024;

const END_TESTS: Readonly<Record<string, EndTest>> = {
  avif: boxesAreWhole,
  heic: boxesAreWhole,
  jp2: boxesAreWhole,
  jxl: (bytes, view) => bytes[0] === 0xff || boxesAreWhole(bytes, view),
  exr: exrIsWhole,
  hdr: radianceIsWhole,
  pdf: (bytes) => textOf(bytes.subarray(0, bytes.findLastIndex(Boolean) + 1), -TAIL).includes("%%EOF"),
  pgx: pgxIsWhole,
  sgi: sgiIsWhole,
  // Its string terminator has a form of 7 bits and one of 8.
  sixel: (bytes) => textOf(bytes, -TAIL).includes("\x1b\\") || bytes.subarray(-TAIL).includes(0x9c),
  vicar: vicarIsWhole,
  vips: vipsIsWhole,
  qoi: (bytes) => textOf(bytes, -TAIL).includes("\0\0\0\0\0\0\0\x01"),
  webp: (bytes, view) => 8 + view.getUint32(4, true) <= bytes.length,
};

/** Throws if a still picture's file ends too early. `format` is its name in the table of formats. */
export function refuseCutOff(format: string, bytes: Uint8Array): void {
  try {
    if (END_TESTS[format]?.(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length)) ?? true) return;
  } catch (error) {
    // The structure points past the end.
    if (!(error instanceof RangeError)) throw error;
  }
  throw new FormatError(`the ${format.toUpperCase()} file is cut off or damaged`);
}

/** Pixels across and down that share one sample of colour. */
const SUBSAMPLING: Readonly<Record<string, readonly [number, number]>> = { 411: [4, 1], 420: [2, 2], 422: [2, 1] };

/** Whether a YUV4MPEG stream of this beginning and length ends within a frame, which ffmpeg drops silently. */
export function endsWithinY4mFrame(head: Uint8Array, length: number): boolean {
  const [start, header] = /^(YUV4MPEG2 .*)\nFRAME\n/.exec(textOf(head, 0)) ?? [];
  if (!start) return false;
  const [width, height] = [/ W(\d+)/, / H(\d+)/].map((field) => Number(field.exec(header)?.[1]));
  const [, layout = "420", alpha, bits = 8] = / C(mono|\d{3})(alpha)?p?(\d+)?/.exec(header) ?? [];
  const [across, down] = SUBSAMPLING[layout] ?? [1, 1];
  const colour = layout === "mono" ? 0 : 2 * Math.ceil(width / across) * Math.ceil(height / down);
  const samples = width * height * (alpha ? 2 : 1) + colour;
  return (length - header.length - 1) % ("FRAME\n".length + samples * (Number(bits) > 8 ? 2 : 1)) > 0;
}
