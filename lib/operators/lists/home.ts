export { setDepth, widen } from "./depth.ts";
export { relabel } from "./relabel.ts";
