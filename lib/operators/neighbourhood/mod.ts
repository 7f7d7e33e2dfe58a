export { blur, type BlurOptions, sharpen, type SharpenOptions, unsharp, type UnsharpOptions } from "./blur.ts";
export {
  convolve,
  type ConvolveOptions,
  edge,
  type EdgeOptions,
  motionBlur,
  type MotionBlurOptions,
} from "./convolve.ts";
export { despeckle, enhance } from "./denoise.ts";
export type { GaussianOptions } from "./gaussian.ts";
export { localThreshold, type LocalThresholdOptions } from "./local_threshold.ts";
export { morphology, type MorphologyOptions } from "./morphology.ts";
export type { NeighbourOptions, WeighingOptions } from "./options.ts";
export { oilPaint, type OilPaintOptions } from "./paint.ts";
export { charcoal, emboss, type ReliefOptions, shade, type ShadeOptions } from "./relief.ts";
export {
  implode,
  type ImplodeOptions,
  type RippleSampling,
  spread,
  type SpreadOptions,
  swirl,
  type SwirlOptions,
  wave,
  type WaveOptions,
} from "./ripple.ts";
export { rotationalBlur, type RotationalBlurOptions } from "./rotational_blur.ts";
export { shadow, type ShadowOptions } from "./shadow.ts";
export { localStatistic, type StatisticOptions, type WindowOptions } from "./statistic.ts";
