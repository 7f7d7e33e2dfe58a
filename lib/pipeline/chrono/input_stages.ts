import { damageStage } from "./damage.ts";
import { fadeStage } from "./fade_stage.ts";
import { metadataStage } from "./metadata_stage.ts";
import { glareStage } from "./night_stages.ts";
import { orientStage } from "./orient_stage.ts";
import { cloudStage, streakStage } from "./passing_stages.ts";
import { sensorStage } from "./sensor_stage.ts";
import type { Stage } from "./stage.ts";
import { trimStage } from "./trim_stage.ts";

/** The stages that choose the frames and make them fit together. */
export const inputStages: readonly Stage[] = [
  trimStage,
  orientStage,
  damageStage,
  fadeStage,
  glareStage,
  metadataStage,
  sensorStage,
  streakStage,
  cloudStage,
];
