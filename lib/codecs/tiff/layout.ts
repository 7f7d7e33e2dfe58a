// How a page's pixels are stored.
import { cutOff } from "../../core/bytes.ts";
import { UnsupportedError } from "../../core/errors.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import { isKnownFormat, type NumberFormat } from "../common/numbers.ts";
import { damaged, type Directory, TAG } from "./directory.ts";

/** The methods of compression that are read. */
export type Method = "none" | "lzw" | "zip" | "packbits" | "jpeg";

/** What the samples of a pixel mean. */
export type Colours = "white is zero" | "grey" | "rgb" | "palette" | "inks" | "ycc";

/** A page's pixels lie in segments, which are strips or tiles. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly format: NumberFormat;
  readonly method: Method;
  /** 1 none, 2 differences of samples, 3 differences of the bytes of floats. */
  readonly predictor: number;
  readonly lowBitFirst: boolean;
  readonly colours: Colours;
  /** Samples a pixel, and how many of them come before any alpha. */
  readonly samples: number;
  readonly colourSamples: number;
  readonly alpha?: "straight" | "premultiplied";
  /** 1, or `samples` where each has segments of its own. */
  readonly planes: number;
  readonly tiled: boolean;
  readonly segmentWidth: number;
  readonly segmentHeight: number;
  readonly segmentsAcross: number;
  readonly segmentsDown: number;
  /** Pixels to a sample of chroma, across and down. */
  readonly subsampling: readonly [number, number];
}

/** The methods by their numbers. */
const METHODS: Readonly<Record<number, Method>> = {
  1: "none",
  5: "lzw",
  7: "jpeg",
  8: "zip",
  32773: "packbits",
  32946: "zip",
};
// deno-fmt-ignore
const OTHER_METHODS: Readonly<Record<number, string>> = {
  2: "fax", 3: "fax", 4: "fax", 6: "old-style JPEG", 34712: "JPEG 2000", 34925: "LZMA", 50000: "Zstandard", 50001: "WebP",
};
const COLOURS: readonly (Colours | undefined)[] = ["white is zero", "grey", "rgb", "palette", undefined, "inks", "ycc"];
const MOST_SAMPLES = 64;

function unsupported(what: string): UnsupportedError {
  return new UnsupportedError(`TIFF with ${what} is not supported`);
}

function numberFormatOf(tags: Directory, samples: number): NumberFormat {
  const widths = tags.numbers(TAG.bits, samples), code = tags.integer(TAG.sampleFormat) ?? 1;
  const kind = code === 3 ? "float" : code === 2 ? "signed" : "unsigned";
  const format = { bits: widths[0] ?? 1, kind, endian: tags.little ? "little" : "big" } as const;
  if (code <= 4 && isKnownFormat(format) && widths.every((bits) => bits === format.bits)) return format;
  throw unsupported(`${code > 4 ? "complex" : kind} samples of ${widths.join(", ")} bits`);
}

function coloursOf(tags: Directory, samples: number): Pick<Layout, "colours" | "colourSamples" | "alpha"> {
  const code = tags.integer(TAG.photometric) ?? (samples < 3 ? 1 : 2), colours = COLOURS[code];
  if (!colours || (colours === "inks" && tags.integer(TAG.inkSet) === 2)) throw unsupported(`colour model ${code}`);
  const colourSamples = colours === "inks" ? 4 : colours === "rgb" || colours === "ycc" ? 3 : 1;
  if (samples < colourSamples) throw damaged(`its colours need ${colourSamples} samples a pixel, not ${samples}`);
  // As in libtiff, the fourth sample of RGB is alpha even where the file does not say so.
  const stated = tags.integer(TAG.extraSamples), extra = stated ?? (samples === colourSamples + 1 ? 2 : 0);
  if (samples === colourSamples || (extra !== 1 && extra !== 2)) return { colours, colourSamples };
  return { colours, colourSamples, alpha: extra === 1 ? "premultiplied" : "straight" };
}

function checkCombination(layout: Layout): Layout {
  const { format: { bits, kind }, method, predictor, colours, samples, planes, subsampling } = layout;
  if (colours === "palette" && (bits > 16 || kind !== "unsigned")) throw damaged(`a palette with ${bits}-bit indices`);
  if (predictor > 3 || (predictor > 1 && ![8, 16, 32, 64].includes(bits)) || (predictor === 3 && kind !== "float")) {
    throw unsupported(`predictor ${predictor} on ${bits}-bit ${kind} samples`);
  }
  if (method === "jpeg" && (bits !== 8 || kind !== "unsigned" || samples / planes === 2 || samples / planes > 4)) {
    throw unsupported(`JPEG of ${samples} samples of ${bits} bits`);
  }
  const subsampled = subsampling[0] * subsampling[1] !== 1;
  if (colours !== "ycc" || (!subsampled && method !== "jpeg")) return layout;
  if (!subsampling.every((factor) => [1, 2, 4].includes(factor))) throw damaged("its subsampling is impossible");
  if (bits === 8 && kind === "unsigned" && samples === 3 && planes === 1 && predictor === 1) return layout;
  throw unsupported("this arrangement of YCbCr");
}

/** The tags that list where each segment begins, and its bytes. */
export function segmentTags(tags: Directory): { offsets: number; lengths: number } {
  return tags.count(TAG.tileOffsets) > 0
    ? { offsets: TAG.tileOffsets, lengths: TAG.tileBytes }
    : { offsets: TAG.stripOffsets, lengths: TAG.stripBytes };
}

function checkSegments(tags: Directory, count: number): void {
  const { offsets, lengths } = segmentTags(tags);
  if (tags.count(offsets) < count) throw damaged("it lists too few strips or tiles");
  const [last] = tags.numbers(offsets, 1, count - 1), [length = 1] = tags.numbers(lengths, 1, count - 1);
  // Some programs state a full strip's length for a short last one, so a little may be missing.
  if (!(last + length / 2 <= tags.source.size) && (count === 1 || last >= tags.source.size)) throw cutOff();
}

/** Reads and checks a page's layout. */
export function readLayout(tags: Directory, limits: Limits): Layout {
  const width = tags.integer(TAG.width) ?? 0, height = tags.integer(TAG.height) ?? 0;
  checkSize(width, height, limits);
  const code = tags.integer(TAG.compression) || 1, method = METHODS[code], samples = tags.integer(TAG.samples) || 1;
  if (!method) throw unsupported(`${OTHER_METHODS[code] ?? `type ${code}`} compression`);
  if (samples > MOST_SAMPLES) throw unsupported(`${samples} samples a pixel`);
  const tiled = tags.count(TAG.tileWidth) > 0, planes = tags.integer(TAG.planar) === 2 ? samples : 1;
  const segmentWidth = tiled ? tags.integer(TAG.tileWidth)! : width;
  const segmentHeight = tiled
    ? tags.integer(TAG.tileHeight) ?? 0
    : Math.min(height, tags.integer(TAG.rowsPerStrip) || height);
  checkSize(segmentWidth, segmentHeight, limits);
  const segmentsAcross = Math.ceil(width / segmentWidth), segmentsDown = Math.ceil(height / segmentHeight);
  checkSegments(tags, segmentsAcross * segmentsDown * planes);
  const colours = coloursOf(tags, samples), [across = 2, down = 2] = tags.numbers(TAG.subsampling, 2);
  return checkCombination({
    ...{ width, height, method, samples, planes, tiled, segmentWidth, segmentHeight, segmentsAcross, segmentsDown },
    ...colours,
    format: numberFormatOf(tags, samples),
    predictor: method === "lzw" || method === "zip" ? tags.integer(TAG.predictor) || 1 : 1,
    lowBitFirst: tags.integer(TAG.fillOrder) === 2,
    subsampling: colours.colours === "ycc" ? [across, down] : [1, 1],
  });
}
