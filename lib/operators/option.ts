// The ways to declare an option of a built-in operator. Unlike a plug-in's parameters, these are checked and never
// converted: an operator gets the very values that the program gave.
import * as parameter from "../core/parameter_types.ts";
import type { Parameter, Parameters } from "../core/parameters.ts";

/** A parameter that can tell whether a value is of its kind. */
export interface Option extends Parameter {
  /** What a value must be, such as `a number from 0 to 1`. */
  readonly expected: string;
  /** Whether it may not be left out. */
  readonly required?: boolean;
  /** Whether a value that does not fit is only warned about. */
  readonly tolerant?: boolean;
  /** Whether a value is what is expected. */
  fits(given: unknown): boolean;
}

/** What holds when an option is left out. With neither, its help says. */
interface Absence<Value> {
  readonly default?: Value;
  readonly required?: boolean;
}

interface NumberRule extends Absence<number> {
  readonly min?: number;
  readonly max?: number;
}

/** A declaration for each field of an operator's options, and for no other. */
export type Declarations<Options> = { readonly [Name in keyof Required<Options>]: Parameter };

const BUILT_IN = Symbol("declared by declare()");

/** The parameters of a built-in operator. The compiler holds them to its options, field by field. */
export function declare<Options>(declarations: Declarations<Options>): Parameters {
  return Object.defineProperty({ ...declarations }, BUILT_IN, { value: true });
}

/** Whether parameters came from `declare`. */
export function areBuiltIn(parameters: Parameters): boolean {
  return BUILT_IN in parameters;
}

/** Whether a parameter came from this file. */
export function isOption(declared: Parameter): declared is Option {
  return "fits" in declared;
}

/** The same option, warning where it would refuse. It is for those that programs may have given other values. */
export function tolerant(declared: Option): Option {
  return { ...declared, tolerant: true };
}

/** A finite number. Any other value is refused. */
export function number(help: string, rule: NumberRule = {}): Option {
  const { min = -Infinity, max = Infinity, required } = rule;
  const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : "";
  return {
    ...parameter.number({ ...rule, help }),
    required,
    expected: `a number${bounds}`,
    fits: (given) => typeof given === "number" && Number.isFinite(given) && given >= min && given <= max,
  };
}

/** A number whose bounds, if it has any, depend on the frame or on other options, so that the operator checks them. */
export function anyNumber(help: string, absence: Absence<number> = {}): Option {
  return tolerant({ ...number(help, absence), fits: (given) => typeof given === "number" && !Number.isNaN(given) });
}

/** One word out of a list. Any other value is refused. */
export function choice(help: string, choices: readonly string[], absence: Absence<string> = {}): Option {
  return {
    ...parameter.choice({ ...absence, help, choices }),
    expected: `one of ${choices.join(", ")}`,
    fits: (given) => choices.includes(String(given)),
  };
}

/** A switch. */
export function flag(help: string, absence: Absence<boolean> = { default: false }): Option {
  const fits = (given: unknown): boolean => typeof given === "boolean";
  return { ...parameter.boolean({ ...absence, help }), expected: "true or false", tolerant: true, fits };
}

/** A value of any other kind. What lies within it is for the operator to check. */
export function value(
  help: string,
  expected: string,
  fits: (given: unknown) => boolean,
  absence: Absence<string> = {},
): Option {
  const read = (given: unknown): unknown => {
    if (!fits(given)) throw new Error(`expected ${expected}`);
    return given;
  };
  return { ...parameter.custom({ ...absence, help, syntax: "VALUE", read }), expected, tolerant: true, fits };
}

function isText(given: unknown): boolean {
  return typeof given === "string";
}

/** Whether a value is an object, an array among them. */
export function isObject(given: unknown): given is object {
  return typeof given === "object" && given !== null;
}

/** Whether a value is an array, plain or typed. */
export function isList(given: unknown): boolean {
  return Array.isArray(given) || ArrayBuffer.isView(given);
}

/** Free text. */
export function text(help: string, absence?: Absence<string>): Option {
  return value(help, "text", isText, absence);
}

/** A colour, as text or as four numbers. */
export function colour(help: string, absence?: Absence<string>): Option {
  return value(help, "a colour", (given) => isText(given) || isList(given), absence);
}

/** An array. */
export function list(help: string, absence?: Absence<never>): Option {
  return value(help, "a list", isList, absence);
}

/** An object with fields of its own, such as a rectangle. */
export function record(help: string, absence?: Absence<never>): Option {
  return value(help, "an object", isObject, absence);
}

/** Another picture. */
export function frame(help: string, absence?: Absence<never>): Option {
  return value(help, "a frame", (given) => isObject(given) && "data" in given, absence);
}
