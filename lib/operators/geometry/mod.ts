export { crop, type CropOptions } from "./crop.ts";
export { autoOrient, flip, flop, type NoOptions, orient, type OrientOptions } from "./orient.ts";
export type { FilterName } from "./filters.ts";
export type { Outside } from "./outside.ts";
export { resize, resizeNearest, type ResizeOptions, type SizeOptions } from "./resize.ts";
export type { Interpolation, Sampling } from "./sampler.ts";
export { remap, type RemapOptions, warp, type WarpOptions } from "./warp.ts";
