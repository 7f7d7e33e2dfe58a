// Warps a frame as its rows come, so that a stack of slightly turned frames needs no spool.
import { release } from "../../core/bytes.ts";
import type { RowReader } from "../../core/codec.ts";
import {
  type Channels,
  colourChannels,
  createSamples,
  type Frame,
  type Header,
  type Samples,
} from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { shifting } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { reframed, resample, type Warp, warpPoint } from "../../register/warp.ts";
import { rowsOf } from "../cells.ts";

/** A canvas, and a frame's way onto it. */
export interface RowPlacement extends Size {
  readonly warp: Warp;
  /** A grey picture of bytes, and where each pixel of the canvas lies in it. The result is transparent where it is 0. */
  readonly cover?: { readonly mask: Frame; readonly warp: Warp };
}

/** Rows from the first up to, and not including, the second. */
type Span = readonly [top: number, bottom: number];

/** The filter reads two rows from a position, and a warp may bulge between the points that are tried. */
const MARGIN = 4, POINTS_A_ROW = 16;

/** The rows of a picture of some height that some rows of the canvas are drawn from. There is at least one. */
function spanOf(warp: Warp, width: number, [top, bottom]: Span, height: number): Span {
  let least = Infinity, most = -Infinity;
  for (let k = 0; k < 2 * (POINTS_A_ROW + 1); k++) {
    const [, y] = warpPoint(warp, (k >> 1) * (width - 1) / POINTS_A_ROW, k & 1 ? bottom - 1 : top);
    if (Number.isNaN(y)) return [0, height];
    least = Math.min(least, y);
    most = Math.max(most, y);
  }
  const first = clamp(Math.floor(least) - MARGIN, 0, height - 1);
  return [first, clamp(Math.ceil(most) + MARGIN, first + 1, height)];
}

function between(warp: Warp, canvasTop: number, frameTop: number): Warp {
  return reframed(warp, shifting(0, canvasTop), shifting(0, -frameTop));
}

function applyCover(band: Frame, top: number, { mask, warp }: NonNullable<RowPlacement["cover"]>): void {
  const { width, height, channels, data } = band, span = spanOf(warp, width, [top, top + height], mask.height);
  const part = rowsOf(mask, span);
  if (!part.data.includes(0)) return;
  const cover = resample(part, between(warp, top, span[0]), { width, height, filter: "nearest", outside: "edge" }).data;
  for (let p = cover.indexOf(0); p >= 0; p = cover.indexOf(0, p)) {
    while (cover[p] === 0) data[++p * channels - 1] = 0;
  }
}

/** Some rows of the canvas, from a window of the frame that begins at its row `from`. */
function drawBand(window: Frame, from: number, [top, bottom]: Span, placement: RowPlacement): Frame {
  const { warp, width, cover } = placement;
  const band = resample(window, between(warp, top, from), { width, height: bottom - top });
  if (cover) applyCover(band, top, cover);
  return band;
}

function placedHeader(header: Header, { width, height }: RowPlacement): Header {
  return { width, height, channels: colourChannels(header) + 1 as Channels, type: header.type, meta: header.meta };
}

function placingReader(reader: RowReader, placement: RowPlacement): RowReader {
  const { width, height, channels, type } = reader.header, length = width * channels;
  let held = createSamples(type, 0), from = 0, to = 0, top = 0;
  return {
    header: placedHeader(reader.header, placement),
    async read(into: Samples, rows: number): Promise<void> {
      const [first, last] = spanOf(placement.warp, placement.width, [top, top + rows], height);
      const start = clamp(first, from, to),
        end = Math.max(last, to),
        kept = held.subarray((start - from) * length, (to - from) * length);
      if (held.length < (end - start) * length) held = createSamples(type, (end - start + MARGIN) * length);
      held.set(kept);
      if (end > to) await reader.read(held.subarray(kept.length, (end - start) * length), end - to);
      [from, to] = [start, end];
      const window = { ...reader.header, height: to - from, data: held.subarray(0, (to - from) * length) };
      const { data } = drawBand(window, from, [top, top += rows], placement);
      into.set(data);
      release(data);
    },
    close: () => reader.close?.(),
  };
}

/** Resamples a frame onto a canvas, which is transparent where the frame is not. */
export const placeRows: OperatorFunction<RowPlacement> = defineOperator<RowPlacement>({
  name: "place-rows",
  home: "marey:sky",
  header: placedHeader,
  rows: placingReader,
  apply: (frame, placement) => ({ ...drawBand(frame, 0, [0, placement.height], placement), meta: frame.meta }),
});

/** A frame that needs more than this share of its rows at once is better spooled, which keeps to the memory's budget. */
const MOST_HELD = 0.25;
const BANDS_TRIED = 8;

/** The plan of a frame on a canvas. It is read in rows if the warp takes them in order, and few at a time. */
export function placedInRows(plan: FramePlan, placement: RowPlacement): FramePlan {
  const { height } = plan.header!, { warp, width } = placement;
  const spans = Array.from({ length: BANDS_TRIED + 1 }, (_, k) => {
    const row = Math.floor(k * (placement.height - 1) / BANDS_TRIED);
    return spanOf(warp, width, [row, row + 1], height);
  });
  const isOrderly = spans.every(([top, bottom], k) =>
    bottom - top < MOST_HELD * height && top >= (spans[k - 1]?.[0] ?? 0)
  );
  return { ...withStep(plan, placeRows.definition, placement), streams: plan.streams && isOrderly };
}
