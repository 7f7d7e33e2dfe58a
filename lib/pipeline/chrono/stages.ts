import { actionStage } from "./action_stage.ts";
import { alignStages } from "./align_stages.ts";
import { barsStage } from "./bars_stage.ts";
import { cropStage } from "./crop_stage.ts";
import { depthStages } from "./depth_stages.ts";
import { inputStages } from "./input_stages.ts";
import { shakeStages } from "./shake_stages.ts";
import type { Stage } from "./stage.ts";

/** What the frames go through before a mode sees them, in order. */
export const STAGES: readonly Stage[] = [
  cropStage,
  ...inputStages,
  ...depthStages,
  actionStage,
  ...shakeStages,
  barsStage,
  ...alignStages,
];
