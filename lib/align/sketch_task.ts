import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { type Sketch, sketchOf } from "./pyramid.ts";

/** Makes the sketch of a frame on the thread that decodes it. */
export const sketchFrame: Task<FrameJob<{ levels: boolean; colours: boolean }>, Sketch> = defineTask({
  name: "aligning",
  home: "marey:align",
  run: ({ frame, options }) => sketchOf(frame, options),
});
