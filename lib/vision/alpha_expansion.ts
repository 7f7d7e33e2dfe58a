// Gives each cell of a grid one of many labels, by graph cuts (Boykov, Veksler and Zabih, 2001).
import type { Rectangle } from "../core/metadata.ts";
import { GridCut } from "./graph_cut.ts";
import { pixelsOf } from "./masks.ts";

/** A labelling, and what it costs. Cells are numbered in reading order. */
export interface Labelling {
  readonly columns: number;
  readonly labels: Uint16Array;
  /** What it costs to give a cell a label. */
  cost(label: number, cell: number): number;
  /** How much two labels differ in a cell. A seam between two cells costs that for both, times `price`, and `anySeam`. */
  difference(first: number, second: number, cell: number): number;
  readonly price: number;
  readonly anySeam: number;
}

/**
 * Gives one label all the cells of an area for which that lowers the total cost most, and returns those. `toNew` is,
 * for each cell of the area, how much the label differs from the present one.
 */
export function expand(labelling: Labelling, label: number, area: Rectangle, toNew: Float32Array): number[] {
  const { columns, labels, price, anySeam } = labelling, { width, height } = area, cut = new GridCut(width, height);
  const cellOf = (p: number): number => (area.y + (p / width | 0)) * columns + area.x + p % width;
  for (let p = 0; p < width * height; p++) {
    const cell = cellOf(p), own = labels[cell];
    cut.favour(p, labelling.cost(own, cell) - labelling.cost(label, cell));
    for (let side = 0; side < 2; side++) {
      const q = side ? p + width : p + 1, next = side ? cell + columns : cell + 1;
      if (side ? q >= width * height : q % width === 0) continue;
      const other = labels[next];
      if (own === other) {
        const cost = own === label ? 0 : anySeam + price * (toNew[p] + toNew[q]);
        cut.link(p, side === 1, cost, cost);
        continue;
      }
      const now = anySeam + price * (labelling.difference(own, other, cell) + labelling.difference(own, other, next));
      const ifFirst = other === label ? 0 : anySeam + price * (labelling.difference(label, other, cell) + toNew[q]);
      const ifSecond = own === label ? 0 : anySeam + price * (toNew[p] + labelling.difference(own, label, next));
      cut.favour(p, now - ifFirst);
      cut.favour(q, ifFirst);
      cut.link(p, side === 1, 0, Math.max(0, ifFirst + ifSecond - now));
    }
  }
  const taken = Array.from(pixelsOf(cut.solve()), cellOf).filter((cell) => labels[cell] !== label);
  for (const cell of taken) labels[cell] = label;
  return taken;
}
