// What workers import as `marey:motion`.
export { cutOutPose } from "./cut/cut_out.ts";
export { mergeFrames } from "./plate/merge.ts";
export { searchFrame, searchSketch } from "./subject/blobs.ts";
export { sketchFrame } from "./survey.ts";
