import { UsageError } from "../../core/errors.ts";
import { SHAKE_PARAMETERS } from "../../register/anchors/options.ts";
import { defineStage, type Stage } from "./stage.ts";

const shakeStage: Stage = defineStage({
  name: "shake",
  parameters: SHAKE_PARAMETERS,
  check({ shake, shakeAnchors }): void {
    if (shake && !shakeAnchors) throw new UsageError("--shake needs --shake-anchors too");
    if (shakeAnchors && !shake) throw new UsageError("--shake-anchors needs --shake too");
  },
  async apply(run, frames, { shake, shakeAnchors, shakeThreads }) {
    if (!shake) {
      if (shakeThreads) run.warn("--shake-threads has no effect without --shake");
      return { frames };
    }
    const { steady } = await import("../../register/anchors/steady.ts");
    return { frames: await steady(run, frames, { ...shake, anchors: shakeAnchors!, atOnce: shakeThreads }) };
  },
});

/** The stages that undo camera shake by whole pixels. */
export const shakeStages: readonly Stage[] = [shakeStage];
