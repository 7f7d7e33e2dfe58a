// How much of each pixel a shape covers. The rule is ImageMagick's, so that drawings come out the same: pixel centres
// lie at whole numbers, those inside are covered wholly, and cover falls off with the square of the distance outside.
import type { Contour } from "../figures/curves.ts";

export const FILL_RULES = ["evenodd", "nonzero"] as const;

/** Areas to fill, and lines to trace with a round pen. */
export interface Figure {
  readonly areas: readonly Contour[];
  readonly rule: typeof FILL_RULES[number];
  readonly lines: readonly Contour[];
  /** Half the width of the pen. */
  readonly radius: number;
  /** Pixels beyond its bounds that an area's soft edge may show. */
  readonly margin: number;
}

/** Takes the cover, from 0 to 1, of a row's pixels from `start` up to `end`. */
export type RowSink = (y: number, start: number, end: number, cover: Float32Array) => void;

/** A straight piece, from its upper end. */
interface Edge {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
  /** 1 or -1 by its direction if it bounds an area, and 0 on a line. */
  readonly winding: number;
  /** The columns that its run of edges, all rising or all falling, may touch. */
  readonly columns: { first: number; last: number };
  readonly firstRow: number;
  readonly lastRow: number;
}

/** Whole numbers that arithmetic has just missed count as hit. */
const floor = (value: number): number => Math.floor(value + 1e-9);

function addEdges(edges: Edge[], contour: Contour, isArea: boolean, margin: number, height: number): void {
  const count = contour.length, end = isArea ? count : count - 2;
  let columns = { first: Infinity, last: -Infinity }, rising: boolean | undefined;
  for (let i = 0; i < end; i += 2) {
    const fromX = contour[i], fromY = contour[i + 1], toX = contour[(i + 2) % count], toY = contour[(i + 3) % count];
    const rises = Math.abs(toY - fromY) < 1e-12 ? toX < fromX : toY < fromY;
    if (rises !== rising || i === count - 2) columns = { first: Infinity, last: -Infinity };
    rising = rises;
    columns.first = Math.min(columns.first, floor(Math.min(fromX, toX) - margin) + 1);
    columns.last = Math.max(columns.last, floor(Math.max(fromX, toX) + margin));
    const x1 = rises ? toX : fromX, y1 = rises ? toY : fromY, x2 = rises ? fromX : toX, y2 = rises ? fromY : toY;
    const firstRow = Math.max(0, floor(y1 - margin) + 1), lastRow = Math.min(height - 1, floor(y2 + margin));
    const winding = isArea ? (rises ? -1 : 1) : 0;
    if (firstRow <= lastRow) edges.push({ x1, y1, x2, y2, winding, columns, firstRow, lastRow });
  }
}

/** One row's cover, and the part of it that is in use. */
class Row {
  readonly cover: Float32Array;
  start = Infinity;
  end = 0;

  constructor(width: number) {
    this.cover = new Float32Array(width);
  }

  /** Covers the pixels within `reach` of an edge by the square of how far within they are. */
  soften({ x1, y1, x2, y2, columns }: Edge, y: number, reach: number): void {
    const across = x2 - x1, down = y2 - y1, squared = across * across + down * down || 1, { cover } = this;
    const upper = y - reach > y1 && down > 0 ? x1 + across * Math.min(1, (y - reach - y1) / down) : x1;
    const lower = y + reach < y2 && down > 0 ? x1 + across * Math.max(0, (y + reach - y1) / down) : x2;
    const start = Math.max(0, columns.first, Math.ceil(Math.min(upper, lower) - reach));
    const end = Math.min(cover.length - 1, columns.last, Math.floor(Math.max(upper, lower) + reach)) + 1;
    for (let x = start; x < end; x++) {
      if (cover[x] === 1) continue;
      const along = Math.max(0, Math.min(1, ((x - x1) * across + (y - y1) * down) / squared));
      const offX = x - x1 - along * across, offY = y - y1 - along * down;
      const within = reach - Math.sqrt(offX * offX + offY * offY);
      if (within > 0) cover[x] = Math.max(cover[x], Math.min(1, within * within));
    }
    this.#use(start, end);
  }

  fill(left: number, right: number): void {
    const start = Math.max(0, Math.ceil(left)), end = Math.min(this.cover.length, Math.floor(right) + 1);
    if (start < end) this.cover.fill(1, start, end);
    this.#use(start, end);
  }

  #use(start: number, end: number): void {
    if (start >= end) return;
    this.start = Math.min(this.start, start);
    this.end = Math.max(this.end, end);
  }

  /** Hands the row over, and clears it. */
  flush(y: number, sink: RowSink): void {
    if (this.start >= this.end) return;
    sink(y, this.start, this.end, this.cover);
    this.cover.fill(0, this.start, this.end);
    [this.start, this.end] = [Infinity, 0];
  }
}

/** Gives each row of a picture that a figure touches to a sink. */
export function scanFigure(figure: Figure, width: number, height: number, sink: RowSink): void {
  const edges: Edge[] = [], { rule, radius } = figure;
  for (const area of figure.areas) addEdges(edges, area, true, figure.margin, height);
  for (const line of figure.lines) addEdges(edges, line, false, radius + 0.5, height);
  if (edges.length === 0) return;
  edges.sort((a, b) => b.firstRow - a.firstRow);
  const row = new Row(width);
  let active: Edge[] = [];
  for (let y = edges.at(-1)!.firstRow; edges.length + active.length > 0; y++) {
    while (edges.at(-1)?.firstRow === y) active.push(edges.pop()!);
    const crossings: { x: number; winding: number }[] = [];
    for (const { x1, y1, x2, y2, winding } of active) {
      if (winding !== 0 && y > y1 && y <= y2) crossings.push({ x: x1 + (x2 - x1) * (y - y1) / (y2 - y1), winding });
    }
    crossings.sort((a, b) => a.x - b.x);
    for (let i = 0, turns = 0; i + 1 < crossings.length; i++) {
      turns += crossings[i].winding;
      if (rule === "nonzero" ? turns !== 0 : turns & 1) row.fill(crossings[i].x, crossings[i + 1].x);
    }
    for (const edge of active) row.soften(edge, y, edge.winding === 0 ? radius + 0.75 : 1);
    row.flush(y, sink);
    active = active.filter((edge) => edge.lastRow > y);
  }
}
