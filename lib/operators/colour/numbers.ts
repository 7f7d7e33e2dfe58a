import { UsageError } from "../../core/errors.ts";

/** The value of an option, which must be a finite number within bounds. */
export function checkNumber(name: string, value: number, min = -Infinity, max = Infinity): number {
  if (Number.isFinite(value) && value >= min && value <= max) return value;
  const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  throw new UsageError(`expected ${name} to be a number${bounds}, got ${value}`);
}

/** The entry of a table that an option names. */
export function checkChoice<Entry>(name: string, choice: string, table: Readonly<Record<string, Entry>>): Entry {
  if (Object.hasOwn(table, choice)) return table[choice];
  throw new UsageError(`expected ${name} to be one of ${Object.keys(table).join(", ")}, got "${choice}"`);
}

/** One over a number, or a huge one of the same sign for 0, so that a range of no width becomes a step. */
export function reciprocal(value: number): number {
  return Math.abs(value) >= 1e-12 ? 1 / value : value < 0 ? -1e12 : 1e12;
}

/** A value held between 0 and 1. */
export function clampShare(value: number): number {
  return value > 0 ? (value < 1 ? value : 1) : 0;
}

const TABLE_STEPS = 16384;

/** A smooth function that is costly to compute, read from a table between 0 and 1. The table is made on first use. */
export function tabulated(curve: (value: number) => number): (value: number) => number {
  let table: Float64Array | undefined;
  return (value) => {
    if (!(value >= 0 && value < 1)) return curve(value);
    table ??= new Float64Array(TABLE_STEPS + 1).map((_, step) => curve(step / TABLE_STEPS));
    const place = value * TABLE_STEPS, step = place | 0;
    return table[step] + (table[step + 1] - table[step]) * (place - step);
  };
}
