import { API_VERSION, type Definition, isDefinition } from "../core/definition.ts";
import type { Declaration } from "../core/parameter_types.ts";
import { type Given, type Parameter, type Parameters, resolveParameters, type Values } from "../core/parameters.ts";
import type { Clip } from "../engine/frames.ts";
import type { ModeJob } from "../engine/mode.ts";
import type { Run } from "../engine/run.ts";
import { backgroundPerPixel, outlierPerPixel } from "./adapters.ts";
import type { BackgroundChoice, Canvas, OutlierChoice, Paint } from "./choices.ts";
import type { Outliers } from "./outliers.ts";
import type { Pixel } from "./pixel.ts";

export type { BackgroundChoice, Canvas, OutlierChoice, Paint };

/** Chooses a slice's background colours, or lays its outliers over them. */
export interface Selector<Declared extends Parameters = Parameters, Prepared = unknown> extends Definition {
  /** Which of the two it does. */
  readonly kind: "outlier" | "background";
  /** What a user can set, with `--set name=value`. */
  readonly parameters?: Declared;
  /** Looks at the clip first, on the calling thread. The result is plain data. */
  prepare?(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared>;
  /** Works on one slice. */
  select(outliers: Outliers, canvas: Canvas, options: Values<Declared>, prepared: Prepared): void;
}

/** A selector as its author writes it: with `pixel`, called for each pixel, or with `select`, for each slice. */
export type SelectorSpec<Choice, Declared extends Parameters = Parameters, Prepared = unknown> =
  & Pick<Selector<Declared, Prepared>, "name" | "summary" | "home" | "parameters" | "prepare">
  & (
    | { pixel(pixel: Pixel, options: Values<Declared>, prepared: Prepared): Choice }
    | Pick<Selector<Declared, Prepared>, "select">
  );

/** Defines how outliers are laid over the background. `pixel` is called only where there is at least one. */
export function defineOutlierSelector<Declared extends Parameters, Prepared = undefined>(
  spec: SelectorSpec<OutlierChoice, Declared, Prepared>,
): Selector<Declared, Prepared> {
  const select = "pixel" in spec ? outlierPerPixel(() => selector, spec.pixel) : spec.select;
  const selector: Selector<Declared, Prepared> = { ...spec, apiVersion: API_VERSION, kind: "outlier", select };
  return selector;
}

/** Defines how the background is chosen. */
export function defineBackgroundSelector<Declared extends Parameters, Prepared = undefined>(
  spec: SelectorSpec<BackgroundChoice, Declared, Prepared>,
): Selector<Declared, Prepared> {
  const select = "pixel" in spec ? backgroundPerPixel(() => selector, spec.pixel) : spec.select;
  const selector: Selector<Declared, Prepared> = { ...spec, apiVersion: API_VERSION, kind: "background", select };
  return selector;
}

/** A selector with the values of its parameters. */
export interface BoundSelector {
  /** The selector. */
  readonly selector: Selector;
  /** The checked values. */
  readonly options: Values<Parameters>;
}

/** Checks the values for a selector's parameters, and joins the two. */
export function bindSelector<Declared extends Parameters>(
  selector: Selector<Declared>,
  given?: Given<Declared>,
): BoundSelector {
  return {
    selector: selector as Selector,
    options: resolveParameters(selector.name, selector.parameters ?? {}, given),
  };
}

/** Declares a mode's parameter that a selector fills. Users give a name, a module or a function; the mode gets it bound. */
export function selectorParameter(
  kind: Selector["kind"],
  declared: Declaration & { readonly default: Selector },
): Parameter<BoundSelector> {
  return {
    syntax: "NAME|MODULE",
    ...declared,
    type: "selector",
    selects: kind,
    default: declared.default.name,
    read(given: unknown): BoundSelector {
      if (given === declared.default.name) return bindSelector(declared.default);
      if (isDefinition(given) && given.kind === kind) return bindSelector(given as Selector);
      if ((given as BoundSelector).selector?.kind === kind) return given as BoundSelector;
      throw new Error(`expected a selector for the ${kind}`);
    },
  };
}
