// From the words of a command line to its parts, all checked before any file is opened.
import { UsageError } from "../../../core/errors.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { statIfThere } from "../../../host/files.ts";
import type { Option, Part, Script, Use } from "../options/option.ts";
import { fileOf, spelling, usesIn } from "./parts.ts";

/** Reads the option at a position, with its arguments. */
export function readUse(words: readonly string[], at: number, table: ReadonlyMap<string, Option>): Use {
  const word = words[at] === "-h" ? "-help" : words[at],
    option = table.get(word.slice(1).toLowerCase()),
    plus = word[0] === "+";
  if (!option) {
    if (word === "-o") throw new UsageError("-o belongs to marey chrono and marey stack; here the output comes last");
    const known = [...table.values()].map(({ name }) => word[0] + name);
    throw new UsageError(`there is no option ${word}${didYouMean(word, known) || "; see marey list options"}`);
  }
  if (option.kind === "refused") throw new UsageError(`${word} is not supported: ${option.help}`);
  const syntax = plus ? option.plus : option.minus;
  if (syntax === undefined) {
    throw new UsageError(`there is no option ${word}; did you mean ${spelling({ option, plus: !plus })}?`);
  }
  const count = syntax === "" ? 0 : syntax.split(" ").length, args = words.slice(at + 1, at + 1 + count);
  if (args.length < count) throw new UsageError(`${word}: expected ${syntax}, got ${args.join(" ") || "nothing"}`);
  return { option, plus, args };
}

function checkParentheses(parts: readonly Part[]): void {
  let depth = 0;
  for (const part of parts) {
    if (part === "(") depth++;
    if (part === ")" && --depth < 0) throw new UsageError("there is a ) with no ( before it");
  }
  if (depth > 0) throw new UsageError("there is a ( with no ) after it");
}

/** Takes a command line apart, and loads the plug-ins that it names. `own` are the tool's own options. */
export async function parseScript(words: readonly string[], own: readonly Option[] = []): Promise<Script> {
  // The table is a sixth of what `identify FILE` would load.
  const hasOptions = words.some((word) => /^[-+]./.test(word)), parts: Part[] = [];
  const table = hasOptions ? (await import("../options/table.ts")).optionTable(own) : new Map<string, Option>();
  const needsFlags = words.some((word) => /^(--.|-chrono$|-process$)/.test(word));
  const flags = needsFlags ? await (await import("./double_dash.ts")).doubleDashReader(words) : undefined;
  for (let at = 0; at < words.length;) {
    const word = words[at],
      isOption = /^[-+][a-z]|^--/i.test(word) &&
        (table.has(word.slice(1).toLowerCase()) || !statIfThere(word));
    if (word === "--") {
      parts.push(...words.slice(at + 1, at += 2).map((file) => ({ file })));
    } else if (!isOption) {
      parts.push(word === "(" || word === ")" ? word : { file: word });
      at++;
    } else if (word.startsWith("--")) {
      at = flags!.read(at, usesIn(parts).findLast(({ option }) => option.name === "chrono"));
    } else {
      const use = readUse(words, at, table);
      parts.push(use);
      at += 1 + use.args.length;
    }
  }
  checkParentheses(parts);
  return { parts, given: flags?.given ?? {}, catalogue: flags?.catalogue ?? [] };
}

/** Takes the output's name off the end of a command line. */
export function splitOutput(script: Script): { script: Script; output: string } {
  const last = script.parts.at(-1), output = fileOf(last);
  if (output === undefined) {
    const use = last && usesIn([last])[0], got = use ? [spelling(use), ...use.args].join(" ") : last ?? "nothing";
    throw new UsageError(`expected the name of the output at the end, got ${got}`);
  }
  return { script: { ...script, parts: script.parts.slice(0, -1) }, output };
}
