import type { Frame } from "../../core/frame.ts";
import type { FrameRange } from "../../core/frame_range.ts";
import { type FramesLike, toFrames } from "../../engine/frames.ts";
import type { Mode, ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { PROGRAM_OPTIONS, RUN_PARAMETERS, type RunOptions } from "../../engine/run_options.ts";
import type { BackgroundChoice, OutlierChoice } from "../../selectors/choices.ts";
import type { Fade } from "../../selectors/fade.ts";
import type { Pixel } from "../../selectors/pixel.ts";
import type { Selector } from "../../selectors/selector.ts";
import type { Threshold } from "../../selectors/threshold.ts";
import { loadCatalogue, type Plugin } from "../plugins.ts";
import { type Report, reportOf } from "../report.ts";
import { startRun } from "../start_run.ts";
import { checkUntrusted, declarationsFor, refuseText, withPaths } from "../untrusted.ts";
import type { CheckedOptions } from "./checked_options.ts";
import { compose } from "./compose.ts";
import { readRecipe, type Recipe, RECIPE_PARAMETERS, STAGE_PARAMETERS } from "./recipe.ts";

/** A selector by its name, its module or its definition, or a function of one pixel, which runs on the calling thread. */
export type SelectorOption<Choice> =
  | string
  | URL
  | Selector
  | ((pixel: Pixel) => Choice)
  | { pixel(pixel: Pixel): Choice }
  | Pick<Selector, "select">;

/** The options of `marey chrono`, in camel case. Each takes a value, or the text that one would type. */
export interface ChronoOptions extends RunOptions {
  /** How the frames become one picture; `outlier` by default. */
  readonly mode?: string | URL | Mode;
  /** What shows where outliers overlap. */
  readonly outlier?: SelectorOption<OutlierChoice>;
  /** What shows behind the outliers. */
  readonly background?: SelectorOption<BackgroundChoice>;
  /** The distances that make an outlier. */
  readonly threshold?: Threshold | string;
  /** How much red, green, blue and alpha count. */
  readonly weights?: readonly number[] | string;
  /** How strongly each frame shows. */
  readonly fade?: Fade | string;
  /** The frames to use. */
  readonly frames?: FrameRange | string;
  /** The seed for random choices. */
  readonly seed?: number;
  /** Plug-ins whose modes and selectors may then be named. */
  readonly plugins?: readonly Plugin[];
  /** Values for the declared parameters of the mode and its selectors. A key `NAME.PARAMETER` is for just one. */
  readonly set?: Readonly<Record<string, unknown>>;
  /** Any other option of a mode or of the frames' preparation. An unknown name is an error. */
  readonly [option: string]: unknown;
}

/** A picture, what else was wanted, and the report. */
export interface ChronoResult extends ModeResult {
  /** What was done. */
  readonly report: Report;
}

const NOT_IN_RECIPE = new Set([...Object.keys(RUN_PARAMETERS), ...PROGRAM_OPTIONS, "plugins", "set"]);

/** As `untrusted` sees it, the mode is chosen by its name like any selector. */
const MODE = { mode: { ...RECIPE_PARAMETERS.mode, selects: "mode" } };

/** Loads the plug-ins of a program's options, and reads those that make the picture. */
export async function recipeOf(run: Run, options: ChronoOptions): Promise<Recipe> {
  const given = Object.fromEntries(Object.entries(options).filter(([name]) => !NOT_IN_RECIPE.has(name)));
  const set = options.set ?? {}, trust = { untrusted: run.options.untrusted || options.untrusted };
  refuseText(trust, "plugins", options.plugins);
  const catalogue = await loadCatalogue(options.plugins);
  const common = { ...RECIPE_PARAMETERS, ...MODE, ...STAGE_PARAMETERS };
  const declarations = await declarationsFor(common, catalogue, { ...set, ...given });
  for (const some of [given, set]) checkUntrusted(trust, some, declarations);
  return await readRecipe(withPaths(given, declarations), withPaths(set, declarations), { catalogue, warn: run.warn });
}

/**
 * Like {@linkcode chrono}, but returns the report too, and what `wanted` lists: `blend`, `source`, `layers`.
 *
 * ```ts
 * import { chronoResult, open } from "../../../mod.ts";
 *
 * const { picture, pictures } = await chronoResult(await open("demo:"), { frames: "././6" }, ["blend"]);
 * console.log(picture.width, pictures?.blend.channels);
 * ```
 */
export function chronoResult<const Given = ChronoOptions>(
  input: FramesLike,
  options?: CheckedOptions<ChronoOptions, Given>,
  wanted?: readonly string[],
): Promise<ChronoResult>;
export async function chronoResult(
  input: FramesLike,
  options: ChronoOptions = {},
  wanted: readonly string[] = [],
): Promise<ChronoResult> {
  const frames = toFrames(input);
  using run = startRun(frames.options, options);
  const recipe = await recipeOf(run, options), { name, works } = recipe.mode;
  if (works !== "clip") run.overall.lastStage = name;
  const result = await compose(run, frames, recipe, wanted);
  run.complete(name);
  return { ...result, report: reportOf(run) as Report };
}

/**
 * Turns a sequence of frames into one picture.
 *
 * ```ts
 * import { chrono, open } from "../../../mod.ts";
 *
 * const picture = await chrono(await open("demo:"), { outlier: "forward", frames: "././6" });
 * console.log(picture.width, picture.height);
 * ```
 */
export function chrono<const Given = ChronoOptions>(
  frames: FramesLike,
  options?: CheckedOptions<ChronoOptions, Given>,
): Promise<Frame>;
export async function chrono(frames: FramesLike, options: ChronoOptions = {}): Promise<Frame> {
  return (await chronoResult(frames, options)).picture;
}
