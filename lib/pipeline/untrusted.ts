// The option `untrusted`. Text is what a stranger can send, so it is refused wherever it is not known to be harmless.
// What only a program can make, such as a URL, a function or frames, passes.
import { type Definition, isDefinition } from "../core/definition.ts";
import { PermissionError, UsageError } from "../core/errors.ts";
import { isFrame } from "../core/frame.ts";
import { camelCase, type Parameter, type Parameters } from "../core/parameters.ts";
import { didYouMean } from "../core/suggest.ts";
import type { RunOptions } from "../engine/run_options.ts";
import { pathOfUrl } from "../host/file_url.ts";
import { loadPlugin } from "./plugins.ts";

const CLOSED_TYPES: readonly string[] = ["number", "integer", "boolean", "choice"];
/** The name of a definition, which no path or URL of a module looks like. */
const BARE_NAME = /^[\w-]+$/;

/** Whether a value is text, or data with text in it as `JSON.parse` gives. */
function holdsText(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value === "string";
  if (Array.isArray(value)) return value.some(holdsText);
  const prototype = Object.getPrototypeOf(value);
  if ((prototype !== Object.prototype && prototype !== null) || Symbol.toStringTag in value) return false;
  const members = Object.values(value);
  return !isFrame(value) && !members.some((member) => typeof member === "function") && members.some(holdsText);
}

function takesText({ type, selects, harmless }: Parameter, value: unknown): boolean {
  if (selects) return typeof value === "string" && BARE_NAME.test(value);
  return harmless === true || CLOSED_TYPES.includes(type);
}

/** Every declaration that an option, or a key of `set`, may be for. */
function declared(declarations: readonly Parameters[], label: string): Parameter[] {
  const name = camelCase(label.slice(label.lastIndexOf(".") + 1));
  return declarations.filter((some) => Object.hasOwn(some, name)).map((some) => some[name]);
}

/** Refuses text in a value that names files or modules. */
export function refuseText({ untrusted }: RunOptions, label: string, value: unknown): void {
  if (!untrusted || !holdsText(value)) return;
  throw new PermissionError(`${label}: with untrusted, text may not name a module, a file or a program`);
}

/** Refuses text in every option, unless all that declare its name say that it is harmless. */
export function checkUntrusted(run: RunOptions, given: object, declarations: readonly Parameters[]): void {
  if (!run.untrusted) return;
  for (const [label, value] of Object.entries(given)) {
    const all = declared(declarations, label);
    if (all.length > 0 && all.every((one) => takesText(one, value))) continue;
    const hint = all.length === 0 && holdsText(value) && didYouMean(label, declarations.flatMap(Object.keys));
    if (hint) throw new UsageError(`there is no option ${label}${hint}`);
    refuseText(run, label, value);
  }
}

/** The parameters of a catalogue, and of the modes and selectors that options hold or name by a URL. */
export async function declarationsFor(
  common: Parameters,
  catalogue: readonly Definition[],
  options: object,
): Promise<Parameters[]> {
  const parametersOf = ({ parameters = {} }: Definition): Parameters => parameters;
  const held = Object.values(options).filter((value) => isDefinition(value) && !holdsText(value));
  const declarations = [common, ...[...catalogue, ...held].map(parametersOf)];
  // The mode comes first, since it may declare further selectors.
  for (const [name, value] of Object.entries({ mode: undefined, ...options }) as [string, unknown][]) {
    if (!(value instanceof URL) || !declared(declarations, name).some(({ selects }) => selects)) continue;
    declarations.push(...(await loadPlugin(value)).map(parametersOf));
  }
  return declarations;
}

/** The options with a path for each URL that names a file, which is how a program gives one of its own. */
export function withPaths(given: object, declarations: readonly Parameters[]): Record<string, unknown> {
  const takesPath = ({ type, selects }: Parameter): boolean => !selects && (type === "text" || type === "input");
  return Object.fromEntries(
    Object.entries(given).map(([label, value]) => {
      return [label, value instanceof URL && declared(declarations, label).some(takesPath) ? pathOfUrl(value) : value];
    }),
  );
}

/** Refuses a format that only another program reads or writes. */
export function refuseProgram({ untrusted }: RunOptions, format: string): void {
  if (untrusted) throw new PermissionError(`this ${format} needs an outside program; with untrusted, none is started`);
}
