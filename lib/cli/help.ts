// Help texts, made from declarations.
import { kebabCase, type Parameter, type Parameters } from "../core/parameters.ts";

/** The column where explanations start. */
const COLUMN = 34;

/** Terms with their explanations, under a heading. Empty if there are none. */
export function helpList(heading: string, rows: readonly (readonly [term: string, text: string])[]): string {
  const lines = rows.map(([term, text]) =>
    term.length + 4 > COLUMN ? `  ${term}\n${" ".repeat(COLUMN)}${text}` : `  ${term.padEnd(COLUMN - 2)}${text}`
  );
  return lines.length > 0 ? `\n${heading}:\n${lines.join("\n")}\n` : "";
}

/** A parameter's line of help, with its default. */
export function explanation({ help, default: initial, type }: Parameter): string {
  return initial === undefined || (type === "boolean" && initial === "false") ? help : `${help} [${initial}]`;
}

/** A parameter as a flag, such as `-q, --quality N`. */
export function flagSyntax(name: string, { short, syntax }: Parameter): string {
  return `${short ? `-${short}, ` : "    "}--${kebabCase(name)} ${syntax}`.trimEnd();
}

/** Declared parameters as flags, under a heading. */
export function helpFlags(heading: string, declared: Parameters): string {
  return helpList(heading, Object.entries(declared).map(([name, one]) => [flagSyntax(name, one), explanation(one)]));
}
