// From a mode's declared parameters to the fields of an editor's dialog.
import type { Definition } from "../../core/definition.ts";
import { kebabCase, type Parameter } from "../../core/parameters.ts";
import { REQUEST_PARAMETERS } from "./request.ts";

/** One field. Its value is text, as one would type it; the empty text leaves the parameter unset. */
export interface Field {
  /** As `--option` takes it: the parameter, or `SELECTOR.PARAMETER`. */
  readonly name: string;
  readonly label: string;
  readonly help: string;
  readonly syntax: string;
  /** A number that may be left unset is `text`, since a spin box cannot be empty. */
  readonly kind: "choice" | "switch" | "integer" | "number" | "file" | "text";
  readonly default: string;
  readonly range?: readonly [least: number, most: number];
  readonly choices?: readonly string[];
  /** It counts only while that other field has that value. */
  readonly shownWith?: readonly [name: string, value: string];
}

/** Toolkits want both ends of a range. */
const OPEN_END = 1e6;

function kindOf({ type, syntax, default: initial }: Parameter): Field["kind"] {
  if (type === "choice" || type === "selector") return "choice";
  if (type === "boolean") return "switch";
  if (type === "input" || syntax.startsWith("FILE")) return "file";
  return (type === "integer" || type === "number") && initial !== undefined ? type : "text";
}

function fieldOf(name: string, declared: Parameter, choices = declared.choices): Field {
  const { help, syntax, min = -OPEN_END, max = OPEN_END } = declared, kind = kindOf(declared);
  const initial = declared.default ?? (kind === "switch" ? "false" : ""), words = name.replace(/[-.]/g, " ");
  return {
    name,
    label: words[0].toUpperCase() + words.slice(1),
    help,
    syntax,
    kind,
    default: initial,
    ...(kind === "integer" || kind === "number") && { range: [min, max] },
    ...choices && { choices: choices.includes(initial) ? choices : [initial, ...choices] },
  };
}

function isTyped(declared: Parameter): boolean {
  return ["text", "file"].includes(kindOf(declared));
}

/**
 * The fields of a mode, besides those that every dialog has. Those that need no syntax come first, and a selector is
 * followed by those of its choices.
 */
export function fieldsOf({ parameters = {} }: Definition, catalogue: readonly Definition[]): Field[] {
  const own = Object.entries(parameters).filter(([name]) => !(name in REQUEST_PARAMETERS));
  return own.sort(([, a], [, b]) => +isTyped(a) - +isTyped(b)).flatMap(([given, declared]) => {
    const name = kebabCase(given);
    if (declared.selects === undefined) return fieldOf(name, declared);
    const selectors = catalogue.filter(({ kind }) => kind === declared.selects);
    const inner = selectors.flatMap((selector) =>
      Object.entries(selector.parameters ?? {}).map(([key, one]): Field => ({
        ...fieldOf(`${selector.name}.${kebabCase(key)}`, one),
        shownWith: [name, selector.name],
      }))
    );
    return [fieldOf(name, declared, selectors.map(({ name }) => name)), ...inner];
  });
}
