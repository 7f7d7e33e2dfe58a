// Warps a frame as its rows come, so that a stack of slightly turned frames needs no spool.
import { release } from "../../core/bytes.ts";
import type { RowReader } from "../../core/codec.ts";
import {
  type Channels,
  colourChannels,
  createFrame,
  createSamples,
  type Frame,
  type Header,
  type Samples,
  shareFrame,
} from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { shifting } from "../../core/matrix.ts";
import { clamp, indices } from "../../core/numbers.ts";
import { type FramePlan, withStep } from "../../engine/plan.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import { reframed, resample, type Warp, warpPoint } from "../../register/warp.ts";
import { rowsOf } from "../cells.ts";

/** What hides parts of a canvas. */
interface Cover {
  /** A grey picture of bytes. The result is transparent where it is 0. */
  readonly mask: Frame;
  /** For each of its rows, whether it has a 0. */
  readonly hides: Uint8Array;
  /** Where each pixel of the canvas lies in it. */
  readonly warp: Warp;
}

/** A mask, made ready for all threads to cover frames with. */
export function coverOf(mask: Frame): Omit<Cover, "warp"> {
  const hides = Uint8Array.from({ length: mask.height }, (_, y) => +rowsOf(mask, [y, y + 1]).data.includes(0));
  return { mask: shareFrame(mask), hides };
}

/** A canvas, and a frame's way onto it. */
export interface RowPlacement extends Size {
  readonly warp: Warp;
  readonly cover?: Cover;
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

function applyCover(band: Frame, top: number, { mask, hides, warp }: Cover): void {
  const { width, height, channels, data } = band, span = spanOf(warp, width, [top, top + height], mask.height);
  if (!hides.subarray(...span).includes(1)) return;
  const part = rowsOf(mask, span);
  const cover = resample(part, between(warp, top, span[0]), { width, height, filter: "nearest", outside: "edge" }).data;
  for (let p = cover.indexOf(0); p >= 0; p = cover.indexOf(0, p)) {
    while (cover[p] === 0) data[++p * channels - 1] = 0;
  }
}

/** A placement as a step. It is drawn in blocks of so many rows whatever is asked for, so slices cannot change it. */
interface Placing extends RowPlacement {
  readonly block: number;
}

/** Some rows of the canvas, from a window of the frame that begins at its row `from`. */
function drawBlock(window: Frame, from: number, [top, bottom]: Span, { warp, width, cover }: Placing): Samples {
  const drawn = resample(window, between(warp, top, from), { width, height: bottom - top });
  if (cover) applyCover(drawn, top, cover);
  return drawn.data;
}

/** The rows of each block, and those of a frame of some height that it is drawn from. */
function blocksOf({ warp, width, height, block }: Placing, frameHeight: number): { rows: Span; from: Span }[] {
  return indices(Math.ceil(height / block)).map((k) => {
    const rows = [k * block, Math.min(height, (k + 1) * block)] as const;
    return { rows, from: block < height ? spanOf(warp, width, rows, frameHeight) : [0, frameHeight] };
  });
}

function placedHeader(header: Header, { width, height }: RowPlacement): Header {
  return { width, height, channels: colourChannels(header) + 1 as Channels, type: header.type, meta: header.meta };
}

function placingReader(reader: RowReader, placing: Placing): RowReader {
  const { width, height, channels, type } = reader.header,
    length = width * channels,
    blocks = blocksOf(placing, height);
  const held = createSamples(type, length * Math.max(...blocks.map(({ from: [top, bottom] }) => bottom - top)));
  let [first, end] = [0, 0], drawn = createSamples(type, 0), given = 0;

  async function drawNext(): Promise<Samples> {
    const { rows, from: [top, bottom] } = blocks.shift()!;
    // The rows above the first block's are read and dropped.
    while (end < top) {
      const count = Math.min(top - end, held.length / length);
      await reader.read(held.subarray(0, count * length), count);
      first = end += count;
    }
    held.copyWithin(0, (top - first) * length, (end - first) * length);
    if (bottom > end) await reader.read(held.subarray((end - top) * length, (bottom - top) * length), bottom - end);
    [first, end] = [top, bottom];
    return drawBlock(rowsOf({ ...reader.header, data: held }, [0, bottom - top]), top, rows, placing);
  }

  return {
    header: placedHeader(reader.header, placing),
    async read(into: Samples): Promise<void> {
      for (let filled = 0; filled < into.length;) {
        if (given === drawn.length) {
          release(drawn);
          [drawn, given] = [await drawNext(), 0];
        }
        const count = Math.min(into.length - filled, drawn.length - given);
        into.set(drawn.subarray(given, given += count), filled);
        filled += count;
      }
    },
    close: () => reader.close?.(),
  };
}

/** Resamples a frame onto a canvas, which is transparent where the frame is not. */
export const placeRows: OperatorFunction<Placing> = defineOperator<Placing>({
  name: "place-rows",
  home: "marey:sky",
  header: placedHeader,
  rows: placingReader,
  apply(frame, placing): Frame {
    const placed = createFrame(placedHeader(frame, placing), frame.meta);
    for (const { rows, from } of blocksOf(placing, frame.height)) {
      placed.data.set(drawBlock(rowsOf(frame, from), from[0], rows, placing), rows[0] * placed.width * placed.channels);
    }
    return placed;
  },
});

const BLOCK_ROWS = 48;
/** A frame that needs more than this share of its rows at once is better spooled, which keeps to the memory's budget. */
const MOST_HELD = 0.25;

/** The plan of a frame on a canvas. It is read in rows if the warp takes them in order, and few at a time. */
export function placedInRows(plan: FramePlan, placement: RowPlacement): FramePlan {
  const { height } = plan.header!,
    spans = blocksOf({ ...placement, block: BLOCK_ROWS }, height).map(({ from }) => from);
  const isOrderly = spans.every(([top, bottom], k) =>
    bottom - top < BLOCK_ROWS + MOST_HELD * height && (k === 0 || (top >= spans[k - 1][0] && bottom >= spans[k - 1][1]))
  );
  const placing = { ...placement, block: isOrderly ? BLOCK_ROWS : placement.height };
  return { ...withStep(plan, placeRows.definition, placing), streams: plan.streams && isOrderly };
}
