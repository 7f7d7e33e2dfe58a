export { place, shrink } from "./place.ts";
export { buildPyramid } from "./frame_pyramid.ts";
export { retone } from "./tone_curves.ts";
