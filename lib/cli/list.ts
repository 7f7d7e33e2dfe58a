// `marey list`, and `-list` of the ImageMagick-style tools.
import type { Definition } from "../core/definition.ts";
import { UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { listFormats } from "../pipeline/format_list.ts";
import { codecsWith } from "../pipeline/formats.ts";
import { loadCatalogue } from "../pipeline/plugins.ts";
import { helpDefinitions } from "./chrono/help.ts";
import { PLUGIN_FLAGS, TOOL_FLAGS } from "../pipeline/command/options.ts";
import { parseFlags } from "../pipeline/command/flags.ts";
import { helpFlags, helpList } from "./help.ts";
import { optionListing } from "./magick/tools/help.ts";
import { optionTable } from "./magick/options/table.ts";
import { plainWord } from "./magick/parse/values.ts";
import { print } from "./terminal.ts";

type Catalogue = readonly Definition[];

function formats(catalogue: Catalogue): string {
  const rows = listFormats(codecsWith(catalogue)).map((
    { name, suffixes, summary, read = "-", write = "-" },
  ) => [name, read, write, `${summary} (${suffixes.map((suffix) => `.${suffix}`).join(" ")})`.trim()]);
  const table = [["Format", "Read", "Write", ""], ...rows];
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)) + 2);
  return table.map((row) => `${row.map((cell, column) => cell.padEnd(widths[column])).join("").trimEnd()}\n`).join("");
}

async function fonts(): Promise<string> {
  const { installedFonts } = await import("../operators/drawing/text/installed.ts");
  const builtIn = ["", "-Bold", "-Oblique", "-BoldOblique"].map((style) => `Helvetica${style}`);
  return [...new Set([...builtIn, ...installedFonts()])].map((name) => `Font: ${name}\n`).join("");
}

async function colours(): Promise<string> {
  const { colourNames } = await import("../operators/colour/names.ts");
  return [...colourNames()].map(([name, digits]) => `${name.padEnd(22)}#${digits}\n`).join("");
}

/** What can be listed, each with a line of help. */
export const LISTS: Readonly<
  Record<string, readonly [help: string, make: (catalogue: Catalogue) => string | Promise<string>]>
> = {
  modes: ["The ways of turning frames into one picture", (all) => helpDefinitions("Modes", all, "mode")],
  selectors: [
    "The choices of --outlier and --background",
    (all) =>
      helpDefinitions("Selectors for --outlier", all, "outlier") +
      helpDefinitions("Selectors for --background", all, "background"),
  ],
  operators: ["What plug-ins offer to -process", (all) => helpDefinitions("Operators", all, "operator")],
  formats: ["The file formats, and what reads and writes each", formats],
  fonts: ["The names that -font takes", fonts],
  colors: ["The names of colours", colours],
  options: ["Every ImageMagick-style option: done, ignored or refused", optionListing],
};

/** The flags of `marey list`. */
export const FLAGS = { plugin: PLUGIN_FLAGS.plugin, help: TOOL_FLAGS.help };

/** One of the lists, or the choices of an option such as `gravity`. */
export async function listing(subject: string, catalogue: Catalogue): Promise<string> {
  const word = plainWord(subject), withChoices = [...optionTable().values()].filter(({ choices }) => choices);
  const choices = withChoices.find(({ name }) => plainWord(name) === word)?.choices;
  const named = [word, ...choices ? [] : [`${word}s`]].find((name) => Object.hasOwn(LISTS, name));
  if (named) return (await LISTS[named][1](catalogue)).trimStart();
  const known = [...Object.keys(LISTS), ...withChoices.map(({ name }) => name)];
  if (choices || word === "list") return `${(choices ?? known).join("\n")}\n`;
  throw new UsageError(`expected one of ${known.join(", ")}, got "${subject}"${didYouMean(subject, known)}`);
}

/** `marey list`. */
export async function main(words: readonly string[]): Promise<void> {
  const flags = parseFlags(words, FLAGS);
  if (flags.given.help || flags.positional.length === 0) {
    return print(
      "Lists what marey and its plug-ins offer.\n\nUsage: marey list WHAT [--plugin MODULE]…\n" +
        helpList("WHAT", [
          ...Object.entries(LISTS).map(([name, [help]]) => [name, help] as const),
          ["an option, such as compose", "Its choices"],
        ]) + helpFlags("Options", FLAGS),
    );
  }
  const catalogue = await loadCatalogue(flags.all("plugin"));
  print((await Promise.all(flags.positional.map((subject) => listing(subject, catalogue)))).join("\n"));
}
