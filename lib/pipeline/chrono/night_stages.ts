// Long exposures: frames that a light has spoilt, and the camera's own glow.
import { InputError } from "../../core/errors.ts";
import { isInVideo } from "../../engine/fetch.ts";
import { Clip } from "../../engine/frames.ts";
import * as parameter from "../../engine/parameter.ts";
import { nameOfPlan } from "../../engine/plan.ts";
import { toClip } from "../../engine/spool.ts";
import type { Skipped } from "../open/options.ts";
import { asStored } from "../open/upright.ts";
import { defineStage, type Stage } from "./stage.ts";

/** The greatest share of the frames that may be left out, and how many of them a message names. */
const MOST_SKIPPED = 2 / 3, MOST_NAMED = 8;

function listOf(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}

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

/** Subtracts dark frames. */
export const darkStage: Stage = defineStage({
  name: "dark",
  parameters: { dark: parameter.input({ help: "Dark frames to subtract: a file, a folder or a quoted pattern" }) },
  async apply(run, frames, { dark }, mode) {
    if (!dark || mode.subtractsDark) return { frames };
    const { subtractDarks } = await import("../../sky/dark.ts");
    return { frames: await subtractDarks(run, frames, dark instanceof Clip ? asStored(dark).clip : dark) };
  },
});
