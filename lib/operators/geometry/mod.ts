export { crop, type CropOptions } from "./crop.ts";
export { autoOrient, flip, flop, type NoOptions, orient, type OrientOptions } from "./orient.ts";
export type { FilterName, FilterTuning } from "./filters.ts";
export type { Outside } from "./outside.ts";
export { type NearestOptions, resize, resizeNearest, type ResizeOptions, type SizeOptions } from "./resize.ts";
export type { Interpolation, Sampling } from "./sampler.ts";
export { remap, type RemapOptions, warp, type WarpOptions } from "./warp.ts";
export { chop, roll, type RollOptions, splice, type SpliceOptions } from "./bands.ts";
export { distort, type DistortOptions } from "./distort.ts";
export { magnify } from "./magnify.ts";
export { repage, type RepageOptions } from "./page.ts";
export { rotate, type RotateOptions, shear, type ShearOptions } from "./rotate.ts";
export { contentBounds, trim, type TrimOptions } from "./trim.ts";
export {
  bevelledFrame,
  type BevelledFrameOptions,
  border,
  type BorderOptions,
  raise,
  type RaiseOptions,
  type Thickness,
} from "./border.ts";
export { type BackingOptions, extent, type ExtentOptions } from "./extent.ts";
