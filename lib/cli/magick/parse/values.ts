// Reading the arguments of options.
import { UsageError } from "../../../core/errors.ts";
import { parseNumber } from "../../../core/parameter_types.ts";
import { didYouMean } from "../../../core/suggest.ts";

/** White, in the absolute levels that ImageMagick's usual build takes and prints. */
export const QUANTUM = 65535;

/** A number within bounds. */
export function readNumber(text: string, min = -Infinity, max = Infinity): number {
  const value = parseNumber(text);
  if (value >= min && value <= max) return value;
  const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  throw new UsageError(`expected a number${bounds}, got "${text}"`);
}

/** A whole number within bounds. */
export function readInteger(text: string, min = -Infinity, max = Infinity): number {
  const value = readNumber(text, min, max);
  if (!Number.isInteger(value)) throw new UsageError(`expected a whole number, got "${text}"`);
  return value;
}

/** A level such as `40%` or `26214`, as a share of white. */
export function readLevel(text: string): number {
  return text.trim().endsWith("%") ? readNumber(text.trim().slice(0, -1)) / 100 : readNumber(text) / QUANTUM;
}

/** Numbers as ImageMagick separates them, such as `0x1.5+0.7-2` or `10%,90%,1.2`. One that was left out is absent. */
export interface Numbers {
  readonly values: readonly (number | undefined)[];
  /** Whether there is a `%` anywhere. */
  readonly percent: boolean;
  /** Whether there is a `!` anywhere. */
  readonly exact: boolean;
}

/** Reads up to `most` numbers. A sign starts a new one; after a single number, as in `5+2`, it starts the third. */
export function readNumbers(text: string, most = Infinity): Numbers {
  const fields = text.replace(/[%!<>^@]/g, "").trim().split(/\s*[x,/:;]\s*|\s+/i);
  const parts = fields.flatMap((field) => field.split(/(?<=[\d.])(?=[-+])/));
  if (fields.length === 1 && parts.length > 1 && most > 2) parts.splice(1, 0, "");
  const values = parts.map((part) => part === "" ? undefined : parseNumber(part.replace(/^\+-/, "-")));
  if (values.length > most || values.some(Number.isNaN) || values.every((value) => value === undefined)) {
    const count = most === 1 ? "a number" : most < Infinity ? `up to ${most} numbers` : "numbers";
    throw new UsageError(`expected ${count}, got "${text}"`);
  }
  return { values, percent: text.includes("%"), exact: text.includes("!") };
}

/** A word as choices are compared: in lower case, without hyphens and underscores. */
export function plainWord(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

/** The choice that a word stands for, whatever its case and hyphens. */
export function readChoice<const Choice extends string>(text: string, choices: readonly Choice[]): Choice {
  const found = choices.find((choice) => plainWord(choice) === plainWord(text));
  if (found !== undefined) return found;
  throw new UsageError(`expected one of ${choices.join(", ")}, got "${text}"${didYouMean(text, choices)}`);
}
