// Holds what a program gives a built-in operator against the operator's declarations.
import { UsageError } from "../core/errors.ts";
import type { Operator } from "../core/operator.ts";
import { readParameter } from "../core/parameters.ts";
import { didYouMean } from "../core/suggest.ts";
import { Frames } from "../engine/frames.ts";
import { isObject, isOption, type Option } from "./option.ts";

/** What each listener has been told. An operator is often called in a loop, and a mistake is worth one warning. */
const told = new WeakMap<object, Set<string>>();

function warnOnce(input: unknown, subject: string, message: () => string): void {
  const listener = input instanceof Frames && input.options.onWarning || console.warn;
  const subjects = told.get(listener) ?? new Set();
  if (subjects.has(subject)) return;
  told.set(listener, subjects.add(subject));
  listener(message());
}

function misfit(key: string, { expected, choices }: Option, given: unknown): string {
  const shown = typeof given === "string"
    ? `"${given}"`
    : isObject(given)
    ? Array.isArray(given) ? "a list" : given instanceof Promise ? "a promise" : "an object"
    : String(given);
  const hint = choices && typeof given === "string" ? didYouMean(given, choices) : "";
  return `expected ${key} to be ${expected}, got ${shown}${hint}`;
}

/**
 * Does an operator's work with checked options. An unknown key is warned about and passed on. A value that does not
 * fit is refused or, if its option is tolerant, warned about once the operator itself has let it pass. Where the
 * operator trips over it, that is reported as the value's fault.
 */
export function withCheckedOptions<Options, Result>(
  { name, parameters = {} }: Operator<Options>,
  input: unknown,
  given: Options,
  work: (options: Options) => Result,
): Result {
  if (!isObject(given)) return work(given);
  const byKey = given as Record<string, unknown>, doubtful: [string, Option][] = [];
  for (const key of Object.keys(byKey)) {
    if (Object.hasOwn(parameters, key) || byKey[key] === undefined) continue;
    const hint = (): string => didYouMean(key, Object.keys(parameters));
    warnOnce(input, `${name} ${key}`, () => `${name} has no parameter "${key}"${hint()}`);
  }
  let options = byKey;
  for (const key in parameters) {
    const declared = parameters[key], value = byKey[key];
    if (!isOption(declared)) {
      options = { ...options, [key]: readParameter(`${key} of ${name}`, declared, value) };
    } else if (value === undefined || value === null ? declared.required : !declared.fits(value)) {
      if (!declared.tolerant) throw new UsageError(misfit(key, declared, value));
      doubtful.push([key, declared]);
    } else if (value === null && !declared.tolerant) options = { ...options, [key]: undefined };
  }
  let result: Result;
  try {
    result = work(options as Options);
  } catch (error) {
    if (!(error instanceof TypeError) || doubtful.length === 0) throw error;
    const [[key, declared]] = doubtful;
    throw new UsageError(misfit(key, declared, byKey[key]), { cause: error });
  }
  for (const [key, declared] of doubtful) {
    warnOnce(input, `${name} ${key}`, () => `${name}: ${misfit(key, declared, byKey[key])}`);
  }
  return result;
}
