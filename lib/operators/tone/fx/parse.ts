// Reads the expressions of `-fx` into trees.
import { LimitError, UsageError } from "../../../core/errors.ts";
import { DEFAULT_LIMITS } from "../../../core/limits.ts";
import { type Colour, parseColour } from "../../colour/parse.ts";

/** One part of a symbol such as `u[1].p{x,y}.r`. */
export interface Segment {
  readonly name: string;
  readonly bracket?: "[" | "{";
  readonly operands: readonly Expression[];
}

/** A node of the tree. Operators, `?` among them, are calls by their signs; a minus alone is `neg`. */
export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "colour"; readonly colour: Colour; readonly path: readonly Segment[] }
  | { readonly kind: "symbol"; readonly path: readonly Segment[] }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: "assign"; readonly name: string; readonly value: Expression };

/** The binary operators, from the loosest. */
const LEVELS = ["||", "&&", "|", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"].map((level) => level.split(" "));

/** A long row of operators is as deep a tree, and trees are walked by recursion. */
const MOST_TOKENS = 5000;

const TOKEN =
  /\s*((?:s?rgb|hs[lbv]|gr[ae]y|cmyk)a?\([^()]*\)|#[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[a-z_]\w*|&&|\|\||<<|>>|[-+*/%<>=!]=|[-+*/%^&|<>=!~?:;,.()[\]{}])/gy;

function tokensOf(text: string): string[] {
  const found = [...text.toLowerCase().matchAll(TOKEN)],
    rest = text.slice(found.reduce((sum, [whole]) => sum + whole.length, 0)).trim();
  if (rest) throw new UsageError(`expected a number, name or operator in the expression, got "${rest.slice(0, 20)}"`);
  if (found.length > MOST_TOKENS) throw new LimitError(`the expression has more than ${MOST_TOKENS} parts`);
  return found.map(([, token]) => token);
}

function call(name: string, ...operands: Expression[]): Expression {
  return { kind: "call", name, operands };
}

class Parser {
  readonly #tokens: readonly string[];
  readonly #nesting: number;
  #at = 0;
  #depth = 0;

  constructor(text: string, nesting: number) {
    this.#tokens = tokensOf(text);
    this.#nesting = nesting;
  }

  whole(): Expression {
    const tree = this.#sequence();
    return this.#at < this.#tokens.length ? this.#fail("an operator") : tree;
  }

  #fail(expected: string): never {
    const token = this.#tokens[this.#at], before = this.#tokens.slice(0, this.#at).join("").slice(-20);
    throw new UsageError(
      `expected ${expected}${before && ` after "${before}"`}, got ${token ? `"${token}"` : "the end"}`,
    );
  }

  #take(...signs: string[]): string | undefined {
    return signs.includes(this.#tokens[this.#at]) ? this.#tokens[this.#at++] : undefined;
  }

  #expect(sign: string): void {
    if (!this.#take(sign)) this.#fail(`"${sign}"`);
  }

  #nested(read: () => Expression): Expression {
    if (++this.#depth > this.#nesting) {
      throw new LimitError(
        `the expression is nested deeper than the limit of ${this.#nesting}; raise it with --max-nesting`,
      );
    }
    const tree = read();
    this.#depth--;
    return tree;
  }

  #sequence(): Expression {
    let tree = this.#assignment();
    while (this.#take(";")) {
      if (!/^[;),]/.test(this.#tokens[this.#at] ?? ";")) tree = call(";", tree, this.#assignment());
    }
    return tree;
  }

  #assignment(): Expression {
    const [name = "", sign = ""] = this.#tokens.slice(this.#at, this.#at + 2);
    if (!/^[a-z_]\w*$/.test(name) || !/^[-+*/%]?=$/.test(sign)) return this.#choice();
    this.#at += 2;
    const value = this.#nested(() => this.#assignment()),
      earlier: Expression = { kind: "symbol", path: [{ name, operands: [] }] };
    return { kind: "assign", name, value: sign === "=" ? value : call(sign[0], earlier, value) };
  }

  #choice(): Expression {
    const condition = this.#binary(0);
    if (!this.#take("?")) return condition;
    const then = this.#nested(() => this.#assignment());
    this.#expect(":");
    return call("if", condition, then, this.#nested(() => this.#assignment()));
  }

  #binary(level: number): Expression {
    if (level === LEVELS.length) return this.#signed(() => this.#power());
    let tree = this.#binary(level + 1);
    for (let sign; (sign = this.#take(...LEVELS[level]));) tree = call(sign, tree, this.#binary(level + 1));
    return tree;
  }

  #signed(read: () => Expression): Expression {
    const sign = this.#take("-", "+", "!", "~");
    if (!sign) return read();
    const operand = this.#nested(() => this.#signed(read));
    return sign === "+" ? operand : call(sign === "-" ? "neg" : sign, operand);
  }

  #power(): Expression {
    let tree = this.#primary();
    while (this.#take("^")) tree = call("pow", tree, this.#signed(() => this.#primary()));
    return tree;
  }

  #list(closing: string): Expression[] {
    if (this.#take(closing)) return [];
    const operands: Expression[] = [];
    do operands.push(this.#nested(() => this.#sequence())); while (this.#take(","));
    this.#expect(closing);
    return operands;
  }

  #segment(): Segment {
    if (!/^[a-z_]\w*$/.test(this.#tokens[this.#at] ?? "")) this.#fail("a number, a name or an opening parenthesis");
    const name = this.#tokens[this.#at++], bracket = this.#take("[", "{") as Segment["bracket"];
    return { name, bracket, operands: bracket ? this.#list(bracket === "[" ? "]" : "}") : [] };
  }

  #path(path: Segment[]): Segment[] {
    while (this.#take(".")) path.push(this.#segment());
    return path;
  }

  #primary(): Expression {
    const token = this.#tokens[this.#at] ?? "";
    if (this.#take("(")) {
      const tree = this.#nested(() => this.#sequence());
      this.#expect(")");
      return tree;
    }
    if (/^\.?\d/.test(token)) return { kind: "number", value: Number(this.#tokens[this.#at++]) };
    if (/^#|.\)$/.test(token)) {
      return { kind: "colour", colour: parseColour(this.#tokens[this.#at++]), path: this.#path([]) };
    }
    const first = this.#segment();
    if (!first.bracket && this.#take("(")) return call(first.name, ...this.#list(")"));
    return { kind: "symbol", path: this.#path([first]) };
  }
}

/** Reads an expression. Case does not matter. */
export function parseExpression(text: string, nesting: number = DEFAULT_LIMITS.nesting): Expression {
  if (typeof text !== "string") throw new UsageError(`expected an expression as text, got ${text}`);
  return new Parser(text, nesting).whole();
}
