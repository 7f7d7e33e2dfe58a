// What workers import as `marey:scene`.
export { cutOutPose } from "./cut/cut_out.ts";
export { mergeFrames } from "./plate/merge.ts";
export { searchFrame, searchSketch } from "./subject/blobs.ts";
export { sketchFrame } from "./survey.ts";
export { compareFrame, followPair, splitFrame } from "./motion/measure.ts";
export { readGivenMask } from "./matte/given_masks.ts";
export { drawFrame } from "./stitch/panorama.ts";
export { matchPair } from "./stitch/placing.ts";
export { findMask, placePose } from "./stitch/pose.ts";
