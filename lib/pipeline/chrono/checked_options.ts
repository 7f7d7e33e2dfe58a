// Has the compiler refuse options that are sure to fail, and nothing else: text of unknown content passes, and so does
// any name where a plug-in may have declared it.
import type { DeclaredOptions } from "./built.ts";

/** The names that a type lists, apart from its index signature. */
type ListedNames<Options> = keyof {
  [Name in keyof Options as string extends Name ? never : Name]: unknown;
};

/** Whether a type is text whose very letters are known. */
type IsLiteral<Value> = [Value] extends [string] ? Record<never, never> extends Record<Value, true> ? false : true
  : false;

/** Whether a value is text that an option of some type cannot read. */
type IsMisfit<Value, Type> = IsLiteral<Value> extends false ? false
  : [Type] extends [number]
    ? [Extract<Value, `${string}${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}${string}`>] extends [never] ? true : false
  : [Type] extends [string] ? [Extract<Lowercase<Value & string>, Lowercase<Type>>] extends [never] ? true : false
  : false;

/** Whether options may bring in a mode from outside, with parameters of its own. */
type MayHavePlugin<Options> = "plugins" extends keyof Options ? true
  : "mode" extends keyof Options ? IsLiteral<NonNullable<Options["mode"]>> extends false ? true
    : [Extract<Options["mode"], `${string}${"." | "/" | "\\" | ":"}${string}`>] extends [never] ? false
    : true
  : false;

/** Each given option as it is, or else as what it would have to be. `Base` lists the further options of a function. */
type Verdicts<Options, Base> = {
  readonly [Name in keyof Options]: string extends Name ? Options[Name]
    : Name extends ListedNames<Base> ? Options[Name]
    : Name extends keyof DeclaredOptions
      ? IsMisfit<Options[Name], Required<DeclaredOptions>[Name]> extends false ? Options[Name]
      : MayHavePlugin<Options> extends true ? Options[Name]
      : DeclaredOptions[Name]
    : MayHavePlugin<Options> extends true ? Options[Name]
    : undefined extends Options[Name] ? Options[Name]
    : { readonly "there is no such option": Name };
};

/** The declared options, for an editor to offer. It takes any value, since the verdicts judge that. */
type Suggestions = {
  readonly [Name in keyof DeclaredOptions]?: DeclaredOptions[Name] | NonNullable<unknown> | null;
};

/**
 * The options `Base` of a function, as they are `Given` in one call.
 * @internal
 */
export type CheckedOptions<Base, Given> = Base & Suggestions & Verdicts<Given, Base>;
