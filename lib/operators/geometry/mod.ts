export { crop, type CropOptions } from "./crop.ts";
export { autoOrient, flip, flop, type NoOptions, orient, type OrientOptions } from "./orient.ts";
