// The double-dash dialect, parsed from declared parameters.
import { UsageError } from "../../core/errors.ts";
import { camelCase, kebabCase, type Parameters, readParameter, type Values } from "../../core/parameters.ts";
import { didYouMean } from "../../core/suggest.ts";

/** One flag as it was typed. A value of several words is joined by spaces. */
export interface Flag {
  /** The parameter's name, in camel case. */
  readonly name: string;
  readonly value: string;
  /** The position of the word after it. */
  readonly next: number;
}

/** A command line taken apart. */
export interface Flags {
  /** The last value of each flag. */
  readonly given: Readonly<Record<string, string>>;
  /** Every value of a flag that may be repeated. */
  all(name: string): string[];
  readonly positional: readonly string[];
  /** The word that stands right behind the last value of a flag, if that is no flag itself. */
  readonly followers?: Readonly<Record<string, string | undefined>>;
}

function identify(word: string, declared: Parameters): { name: string; attached?: string } {
  if (!word.startsWith("--")) {
    const name = Object.keys(declared).find((name) => declared[name].short === word[1]);
    const long = Object.hasOwn(declared, camelCase(word.slice(1)));
    if (name && !long) return { name, attached: word.length > 2 ? word.slice(2).replace(/^=/, "") : undefined };
  } else {
    const [, typed, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word)!;
    const spelled = typed === "color-space" ? "colour-space" : typed, name = camelCase(spelled);
    if (Object.hasOwn(declared, name) && kebabCase(name) === spelled) return { name, attached };
    const negated = spelled.startsWith("no-") && attached === undefined ? camelCase(spelled.slice(3)) : "";
    if (declared[negated]?.type === "boolean") return { name: negated, attached: "false" };
  }
  const flag = word.split("=")[0], known = Object.keys(declared).map((name) => `--${kebabCase(name)}`);
  throw new UsageError(`there is no option ${flag}${didYouMean(flag, known) || "; see --help"}`);
}

/** Reads the flag at a position of a command line, with its value. */
export function readFlag(words: readonly string[], at: number, declared: Parameters): Flag {
  const { name, attached } = identify(words[at], declared), { type, words: count = 1, syntax } = declared[name];
  let next = at + 1;
  if (type === "boolean") return { name, value: attached ?? "true", next };
  const parts = attached === undefined ? [] : count === 1 ? [attached] : attached.split(/\s+/);
  const needed = typeof count === "number" ? count : 1;
  while (parts.length < needed) {
    if (next >= words.length || /^--[a-z]/.test(words[next])) {
      throw new UsageError(
        `--${kebabCase(name)}: expected ${syntax}, got ${parts.length ? `"${parts.join(" ")}"` : "nothing"}`,
      );
    }
    parts.push(...count === 1 ? [words[next++]] : words[next++].trim().split(/\s+/));
  }
  while (count instanceof RegExp && next < words.length && count.test(words[next])) parts.push(words[next++]);
  return { name, value: parts.join(" "), next };
}

/** Takes a whole command line apart. After `--`, and where `isInput` says so, a word with a dash is no flag. */
export function parseFlags(
  words: readonly string[],
  declared: Parameters,
  isInput: (word: string) => boolean = () => false,
): Flags {
  const flags: Flag[] = [];
  let positional: string[] = [];
  for (let at = 0; at < words.length;) {
    if (words[at] === "--") {
      positional = positional.concat(words.slice(at + 1));
      break;
    }
    if (!/^-./.test(words[at]) || (words[at].includes(".") && isInput(words[at]))) positional.push(words[at++]);
    else at = flags[flags.push(readFlag(words, at, declared)) - 1].next;
  }
  return {
    given: Object.fromEntries(flags.map(({ name, value }) => [name, value])),
    all: (name) => flags.filter((flag) => flag.name === name).map((flag) => flag.value),
    positional,
    followers: Object.fromEntries(
      flags.map(({ name, next }) => [name, /^-/.test(words[next]) ? undefined : words[next]]),
    ),
  };
}

/** The checked values of some of the flags, with their defaults. */
export function flagValues<Declared extends Parameters>(given: Flags["given"], declared: Declared): Values<Declared> {
  const values = Object.entries(declared).map((
    [name, one],
  ) => [name, readParameter(`--${kebabCase(name)}`, one, given[name])]);
  return Object.fromEntries(values) as Values<Declared>;
}
