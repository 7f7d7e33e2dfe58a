import { createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../../core/frame.ts";
import { toSample } from "../../../core/pixel_format.ts";
import { randomAt } from "../../../core/random.ts";
import { blankHeader, type BlankOptions } from "./blank.ts";
import { endsOf, type TwoColours } from "./gradient.ts";

/** Coloured clouds. */
export interface PlasmaOptions extends BlankOptions, TwoColours {
  /** Start from random colours, rather than from one at the top and another at the bottom. */
  readonly fractal?: boolean;
  /** The same seed gives the same picture. 0 by default. */
  readonly seed?: number;
}

/** Rising positions, with the middle added wherever two are not neighbours. */
function halved(lines: readonly number[]): number[] {
  return lines.flatMap((line, i) => lines[i + 1] - line > 1 ? [line, (line + lines[i + 1]) >> 1] : [line]);
}

/** For each of the finer positions, the coarser ones on both sides; itself twice if it is one of them. */
function parents(coarse: readonly number[], fine: readonly number[]): [number, number][] {
  const known = new Set(coarse);
  return fine.map((line, i) => known.has(line) ? [line, line] : [fine[i - 1], fine[i + 1]]);
}

/**
 * Makes clouds by midpoint displacement: each new pixel is the mean of those around it, plus ever less noise.
 *
 * ```ts
 * import { plasmaFrame } from "../../../../mod.ts";
 *
 * plasmaFrame({ width: 160, height: 120, fractal: true, seed: 7 });
 * ```
 */
export function plasmaFrame(options: PlasmaOptions): Frame {
  const [from, to] = endsOf(options), frame = createFrame(blankHeader(options, from, to)), { seed = 0 } = options;
  const { width, height, channels, type, data } = frame, range = SAMPLE_RANGE[type];
  const at = (x: number, y: number): number => (y * width + x) * channels;
  let columns = [0, width - 1], rows = [0, height - 1];
  for (const y of rows) {
    for (const x of columns) {
      for (let c = 0, i = at(x, y); c < channels; c++, i++) {
        data[i] = toSample((options.fractal && c < 3 ? randomAt(seed, i) : (y === 0 ? from : to)[c]) * range, type);
      }
    }
  }
  for (let level = 1; columns.length < width || rows.length < height; level++) {
    const finerColumns = halved(columns), finerRows = halved(rows), across = parents(columns, finerColumns);
    const noise = range * (options.fractal && level === 1 ? 1.5 : 0.5 / level);
    for (const [row, [top, bottom]] of parents(rows, finerRows).entries()) {
      for (let column = 0; column < across.length; column++) {
        const [left, right] = across[column], here = at(finerColumns[column], finerRows[row]);
        if (left === right && top === bottom) continue;
        const a = at(left, top), b = at(right, top), d = at(left, bottom), e = at(right, bottom);
        for (let c = 0; c < channels; c++) {
          const mean = (data[a + c] + data[b + c] + data[d + c] + data[e + c]) / 4;
          const shift = c === 3 && hasAlpha(frame) ? 0 : noise * (randomAt(seed, here + c) - 0.5);
          data[here + c] = toSample(Math.min(range, Math.max(0, mean + shift)), type);
        }
      }
    }
    [columns, rows] = [finerColumns, finerRows];
  }
  return frame;
}
