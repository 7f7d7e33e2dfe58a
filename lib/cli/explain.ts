// `marey help`: a tool, a mode, or an option of any tool.
import { UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { loadCatalogue } from "../pipeline/plugins.ts";
import { helpFlags } from "./help.ts";
import { print } from "./terminal.ts";
import type { Tool } from "./tool.ts";
import { type Group, type Term, vocabulary } from "./vocabulary.ts";

const USAGE = "Explains a tool, a mode or an option.\n\nUsage: marey help TOOL | MODE | OPTION\n\n" +
  "For example: marey help compare, marey help strobe, marey help -resize, marey help --threshold\n";

const VERDICTS = { ignored: "Accepted with no effect: ", refused: "Refused: " };

function wrapped(text: string): string {
  return text.replace(/(\S.{0,95})(?:\s+|$)/g, "    $1\n");
}

/** The forms of one option within a group, such as `-append` and `+append`. */
function entry(forms: readonly Term[]): string {
  const [{ help, inert }] = forms, choices = forms.find((form) => form.choices)?.choices;
  return `${forms.map(({ word, syntax }) => `${word} ${syntax}`.trimEnd()).join(", ")}\n` +
    wrapped(`${inert ? VERDICTS[inert] : ""}${help}`) +
    (choices ? wrapped(`Choices: ${choices.join(", ")}`) : "");
}

function bare(word: string): string {
  return word.replace(/^(--?|\+)/, "").toLowerCase();
}

/** With two dashes, a word means only such flags; with one sign, only the others; with none, both. */
function explainOption(typed: string, groups: readonly Group[]): string[] {
  const isLong = (word: string): boolean => word.startsWith("--"), name = bare(typed.split("=")[0]);
  const fits = ({ word }: Term): boolean =>
    /^[-+]/.test(word) && bare(word) === name && (!/^[-+]/.test(typed) || isLong(word) === isLong(typed));
  const alike = Map.groupBy(groups.filter(({ terms }) => terms.some(fits)), ({ terms }) => entry(terms.filter(fits)));
  return [...alike].map(([text, same]) => text + wrapped(`In: ${same.flatMap(({ tools }) => tools).join(", ")}`));
}

/** `marey help`. */
export async function explain(words: readonly string[], tools: Readonly<Record<string, Tool>>): Promise<number | void> {
  const [subject = "--help"] = words;
  if (/^(--help|-h|help)$/.test(subject)) return print(USAGE);
  if (words.length > 1) throw new UsageError(`expected one tool, mode or option, got "${words.join(" ")}"`);
  if (Object.hasOwn(tools, subject)) return await (await tools[subject]()).main(["--help"]);
  const catalogue = await loadCatalogue(), groups = await vocabulary(catalogue);
  const modes = catalogue.filter(({ kind, name }) => kind === "mode" && name === subject).map((
    { name, summary = "", parameters = {} },
  ) => `--mode ${name}, -chrono ${name}\n${wrapped(summary)}${helpFlags("Its options", parameters)}`);
  const entries = [...modes, ...explainOption(subject, groups)];
  if (entries.length > 0) return print(entries.join("\n"));
  const known = [
    ...Object.keys(tools),
    ...groups.flatMap(({ terms }) => terms.map(({ word }) => /^[-+]/.test(subject) ? word : bare(word))),
  ];
  throw new UsageError(
    `there is no tool, mode or option ${subject}${didYouMean(subject, known) || "; see marey --help"}`,
  );
}
