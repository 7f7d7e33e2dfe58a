import { convertFrame } from "../../core/pixel_format.ts";
import type { ModeResult } from "../../engine/mode.ts";
import { DEPTH, typeOfDepth } from "../../averages/depth.ts";
import { defineStage, type Stage } from "./stage.ts";

/** Converts the picture. A mode that gains bits declares `depth` too, and has made it in that type already. */
const depthStage: Stage = defineStage({
  name: "depth",
  parameters: { depth: DEPTH },
  apply(_run, frames, { depth }) {
    const finish = (result: ModeResult): ModeResult => ({
      ...result,
      picture: convertFrame(result.picture, { type: typeOfDepth(depth, result.picture.type) }),
    });
    return { frames, finish };
  },
});

export const depthStages: readonly Stage[] = [depthStage];
