// Values that run from the first pose to the last, written like `1..0` or `red..blue`.
import { custom, type Declaration, number, type NumberDeclaration } from "../../core/parameter_types.ts";
import type { Parameter } from "../../core/parameters.ts";
import { type Colour, type ColourLike, parseColour } from "../../operators/colour/parse.ts";

/** A value at the first pose and at the last. */
export interface Ramp<Value = number> {
  /** At the first pose. */
  readonly first: Value;
  /** At the last. */
  readonly last: Value;
}

function readRamp<Value>(given: unknown, readEnd: (end: unknown) => Value): Ramp<Value> {
  const isRamp = typeof given === "object" && given !== null && "first" in given;
  const ends = isRamp ? [given.first, (given as Ramp).last] : typeof given === "string" ? given.split("..") : [given];
  if (ends.length > 2) throw new Error("expected one value, or FIRST..LAST");
  return { first: readEnd(ends[0]), last: readEnd(ends.at(-1)) };
}

/** Declares a number that may run from the first pose to the last. Without a default it is `undefined` unless given. */
export function rampParameter(declared: NumberDeclaration & { readonly default: string }): Parameter<Ramp>;
/** The same, without a default. */
export function rampParameter(declared: NumberDeclaration): Parameter<Ramp | undefined>;
export function rampParameter(declared: NumberDeclaration): Parameter<Ramp | undefined> {
  const { read } = number(declared);
  return custom({ syntax: "X[..X]", harmless: true, ...declared, read: (given) => readRamp(given, read) as Ramp });
}

/** Declares a colour that may run from the first pose to the last. */
export function colourRampParameter(declared: Declaration & { readonly default: string }): Parameter<Ramp<Colour>>;
/** The same, without a default. */
export function colourRampParameter(declared: Declaration): Parameter<Ramp<Colour> | undefined>;
export function colourRampParameter(declared: Declaration): Parameter<Ramp<Colour> | undefined> {
  const readEnd = (end: unknown): Colour => {
    try {
      return parseColour(end as ColourLike);
    } catch {
      throw new Error("expected a colour such as red or #ff8000, or two like red..blue");
    }
  };
  return custom({ syntax: "COLOUR[..COLOUR]", harmless: true, ...declared, read: (given) => readRamp(given, readEnd) });
}

/** The value of a ramp, where `progress` goes from 0 to 1. */
export function rampAt<Value extends number | Colour>({ first, last }: Ramp<Value>, progress: number): Value {
  const between = (from: number, to: number): number => from + (to - from) * progress;
  if (typeof first === "number") return between(first, last as number) as Value;
  return first.map((own, c) => between(own, (last as Colour)[c])) as unknown as Value;
}
