import { UsageError } from "../../../core/errors.ts";

/** A first and a last position, both included. Negative ones count from the end. */
export type Span = readonly [first: number, last: number];

/** Reads positions such as `2`, `2,7,4`, `50-75` and `0--1`. */
export function readSpans(text: string): Span[] {
  return text.split(",").map((part) => {
    const [, first, last = first] = /^\s*(-?\d+)(?:\s*-\s*(-?\d+))?\s*$/.exec(part) ?? [];
    if (first === undefined) throw new UsageError(`expected positions such as 0, 2,7,4 or 1--1, got "${text}"`);
    return [Number(first), Number(last)];
  });
}

/** The positions that spans mean in a list, in their order. Those outside the list are left out. */
export function positionsIn(spans: readonly Span[], length: number): number[] {
  return spans.flatMap((span) => {
    const [first, last] = span.map((position) => position < 0 ? position + length : position);
    const low = Math.max(0, Math.min(first, last)), high = Math.min(length - 1, Math.max(first, last));
    return Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => first <= last ? low + i : high - i);
  });
}
