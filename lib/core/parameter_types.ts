import type { Rectangle } from "./metadata.ts";
import type { Parameter } from "./parameters.ts";

/** What every parameter declares. */
export interface Declaration {
  /** One line. */
  readonly help: string;
  /** How a value is written, where the type does not say enough. */
  readonly syntax?: string;
  /** The letter of its short flag. */
  readonly short?: string;
  /** How many words it takes on a command line, if not one: a count, or as many as match. */
  readonly words?: number | RegExp;
  /** Whether its text can never name a module, a file or a program, so that it may be given under `untrusted`. */
  readonly harmless?: boolean;
}

/** The declaration of a number. */
export interface NumberDeclaration extends Declaration {
  /** The least value. */
  readonly min?: number;
  /** The greatest value. */
  readonly max?: number;
}

/** A parameter with no default is `undefined` unless it is given. */
export type OrUndefined<Value, Default> = undefined extends Default ? Value | undefined : Value;

/** A decimal number, or NaN. Unlike `Number`, it refuses empty text, hexadecimal and infinity. */
export function parseNumber(given: unknown): number {
  const decimal = typeof given === "string" && /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(given);
  const value = decimal || typeof given === "number" ? Number(given) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

function numeric(type: "number" | "integer", declared: NumberDeclaration & { default?: number }): Parameter<number> {
  const { min = -Infinity, max = Infinity } = declared;
  const bounds = min === -Infinity
    ? (max === Infinity ? "" : ` of at most ${max}`)
    : (max === Infinity ? ` of at least ${min}` : ` from ${min} to ${max}`);
  return {
    syntax: type === "integer" ? "N" : "X",
    ...declared,
    type,
    default: declared.default?.toString(),
    read(given: unknown): number {
      const value = parseNumber(given);
      if (value >= min && value <= max && (type === "number" || Number.isInteger(value))) return value;
      throw new Error(`expected a ${type === "integer" ? "whole number" : "number"}${bounds}`);
    },
  };
}

/** Declares a number. */
export function number<Default extends number | undefined = undefined>(
  declared: NumberDeclaration & { readonly default?: Default },
): Parameter<OrUndefined<number, NoInfer<Default>>> {
  return numeric("number", declared);
}

/** Declares a whole number. */
export function integer<Default extends number | undefined = undefined>(
  declared: NumberDeclaration & { readonly default?: Default },
): Parameter<OrUndefined<number, NoInfer<Default>>> {
  return numeric("integer", declared);
}

/** Declares a switch. On a command line it is `--name`, `--no-name` or `--name=false`. */
export function boolean<Default extends boolean | undefined = undefined>(
  declared: Declaration & { readonly default?: Default },
): Parameter<OrUndefined<boolean, NoInfer<Default>>> {
  return {
    syntax: "",
    ...declared,
    type: "boolean",
    default: declared.default?.toString(),
    read(given: unknown): boolean {
      if (/^(true|yes|on|1)$/i.test(String(given))) return true;
      if (/^(false|no|off|0)$/i.test(String(given))) return false;
      throw new Error("expected true or false");
    },
  };
}

/** Declares one word out of a list. Case does not matter. */
export function choice<const Choice extends string, Default extends Choice | undefined = undefined>(
  declared: Declaration & { readonly choices: readonly Choice[]; readonly default?: Default },
): Parameter<OrUndefined<NoInfer<Choice>, NoInfer<Default>>> {
  return {
    syntax: declared.choices.join("|"),
    ...declared,
    type: "choice",
    read(given: unknown): Choice {
      const found = declared.choices.find((name) => name.toLowerCase() === String(given).toLowerCase());
      if (found === undefined) throw new Error(`expected one of ${declared.choices.join(", ")}`);
      return found;
    },
  };
}

/** Declares free text. */
export function text<Default extends string | undefined = undefined>(
  declared: Declaration & { readonly default?: Default },
): Parameter<OrUndefined<string, NoInfer<Default>>> {
  return {
    syntax: "TEXT",
    ...declared,
    type: "text",
    read(given: unknown): string {
      if (typeof given !== "string") throw new Error("expected text");
      return given;
    },
  };
}

/** Declares a value with a syntax of its own. `read` takes both text and what it has itself returned. */
export function custom<Value, Default extends string | undefined = undefined>(
  declared: Declaration & { readonly syntax: string; readonly default?: Default; read(given: unknown): Value },
): Parameter<OrUndefined<NoInfer<Value>, NoInfer<Default>>> {
  return { ...declared, type: "custom" };
}

/** Declares an amount of memory in bytes, written like `500M` or `2GiB`. */
export function bytes<Default extends string | undefined = undefined>(
  declared: Declaration & { readonly default?: Default },
): Parameter<OrUndefined<number, NoInfer<Default>>> {
  return custom({
    syntax: "SIZE",
    harmless: true,
    ...declared,
    read(given: unknown): number {
      const [, amount, unit] = /^\s*([\d.]+)\s*(?:([kmgt])i?)?b?\s*$/i.exec(String(given)) ?? [];
      const value = parseNumber(amount) * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0);
      if (!(value >= 1)) throw new Error("expected a size such as 500M or 2G");
      return Math.floor(value);
    },
  });
}

function readRectangle(given: unknown): Rectangle {
  const [, ...parts] = /^\s*(\d+)x(\d+)(?:([-+]\d+)([-+]\d+))?\s*$/i.exec(String(given)) ?? [];
  const [columns, rows, left, top] = parts.map((part) => Number(part ?? 0));
  const { x, y, width, height } = typeof given === "object"
    ? given as Rectangle
    : { x: left, y: top, width: columns, height: rows };
  if ([x, y, width, height].every(Number.isInteger) && width > 0 && height > 0) return { x, y, width, height };
  throw new Error("expected WxH+X+Y in pixels, such as 800x600+100+50");
}

/** A part of a picture, typed as `WxH+X+Y`. */
export function rectangle(declaration: Declaration): Parameter<Rectangle | undefined> {
  return custom({ syntax: "WxH+X+Y", harmless: true, ...declaration, read: readRectangle });
}
