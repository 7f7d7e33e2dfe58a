// The words, numbers and quoted texts of a drawing.
import { UsageError } from "../../../core/errors.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { FARTHEST } from "../style.ts";

const GAP = /[\s,]*/y, COMMENT = /#[^\n]*/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
/** A bare word may end in arguments, as `rgb(1, 2, 3)` does. */
const BARE_WORD = /[^\s,(]*\([^)]{0,200}\)|[^\s,]+/y;
const QUOTES: Readonly<Record<string, string>> = { "'": "'", '"': '"', "`": "'", "{": "}" };

/** Words are the same whatever their case and hyphens. */
export function plain(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

export class Reader {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The line that it has come to, from 1. */
  get line(): number {
    return this.#text.slice(0, this.#at).trimEnd().split("\n").length;
  }

  #peek(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text)?.[0] ?? "";
  }

  #take(pattern: RegExp): string {
    const found = this.#peek(pattern);
    this.#at += found.length;
    return found;
  }

  #fail(expected: string): never {
    const next = this.#peek(BARE_WORD).slice(0, 40);
    throw new UsageError(`expected ${expected}, got ${next ? `"${next}"` : "nothing"}`);
  }

  /** The word that starts the next statement, or the empty text at the end. */
  keyword(): string {
    do this.#take(GAP); while (this.#take(COMMENT));
    return this.#take(/[a-z][a-z_]*(?:-[a-z]+)*/iy) || this.#take(BARE_WORD);
  }

  /** A bare word, or a text in quotes. Within those, a backslash protects the closing quote and itself. */
  word(expected = "a word"): string {
    this.#take(GAP);
    const text = this.#text, closing = QUOTES[text[this.#at]];
    if (!closing) return this.#take(BARE_WORD) || this.#fail(expected);
    let word = "";
    for (let at = this.#at + 1; at < text.length; at++) {
      if (text[at] === closing) {
        this.#at = at + 1;
        return word;
      }
      if (text[at] === "\\" && (text[at + 1] === closing || text[at + 1] === "\\")) at++;
      word += text[at];
    }
    return this.#fail(`a closing ${closing}`);
  }

  choice<const Choice extends string>(choices: readonly Choice[]): Choice {
    const word = this.word(`one of ${choices.join(", ")}`), found = choices.find((name) => plain(name) === plain(word));
    if (found !== undefined) return found;
    throw new UsageError(`expected one of ${choices.join(", ")}, got "${word}"${didYouMean(word, choices)}`);
  }

  hasNumber(): boolean {
    this.#take(GAP);
    return this.#peek(NUMBER) !== "";
  }

  number(min: number = -FARTHEST): number {
    if (!this.hasNumber()) this.#fail("a number");
    const value = Number(this.#peek(NUMBER));
    if (value < min || value > FARTHEST) this.#fail(`a number from ${min} to ${FARTHEST}`);
    this.#take(NUMBER);
    this.#take(/px|pt/y);
    return value;
  }

  numbers(count: number): number[] {
    return Array.from({ length: count }, () => this.number());
  }

  /** A number from 0 to 1, or a percentage. */
  share(): number {
    return Math.max(0, Math.min(1, this.number() / (this.#take(/%/y) ? 100 : 1)));
  }

  /** All the points that follow: x and y in turn. */
  points(least: number): number[] {
    const points: number[] = [];
    while (points.length < 2 * least || this.hasNumber()) points.push(this.number(), this.number());
    return points;
  }
}
