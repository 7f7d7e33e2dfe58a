import { readExactly } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { type Channels, type Header, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { eachStoredRow } from "../common/raster.ts";
import { isTopDown, readMetadata } from "./metadata.ts";
import { pictureUnits, type Unit, unitAt } from "./units.ts";
import { levelsOf, typeOf, valueReader } from "./values.ts";

/** The offset of a unit, the first plane of a frame in it, and how many planes a frame has. */
interface Locator {
  readonly unit: number;
  readonly plane: number;
  readonly channels: Channels;
}

function strideOf({ width, bitpix }: Unit): number {
  return width * Math.abs(bitpix) / 8;
}

/** Whether a plane has one value, judged by its first, middle and last rows. */
function isFlat(source: ByteSource, unit: Unit, plane: number): boolean {
  const stride = strideOf(unit), size = stride / unit.width, start = unit.data + plane * unit.height * stride;
  const rows = [0, unit.height >> 1, unit.height - 1].map((y) => readExactly(source, start + y * stride, stride));
  return rows.every((row) => row.every((byte, i) => byte === rows[0][i % size]));
}

/** Three planes are colours, and so are four if the last is a flat alpha. Any other planes are frames. */
export function channelsOf(source: ByteSource, unit: Unit): Channels {
  if (Number(unit.cards.get("NAXIS3")) === 3) return 3;
  return unit.planes === 4 && isFlat(source, unit, 3) && !isFlat(source, unit, 2) ? 4 : 1;
}

function headerOf(unit: Unit, channels: Channels): Header {
  const shape = { width: unit.width, height: unit.height, channels, type: typeOf(unit) };
  return { ...shape, meta: readMetadata(unit.cards, shape) };
}

/** Lists the frames of each unit. */
export function probe(source: ByteSource, { limits }: ReadContext): Picture[] {
  const pictures: Picture[] = [];
  for (const unit of pictureUnits(source, limits)) {
    const channels = channelsOf(source, unit), header = headerOf(unit, channels);
    checkFrameCount(pictures.length + unit.planes / channels, limits);
    for (let plane = 0; plane + channels <= unit.planes; plane += channels) {
      pictures.push({ header, streams: true, locator: { unit: unit.offset, plane, channels } satisfies Locator });
    }
  }
  return pictures;
}

/** Starts on a frame; by default the first. */
export function open(source: ByteSource, locator: unknown, context: ReadContext): RowReader {
  const { unit: offset, plane, channels } = (locator ?? probe(source, context)[0].locator) as Locator;
  const unit = unitAt(source, offset, context.limits), header = headerOf(unit, channels), { width, height } = unit;
  const stride = strideOf(unit), start = unit.data + plane * height * stride, bottomUp = !isTopDown(unit.cards);
  const { black, white } = levelsOf(source, unit, start, channels * height, context);
  const read = valueReader(unit), values = new Float64Array(width), floor = header.type === "f32" ? -Infinity : 0;
  const levels = (black !== 0 || white !== 1) && { black, white: black + white * SAMPLE_RANGE[header.type] };
  let top = 0;
  return {
    header: levels ? { ...header, meta: { ...header.meta, levels } } : header,
    read(into: Samples, rows: number): void {
      for (let c = 0; c < channels; c++) {
        const raster = { offset: start + c * height * stride, stride, bottomUp };
        eachStoredRow(source, raster, { top, rows, height }, (stored, y) => {
          read(stored, values);
          for (let x = 0, to = y * width * channels + c; x < width; x++, to += channels) {
            const sample = (values[x] - black) / white;
            into[to] = sample > floor ? sample : 0;
          }
        });
      }
      top += rows;
    },
  };
}
