export { accumulate } from "./accumulate.ts";
export { narrow, setDepth, widen } from "./depth.ts";
export { crossFade } from "./morph.ts";
export { relabel } from "./relabel.ts";
export { middlePixel } from "./middle_pixel.ts";
