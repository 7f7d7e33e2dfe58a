// Turns an expression's tree into closures. No text is ever run as code.
import { LimitError, UsageError } from "../../../core/errors.ts";
import { randomAt } from "../../../core/random.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { CONSTANTS, FUNCTIONS, holds } from "./functions.ts";
import type { Expression } from "./parse.ts";
import { compileColour, type Compiled, compileSymbol, OVERALL, type Scope } from "./symbols.ts";

/** Rounds of loops for one sample. */
const MOST_ROUNDS = 1e6;

function assignedNames(tree: Expression): string[] {
  if (tree.kind === "assign") return [tree.name, ...assignedNames(tree.value)];
  if (tree.kind === "number") return [];
  return (tree.kind === "call" ? tree.operands : tree.path.flatMap(({ operands }) => operands)).flatMap(assignedNames);
}

/** The forms that decide which of their operands are computed, and the operators that are worth a closure each. */
function specialForm(
  name: string,
  [a, b, c]: Compiled[],
  loop: (test: Compiled, body: Compiled) => number,
): [number, Compiled] | undefined {
  switch (name) {
    case "+":
      return [2, () => a() + b()];
    case "-":
      return [2, () => a() - b()];
    case "*":
      return [2, () => a() * b()];
    case "/":
      return [2, () => a() / (b() || 1e-12)];
    case "&&":
      return [2, () => Number(a() > 0 && b() > 0)];
    case "||":
      return [2, () => Number(a() > 0 || b() > 0)];
    case "if":
      return [3, () => holds(a()) ? b() : c()];
    case "while":
      return [2, () => loop(a, b)];
    case "do":
      return [2, () => (a(), loop(b, a))];
    case "for":
      return [3, () => (a(), loop(b, c))];
  }
}

/** The value of the expression at the scope's sample. Variables start at 0 for each. */
export function compileExpression(tree: Expression, scope: Scope, seed = 0): Compiled {
  const names = [...new Set(assignedNames(tree))], variables = new Float64Array(names.length);
  let rounds = 0, draws = 0;
  const loop = (test: Compiled, body: Compiled): number => {
    let last = 0;
    for (; holds(test()); last = body()) {
      if (++rounds > MOST_ROUNDS) {
        throw new LimitError(`the expression loops more than ${MOST_ROUNDS} times for one sample`);
      }
    }
    return last;
  };
  const compileCall = (name: string, operands: Compiled[]): Compiled => {
    if (name === "rand" || name === "channel") scope.needs.add("colour");
    if (name === "channel") return () => operands[scope.channel % OVERALL]?.() ?? 0;
    const pure = Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined, [a, b] = operands;
    const [count, compiled] = specialForm(name, operands, loop) ??
      (pure ? [pure.length, b ? () => pure(a(), b()) : () => pure(a(), 0)] : [0, () => randomAt(seed, draws++)]);
    if (count === 0 && name !== "rand") {
      throw new UsageError(`there is no function "${name}"${didYouMean(name, Object.keys(FUNCTIONS))}`);
    }
    if (count === operands.length) return compiled;
    throw new UsageError(`expected ${count} operand${count === 1 ? "" : "s"} for ${name}(), got ${operands.length}`);
  };
  const compile = (node: Expression): Compiled => {
    if (node.kind === "number") return ((value) => () => value)(node.value);
    if (node.kind === "colour") return compileColour(scope, node.colour, node.path);
    if (node.kind === "call") return compileCall(node.name, node.operands.map(compile));
    if (node.kind === "assign") {
      const slot = names.indexOf(node.name), value = compile(node.value);
      return () => variables[slot] = value();
    }
    const name = node.path.map(({ name }) => name).join("."), slot = node.path[0].bracket ? -1 : names.indexOf(name);
    if (slot >= 0) return () => variables[slot];
    if (Object.hasOwn(CONSTANTS, name)) return compile({ kind: "number", value: CONSTANTS[name] });
    const symbol = compileSymbol(scope, node.path, ({ operands }) => operands.map(compile));
    if (!symbol) throw new UsageError(`the expression has no symbol "${name}"`);
    return symbol;
  };
  const whole = compile(tree);
  return () => {
    rounds = 0;
    for (let slot = 0; slot < variables.length; slot++) variables[slot] = 0;
    return whole();
  };
}
