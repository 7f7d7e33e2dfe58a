// A chain of operators as text: `greyscale | modulate brightness=0.6`.
import type { Frame } from "../../core/frame.ts";
import { custom, type Declaration, parseNumber } from "../../core/parameter_types.ts";
import { camelCase, type Parameter } from "../../core/parameters.ts";

/** A built-in operator by its name, with its options; or a program's own function. */
export type ChainLink = { readonly operator: string; readonly options?: object } | ((frame: Frame) => Frame);

/** A bar, or a word in which quotes keep spaces and bars together. */
const WORDS = /\||(?:[^\s|"']|"[^"]*"|'[^']*')+/g;

function valueOf(text: string): unknown {
  if (/^(["']).*\1$/s.test(text)) return text.slice(1, -1);
  if (/^(true|false|\[.*\])$/.test(text)) return JSON.parse(text);
  return Number.isNaN(parseNumber(text)) ? text : parseNumber(text);
}

function readChain(given: unknown): ChainLink[] {
  if (Array.isArray(given)) return given.flatMap(readChain);
  if (typeof given === "function" || typeof Object(given).operator === "string") return [given as ChainLink];
  const links: string[][] = [[]];
  for (const word of String(given).match(WORDS) ?? []) {
    if (word === "|") links.push([]);
    else links.at(-1)!.push(word);
  }
  return links.map(([name = "", ...settings]) => {
    const pairs = settings.map((setting) => /^([\w-]+)=(.+)$/s.exec(setting));
    if (!/^[a-z][\w-]*$/i.test(name) || pairs.includes(null)) {
      throw new Error("expected operators with their options, such as greyscale | modulate brightness=0.6");
    }
    const options = Object.fromEntries(pairs.map((pair) => [camelCase(pair![1]), valueOf(pair![2])]));
    return { operator: camelCase(name), options };
  });
}

/** Declares a chain of operators. None of those that text can name reads a file. */
export function chainParameter(declared: Declaration): Parameter<ChainLink[] | undefined> {
  return custom({ syntax: "OPERATOR [KEY=VALUE…][|…]", harmless: true, ...declared, read: readChain });
}
