/** `deno task operators` writes docs/operator-options.md from the operators' declarations. */
import { fileURLToPath } from "node:url";
import type { Operator } from "../lib/core/operator.ts";
import type { Parameter } from "../lib/core/parameters.ts";
import { expandGlob } from "../lib/host/glob.ts";
import { isOption } from "../lib/operators/option.ts";
import * as marey from "../mod.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The page. */
export const OPERATORS_PAGE = `${ROOT}docs/operator-options.md`;

/** The definition of each operator that `mod.ts` exports, by the name of its function. */
export function exportedOperators(): [string, Operator][] {
  return Object.entries(marey).flatMap(([name, value]): [string, Operator][] =>
    typeof value === "function" && "definition" in value ? [[name, value.definition as Operator]] : []
  );
}

/** The name of each operator's options type, which only the source has. */
function optionTypes(): Map<string, string> {
  const sources = expandGlob(`${ROOT}lib/**/*.ts`).map((path) => Deno.readTextFileSync(path)).join("");
  const found = sources.matchAll(/^export const (\w+): OperatorFunction<(\w+)>/gm);
  return new Map(Array.from(found, ([, name, type]) => [name, type]));
}

function takes(declared: Parameter): string {
  const { type, choices, min, max } = declared;
  if (choices) return choices.map((choice) => `\`${choice}\``).join(", ");
  if (isOption(declared)) return declared.expected;
  if (type === "boolean") return "true or false";
  const bounds = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  return `a ${type === "integer" ? "whole " : ""}number ${bounds}`;
}

function row([key, declared]: [string, Parameter]): string {
  const required = isOption(declared) && declared.required;
  const usual = required ? "required" : declared.default === undefined ? "" : `\`${declared.default}\``;
  return `| \`${key}\` | ${takes(declared)} | ${usual} | ${declared.help} |\n`;
}

function section(name: string, { summary = "", parameters = {} }: Operator, type?: string): string {
  const rows = Object.entries(parameters).map(row);
  const options = rows.length === 0
    ? "It has no options.\n"
    : `Its options are \`${type}\`.\n\n| Option | Takes | Default | Meaning |\n| --- | --- | --- | --- |\n`;
  return `\n## \`${name}\`\n\n${summary[0].toUpperCase()}${summary.slice(1)}. ${options}${rows.join("")}`;
}

/** The text of the page. */
export function operatorsPage(): string {
  const types = optionTypes();
  return "<!-- deno-fmt-ignore-file -->\n\n# Options of the operators\n\n" +
    "Every [operator](operators.md) of the library. `deno task operators` writes this page from the declarations that\n" +
    "[check each call](operators.md#wrong-options), which a program can read as `resize.definition.parameters`.\n" +
    exportedOperators().map(([name, definition]) => section(name, definition, types.get(name))).join("");
}

if (import.meta.main) Deno.writeTextFileSync(OPERATORS_PAGE, operatorsPage());
