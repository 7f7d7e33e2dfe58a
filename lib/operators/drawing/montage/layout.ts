// Where the tiles of a montage go.
import type { Size } from "../../../core/geometry.ts";
import type { Rectangle } from "../../../core/metadata.ts";

/** The measures of a sheet, in pixels. */
export interface Grid {
  readonly columns: number;
  readonly rows: number;
  /** Absent if each tile takes just its own room. */
  readonly cell?: Size;
  /** From a cell to the edge of its slot, at each side. */
  readonly insetX: number;
  readonly insetY: number;
  /** More room under each row, and at the right of the sheet. */
  readonly foot: number;
  readonly right: number;
  /** Before the first column and the first row. */
  readonly left: number;
  readonly top: number;
}

/** One page: its size, and the cell of each of its tiles. */
export interface Page extends Size {
  readonly cells: readonly Rectangle[];
}

/** The columns and rows for so many tiles, where either or both are left open. */
export function gridFor(count: number, columns = 0, rows = 0): Pick<Grid, "columns" | "rows"> {
  if (!columns && !rows) rows = Math.floor(Math.sqrt(count));
  return { columns: columns || Math.ceil(count / rows), rows: rows || Math.ceil(count / columns) };
}

/** Lays out one page. As in ImageMagick, the slots that stay empty still take their room. */
export function layOutPage(tiles: readonly Size[], { columns, rows, cell, insetX, insetY, ...grid }: Grid): Page {
  const cells: Rectangle[] = [], filled = Math.ceil(tiles.length / columns);
  const slotWidth = (tile: Size): number => (cell ?? tile).width + 2 * insetX;
  let width = filled < rows ? grid.left + columns * slotWidth(tiles.at(-1)!) : 0, y = grid.top;
  for (let row = 0; row < filled; row++) {
    const inRow = tiles.slice(row * columns, (row + 1) * columns);
    let x = grid.left, height = 0;
    for (const tile of inRow) {
      height = Math.max(height, (cell ?? tile).height);
      cells.push({ x: x + insetX, y: y + insetY, width: (cell ?? tile).width, height });
      x += slotWidth(tile);
    }
    width = Math.max(width, x + (columns - inRow.length) * slotWidth(inRow.at(-1)!));
    y = Math.floor(y + height + 2 * insetY + grid.foot);
  }
  const empty = (rows - filled) * Math.floor((cell?.height ?? 0) + 2 * insetY + grid.foot);
  return { width: Math.max(1, width + grid.right), height: Math.max(1, y + empty), cells };
}
