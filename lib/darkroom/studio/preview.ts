// A command line, carried out on the reduced copy.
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
import { withoutDropFolders } from "../server/drop_folders.ts";
import type { PreviewFacts, PreviewRequest, Size } from "../shared/protocol.ts";
import type { Footage, Grade } from "./footage.ts";
import type { Order, Watch } from "./kept_study.ts";
import type { Origins } from "./pose_map.ts";
import { scaleRecipe } from "./scale_recipe.ts";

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

/** What a run's report and warnings tell the page. */
export function factsOfReport(
  footage: Footage,
  { poses, skipped }: Readonly<Record<string, unknown>>,
  warnings: Iterable<string>,
): Pick<PreviewFacts, "count" | "poses" | "skipped" | "warnings"> {
  return {
    count: footage.reel.length,
    poses: Array.isArray(poses) ? poses : undefined,
    skipped: skippedPositions(footage, skipped as Skipped[]),
    warnings: [...warnings].slice(0, 20).map(withoutDropFolders),
  };
}

export interface Preview {
  readonly picture: Frame;
  readonly facts: Omit<PreviewFacts, "serial">;
  readonly origins?: Origins;
  /** How long the stages and the mode took. */
  readonly seconds: number;
}

/** The side pictures that a view needs. Where poses can be clicked, their origins are always wanted. */
export function sidesFor({ offers = [], parameters = {} }: Mode, view: PreviewRequest["view"] | undefined): string[] {
  const mask = view === "mask" ? ["blend", "source"].find((name) => offers.includes(name)) : undefined;
  return offers.filter((name) => name === mask || (name === "source" && "poseFrames" in parameters));
}

/** Makes a preview from reduced frames. `warnings` are those that reading the recipe gave. */
export async function makePreview(
  { footage, recipe: typed, wanted }: Order,
  warnings: readonly string[],
  view: PreviewRequest["view"] | undefined,
  grade: Grade,
  watch: Watch,
): Promise<Preview> {
  using run = new PreviewRun(footage.run, watch);
  warnings.forEach(run.warn);
  const { frames, factor, improvable } = await footage.select(
    run,
    typed.stageOptions.frames as FrameRange ?? {},
    grade,
  );
  watch.signal.throwIfAborted();
  const trimmed = { ...typed, stageOptions: { ...typed.stageOptions, frames: undefined } }, start = performance.now();
  const result = await compose(run, frames, scaleRecipe(trimmed, factor, footage.size), wanted);
  const picture = view === "mask" ? maskOf(result, frames.length) : result.picture;
  const size = fullSize(picture, footage.size, factor), exact = factor === 1;
  const facts = { ...size, factor, improvable, exact, ...factsOfReport(footage, run.report, run.warnings) };
  const source = result.pictures?.source;
  return { picture, facts, origins: source && { source, factor }, seconds: (performance.now() - start) / 1000 };
}
