// What an editor's dialog asks for, and how that becomes a job of `marey chrono`.
import { ALIGN_PARAMETERS } from "../../register/options.ts";
import { UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import { camelCase, kebabCase, type Parameter, type Parameters } from "../../core/parameters.ts";
import { resolveParameters, type Values } from "../../core/parameters.ts";
import { didYouMean } from "../../core/suggest.ts";
import type { Mode } from "../../engine/mode.ts";
import type { Progress, RunOptions } from "../../engine/run_options.ts";
import { manifestIn } from "../../layers/manifest.ts";
import { findDefinition, loadCatalogue } from "../../pipeline/plugins.ts";
import { parseCommand } from "../../pipeline/command/command.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { runJob } from "../chrono/job.ts";

/** How the name of a result's group begins. Such a group is never taken for frames. */
export const GROUP_PREFIX = "marey ";

export const TOO_FEW_LAYERS = "expected two or more visible layers, one for each frame; or choose a clip";

/** A dialog has every field at all times, so a mode is given only those that it declares. */
export const REQUEST_PARAMETERS: {
  readonly mode: Parameter<string>;
  readonly poses: Parameter<number>;
  readonly threshold: Parameter<number>;
  readonly align: Parameter<string>;
} = {
  mode: parameter.text({ syntax: "NAME", default: "strobe", help: "How the frames become one picture" }),
  poses: parameter.integer({ min: 0, max: 1000, default: 0, help: "How many poses; 0 is automatic" }),
  threshold: parameter.number({ min: 0, max: 100, default: 5, help: "Where an outlier starts to show, in percent" }),
  align: parameter.choice({ choices: ALIGN_PARAMETERS.align.choices!, default: "auto", help: "The camera's motion" }),
};

export type Request = Values<typeof REQUEST_PARAMETERS>;

/** The flags for what only some modes take. */
export const DETAIL_FLAGS: {
  readonly option: Parameter<string | undefined>;
  readonly selection: Parameter<string | undefined>;
  readonly activeFrame: Parameter<number | undefined>;
} = {
  option: parameter.text({ syntax: "NAME=VALUE", help: "A parameter of the mode; may be repeated" }),
  selection: parameter.text({ syntax: "FILE", help: "A picture of the frames' size that is white on the subject" }),
  activeFrame: parameter.integer({ min: 0, help: "The frame that the selection was made on; by default the last" }),
};

/** What those flags say. An option is `PARAMETER=VALUE`, or `SELECTOR.PARAMETER=VALUE`. */
export interface Details {
  readonly options?: readonly string[];
  readonly selection?: string;
  readonly activeFrame?: number;
}

/** Checks a request. */
export function readRequest(given: Readonly<Record<string, unknown>>): Request {
  return resolveParameters("the dialog", REQUEST_PARAMETERS, given);
}

/** What an editor is told while the work goes on. `share` runs from 0 to 1, and is absent where it is not known. */
export type News = { readonly stage: string; readonly share?: number } | { readonly warning: string };

const MILLISECONDS_BETWEEN_NEWS = 100;
/** An outlier shows fully at so many times the threshold, as with chrono's default. */
const RAMP = 4;

function optionWord(mode: string, parameters: Parameters, pair: string): string {
  const [, name] = /^([^=]+)=/.exec(pair) ?? [];
  if (name?.includes(".")) return `--set=${pair}`;
  if (name && Object.hasOwn(parameters, camelCase(name))) return `--${pair}`;
  const hint = didYouMean(name ?? pair, Object.keys(parameters).map(kebabCase));
  throw new UsageError(`expected NAME=VALUE with a parameter of ${mode}, got "${pair}"${hint}`);
}

async function subjectWords(source: string, { selection, activeFrame }: Details, how: RunOptions): Promise<string[]> {
  if (selection === undefined) return [];
  using run = startRun(how);
  const { subjectPlaces } = await import("./selection.ts");
  return (await subjectPlaces(run, source, selection, activeFrame)).map((place) => `--subject=${place}`);
}

async function wordsOf(source: string, result: string, request: Request & Details, how: RunOptions): Promise<string[]> {
  const { mode, poses, threshold, options = [] } = request, least = threshold / 100;
  const { parameters = {}, defaults } = findDefinition(await loadCatalogue(), "mode", mode, "--mode") as Mode;
  // A dialog starts at `auto`, which must not resample the frames of a mode that aligns them itself.
  const align = request.align === "auto" ? String(defaults?.align ?? "auto") : request.align;
  return [
    ...["--mode", mode, "--align", align, `--output=${result}`],
    ...poses > 0 && "poses" in parameters ? [`--poses=${poses}`] : [],
    ..."threshold" in parameters ? [`--threshold=abs/${least}/${Math.min(1, RAMP * least)}`] : [],
    ...options.map((pair) => optionWord(mode, parameters, pair)),
    ..."subject" in parameters ? await subjectWords(source, request, how) : [],
    // The picture of a document's layers must lie exactly on that document.
    ...align !== "none" && manifestIn(source) ? ["--canvas=first"] : [],
    ...["--", source],
  ];
}

/** Writes the layers of a picture. If `tell` throws, the work stops with that error. */
export async function makeLayers(
  source: string,
  result: string,
  request: Request & Details,
  tell: (news: News) => void,
): Promise<void> {
  const stopper = new AbortController();
  let progress: Progress = { stage: "opening", done: 0 }, toldAt = -Infinity;
  function pass(news: News): void {
    try {
      if (!stopper.signal.aborted) tell(news);
    } catch (error) {
      stopper.abort(error);
    }
  }
  function onProgress(latest = progress): void {
    const { stage, done, total } = progress = latest;
    if (performance.now() - toldAt < MILLISECONDS_BETWEEN_NEWS) return;
    toldAt = performance.now();
    pass({ stage, share: total && done < total ? done / total : undefined });
  }
  // Telling is also how a cancel is noticed, so it goes on through the stages that report nothing.
  const timer = setInterval(onProgress, 2 * MILLISECONDS_BETWEEN_NEWS);
  try {
    const feedback = { signal: stopper.signal, onProgress, onWarning: (warning: string) => pass({ warning }) };
    await runJob(await parseCommand({ typed: await wordsOf(source, result, request, feedback) }), feedback);
  } finally {
    clearInterval(timer);
  }
}
