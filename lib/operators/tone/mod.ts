export type { ChannelOptions } from "../colour/channels.ts";
export { type Colour, type ColourLike, parseColour } from "../colour/parse.ts";
export { type AlphaOptions, changeAlpha } from "./alpha.ts";
export {
  arithmetic,
  type ArithmeticOptions,
  sampleFunction,
  type SampleFunctionOptions,
  type SampleOperation,
} from "./arithmetic.ts";
export {
  type ColourSpace,
  type ColourSpaceOptions,
  convertColourSpace,
  greyscale,
  type GreyscaleOptions,
} from "./colour_space.ts";
export {
  brightnessContrast,
  type BrightnessContrastOptions,
  type CutOptions,
  gamma,
  type GammaOptions,
  level,
  type LevelOptions,
  negate,
  type NegateOptions,
  posterize,
  type PosterizeOptions,
  sigmoidalContrast,
  type SigmoidalOptions,
  solarize,
} from "./curves.ts";
export { fx, type FxOptions } from "./fx/evaluate.ts";
export { addNoise, type NoiseOptions } from "./noise.ts";
export { combineChannels, type CombineOptions, extractChannel, type ExtractChannelOptions } from "./planes.ts";
export {
  colorize,
  colourMatrix,
  type ColourMatrixOptions,
  contrast,
  type ContrastOptions,
  modulate,
  type ModulateOptions,
  tint,
  type TintOptions,
} from "./recolour.ts";
export { type ColourMatchOptions, makeTransparent, replaceColour, type ReplaceColourOptions } from "./replace.ts";
export { channelStatistics, type SampleStatistics } from "./statistics.ts";
export {
  autoGamma,
  autoLevel,
  contrastStretch,
  type ContrastStretchOptions,
  equalize,
  type StretchOptions,
} from "./stretch.ts";
export { threshold } from "./threshold.ts";
export { countColours, distinctColours } from "./count_colours.ts";
export { orderedDither, type OrderedDitherOptions } from "./ordered_dither.ts";
export {
  applyPalette,
  cycleColours,
  type CycleOptions,
  type DitherOptions,
  monochrome,
  type PaletteOptions,
  reduceColours,
  type ReduceColoursOptions,
} from "./palette.ts";
export { sepia, type SepiaOptions } from "./sepia.ts";
export { type HaldOptions, lookUpColours, lookUpHald, type LookUpOptions } from "./tables.ts";
