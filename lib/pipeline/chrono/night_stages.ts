// Long exposures: frames that a light has spoilt.
import { InputError } from "../../core/errors.ts";
import { isInVideo } from "../../engine/fetch.ts";
import { Clip } from "../../engine/frames.ts";
import * as parameter from "../../engine/parameter.ts";
import { nameOfPlan } from "../../engine/plan.ts";
import { toClip } from "../../engine/spool.ts";
import { listOf } from "../../sky/listing.ts";
import type { Skipped } from "../open/options.ts";
import { defineStage, type Stage } from "./stage.ts";

/** The greatest share of the frames that may be left out. */
const MOST_SKIPPED = 2 / 3;

/** Names the frames that are much brighter than the rest, or leaves them out. */
export const glareStage: Stage = defineStage({
  name: "glare",
  parameters: {
    brightFrames: parameter.choice({
      choices: ["keep", "warn", "skip"],
      default: "keep",
      help: "What to do with frames that are much brighter than the rest; trails warns",
    }),
    brightRatio: parameter.number({
      default: 1.6,
      min: 1,
      help: "A frame is that bright if a tenth of it is so many times brighter than usual",
    }),
  },
  async apply(run, frames, { brightFrames, brightRatio }) {
    // A warning is not worth keeping a whole stream for, or decoding a video twice.
    const isCheap = frames instanceof Clip && !frames.items.some(isInVideo);
    if (brightFrames === "keep" || (brightFrames === "warn" && !isCheap)) return { frames };
    const clip = await toClip(run, frames),
      ratios = await (await import("../../sky/glare.ts")).measureGlare(run, clip);
    const bright = clip.items.flatMap((plan, at) =>
      ratios[at] > brightRatio
        ? { file: nameOfPlan(plan, at), reason: `it is ${ratios[at].toFixed(1)}× as bright` }
        : []
    );
    if (bright.length === 0) return { frames: clip };
    const count = `${bright.length} of ${clip.length} frames`, names = listOf(bright.map(({ file }) => file));
    if (brightFrames === "warn") {
      run.warn(`much brighter than the rest, in ${count}: ${names}; --bright-frames skip leaves such frames out`);
      return { frames: clip };
    }
    if (bright.length > MOST_SKIPPED * clip.length) {
      throw new InputError(`--bright-frames skip would leave out ${count}; raise --bright-ratio above ${brightRatio}`);
    }
    run.warn(`left out ${count} for being much brighter than the rest: ${names}`);
    (run.report.skipped as Skipped[]).push(...bright);
    return { frames: new Clip(clip.items.filter((_, at) => !(ratios[at] > brightRatio)), clip.options) };
  },
});
