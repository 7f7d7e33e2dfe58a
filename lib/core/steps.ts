// Parameters that a definition fills: the steps of a mode that a plug-in can replace.
import { type Definition, isDefinition } from "./definition.ts";
import type { Declaration } from "./parameter_types.ts";
import { type Parameter, type Parameters, resolveParameters, type Values } from "./parameters.ts";

/** A definition with the values of its parameters. */
export interface Bound<Step extends Definition> {
  /** The definition. */
  readonly definition: Step;
  /** The checked values. */
  readonly options: Values<Parameters>;
}

/** Checks the values for a definition's parameters, and joins the two. */
export function bind<Step extends Definition>(definition: Step, given?: object): Bound<Step> {
  return { definition, options: resolveParameters(definition.name, definition.parameters ?? {}, given) };
}

/**
 * Declares a mode's parameter that a definition of some kind fills, such as a detector. Users give a name, a module or
 * the definition, and set its own parameters with `--set`. The mode gets it bound, or `undefined` if it has no default.
 */
export function stepParameter<Step extends Definition>(
  kind: Step["kind"],
  declared: Declaration & { readonly default?: Step },
): Parameter<Bound<Step> | undefined> {
  return {
    syntax: "NAME|MODULE",
    ...declared,
    type: "selector",
    selects: kind,
    default: declared.default?.name,
    read(given: unknown): Bound<Step> {
      if (declared.default && given === declared.default.name) return bind(declared.default);
      if (isDefinition(given) && given.kind === kind) return bind(given as Step);
      if ((given as Bound<Step>).definition?.kind === kind) return given as Bound<Step>;
      throw new Error(`expected a ${kind}`);
    },
  };
}
