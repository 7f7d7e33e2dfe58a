// Checks the options of `chrono` and looks up what they name, before any frame is read.
import { type Definition, isDefinition } from "../../core/definition.ts";
import { PluginError, UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import {
  camelCase,
  kebabCase,
  type Parameter,
  type Parameters,
  readParameter,
  type Values,
} from "../../core/parameters.ts";
import type { Bound } from "../../core/steps.ts";
import { didYouMean } from "../../core/suggest.ts";
import type { Mode } from "../../engine/mode.ts";
import {
  type BoundSelector,
  defineBackgroundSelector,
  defineOutlierSelector,
  type Selector,
  type SelectorSpec,
} from "../../selectors/selector.ts";
import type { Guard, GuardedOptions } from "../guard/guard.ts";
import { open } from "../open/open.ts";
import { checkDefinition, findDefinition, isModuleSpecifier, loadPlugin } from "../plugins.ts";
import { STAGES } from "./stages.ts";

/** Checked options: all that is needed to make a picture of some frames. */
export interface Recipe {
  readonly mode: Mode;
  /** The values of the mode's parameters. */
  readonly options: Values<Parameters>;
  /** The values of every stage's parameters. */
  readonly stageOptions: Values<Parameters>;
  readonly seed: number;
}

/** What reading a recipe needs besides the options. */
export interface RecipeContext {
  /** The modes and selectors that may be named. */
  readonly catalogue: readonly Definition[];
  /** Whether errors name options as flags, not as properties. */
  readonly flags?: boolean;
  /** Is told of further inputs, such as dark frames. */
  readonly guard?: Guard;
  warn(message: string): void;
}

/** The options of `chrono` that belong to no mode and no stage. */
export const RECIPE_PARAMETERS: { readonly mode: Parameter<string>; readonly seed: Parameter<number> } = {
  mode: parameter.text({
    syntax: "NAME|MODULE",
    short: "m",
    default: "outlier",
    help: "How the frames become one picture",
  }),
  seed: parameter.integer({ default: 0, min: 0, max: 2 ** 32 - 1, help: "The seed for random choices" }),
};

/** The parameters of all stages. */
export const STAGE_PARAMETERS: Parameters = Object.assign({}, ...STAGES.map((stage) => stage.parameters));

/** The stages' parameters beside those of some modes. A plug-in may have had a `crop` before marey did, and keeps it. */
export function stageParametersBeside(own: Parameters): Parameters {
  const { crop: _, ...others } = STAGE_PARAMETERS;
  return "crop" in own ? others : STAGE_PARAMETERS;
}

/** Built-in modes that are newer than the plug-in interface. A plug-in may have used the names of their flags already. */
const YIELDING_MODES = ["planet"];

/** The parameters of all modes in a catalogue. Of two with one name, the earlier stands, unless its mode yields. */
export function modeParameters(catalogue: readonly Definition[]): Parameters {
  const modes = catalogue.filter((definition) => definition.kind === "mode").reverse();
  const yields = ({ name }: Definition): number => Number(YIELDING_MODES.includes(name));
  return Object.assign({}, ...modes.sort((a, b) => yields(b) - yields(a)).map((mode) => mode.parameters));
}

function isSelectorKind(kind: string): boolean {
  return kind === "outlier" || kind === "background";
}

/** The definition in a value that is bound already. */
function definitionOf(bound: unknown): Definition | undefined {
  const { selector, definition } = bound as Partial<BoundSelector & Bound<Definition>>;
  return selector ?? definition;
}

async function lookUp(given: unknown, kind: string, label: string, { catalogue }: RecipeContext): Promise<Definition> {
  if (isDefinition(given) && given.kind === kind) {
    checkDefinition(given);
    return given;
  }
  if (given instanceof URL || (typeof given === "string" && isModuleSpecifier(given))) {
    const found = (await loadPlugin(given)).filter((definition) => definition.kind === kind);
    if (found.length === 1) return found[0];
    const advice = found.length > 1 ? "; load it with --plugin and choose one by name" : "";
    throw new PluginError(`${label}: expected ${given} to export one ${kind} definition, got ${found.length}${advice}`);
  }
  if (typeof given === "string") return findDefinition(catalogue, kind, given, label);
  const spec = typeof given === "function" ? { pixel: given } : Object(given);
  if (!isSelectorKind(kind) || isDefinition(given) || typeof (spec.pixel ?? spec.select) !== "function") {
    throw new UsageError(`${label}: expected a name, a module or a ${kind} definition`);
  }
  const named = { name: "inline", ...spec } as SelectorSpec<never>;
  return kind === "outlier" ? defineOutlierSelector(named) : defineBackgroundSelector(named);
}

/** Replaces the names of further inputs, such as dark frames, by their frames. */
async function openNamedInputs(
  declared: Parameters,
  values: Record<string, unknown>,
  context: RecipeContext,
): Promise<void> {
  for (const [name, value] of Object.entries(values)) {
    if (declared[name].type !== "input" || typeof value !== "string") continue;
    const hosted: GuardedOptions = { onWarning: context.warn, guard: context.guard };
    values[name] = await open(value, { ...hosted, plugins: [context.catalogue] });
  }
}

/**
 * Checks options by their declarations. `given` holds `mode`, `seed`, and the parameters of the stages and of any mode;
 * `set` holds further ones of the chosen mode and its selectors, each as `PARAMETER` or `NAME.PARAMETER`.
 */
export async function readRecipe(
  given: Readonly<Record<string, unknown>>,
  set: Readonly<Record<string, unknown>>,
  context: RecipeContext,
): Promise<Recipe> {
  const label = (name: string): string => context.flags ? `--${kebabCase(name)}` : name;
  const mode = await lookUp(given.mode ?? RECIPE_PARAMETERS.mode.default, "mode", label("mode"), context) as Mode;
  const own = mode.parameters ?? {}, settable = new Set(Object.keys(own));
  const extra = Object.fromEntries(Object.entries(set).map(([name, value]) => [camelCase(name), value]));

  /** What is set for just one definition, as `NAME.PARAMETER`. */
  function setFor({ name }: Definition, key: string): unknown {
    const qualified = camelCase(`${name}.${key}`);
    settable.add(qualified);
    return extra[qualified];
  }

  async function bind(name: string, declared: Parameter): Promise<BoundSelector | Bound<Definition> | undefined> {
    const choice = setFor(mode, name) ?? given[name] ?? extra[name] ?? declared.default;
    if (choice === undefined || definitionOf(choice)) return choice as BoundSelector | undefined;
    const isOwnDefault = choice === declared.default &&
      !context.catalogue.some((known) => known.name === choice && known.kind === declared.selects);
    const definition = isOwnDefault
      ? definitionOf(declared.read(choice))!
      : await lookUp(choice, declared.selects!, label(name), context);
    const values = Object.entries(definition.parameters ?? {}).map(([key, parameter]) => {
      settable.add(key);
      return [
        key,
        readParameter(`${label("set")} ${kebabCase(key)}`, parameter, setFor(definition, key) ?? extra[key]),
      ];
    });
    const options = Object.fromEntries(values);
    return isSelectorKind(definition.kind) ? { selector: definition as Selector, options } : { definition, options };
  }

  const options: Record<string, unknown> = {};
  for (const [name, declared] of Object.entries(own)) {
    options[name] = declared.selects
      ? await bind(name, declared)
      : readParameter(label(name), declared, setFor(mode, name) ?? given[name] ?? extra[name]);
  }
  for (const name of Object.keys(extra).filter((name) => !settable.has(name))) {
    const hint = didYouMean(name, settable);
    throw new UsageError(`${label("set")}: neither ${mode.name} nor its selectors have a parameter "${name}"${hint}`);
  }
  const others = modeParameters(context.catalogue), common = { ...RECIPE_PARAMETERS, ...STAGE_PARAMETERS };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || name in own || name in common) continue;
    if (!(name in others)) {
      throw new UsageError(
        `there is no option ${label(name)}${didYouMean(name, Object.keys({ ...common, ...others }))}`,
      );
    }
    if (!others[name].selects) readParameter(label(name), others[name], value);
    context.warn(`${label(name)} has no effect in the mode ${mode.name}`);
  }
  const stageOptions = Object.fromEntries(
    Object.entries(stageParametersBeside(own)).map((
      [name, declared],
    ) => [name, readParameter(label(name), declared, given[name] ?? mode.defaults?.[name])]),
  );
  for (const stage of STAGES) stage.check?.(stageOptions);
  await openNamedInputs(own, options, context);
  await openNamedInputs(STAGE_PARAMETERS, stageOptions, context);
  return { mode, options, stageOptions, seed: readParameter(label("seed"), RECIPE_PARAMETERS.seed, given.seed) };
}
