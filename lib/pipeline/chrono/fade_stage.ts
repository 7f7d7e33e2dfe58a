// Edited clips often fade in or out. A black frame is the furthest outlier everywhere, and would cover the picture.
import * as parameter from "../../core/parameter_types.ts";
import { quantile } from "../../vision/statistics.ts";
import { isInVideo } from "../../engine/fetch.ts";
import { Clip } from "../../engine/frames.ts";
import { nameOfPlan } from "../../engine/plan.ts";
import { toRowClip } from "../../engine/spool.ts";
import { metaOfPlan } from "../labels.ts";
import type { Skipped } from "../open/options.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Shares of the usual brightness: under the first a frame is black, and from the second on it is part of the scene. */
const BLACK = 0.08, FULL = 0.9;
/** A night scene is too dark to tell. */
const LEAST_USUAL = 0.1;

/** How many of the first frames rise from black to the usual brightness. */
function fadeLength(levels: readonly number[], usual: number): number {
  if (!(levels[0] < BLACK * usual)) return 0;
  let length = levels.findIndex((level) => level >= FULL * usual);
  while (levels[length + 1] - levels[length] > 0.01 * usual) length++;
  return length;
}

/** The frames between a fade from black and a fade to black. That is all of them, unless most are steadily lit. */
export function betweenFades(levels: readonly number[]): { start: number; end: number } {
  const usual = quantile(levels, 0.5), all = { start: 0, end: levels.length };
  const steady = levels.filter((level) => Math.abs(level - usual) <= (1 - FULL) * usual).length;
  if (usual < LEAST_USUAL || steady <= levels.length / 2) return all;
  const start = fadeLength(levels, usual), end = levels.length - fadeLength(levels.toReversed(), usual);
  return start < end ? { start, end } : all;
}

/** Leaves a video's fades out of a picture of outliers. */
export const fadeStage: Stage = defineStage({
  name: "fades",
  parameters: {
    keepBlack: parameter.boolean({ default: false, help: "Keep the frames in which a video fades from or to black" }),
  },
  async apply(run, frames, { keepBlack }, mode, _all, { still }) {
    if (keepBlack || mode.name !== "outlier" || !still) return { frames };
    // The mode would keep a video's frames anyway, and their brightness is known once they are decoded.
    const clip = frames instanceof Clip && !frames.items.every(isInVideo) ? frames : await toRowClip(run, frames);
    const levels = clip.items.map(({ brightness }) => brightness);
    if (!levels.every((level) => level !== undefined)) return { frames: clip };
    const { start, end } = betweenFades(levels), faded = [...clip.items.slice(0, start), ...clip.items.slice(end)];
    if (faded.length === 0) return { frames: clip };
    const where = [...start > 0 ? [`first ${start}`] : [], ...end < clip.length ? [`last ${clip.length - end}`] : []];
    run.warn(
      `${metaOfPlan(faded[0]).name ?? "the video"}: left out the ${
        where.join(" and the ")
      } of ${clip.length} frames, ` +
        "which are black or fading; --keep-black keeps them",
    );
    for (const plan of faded) (run.report.skipped as Skipped[]).push({ file: nameOfPlan(plan), reason: "it fades" });
    return { frames: new Clip(clip.items.slice(start, end), clip.options) };
  },
});
