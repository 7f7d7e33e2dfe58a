import type { Option } from "../option.ts";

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
export function toning(
  name: string,
  minus: string,
  help: string,
  action: Option["action"],
  more: Partial<Option> = {},
): Option {
  return operator(name, minus, help, action, { tones: true, ...more });
}
