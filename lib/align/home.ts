export { place, shrink } from "./place.ts";
export { sketchFrame } from "./sketch_task.ts";
export { retone } from "./tone_curves.ts";
