import { concatBytes, latin1Bytes } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import { FormatError, UsageError } from "../../core/errors.ts";
import { colourChannels, createFrame, type Frame } from "../../core/frame.ts";
import { wantsInks } from "../../core/inks.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { ZIGZAG } from "../../kernels/dct_tables.ts";
import { jpegEncodeKernels } from "../../kernels/jpeg_encode/mod.ts";
import { type Geometry, geometryOf, scanOrder } from "./geometry.ts";
import { fillCodes, optimalTable } from "./huffman_codes.ts";
import { metadataSegments, segment } from "./metadata.ts";
import { NO_CODE, progressiveScript, progressiveTokens, type ScanPlan } from "./progressive_tokens.ts";
import { stepsForQuality } from "./standard_tables.ts";
import { ENCODER_ORDER, rowTransform } from "./transform.ts";

type Transform = ReturnType<typeof rowTransform>;

/** Tokens come from these tables: luma DC and AC, chroma DC and AC, and the one with no codes. */
const SYMBOLS = (NO_CODE + 1) * 256;
const DEFAULT_QUALITY = 92;
/** From this quality on, colour is kept at full resolution. */
const FULL_CHROMA_QUALITY = 90;

/** A scan: Huffman tables that are made for it, its header, and its data. Its components are numbered from `firstId`. */
function writeScan(scan: ScanPlan, chunks: readonly Int32Array[], counts: Int32Array, firstId: number): Uint8Array[] {
  using arena = new Arena();
  const codes = arena.take(Int32Array, SYMBOLS).fill(0),
    pending = arena.take(Int32Array, 2).fill(0),
    pieces: Uint8Array[] = [];
  for (let table = 0; table < NO_CODE; table++) {
    const own = counts.subarray(table * 256, table * 256 + 256);
    if (own.every((count) => count === 0)) continue;
    const spec = optimalTable(own);
    fillCodes(spec, codes.subarray(table * 256));
    pieces.push(segment(0xc4, [(table & 1) << 4 | table >> 1], spec.counts, spec.symbols));
  }
  const { components, firstCoefficient, lastCoefficient, lowBit, refines } = scan;
  const parts = components.flatMap((c) => [c + firstId, c === 0 ? 0 : 0x11]),
    bits = (refines ? lowBit + 1 : 0) << 4 | lowBit;
  pieces.push(segment(0xda, [components.length, ...parts, firstCoefficient, lastCoefficient, bits]));
  const out = arena.take(Uint8Array, 8 * chunks.reduce((most, chunk) => Math.max(most, chunk.length), 0) + 16);
  const write = (tokens: Int32Array): void => {
    pieces.push(out.slice(0, jpegEncodeKernels.writeTokens(tokens, tokens.length, codes, pending, out)));
  };
  chunks.forEach(write);
  const padding = -pending[1] & 7;
  write(Int32Array.of(padding << 27 | NO_CODE << 24 | (1 << padding) - 1));
  return pieces;
}

function sequentialScan(geometry: Geometry, transform: Transform, arena: Arena, firstId: number): Uint8Array[] {
  const components = geometry.planes.map((_, c) => c), { rowLength } = geometry;
  const { rows, units, blocks } = scanOrder(geometry, components.map((component) => ({ component })));
  const layout = arena.copy(
    Int32Array,
    blocks.flatMap(({ part, start, step }) => [start, step, part === 0 ? 0 : 2, part]),
  );
  const coefficients = arena.take(Int16Array, rowLength), order = arena.copy(Uint8Array, ENCODER_ORDER);
  const predictors = arena.take(Int32Array, 3).fill(0), counts = arena.take(Int32Array, SYMBOLS).fill(0);
  const scratch = arena.take(Int16Array, 64), chunks: Int32Array[] = [];
  let room: Int32Array = new Int32Array(0);
  for (let row = 0; row < rows; row++) {
    // A row has at most a token for each coefficient, and mostly far fewer; the next row takes what it leaves.
    if (room.length < rowLength) room = arena.take(Int32Array, 8 * rowLength);
    transform(row, coefficients);
    const length = jpegEncodeKernels.tokenise(
      coefficients,
      layout,
      blocks.length,
      units,
      order,
      predictors,
      scratch,
      room,
      counts,
    );
    chunks.push(room.subarray(0, length));
    room = room.subarray(length);
  }
  return writeScan(
    { components, firstCoefficient: 0, lastCoefficient: 63, lowBit: 0, refines: false },
    chunks,
    counts,
    firstId,
  );
}

function progressiveScans(geometry: Geometry, transform: Transform, arena: Arena, firstId: number): Uint8Array[] {
  const { rowLength, unitsDown, planes } = geometry, coefficients = arena.take(Int16Array, rowLength * unitsDown);
  for (let row = 0; row < unitsDown; row++) transform(row, coefficients.subarray(row * rowLength));
  return progressiveScript(planes.map((_, c) => c)).flatMap((scan) => {
    const order = scanOrder(geometry, scan.components.map((component) => ({ component }))),
      counts = new Int32Array(SYMBOLS);
    const chunks = Array.from(progressiveTokens(scan, order, coefficients), (tokens) => new Int32Array(tokens));
    for (const chunk of chunks) for (let i = 0; i < chunk.length; i++) counts[chunk[i] >> 16 & 0x7ff]++;
    return writeScan(scan, chunks, counts, firstId);
  });
}

/** Luma samples for each chroma sample, across and down. */
export function samplingOf({ sampling, quality = DEFAULT_QUALITY }: WriteSettings): readonly [number, number] {
  if (!sampling) return quality >= FULL_CHROMA_QUALITY ? [1, 1] : [2, 2];
  if (sampling.every((factor) => [1, 2, 4].includes(factor)) && sampling[0] * sampling[1] <= 8) return sampling;
  throw new UsageError(`expected a JPEG sampling such as 1x1, 2x1, 2x2 or 4x1, got ${sampling.join("x")}`);
}

/** Each ink as a grey picture for scans of its own, white where there is none, as Adobe's marker promises. */
function platesOf(inks: Frame): Frame[] {
  return [0, 1, 2, 3].map((ink) => {
    const plate = createFrame({ ...inks, channels: 1 });
    for (let i = 0; i < plate.data.length; i++) plate.data[i] = 255 - inks.data[4 * i + ink];
    return plate;
  });
}

function encodeAtQuality(frame: Frame, inks: Frame | undefined, settings: WriteSettings): Uint8Array {
  const { width, height } = frame,
    quality = Math.min(100, Math.max(1, Math.round(settings.quality ?? DEFAULT_QUALITY)));
  if (Math.max(width, height) > 65500) {
    throw new FormatError(`a JPEG is at most 65500 pixels a side, not ${width}x${height}`);
  }
  const pictures = inks ? platesOf(inks) : [frame];
  const { channels } = pictures[0], [across, down] = channels === 1 ? [1, 1] : samplingOf(settings);
  const own = [1, 2, 3].slice(0, channels).map((id) =>
    id === 1 ? { id, across, down, quantisation: 0 } : { id, across: 1, down: 1, quantisation: 1 }
  );
  const components = inks ? pictures.map((_, i) => ({ ...own[0], id: i + 1 })) : own;
  const progressive = settings.interlace ?? false,
    geometry = geometryOf({ width, height, progressive, components: own });
  const steps = [false, true].slice(0, channels).map((chroma) => stepsForQuality(quality, chroma));
  const scans = pictures.flatMap((picture, i) => {
    using arena = new Arena();
    const transform = rowTransform(picture, geometry, steps, arena);
    return (progressive ? progressiveScans : sequentialScan)(geometry, transform, arena, i + 1);
  });
  return concatBytes([
    [0xff, 0xd8],
    ...metadataSegments(inks ?? frame),
    inks ? segment(0xee, latin1Bytes("Adobe"), [0, 100, 0, 0, 0, 0, 0]) : [],
    ...steps.map((table, number) => segment(0xdb, [number], ZIGZAG.map((position) => table[position]))),
    segment(
      progressive ? 0xc2 : 0xc0,
      [8, height >> 8, height & 255, width >> 8, width & 255, components.length],
      components.flatMap((c) => [c.id, c.across << 4 | c.down, c.quantisation]),
    ),
    ...scans,
    [0xff, 0xd9],
  ]);
}

function readExtent(text: string): number {
  const [, amount, unit = "", binary] = /^(\d+\.?\d*)\s*(?:([kmg])(i)?)?b?$/i.exec(text) ?? [];
  if (!amount) throw new UsageError(`expected a size such as 200kb for jpeg:extent, got "${text}"`);
  return Number(amount) * (binary ? 1024 : 1000) ** (unit ? "kmg".indexOf(unit.toLowerCase()) + 1 : 0);
}

/**
 * Writes 8-bit grey, YCbCr or CMYK with Huffman tables that are made for the picture. Alpha is dropped.
 * With `jpeg:extent`, the quality is lowered as far as it must be for the file to fit into that size.
 */
export async function encode(original: Frame, settings: WriteSettings): Promise<Uint8Array> {
  const frame = convertFrame(original, { channels: colourChannels(original), type: "u8" });
  const inks = wantsInks(frame) ? await (await import("../common/inks.ts")).separate(frame) : undefined;
  const extent = settings.defines?.["jpeg:extent"], most = extent === undefined ? Infinity : readExtent(extent);
  const whole = encodeAtQuality(frame, inks, settings);
  if (whole.length <= most) return whole;
  let fitting: Uint8Array | undefined;
  for (let low = 1, high = Math.round(settings.quality ?? DEFAULT_QUALITY) - 1; low <= high;) {
    const quality = (low + high) >> 1, bytes = encodeAtQuality(frame, inks, { ...settings, quality });
    if (bytes.length <= most) [fitting, low] = [bytes, quality + 1];
    else high = quality - 1;
  }
  if (!fitting) throw new FormatError(`the JPEG does not fit into ${extent} at any quality; make the picture smaller`);
  return fitting;
}
