// A command line, carried out on the reduced copy.
import { parseCommand } from "../../pipeline/command/command.ts";
import { recipeOfFlags } from "../../pipeline/command/recipe_flags.ts";
import { createFrame, type Frame } from "../../core/frame.ts";
import type { FrameRange } from "../../core/frame_range.ts";
import { InnerRun } from "../../engine/inner_run.ts";
import type { Mode, ModeResult } from "../../engine/mode.ts";
import { nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { compose } from "../../pipeline/chrono/compose.ts";
import type { Skipped } from "../../pipeline/open/options.ts";
import { NO_SOURCE } from "../../selectors/source_picture.ts";
import { shrunkSize } from "../reel/shrink.ts";
import type { PreviewFacts, PreviewRequest, Size, Work } from "../shared/protocol.ts";
import type { Footage, Grade } from "./footage.ts";
import { scaleRecipe } from "./scale_recipe.ts";

/** What stops a preview, and hears of its progress. */
export interface Watch {
  readonly signal: AbortSignal;
  onProgress(work: Work): void;
}

/** A part of the footage's run that can be stopped without ending the workers. */
class PreviewRun extends InnerRun {
  readonly #watch: Watch;

  constructor(outer: Run, watch: Watch) {
    super(outer, () => {}, (message, pixels) => this.warn(`at ${pixels} of the preview's pixels, ${message}`));
    this.#watch = watch;
  }

  override progress(stage: string, done: number, total?: number): void {
    this.#watch.signal.throwIfAborted();
    this.#watch.onProgress({ stage, done, total });
  }
}

/** The blend, or else each pixel's frame as a grey: dark for the first, white for the last. */
function maskOf({ picture, pictures: { blend, source } = {} }: ModeResult, count: number): Frame {
  if (blend || !source) return blend ?? picture;
  const mask = createFrame({ ...source, type: "u8" });
  source.data.forEach((frame, at) => mask.data[at] = frame === NO_SOURCE ? 0 : 255 * (frame + 1) / count);
  return mask;
}

/** The size that the export will have. If the mode changes it, that is an estimate. */
function fullSize({ width, height }: Size, full: Size, factor: number): Size {
  const small = shrunkSize(full, factor), isKept = small.width === width && small.height === height;
  return isKept ? full : { width: Math.round(width * factor), height: Math.round(height * factor) };
}

function skippedPositions(footage: Footage, skipped: readonly Skipped[] = []): number[] {
  const names = new Set(skipped.map(({ file }) => file));
  return [...footage.reel.entries.keys()].filter((at) => names.size > 0 && names.has(nameOfPlan(footage.smallAt(at)!)));
}

/** Which frame each pixel of a preview came from. */
export interface Origins {
  readonly source: Frame;
  readonly factor: number;
}

export interface Preview {
  readonly picture: Frame;
  readonly facts: PreviewFacts;
  readonly origins?: Origins;
  /** How long the stages and the mode took. */
  readonly seconds: number;
}

/** The frame that shows at a place of the full picture, if it is a single one. */
export function frameAt(origins: Origins | undefined, x: number, y: number): number | undefined {
  if (!origins) return undefined;
  const { source: { width, height, data }, factor } = origins;
  const [column, row] = [Math.floor(x / factor), Math.floor(y / factor)], frame = data[row * width + column];
  return column < width && row < height && frame !== NO_SOURCE ? frame : undefined;
}

/** The side pictures that a view needs. Where poses can be clicked, their origins are always wanted. */
function sidesFor({ offers = [], parameters = {} }: Mode, view: PreviewRequest["view"] | undefined): string[] {
  const mask = view === "mask" ? ["blend", "source"].find((name) => offers.includes(name)) : undefined;
  return offers.filter((name) => name === mask || (name === "source" && "poseFrames" in parameters));
}

/** Makes the preview of the words after `marey chrono`. */
export async function makePreview(
  footage: Footage,
  words: readonly string[],
  view: PreviewRequest["view"] | undefined,
  grade: Grade,
  watch: Watch,
): Promise<Preview> {
  using run = new PreviewRun(footage.run, watch);
  const { flags, catalogue } = await parseCommand({ typed: words }),
    typed = await recipeOfFlags(flags, catalogue, run.warn);
  const { frames, factor, improvable } = await footage.select(
    run,
    typed.stageOptions.frames as FrameRange ?? {},
    grade,
  );
  watch.signal.throwIfAborted();
  const trimmed = { ...typed, stageOptions: { ...typed.stageOptions, frames: undefined } }, start = performance.now();
  const result = await compose(run, frames, scaleRecipe(trimmed, factor, footage.size), sidesFor(typed.mode, view));
  const picture = view === "mask" ? maskOf(result, frames.length) : result.picture, { poses, skipped } = run.report;
  const facts = {
    ...fullSize(picture, footage.size, factor),
    factor,
    improvable,
    count: footage.reel.length,
    poses: Array.isArray(poses) ? poses : undefined,
    skipped: skippedPositions(footage, skipped as Skipped[]),
    warnings: [...run.warnings].slice(0, 20),
  };
  const source = result.pictures?.source;
  return { picture, facts, origins: source && { source, factor }, seconds: (performance.now() - start) / 1000 };
}
