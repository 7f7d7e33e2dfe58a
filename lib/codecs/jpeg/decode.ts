import type { Transform } from "../../colour/little_cms.ts";
import { partOf } from "../../core/bytes.ts";
import type { ByteSource, ReadContext, RowReader } from "../../core/codec.ts";
import type { Header, Samples } from "../../core/frame.ts";
import { Arena } from "../../kernels/arena.ts";
import { type Geometry, geometryOf, reductionFor, scanOrder } from "./geometry.ts";
import { SamplePlanes } from "./planes.ts";
import { describe } from "./probe.ts";
import { decodeProgressiveScan } from "./progressive.ts";
import { ScanData } from "./scan_data.ts";
import { damaged, isSingleScan, readHeaders, type Scan, type Segments } from "./segments.ts";
import { SequentialScan } from "./sequential.ts";

/** Bytes of a scan held at once: few enough for thousands of decoders, and more than eight of the largest units. */
const WINDOW = 64 << 10;
/** Each scan visits every block, so a file of nothing but scans could take hours. Encoders write about ten. */
const MOST_SCANS = 256;

function stepsOf(segments: Segments, component: number): Uint16Array {
  const steps = segments.quantisation[segments.frame!.components[component].quantisation];
  if (!steps) throw damaged("a component has no quantisation table");
  return steps;
}

/** Decodes all scans. A component keeps the quantisation table that was in force at its first one. */
function decodeAllScans(
  segments: Segments,
  first: Scan,
  geometry: Geometry,
  data: ScanData,
  coefficients: Int16Array,
): Uint16Array[] {
  const steps = new Map<number, Uint16Array>(), { progressive, components } = segments.frame!;
  for (let scan: Scan | undefined = first, count = 0; scan; scan = segments.nextScan(data.offset)) {
    if (++count > MOST_SCANS) throw damaged(`more than ${MOST_SCANS} scans`);
    for (const { component } of scan.parts) {
      if (!steps.has(component)) steps.set(component, stepsOf(segments, component));
    }
    const order = scanOrder(geometry, scan.parts);
    if (progressive) {
      decodeProgressiveScan(segments, scan, order, data, coefficients);
      continue;
    }
    using arena = new Arena();
    const decoder = new SequentialScan(segments, scan, order, data, arena);
    for (let row = 0; row < order.rows; row++) decoder.decodeRow(coefficients.subarray(order.rowStart(row)));
    if (steps.size === components.length) break;
  }
  if (steps.size < components.length) throw damaged("a component has no scan");
  return components.map((_, component) => steps.get(component)!);
}

/** Adobe stores inks inverted, so without a profile each of red, green and blue is its ink's value times black's. */
function inksToRgb(inks: Uint8Array, fromYcc: boolean, rgb: Uint8Array, print?: Transform): void {
  const flip = fromYcc ? 255 : 0;
  if (print) return print(inks.slice(0, rgb.length / 3 * 4).map((ink, i) => ink ^ (i % 4 < 3 ? flip : 0) ^ 255), rgb);
  for (let i = 0, o = 0; o < rgb.length; i += 4) {
    for (let c = 0; c < 3; c++) rgb[o++] = ((inks[i + c] ^ flip) * inks[i + 3] + 127) / 255;
  }
}

/** Reads the rows of a JPEG. A single sequential scan is decoded as rows are asked for; any other at once. */
export class JpegReader implements RowReader {
  readonly header: Header;
  /** Turns inks into RGB by their profile. */
  print?: Transform;
  readonly #arena = new Arena();
  readonly #geometry: Geometry;
  readonly #planes: SamplePlanes;
  readonly #ycc: boolean;
  readonly #coefficients: SequentialScan | Int16Array;
  #row = 0;

  /** `colours` is for containers that know them better than the JPEG does; four components then stay four. */
  constructor(source: ByteSource, context: ReadContext, colours?: "ycc" | "as stored") {
    const { segments, frame, scan } = readHeaders(source), arena = this.#arena;
    const header = describe(source, segments, context);
    this.header = colours && frame.components.length === 4 ? { ...header, channels: 4 } : header;
    this.#ycc = frame.components.length > 1 && (colours ? colours === "ycc" : segments.isYcc);
    const geometry = this.#geometry = geometryOf(frame);
    try {
      const data = new ScanData(source, WINDOW, arena);
      let steps: Uint16Array[];
      if (isSingleScan(frame, scan)) {
        this.#coefficients = new SequentialScan(segments, scan, scanOrder(geometry, scan.parts), data, arena);
        steps = frame.components.map((_, component) => stepsOf(segments, component));
      } else {
        this.#coefficients = arena.take(Int16Array, geometry.rowLength * geometry.unitsDown).fill(0);
        steps = decodeAllScans(segments, scan, geometry, data, this.#coefficients);
      }
      this.#planes = new SamplePlanes(geometry, steps, reductionFor(frame, context), arena);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #addUnits(): void {
    const coefficients = this.#coefficients, { rowLength } = this.#geometry;
    if (coefficients instanceof Int16Array) {
      return this.#planes.add(coefficients.subarray(this.#planes.added * rowLength));
    }
    const row = zeroedRow(rowLength);
    try {
      coefficients.decodeRow(row);
    } catch (error) {
      row.fill(0);
      throw error;
    }
    this.#planes.add(row);
  }

  read(into: Samples, rows: number): void {
    using arena = new Arena();
    const planes = this.#planes, { width, channels } = this.header, scratch = arena.take(Uint8Array, 6 * (width + 64));
    const inks = this.#geometry.planes.length > channels &&
      arena.take(Uint8Array, 4 * width * this.#geometry.unitHeight * 2);
    for (let done = 0; done < rows;) {
      while (planes.ready <= this.#row) this.#addUnits();
      const count = Math.min(rows - done, planes.ready - this.#row);
      const part = (into as Uint8Array).subarray(done * width * channels, (done + count) * width * channels);
      planes.convert(this.#row, count, this.#ycc, scratch, inks || part);
      if (inks) inksToRgb(inks, this.#ycc, part, this.print);
      this.#row += count;
      done += count;
    }
  }

  close(): void {
    this.#arena[Symbol.dispose]();
  }
}

let sharedRow: { arena: Arena; coefficients: Int16Array } | undefined;

/** One row of coefficients for all of a thread's decoders: it stays in cache, and the transform leaves it zeroed. */
function zeroedRow(length: number): Int16Array {
  if (!sharedRow || sharedRow.coefficients.length < length) {
    sharedRow?.arena[Symbol.dispose]();
    const arena = new Arena();
    sharedRow = { arena, coefficients: arena.take(Int16Array, length).fill(0) };
  }
  return sharedRow.coefficients;
}

/** Starts on the picture at the locator's offset. */
export async function open(source: ByteSource, locator: unknown, context: ReadContext): Promise<RowReader> {
  const reader = new JpegReader(locator ? partOf(source, locator as number, source.size) : source, context);
  const { storage, inkProfile = context.inkProfile } = reader.header.meta;
  if (!storage?.inks || !inkProfile) return reader;
  try {
    reader.print = await (await import("../../colour/press.ts")).inksToSrgb(inkProfile, "u8", context.warn);
    return reader;
  } catch (error) {
    reader.close();
    throw error;
  }
}
