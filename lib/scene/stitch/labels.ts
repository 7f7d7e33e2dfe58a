// Chooses a tile for each cell of the panorama: one in which the subject is far away, with seams where tiles agree.
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, indices } from "../../core/numbers.ts";
import { expand, type Labelling } from "../../vision/alpha_expansion.ts";
import { localMaximum } from "../../vision/filters.ts";
import { scaleBox } from "../../vision/rectangles.ts";
import { quantileOfFew } from "../../vision/statistics.ts";
import { CELL, cellsOf, colourGap, rampTable } from "../sketch.ts";
import { marginOf, type SmallCanvas, type Tile } from "./tile.ts";

/** The label of a cell that no frame shows. */
export const UNSEEN = 0xffff;
/** What a cell costs: to leave unseen; where the subject is; where a part of it may be; and on the edge of a frame. */
const UNSEEN_COST = 30, HIDDEN = 60, BESIDE_SUBJECT = 8, ON_EDGE = 3;
/** What it costs to be near the subject, where its shadow is, up to so many times its size away. */
const NEAR_SUBJECT = 0.3, NEAR_REACH = 1;
/** What it costs to be wholly unlike most tiles, as a passer-by or a shadow is, and to be wholly blurred. */
const UNUSUAL = 1.2, BLURRED = 0.3;
/** What a cell's side costs on a seam between wholly different colours, and on any seam. */
const SEAM = 6, ANY_SEAM = 0.15;
/** The difference that is assumed where one of two tiles does not reach. */
const UNKNOWN_DIFFERENCE = 0.4;
const DIFFERENCES = rampTable(3, 70);

/** A tile, cell by cell. */
interface Cells {
  readonly box: Rectangle;
  /** Three means for each. */
  readonly colours: Uint8Array;
  readonly costs: Float32Array;
}

function cellsOfTile(tile: Tile, blur: number): Cells {
  const { pixels, away, box: { width } } = tile, box = scaleBox(tile.box, 1 / CELL), count = box.width * box.height;
  const colours = new Uint8Array(3 * count), missing = new Float32Array(count), costs = new Float32Array(count);
  const margin = marginOf(tile), reach = NEAR_REACH * tile.subjectSize + 1;
  for (let cell = 0; cell < count; cell++) {
    let red = 0, green = 0, blue = 0, covered = 0, nearest = Infinity;
    for (let k = 0, corner = ((cell / box.width | 0) * width + cell % box.width) * CELL; k < CELL * CELL; k++) {
      const p = corner + (k / CELL | 0) * width + k % CELL;
      if (pixels[4 * p + 3] === 0) continue;
      red += pixels[4 * p];
      green += pixels[4 * p + 1];
      blue += pixels[4 * p + 2];
      covered++;
      nearest = Math.min(nearest, away[p]);
    }
    colours.set([red / covered, green / covered, blue / covered], 3 * cell);
    missing[cell] = 1 - covered / CELL ** 2;
    const subject = nearest === 0
      ? HIDDEN
      : nearest < margin
      ? BESIDE_SUBJECT
      : NEAR_SUBJECT * Math.max(0, 1 - nearest / reach);
    costs[cell] = covered === 0 ? HIDDEN : subject + BLURRED * blur + (UNSEEN_COST - 2 * ON_EDGE) * missing[cell];
  }
  // A tile is blended into the cells next to its own, so it should reach there too.
  localMaximum(missing, box).forEach((share, cell) => costs[cell] += share > 0 ? ON_EDGE : 0);
  return { box, colours, costs };
}

/** Where a cell of the canvas is among a tile's, or -1. */
function placeIn({ x, y, width, height }: Rectangle, column: number, row: number): number {
  return column >= x && row >= y && column < x + width && row < y + height ? (row - y) * width + column - x : -1;
}

/** Adds to the cost of cells that are unlike the median of the tiles, as far as those agree with each other. */
function chargeUnusual(tiles: readonly Cells[], { width, height }: Size): void {
  const few = new Uint8Array(tiles.length), gaps = new Uint8Array(tiles.length), median = [0, 0, 0];
  const seeing: Cells[] = [], places: number[] = [];
  for (let cell = 0; cell < width * height; cell++) {
    let count = 0;
    for (const tile of tiles) {
      const at = placeIn(tile.box, cell % width, cell / width | 0);
      if (at < 0 || tile.costs[at] >= ON_EDGE) continue;
      seeing[count] = tile;
      places[count++] = 3 * at;
    }
    if (count < 3) continue;
    for (let c = 0; c < 3; c++) {
      for (let k = 0; k < count; k++) few[k] = seeing[k].colours[places[k] + c];
      median[c] = quantileOfFew(few, count, 0.5);
    }
    for (let k = 0; k < count; k++) {
      const { colours } = seeing[k], i = places[k];
      few[k] = gaps[k] = Math.max(
        Math.abs(colours[i] - median[0]),
        Math.abs(colours[i + 1] - median[1]),
        Math.abs(colours[i + 2] - median[2]),
      );
    }
    const usual = 5 + 2.5 * quantileOfFew(few, count, 0.5);
    for (let k = 0; k < count; k++) {
      seeing[k].costs[places[k] / 3] += UNUSUAL * clamp((gaps[k] - usual) / (15 + usual), 0, 1);
    }
  }
}

function differenceAt(a: Tile, b: Tile, x: number, y: number): number {
  const first = placeIn(a.box, x, y), second = placeIn(b.box, x, y);
  if (first < 0 || second < 0) return UNKNOWN_DIFFERENCE;
  let sum = 0;
  // Half of the pixels, as on a chessboard.
  for (let row = 0; row < CELL; row++) {
    for (let column = row & 1; column < CELL; column += 2) {
      const p = first + row * a.box.width + column, q = second + row * b.box.width + column;
      sum += a.pixels[4 * p + 3] & b.pixels[4 * q + 3]
        ? DIFFERENCES[colourGap(a.pixels, p, b.pixels, q)]
        : UNKNOWN_DIFFERENCE;
    }
  }
  return sum / (CELL * CELL / 2);
}

/** For each cell of the canvas, the index of its tile, or `UNSEEN`. `sharpness` has a share for each tile. */
export function labelCells(tiles: readonly Tile[], sharpness: readonly number[], canvas: SmallCanvas): Uint16Array {
  const grid = cellsOf(canvas),
    columns = grid.width,
    cells = tiles.map((tile, k) => cellsOfTile(tile, 1 - sharpness[k]));
  chargeUnusual(cells, grid);
  const labelling: Labelling = {
    columns,
    labels: new Uint16Array(columns * grid.height).fill(UNSEEN),
    cost: (label, cell) =>
      label === UNSEEN
        ? UNSEEN_COST
        : cells[label].costs[placeIn(cells[label].box, cell % columns, cell / columns | 0)],
    difference: (first, second, cell) =>
      first === UNSEEN || second === UNSEEN
        ? 0
        : differenceAt(tiles[first], tiles[second], cell % columns * CELL, (cell / columns | 0) * CELL),
    price: SEAM,
    anySeam: ANY_SEAM,
  };
  // The first and the last frame lie furthest apart, and have the fewest seams between them.
  const order = indices(tiles.length).sort((a, b) => Math.abs(2 * b - tiles.length) - Math.abs(2 * a - tiles.length));
  for (const label of [...order, ...order]) {
    const { box } = cells[label], toNew = new Float32Array(box.width * box.height);
    for (let p = 0; p < toNew.length; p++) {
      const cell = (box.y + (p / box.width | 0)) * columns + box.x + p % box.width, own = labelling.labels[cell];
      toNew[p] = own === label ? 0 : labelling.difference(own, label, cell);
    }
    expand(labelling, label, box, toNew);
  }
  return labelling.labels;
}
