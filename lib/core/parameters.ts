import { messageOf, UsageError } from "./errors.ts";
import { didYouMean } from "./suggest.ts";

/**
 * One declared parameter. Parsing, validation, help and controls all come from it.
 * Make one with the functions of `parameter`.
 */
export interface Parameter<Value = unknown> {
  /** What kind of control suits it. */
  readonly type: "number" | "integer" | "boolean" | "choice" | "text" | "custom" | "selector" | "input";
  /** One line. */
  readonly help: string;
  /** How a value is written, such as `N` or `abs|rel/MIN[/MAX]`. */
  readonly syntax: string;
  /** The default as a user would type it; absent if the parameter is then `undefined`. */
  readonly default?: string;
  /** The least value of a number. */
  readonly min?: number;
  /** The greatest value of a number. */
  readonly max?: number;
  /** The values of a choice. */
  readonly choices?: readonly string[];
  /** For a selector, the kind of definition that fills it. */
  readonly selects?: string;
  /** The letter of its short flag. */
  readonly short?: string;
  /** How many words it takes on a command line, if not one: a count, or as many as match. */
  readonly words?: number | RegExp;
  /** Whether its text can never name a module, a file or a program, so that it may be given under `untrusted`. */
  readonly harmless?: boolean;
  /** Whether its flag may be given several times. `read` then gets all the values, with spaces between them. */
  readonly repeats?: boolean;
  /** Turns text, or a value from a program, into a checked value. Throws an error that says what was expected. */
  read(given: unknown): Value;
}

/** Declared parameters by name. A name in `camelCase` is `--camel-case` on the command line. */
export type Parameters = Readonly<Record<string, Parameter>>;

/** The checked values of declared parameters. */
export type Values<Declared extends Parameters> = {
  readonly [Name in keyof Declared]: ReturnType<Declared[Name]["read"]>;
};

/** What a program may pass for declared parameters: values or their text, and any may be left out. */
export type Given<Declared extends Parameters> = {
  readonly [Name in keyof Declared]?: ReturnType<Declared[Name]["read"]> | string;
};

/** `poseFrames` as `pose-frames`. */
export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** `pose-frames` as `poseFrames`. */
export function camelCase(name: string): string {
  return name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Reads one value, or the default. `label` is how an error names the parameter. */
export function readParameter<Value>(label: string, declared: Parameter<Value>, given: unknown): Value {
  const value = given ?? declared.default;
  if (value === undefined) return undefined as Value;
  try {
    return declared.read(value);
  } catch (error) {
    const shown = typeof value === "string" ? `"${value}"` : typeof value === "object" ? JSON.stringify(value) : value;
    const hint = declared.choices && typeof value === "string" ? didYouMean(value, declared.choices) : "";
    throw new UsageError(`${label}: ${messageOf(error)}, got ${shown}${hint}`);
  }
}

/** Checks the given values against their declarations and fills in the defaults. Undeclared names are refused. */
export function resolveParameters<Declared extends Parameters>(
  owner: string,
  declared: Declared,
  given: object = {},
): Values<Declared> {
  const byName = given as Record<string, unknown>;
  for (const name of Object.keys(given)) {
    if (!Object.hasOwn(declared, name) && byName[name] !== undefined) {
      throw new UsageError(`${owner} has no parameter "${name}"${didYouMean(name, Object.keys(declared))}`);
    }
  }
  const entries = Object.entries(declared).map((
    [name, parameter],
  ) => [name, readParameter(`${name} of ${owner}`, parameter, byName[name])]);
  return Object.fromEntries(entries) as Values<Declared>;
}
