import type { Frame, Shape } from "../core/frame.ts";
import { defineTask, type Task } from "../engine/task.ts";

/** The shape of the demo's frames. */
export const DEMO_SHAPE: Shape = { width: 1280, height: 640, channels: 3, type: "u8" };
/** How many there are. */
export const DEMO_FRAMES = 36;

/** Draws one frame of the demo. */
export const demoFrame: Task<number, Frame> = defineTask({
  name: "demo-frame",
  home: "marey:demo",
  run: async (index) => (await import("./draw.ts")).drawFrame(DEMO_SHAPE, index, DEMO_FRAMES),
});
