import type { Option } from "./option.ts";

/** The row of an operator. It has a `-` form; `more` adds a `+` form, choices and the like. */
export function operator(
  name: string,
  minus: string,
  help: string,
  action: Option["action"],
  more: Partial<Option> = {},
): Option {
  return { name, kind: "operator", minus, help, action, ...more };
}

/** The row of an operator whose result a later change of tones would show the rounding of. */
export function toning(...row: Parameters<typeof operator>): Option {
  return { ...operator(...row), tones: true };
}

/** The row of an operator that makes a small difference a large one. */
export function harsh(...row: Parameters<typeof operator>): Option {
  return { ...toning(...row), harsh: true };
}
