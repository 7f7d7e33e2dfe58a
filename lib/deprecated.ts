/**
 * Names that were released, and that no new program should use. They keep working from the paths that they had.
 *
 * @module
 */
export type {
  /** @deprecated Use `Codec`. */
  CodecFunctions,
} from "./core/codec.ts";
export type {
  /** @deprecated Let the `define…` function infer its argument. */
  Spec,
} from "./core/definition.ts";
export {
  /** @deprecated Use `new Uint8Array(buffer, byteOffset, byteLength)`. */
  bytesOf,
  /** @deprecated Use `createSamples`, or the typed array's own constructor. */
  viewSamples,
} from "./core/frame.ts";
export type {
  /** @deprecated Let the function of `parameter` infer its argument. */
  Declaration,
  /** @deprecated Let `parameter.number` infer its argument. */
  NumberDeclaration,
  /** @deprecated Use `Values`. */
  OrUndefined,
} from "./core/parameter_types.ts";
export {
  /** @deprecated Use `convertFrame` to make grey. */
  LUMA,
} from "./core/pixel_format.ts";
export {
  /** @deprecated Use `randomAt`. */
  drawIndices,
} from "./core/random.ts";
export type {
  /** @deprecated Use `Mode`. */
  ModeBase,
  /** @deprecated Use `SliceMode` or `FoldMode`. */
  PlaneMode,
} from "./engine/mode.ts";
export {
  /** @deprecated Use the `arena` of a slice job, whose type is `SliceJob["arena"]`. */
  Arena,
  /** @deprecated Pass a constructor such as `Float32Array`. */
  type ArrayType,
} from "./kernels/arena.ts";
export type {
  /** @deprecated Use `CompareOptions` or `MarkOptions`. */
  DifferenceOptions,
} from "./operators/comparing/compare.ts";
export type {
  /** @deprecated Use `CompositeOptions`. */
  Composing,
} from "./operators/composing/composite.ts";
export type {
  /** @deprecated Use `OperatorFunction`. */
  OptionsArgument,
} from "./operators/define.ts";
export type {
  /** @deprecated Use `SolidOptions`, or the options of the function that is called. */
  BlankOptions,
} from "./operators/drawing/made/blank.ts";
export type {
  /** @deprecated Use `GradientOptions` or `PlasmaOptions`. */
  TwoColours,
} from "./operators/drawing/made/gradient.ts";
export type {
  /** @deprecated Pass a `Font` on as it is. */
  Glyph,
} from "./operators/drawing/text/font.ts";
export type {
  /** @deprecated Use `BorderOptions`. */
  Thickness,
} from "./operators/geometry/border.ts";
export type {
  /** @deprecated Use `ExtentOptions`, or the options of the operator that is called. */
  BackingOptions,
} from "./operators/geometry/extent.ts";
export type {
  /** @deprecated Leave the argument out. */
  NoOptions,
} from "./operators/geometry/orient.ts";
export type {
  /** @deprecated Use `ResizeOptions`. */
  SizeOptions,
} from "./operators/geometry/resize.ts";
export type {
  /** @deprecated Use `DistortOptions` or `WarpOptions`. */
  Sampling,
} from "./operators/geometry/sampler.ts";
export type {
  /** @deprecated Use `BlurOptions`. */
  GaussianOptions,
} from "./operators/neighbourhood/gaussian.ts";
export type {
  /** @deprecated Use `BlurOptions` or `ConvolveOptions`. */
  WeighingOptions,
} from "./operators/neighbourhood/options.ts";
export type {
  /** @deprecated Use `SwirlOptions`, or the options of the operator that is called. */
  RippleSampling,
} from "./operators/neighbourhood/ripple.ts";
export type {
  /** @deprecated Use `StatisticOptions`. */
  WindowOptions,
} from "./operators/neighbourhood/statistic.ts";
export type {
  /** @deprecated Use `Clip` or `Frames`. */
  SameKind,
} from "./operators/sequence/select.ts";
export type {
  /** @deprecated Pass the planes to `TrailTracker` as they are. */
  TrailState,
} from "./sky/trail_tracker.ts";
