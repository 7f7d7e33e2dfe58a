// Small pictures that follow a rule.
import { UsageError } from "../../../core/errors.ts";
import { createFrame, type Frame } from "../../../core/frame.ts";
import type { Limits } from "../../../core/limits.ts";
import { blankHeader } from "./blank.ts";

type Pattern = [width: number, greyAt: (x: number, y: number) => number, height?: number];

const inked = (ink: boolean): number => ink ? 0 : 255;

const PATTERNS: Readonly<Record<string, Pattern>> = {
  checkerboard: [30, (x, y) => (x < 15) === (y < 15) ? 0x99 : 0x66],
  gray0: [32, () => 0],
  gray50: [32, (x, y) => inked((x + y) % 2 === 0)],
  gray100: [32, () => 255],
  horizontal: [8, (_, y) => inked(y % 4 === 0), 4],
  horizontal2: [8, (_, y) => inked(y % 2 === 0)],
  horizontal3: [9, (_, y) => inked(y % 3 === 2)],
  vertical: [8, (x) => inked(x % 4 === 3)],
  vertical2: [8, (x) => inked(x % 2 === 0)],
  vertical3: [9, (x) => inked(x % 3 === 2)],
  crosshatch: [8, (x, y) => inked(y === 0 || x % 4 === 3), 4],
  left45: [8, (x, y) => inked(x === y)],
  right45: [8, (x, y) => inked(x + y === 7)],
  crosshatch45: [8, (x, y) => inked(x === y || (x + y) % 8 === 4)],
  hs_cross: [8, (x, y) => inked(x === 3 || y === 3)],
  hs_horizontal: [8, (_, y) => inked(y === 3)],
  hs_vertical: [8, (x) => inked(x === 3)],
};

/** One tile of a named pattern. */
export function patternTile(name: string): Frame {
  if (!Object.hasOwn(PATTERNS, name)) {
    throw new UsageError(`expected one of the patterns ${Object.keys(PATTERNS).join(", ")}, got "${name}"`);
  }
  const [width, greyAt, height = width] = PATTERNS[name];
  const tile = createFrame({ width, height, channels: 3, type: "u8" });
  for (let i = 0; i < width * height; i++) tile.data.fill(greyAt(i % width, Math.floor(i / width)), 3 * i, 3 * i + 3);
  return tile;
}

/** The Hald colour table that changes nothing: `level²` steps a channel, with red the fastest. */
export function haldTable(level: number, limits?: Limits): Frame {
  const steps = level * level, side = steps * level;
  const table = createFrame(blankHeader({ width: side, height: side, type: "u16", limits }));
  for (let i = 0; i < table.data.length; i++) {
    table.data[i] = Math.round(Math.floor(i / 3 / steps ** (i % 3)) % steps * 65535 / (steps - 1));
  }
  return table;
}
