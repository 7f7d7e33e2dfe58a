import { explainPermission, MareyError, messageOf, PluginError } from "./errors.ts";
import type { Parameters } from "./parameters.ts";

/** The version of the plug-in interface. A definition made for another one is refused. */
export const API_VERSION = 1;

/** What modes, selectors, detectors, mattes, effects, operators, codecs and tasks have in common: each is a named value. */
export interface Definition {
  /** The {@linkcode API_VERSION} it was written for. The `define…` functions fill it in. */
  readonly apiVersion: number;
  /** Which of them it is. */
  readonly kind: "mode" | "outlier" | "background" | "detector" | "matte" | "effect" | "operator" | "codec" | "task";
  /** Unique among its kind. */
  readonly name: string;
  /** One line of help. */
  readonly summary?: string;
  /** What a user can set. */
  readonly parameters?: Parameters;
  /**
   * The module that exports it, from which workers import it: `import.meta.url`, or `marey:NAME` for a built-in.
   * Loading a plug-in fills it in. A definition with no home runs on the calling thread.
   */
  home?: string;
}

/** What the author of a definition writes: all but the fields that the `define…` functions add. */
export type Spec<Full extends Definition> = Omit<Full, "apiVersion" | "kind">;

/** Whether a value is a definition. */
export function isDefinition(value: unknown): value is Definition {
  return typeof value === "object" && value !== null && "apiVersion" in value && "kind" in value;
}

/** Everything that a module defines: its exports, the definitions behind its operators, and lists of either. */
export function definitionsIn(module: object): Definition[] {
  const values = Object.values(module).flat().map((value) => typeof value === "function" ? value.definition : value);
  return [...new Set(values.filter(isDefinition))];
}

/** The error for a plug-in that has done something wrong. */
export function pluginFault(definition: Definition, fault: string): PluginError {
  const noun = definition.kind === "outlier" || definition.kind === "background"
    ? `${definition.kind} selector`
    : definition.kind;
  const error = new PluginError(
    `${noun} "${definition.name}"${definition.home ? ` (${definition.home})` : ""} ${fault}`,
  );
  error.subject = definition.name;
  return error;
}

/** An error's stack, down to the last call in a plug-in's module; the top of it if there is none. */
export function stackWithin(error: unknown, home?: string): string[] {
  const calls = (error instanceof Error ? error.stack ?? "" : "").split("\n").filter((line) => /^\s+at /.test(line));
  // Stacks show a module's URL without its escapes, so only what comes before the first one is compared.
  const last = calls.findLastIndex((line) => home !== undefined && line.includes(home.split("%")[0]));
  return calls.slice(0, last + 1 || 3);
}

/** Lays an error that came out of a definition's code at its door, with the stack down to marey's own code. */
export function blameDefinition(error: unknown, definition: Definition): unknown {
  error = explainPermission(error);
  const aborted = error instanceof DOMException && (error.name === "AbortError" || error.name === "TimeoutError");
  if (error instanceof MareyError || aborted || definition.home?.startsWith("marey:")) return error;
  const fault = pluginFault(
    definition,
    [`failed: ${messageOf(error)}`, ...stackWithin(error, definition.home)].join("\n"),
  );
  fault.cause = error;
  return fault;
}

/** Calls into a definition's code, and blames it for what that throws or rejects with. */
export function guarded<Result>(definition: Definition, call: () => Result): Result {
  const fail = (error: unknown): never => {
    throw blameDefinition(error, definition);
  };
  try {
    const result = call();
    return result instanceof Promise ? result.catch(fail) as Result : result;
  } catch (error) {
    return fail(error);
  }
}
