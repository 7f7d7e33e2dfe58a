// The words that some options take: their rows list them, and their actions read them.

function words(text: string): readonly string[] {
  return text.split(" ");
}

/** The methods of `-distort`. */
export const DISTORTIONS = [
  "SRT",
  "ScaleRotateTranslate",
  "Affine",
  "AffineProjection",
  "Perspective",
  "PerspectiveProjection",
  "Resize",
] as const;

/** The methods of `-layers`. */
export const LAYER_METHODS = [
  "coalesce",
  "compare-any",
  "composite",
  "flatten",
  "merge",
  "mosaic",
  "optimize",
  "optimize-frame",
  "optimize-plus",
  "optimize-transparency",
  "remove-dups",
  "remove-zero",
  "trim-bounds",
] as const;

/** The methods of `-evaluate-sequence`. */
export const SEQUENCE_METHODS = [
  "mean",
  "median",
  "min",
  "max",
  "add",
  "subtract",
  "multiply",
  "rms",
  "and",
  "or",
  "xor",
] as const;

/** The kinds of `+noise`. */
export const NOISES = ["gaussian", "impulse", "laplacian", "multiplicative", "poisson", "random", "uniform"] as const;

/** The statistics of `-statistic`. */
export const STATISTICS = [
  "median",
  "nonpeak",
  "mode",
  "minimum",
  "maximum",
  "gradient",
  "mean",
  "rms",
  "standardDeviation",
] as const;

/** The methods of `-morphology`. */
export const MORPHOLOGIES = [
  "convolve",
  "correlate",
  "dilate",
  "erode",
  "open",
  "close",
  "smooth",
  "edge",
  "edgeIn",
  "edgeOut",
  "topHat",
  "bottomHat",
] as const;

/** The methods of `-alpha`. */
export const ALPHA_METHODS = words(
  "On Activate Set Off Deactivate Opaque Reset Transparent Extract Copy Shape Remove Flatten Background Associate Disassociate",
);

/** The methods of `-grayscale`. */
export const GREYS = words(
  "Rec709Luma Rec601Luma Rec709Luminance Rec601Luminance Average Mean Brightness Lightness RMS",
);

/** The operations of `-evaluate`. */
export const EVALUATIONS = words(
  "Abs Add AddModulus And Cos Cosine Divide Exp Exponential InverseLog LeftShift Log Max Mean Min Multiply Or Pow " +
    "RightShift RMS RootMeanSquare Set Sin Sine Subtract Sum Threshold ThresholdBlack ThresholdWhite Xor GaussianNoise " +
    "ImpulseNoise LaplacianNoise MultiplicativeNoise PoissonNoise UniformNoise",
);

/** The functions of `-function`. */
export const FUNCTIONS = ["polynomial", "sinusoid", "arcsin", "arctan"] as const;

/** The types of `-type`. */
export const TYPES = words(
  "Bilevel Grayscale GrayscaleAlpha GrayscaleMatte Palette PaletteAlpha PaletteMatte PaletteBilevelAlpha PaletteBilevelMatte " +
    "TrueColor TrueColorAlpha TrueColorMatte ColorSeparation ColorSeparationAlpha ColorSeparationMatte Optimize",
);

/** The spaces of `-colorspace`. */
export const COLOUR_SPACES = words(
  "sRGB RGB scRGB Gray LinearGray Rec601Luma Rec709Luma Transparent CMY CMYK HCL HSB HSI HSL HSV HWB Lab CIELab LCH LCHab Luv OHTA XYZ YCbCr " +
    "Rec601YCbCr Rec709YCbCr YPbPr YDbDr YIQ YUV",
);
