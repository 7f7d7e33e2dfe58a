// The operators that effects and chains may name: those that change a picture's look and leave its size.
import { UsageError } from "../../core/errors.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import { didYouMean } from "../../core/suggest.ts";
import { composite } from "../../operators/composing/composite.ts";
import type { OperatorFunction } from "../../operators/define.ts";
import * as neighbourhood from "../../operators/neighbourhood/mod.ts";
import * as tone from "../../operators/tone/mod.ts";
import type { ChainLink } from "./chain.ts";

const OPERATORS = new Map(
  Object.entries<unknown>({ ...tone, ...neighbourhood, composite })
    .filter(([, value]) => typeof value === "function" && "definition" in value),
) as Map<string, OperatorFunction<object>>;

function operatorNamed(name: string, options: object): OperatorFunction<object> {
  const operator = OPERATORS.get(name), hint = (): string => didYouMean(name, OPERATORS.keys());
  if (!operator) throw new UsageError(`expected an operator such as greyscale or blur, got "${name}"${hint()}`);
  const known = Object.keys(operator.definition.parameters ?? {});
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) throw new UsageError(`${name} has no parameter "${stray}"${didYouMean(stray, known)}`);
  return operator;
}

export function operate(frame: Frame, name: string, options: object = {}): Frame {
  return operatorNamed(name, options)(frame, options);
}

/** Refuses unknown operators and unfit options, with no picture at hand. */
export function checkChain(chain: readonly ChainLink[]): void {
  for (const link of chain) {
    if (typeof link !== "function") operatorNamed(link.operator, link.options ?? {})([], link.options ?? {});
  }
}

/** Puts the plate through a chain. */
export function applyChain(plate: Frame, chain: readonly ChainLink[]): Frame {
  return chain.reduce((frame, link) => {
    const result = typeof link === "function" ? link(frame) : operate(frame, link.operator, link.options);
    if (isFrame(result) && result.width === plate.width && result.height === plate.height) return result;
    const name = typeof link === "function" ? "a function" : link.operator;
    throw new UsageError(`--plate-effects: expected ${name} to keep the plate's size, ${plate.width}x${plate.height}`);
  }, plate);
}
