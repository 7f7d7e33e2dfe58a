// Uses every type of the release. `old` is a value as the release describes it, and `it` one of today's type. What a
// program makes must still be accepted, and what it is handed must still have all that it had.
import type {
  AlignModel,
  AlignOptions,
  AlphaOptions,
  AnnotateOptions,
  AppendOptions,
  Arena,
  ArithmeticOptions,
  ArrayType,
  BackgroundChoice,
  BackingOptions,
  Band,
  BayerPattern,
  BestFrames,
  BevelledFrameOptions,
  BlankOptions,
  BlurOptions,
  BorderOptions,
  BoundSelector,
  BrightnessContrastOptions,
  ByteSink,
  ByteSource,
  CalibrationFrames,
  CameraState,
  Canvas,
  CanvasChoice,
  CanvasLayout,
  CentreOptions,
  ChangeOptions,
  ChannelOptions,
  Channels,
  ChronoOptions,
  ChronoVideoOptions,
  Clip,
  ClipJob,
  ClipMode,
  Codec,
  CodecFunctions,
  Colour,
  ColourLike,
  ColourMatchOptions,
  ColourMatrixOptions,
  ColourSpace,
  ColourSpaceOptions,
  CombineOptions,
  ComparedChannel,
  CompareOptions,
  Comparison,
  ComposeMethod,
  Composing,
  CompositeOptions,
  Compression,
  ContrastOptions,
  ContrastStretchOptions,
  ConvolveOptions,
  CropOptions,
  CutOptions,
  Cutout,
  CycleOptions,
  DebayerOptions,
  Declaration,
  Definition,
  DepthOptions,
  DerotateOptions,
  DifferenceOptions,
  DisplaceOptions,
  DistortOptions,
  DitherOptions,
  DrawOptions,
  DrawStyle,
  EdgeOptions,
  ExtentOptions,
  ExtractChannelOptions,
  Fade,
  FilterName,
  FilterTuning,
  FlattenOptions,
  FoldMode,
  Font,
  Frame,
  FrameFault,
  FrameJob,
  FrameRange,
  Frames,
  FramesLike,
  FrameView,
  FxOptions,
  GammaOptions,
  GaussianOptions,
  Given,
  Glyph,
  GradientOptions,
  Gravity,
  GreyscaleOptions,
  HaldOptions,
  Header,
  HistoryOptions,
  ImplodeOptions,
  Input,
  InputFilterOptions,
  Interpolation,
  KernelChoice,
  Layer,
  LayeredPicture,
  LevelOptions,
  Limits,
  LocalThresholdOptions,
  LookUpOptions,
  MarkOptions,
  Metadata,
  Metric,
  Mode,
  ModeBase,
  ModeJob,
  ModeRequest,
  ModeResult,
  ModulateOptions,
  MontageOptions,
  MorphologyOptions,
  MorphOntoOptions,
  MotionBlurOptions,
  MovingSubject,
  NearestOptions,
  NegateOptions,
  NeighbourOptions,
  NoiseOptions,
  NoOptions,
  NumberDeclaration,
  OilPaintOptions,
  OpenOptions,
  OpenSettings,
  Operator,
  OperatorFunction,
  OptimiseOptions,
  OptionsArgument,
  OrderedDitherOptions,
  Orientation,
  Orienting,
  OrientOptions,
  OrUndefined,
  OutlierChoice,
  OutlierOptions,
  Outliers,
  Outside,
  Paint,
  PaletteOptions,
  Parameter,
  Parameters,
  Picture,
  PictureName,
  PictureToSave,
  Pixel,
  PixelFormat,
  PixelPoint,
  PlaneMode,
  Planes,
  PlanetDisk,
  PlanetSearch,
  PlanetStack,
  PlanetStackOptions,
  PlasmaOptions,
  Plugin,
  PopFilterOptions,
  PosedCutout,
  PosterizeOptions,
  Progress,
  QualityOptions,
  RaiseOptions,
  ReadContext,
  ReadSettings,
  Rectangle,
  ReduceColoursOptions,
  RelabelOptions,
  ReliefOptions,
  RemapOptions,
  RepageOptions,
  ReplaceColourOptions,
  ResampleByOptions,
  ResizeOptions,
  Resolution,
  RetouchedSky,
  Retouching,
  RippleSampling,
  RollOptions,
  RotateOptions,
  RotationalBlurOptions,
  RowReader,
  Run,
  RunOptions,
  SameKind,
  SampleFunctionOptions,
  SampleOperation,
  Samples,
  SampleStatistics,
  SampleType,
  Sampling,
  Saveable,
  SaveOptions,
  ScriptImage,
  Selector,
  SelectorOption,
  SelectorSpec,
  SepiaOptions,
  SequenceMethod,
  ShadeOptions,
  ShadowOptions,
  Shape,
  SharpenOptions,
  ShearOptions,
  SigmoidalOptions,
  SizeOptions,
  Slice,
  SliceJob,
  SliceMode,
  SliceSize,
  SliceWork,
  SolidOptions,
  Spec,
  SpliceOptions,
  SpreadOptions,
  StatisticOptions,
  Storage,
  StretchOptions,
  StretchPeakOptions,
  StudiedScene,
  SubjectSearch,
  SurveyedFrame,
  SwirlOptions,
  Task,
  TaskContext,
  TextFrameOptions,
  TextOptions,
  TextSize,
  Thickness,
  Threshold,
  TiledOptions,
  TintOptions,
  TrailState,
  TrimOptions,
  TwoColours,
  UnsharpOptions,
  Values,
  VideoPicture,
  VideoShard,
  WarpOptions,
  WaveletOptions,
  WaveOptions,
  WeighingOptions,
  Weighting,
  WindowOptions,
  WriteSettings,
} from "@marey/marey";
import type { Grid } from "@marey/marey/testing";

/** A field that holds one word out of a list may come to hold others. */
type Grown<Fields> = { [Key in keyof Fields]: Word<Fields[Key]> };
type Word<Value> = Value extends string ? string : Value;

export const uses = [
  (old: "none" | "shift" | "rigid" | "perspective" | "auto") => [old satisfies AlignModel],
  (
    it: AlignOptions,
    old: { readonly align?: AlignModel; readonly canvas?: CanvasChoice; readonly matchExposure?: boolean },
  ) => [old satisfies AlignOptions, ["align", "canvas", "matchExposure"] satisfies (keyof typeof it)[]],
  (
    it: AlphaOptions,
    old: {
      readonly method:
        | "on"
        | "off"
        | "opaque"
        | "transparent"
        | "extract"
        | "copy"
        | "shape"
        | "remove"
        | "background"
        | "associate"
        | "disassociate";
      readonly background?: ColourLike;
    },
  ) => [old satisfies AlphaOptions, ["method", "background"] satisfies (keyof typeof it)[]],
  (
    it: AnnotateOptions,
    old: DrawStyle & {
      readonly text: string;
      readonly x?: number;
      readonly y?: number;
      readonly angle?: number;
      readonly slant?: number;
    },
  ) => [
    old satisfies AnnotateOptions,
    [
      "text",
      "x",
      "y",
      "angle",
      "slant",
      "fill",
      "stroke",
      "strokeWidth",
      "antialias",
      "font",
      "pointSize",
      "density",
      "kerning",
      "lineSpacing",
      "wordSpacing",
      "underColour",
      "gravity",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: AppendOptions,
    old: {
      readonly direction?: "down" | "across";
      readonly gravity?: Gravity;
      readonly background?: ColourLike;
      readonly gap?: number;
    },
  ) => [old satisfies AppendOptions, ["direction", "gravity", "background", "gap"] satisfies (keyof typeof it)[]],
  (
    it: ArithmeticOptions,
    old: ChannelOptions & { readonly operation: SampleOperation; readonly value: number },
  ) => [old satisfies ArithmeticOptions, ["operation", "value", "channels"] satisfies (keyof typeof it)[]],
  <View>(
    it: ArrayType<View>,
    old: { readonly BYTES_PER_ELEMENT: number; new (buffer: ArrayBufferLike, offset: number, length: number): View },
  ) => [old satisfies ArrayType<View>, it satisfies typeof old, ["BYTES_PER_ELEMENT"] satisfies (keyof typeof it)[]],
  (old: number | ArrayLike<number>) => [old satisfies BackgroundChoice],
  (
    it: BackingOptions,
    old: { readonly compose?: CompositeOptions["compose"] },
  ) => [old satisfies BackingOptions, ["compose"] satisfies (keyof typeof it)[]],
  (
    it: Band,
    old: Slice & { readonly top: number; readonly rows: number },
  ) => [
    old satisfies Band,
    it satisfies Grown<typeof old>,
    [
      "top",
      "rows",
      "start",
      "pixels",
      "first",
      "count",
      "stride",
      "data",
      "width",
      "height",
      "channels",
      "type",
    ] satisfies (keyof typeof it)[],
  ],
  (old: "RGGB" | "GRBG" | "GBRG" | "BGGR") => [old satisfies BayerPattern],
  (old: { readonly share: number } | { readonly count: number }) => [old satisfies BestFrames],
  (
    it: BevelledFrameOptions,
    old: BorderOptions & {
      readonly outerBevel?: number;
      readonly innerBevel?: number;
      readonly below?: number;
      readonly background?: ColourLike;
    },
  ) => [
    old satisfies BevelledFrameOptions,
    [
      "outerBevel",
      "innerBevel",
      "below",
      "background",
      "colour",
      "width",
      "height",
      "compose",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: BlankOptions,
    old: { readonly width: number; readonly height: number; readonly type?: SampleType; readonly limits?: Limits },
  ) => [old satisfies BlankOptions, ["width", "height", "type", "limits"] satisfies (keyof typeof it)[]],
  (
    it: BlurOptions,
    old: GaussianOptions & WeighingOptions & { readonly pointSampled?: boolean; readonly weights?: readonly number[] },
  ) => [
    old satisfies BlurOptions,
    ["pointSampled", "weights", "sigma", "radius", "weighted", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: BorderOptions,
    old: Thickness & BackingOptions & { readonly colour?: ColourLike },
  ) => [old satisfies BorderOptions, ["colour", "width", "height", "compose"] satisfies (keyof typeof it)[]],
  (
    it: BoundSelector,
    old: { readonly selector: Selector; readonly options: Values<Parameters> },
  ) => [
    old satisfies BoundSelector,
    it satisfies Grown<typeof old>,
    ["selector", "options"] satisfies (keyof typeof it)[],
  ],
  (
    it: BrightnessContrastOptions,
    old: ChannelOptions & { readonly brightness?: number; readonly contrast?: number },
  ) => [old satisfies BrightnessContrastOptions, ["brightness", "contrast", "channels"] satisfies (keyof typeof it)[]],
  (
    it: ByteSink,
    old: { write(bytes: Uint8Array): void | Promise<void>; patch?(offset: number, bytes: Uint8Array): void },
  ) => [
    old satisfies ByteSink,
    it satisfies Grown<typeof old>,
    ["write", "patch"] satisfies (keyof typeof it)[],
    (bytes: Uint8Array): void | Promise<void> => it.write(bytes),
    (offset: number, bytes: Uint8Array): void => it.patch!(offset, bytes),
  ],
  (
    it: ByteSource,
    old: { readonly size: number; read(offset: number, into: Uint8Array): number },
  ) => [
    old satisfies ByteSource,
    it satisfies Grown<typeof old>,
    ["size", "read"] satisfies (keyof typeof it)[],
    (offset: number, into: Uint8Array): number => it.read(offset, into),
  ],
  (
    it: CalibrationFrames,
    old: { readonly dark?: Frame; readonly flat?: Frame },
  ) => [old satisfies CalibrationFrames, ["dark", "flat"] satisfies (keyof typeof it)[]],
  (
    it: CameraState,
    old: {
      readonly matrix: readonly number[];
      readonly aligned: boolean;
      readonly agreement: number;
      readonly curves?: readonly (readonly number[])[];
    },
  ) => [it satisfies Grown<typeof old>, ["matrix", "aligned", "agreement", "curves"] satisfies (keyof typeof it)[]],
  (
    it: Canvas,
    old: { readonly colours: Float64Array; readonly cover: Float64Array; readonly source: Int32Array },
  ) => [
    old satisfies Canvas,
    it satisfies Grown<typeof old>,
    ["colours", "cover", "source"] satisfies (keyof typeof it)[],
  ],
  (old: "common" | "first" | "union") => [old satisfies CanvasChoice],
  (
    it: CanvasLayout,
    old: {
      readonly first: Rectangle;
      readonly common: Rectangle | undefined;
      readonly keep: Rectangle | undefined;
      readonly boxes: readonly Rectangle[];
      readonly unaligned: readonly number[];
      readonly moved: boolean;
    },
  ) => [
    it satisfies Grown<typeof old>,
    ["first", "common", "keep", "boxes", "unaligned", "moved"] satisfies (keyof typeof it)[],
  ],
  (
    it: CentreOptions,
    old: PlanetSearch & {
      readonly width?: number;
      readonly height?: number;
      readonly cutWidth?: number;
      readonly cutHeight?: number;
    },
  ) => [
    old satisfies CentreOptions,
    ["width", "height", "cutWidth", "cutHeight", "threshold", "minPixels"] satisfies (keyof typeof it)[],
  ],
  (
    it: ChangeOptions,
    old: { readonly fuzz?: number },
  ) => [old satisfies ChangeOptions, ["fuzz"] satisfies (keyof typeof it)[]],
  (
    it: ChannelOptions,
    old: { readonly channels?: string },
  ) => [old satisfies ChannelOptions, ["channels"] satisfies (keyof typeof it)[]],
  (old: 1 | 2 | 3 | 4) => [old satisfies Channels],
  (
    it: ChronoOptions,
    old: RunOptions & {
      readonly mode?: string | URL | Mode;
      readonly outlier?: SelectorOption<OutlierChoice>;
      readonly background?: SelectorOption<BackgroundChoice>;
      readonly threshold?: Threshold | string;
      readonly weights?: readonly number[] | string;
      readonly fade?: Fade | string;
      readonly frames?: FrameRange | string;
      readonly seed?: number;
      readonly plugins?: readonly Plugin[];
      readonly set?: Readonly<Record<string, unknown>>;
      readonly [option: string]: unknown;
    },
  ) => [
    old satisfies ChronoOptions,
    [
      "mode",
      "outlier",
      "background",
      "threshold",
      "weights",
      "fade",
      "frames",
      "seed",
      "plugins",
      "set",
      "threads",
      "kernels",
      "memory",
      "slice",
      "tempDir",
      "tempCompression",
      "maxPixels",
      "maxFrames",
      "maxNesting",
      "signal",
      "onProgress",
      "onWarning",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: ChronoVideoOptions,
    old: ChronoOptions & {
      readonly videoIn?: FrameRange | string;
      readonly videoOut?: FrameRange | string;
      readonly videoThreads?: number;
      readonly shard?: VideoShard | string;
    },
  ) => [
    old satisfies ChronoVideoOptions,
    [
      "videoIn",
      "videoOut",
      "videoThreads",
      "shard",
      "mode",
      "outlier",
      "background",
      "threshold",
      "weights",
      "fade",
      "frames",
      "seed",
      "plugins",
      "set",
      "threads",
      "kernels",
      "memory",
      "slice",
      "tempDir",
      "tempCompression",
      "maxPixels",
      "maxFrames",
      "maxNesting",
      "signal",
      "onProgress",
      "onWarning",
    ] satisfies (keyof typeof it)[],
  ],
  <Options>(
    it: ClipJob<Options>,
    old: { readonly clip: Clip; readonly job: ModeJob<Options>; readonly run: Run },
  ) => [old satisfies ClipJob<Options>, it satisfies typeof old, ["clip", "job", "run"] satisfies (keyof typeof it)[]],
  <Declared extends Parameters>(
    it: ClipMode<Declared>,
    old: ModeBase<Declared> & {
      readonly works: "clip";
      run(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Promise<ModeResult>;
    },
  ) => [
    old satisfies ClipMode<Declared>,
    it satisfies typeof old,
    [
      "works",
      "run",
      "kind",
      "parameters",
      "offers",
      "defaults",
      "ignoresOrientation",
      "widensCanvas",
      "apiVersion",
      "name",
      "summary",
      "home",
    ] satisfies (keyof typeof it)[],
    (clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Promise<ModeResult> => it.run(clip, job, run),
    (short: ClipMode) => short,
  ],
  (
    it: Codec,
    old: Definition & CodecFunctions & {
      readonly kind: "codec";
      readonly suffixes: readonly string[];
      readonly concatenates?: boolean;
      matches?(head: Uint8Array): boolean;
      frameLength?(head: Uint8Array, context: ReadContext): number | "more" | "unknown";
    },
  ) => [
    old satisfies Codec,
    it satisfies Grown<typeof old>,
    [
      "kind",
      "suffixes",
      "concatenates",
      "matches",
      "frameLength",
      "apiVersion",
      "name",
      "summary",
      "parameters",
      "home",
      "probe",
      "open",
      "encode",
      "encodeSequence",
      "encodePart",
      "joinParts",
      "encodeLayers",
    ] satisfies (keyof typeof it)[],
    (head: Uint8Array): boolean => it.matches!(head),
    (head: Uint8Array, context: ReadContext): number | "more" | "unknown" => it.frameLength!(head, context),
  ],
  (
    it: CodecFunctions,
    old: {
      probe?(source: ByteSource, context: ReadContext): Picture[] | Promise<Picture[]>;
      open?(source: ByteSource, locator: unknown, context: ReadContext): RowReader | Promise<RowReader>;
      encode?(frame: Frame, settings: WriteSettings): Uint8Array | Promise<Uint8Array>;
      encodeSequence?(frames: AsyncIterable<Frame>, sink: ByteSink, settings: WriteSettings): Promise<void>;
      encodePart?(frame: Frame, settings: WriteSettings): unknown;
      joinParts?(parts: AsyncIterable<unknown>, sink: ByteSink, settings: WriteSettings): Promise<void>;
      encodeLayers?(layered: LayeredPicture, settings: WriteSettings): Uint8Array | Promise<Uint8Array>;
    },
  ) => [
    old satisfies CodecFunctions,
    it satisfies Grown<typeof old>,
    [
      "probe",
      "open",
      "encode",
      "encodeSequence",
      "encodePart",
      "joinParts",
      "encodeLayers",
    ] satisfies (keyof typeof it)[],
    (source: ByteSource, context: ReadContext): Picture[] | Promise<Picture[]> => it.probe!(source, context),
    (source: ByteSource, locator: unknown, context: ReadContext): RowReader | Promise<RowReader> =>
      it.open!(source, locator, context),
    (frame: Frame, settings: WriteSettings): Uint8Array | Promise<Uint8Array> => it.encode!(frame, settings),
    (frames: AsyncIterable<Frame>, sink: ByteSink, settings: WriteSettings): Promise<void> =>
      it.encodeSequence!(frames, sink, settings),
    (frame: Frame, settings: WriteSettings): unknown => it.encodePart!(frame, settings),
    (parts: AsyncIterable<unknown>, sink: ByteSink, settings: WriteSettings): Promise<void> =>
      it.joinParts!(parts, sink, settings),
    (layered: LayeredPicture, settings: WriteSettings): Uint8Array | Promise<Uint8Array> =>
      it.encodeLayers!(layered, settings),
  ],
  (
    it: Colour,
    old: readonly [red: number, green: number, blue: number, alpha: number],
  ) => [old satisfies Colour, it satisfies typeof old],
  (old: Colour | string) => [old satisfies ColourLike],
  (
    it: ColourMatchOptions,
    old: { readonly colour: ColourLike; readonly fuzz?: number; readonly inverse?: boolean },
  ) => [old satisfies ColourMatchOptions, ["colour", "fuzz", "inverse"] satisfies (keyof typeof it)[]],
  (
    it: ColourMatrixOptions,
    old: { readonly matrix: readonly (readonly number[])[] },
  ) => [old satisfies ColourMatrixOptions, ["matrix"] satisfies (keyof typeof it)[]],
  (
    old:
      | "srgb"
      | "rgb"
      | "xyz"
      | "lab"
      | "lch"
      | "luv"
      | "hsl"
      | "hsb"
      | "hsi"
      | "hwb"
      | "hcl"
      | "cmy"
      | "cmyk"
      | "ycbcr"
      | "rec709ycbcr"
      | "yuv"
      | "ydbdr"
      | "yiq"
      | "ohta",
  ) => [old satisfies ColourSpace],
  (
    it: ColourSpaceOptions,
    old: { readonly space: ColourSpace },
  ) => [old satisfies ColourSpaceOptions, ["space"] satisfies (keyof typeof it)[]],
  (
    it: CombineOptions,
    old: { readonly channels?: string; readonly background?: ColourLike },
  ) => [old satisfies CombineOptions, ["channels", "background"] satisfies (keyof typeof it)[]],
  (old: "grey" | "red" | "green" | "blue" | "alpha") => [old satisfies ComparedChannel],
  (
    it: CompareOptions,
    old: DifferenceOptions & { readonly metric?: Metric },
  ) => [old satisfies CompareOptions, ["metric", "fuzz", "channels"] satisfies (keyof typeof it)[]],
  (
    it: Comparison,
    old: { readonly value: number; readonly channels: Readonly<Partial<Record<ComparedChannel, number>>> },
  ) => [it satisfies Grown<typeof old>, ["value", "channels"] satisfies (keyof typeof it)[]],
  (
    old:
      | "over"
      | "dst-over"
      | "in"
      | "dst-in"
      | "out"
      | "dst-out"
      | "atop"
      | "dst-atop"
      | "xor"
      | "src"
      | "dst"
      | "clear"
      | "copy"
      | "plus"
      | "dissolve"
      | "blend"
      | "minus-dst"
      | "minus-src"
      | "modulus-add"
      | "modulus-subtract"
      | "difference"
      | "exclusion"
      | "multiply"
      | "screen"
      | "divide-dst"
      | "divide-src"
      | "darken"
      | "lighten"
      | "darken-intensity"
      | "lighten-intensity"
      | "overlay"
      | "hard-light"
      | "soft-light"
      | "pegtop-light"
      | "linear-light"
      | "vivid-light"
      | "pin-light"
      | "hard-mix"
      | "color-dodge"
      | "color-burn"
      | "linear-dodge"
      | "linear-burn"
      | "mathematics"
      | "hue"
      | "saturate"
      | "luminize"
      | "colorize"
      | "modulate"
      | "bumpmap"
      | "copy-red"
      | "copy-green"
      | "copy-blue"
      | "copy-alpha"
      | "change-mask"
      | "stereo",
  ) => [old satisfies ComposeMethod],
  (
    it: Composing,
    old: {
      readonly compose?: ComposeMethod;
      readonly args?: readonly number[];
      readonly channels?: string;
      readonly clip?: boolean;
    },
  ) => [old satisfies Composing, ["compose", "args", "channels", "clip"] satisfies (keyof typeof it)[]],
  (
    it: CompositeOptions,
    old: Composing & {
      readonly overlay: Frame;
      readonly x?: number;
      readonly y?: number;
      readonly gravity?: Gravity;
      readonly tile?: boolean;
      readonly mask?: Frame;
      readonly keepOpaque?: boolean;
    },
  ) => [
    old satisfies CompositeOptions,
    [
      "overlay",
      "x",
      "y",
      "gravity",
      "tile",
      "mask",
      "keepOpaque",
      "compose",
      "args",
      "channels",
      "clip",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: Compression,
    old: { readonly method: "gzip" | "zlib" | "deflate"; readonly level: number },
  ) => [old satisfies Compression, it satisfies Grown<typeof old>, ["method", "level"] satisfies (keyof typeof it)[]],
  (
    it: ContrastOptions,
    old: { readonly inverse?: boolean },
  ) => [old satisfies ContrastOptions, ["inverse"] satisfies (keyof typeof it)[]],
  (
    it: ContrastStretchOptions,
    old: StretchOptions & { readonly dark?: number; readonly light?: number },
  ) => [
    old satisfies ContrastStretchOptions,
    ["dark", "light", "separately", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: ConvolveOptions,
    old: WeighingOptions & { readonly kernel: readonly (readonly number[])[]; readonly bias?: number },
  ) => [
    old satisfies ConvolveOptions,
    ["kernel", "bias", "weighted", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: CropOptions,
    old: Rectangle & { readonly keepPage?: boolean },
  ) => [old satisfies CropOptions, ["keepPage", "x", "y", "width", "height"] satisfies (keyof typeof it)[]],
  (
    it: CutOptions,
    old: ChannelOptions & { readonly level: number },
  ) => [old satisfies CutOptions, ["level", "channels"] satisfies (keyof typeof it)[]],
  (
    it: Cutout,
    old: {
      readonly position: number;
      readonly x: number;
      readonly y: number;
      readonly frame: Frame;
      readonly box: Rectangle;
      readonly body: Uint8Array;
      readonly surround: Uint8Array;
    },
  ) => [
    old satisfies Cutout,
    it satisfies Grown<typeof old>,
    ["position", "x", "y", "frame", "box", "body", "surround"] satisfies (keyof typeof it)[],
  ],
  (
    it: CycleOptions,
    old: { readonly amount: number },
  ) => [old satisfies CycleOptions, ["amount"] satisfies (keyof typeof it)[]],
  (
    it: DebayerOptions,
    old: { readonly pattern?: BayerPattern },
  ) => [old satisfies DebayerOptions, ["pattern"] satisfies (keyof typeof it)[]],
  (
    it: Declaration,
    old: { readonly help: string; readonly syntax?: string; readonly short?: string; readonly words?: number | RegExp },
  ) => [
    old satisfies Declaration,
    it satisfies Grown<typeof old>,
    ["help", "syntax", "short", "words"] satisfies (keyof typeof it)[],
  ],
  (
    it: Definition,
    old: {
      readonly apiVersion: number;
      readonly kind: "mode" | "outlier" | "background" | "operator" | "codec" | "task";
      readonly name: string;
      readonly summary?: string;
      readonly parameters?: Parameters;
      home?: string;
    },
  ) => [
    old satisfies Definition,
    it satisfies Grown<typeof old>,
    ["apiVersion", "kind", "name", "summary", "parameters", "home"] satisfies (keyof typeof it)[],
  ],
  (
    it: DepthOptions,
    old: { readonly depth?: number },
  ) => [old satisfies DepthOptions, ["depth"] satisfies (keyof typeof it)[]],
  (
    it: DerotateOptions,
    old: PlanetSearch & { readonly degrees: number },
  ) => [old satisfies DerotateOptions, ["degrees", "threshold", "minPixels"] satisfies (keyof typeof it)[]],
  (
    it: DifferenceOptions,
    old: { readonly fuzz?: number; readonly channels?: string },
  ) => [old satisfies DifferenceOptions, ["fuzz", "channels"] satisfies (keyof typeof it)[]],
  (
    it: DisplaceOptions,
    old: Sampling & {
      readonly map: Frame;
      readonly scale: readonly [across: number, down: number];
      readonly x?: number;
      readonly y?: number;
      readonly absolute?: boolean;
    },
  ) => [
    old satisfies DisplaceOptions,
    ["map", "scale", "x", "y", "absolute", "filter", "outside"] satisfies (keyof typeof it)[],
  ],
  (
    it: DistortOptions,
    old: FilterTuning & {
      readonly matrix: readonly number[];
      readonly fit?: boolean;
      readonly viewport?: Rectangle;
      readonly filter?: FilterName;
      readonly interpolation?: Interpolation;
      readonly outside?: Outside;
      readonly sky?: ColourLike;
    },
  ) => [
    old satisfies DistortOptions,
    [
      "matrix",
      "fit",
      "viewport",
      "filter",
      "interpolation",
      "outside",
      "sky",
      "blur",
      "lobes",
      "support",
      "sigma",
      "b",
      "c",
      "window",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: DitherOptions,
    old: { readonly dither?: boolean },
  ) => [old satisfies DitherOptions, ["dither"] satisfies (keyof typeof it)[]],
  (
    it: DrawOptions,
    old: DrawStyle & {
      readonly drawing: string;
      readonly affine?: readonly number[];
      readonly fuzz?: number;
      readonly borderColour?: ColourLike;
      readonly fonts?: Readonly<Record<string, Font>>;
      readonly images?: Readonly<Record<string, Frame>>;
      readonly limits?: Limits;
    },
  ) => [
    old satisfies DrawOptions,
    [
      "drawing",
      "affine",
      "fuzz",
      "borderColour",
      "fonts",
      "images",
      "limits",
      "fill",
      "stroke",
      "strokeWidth",
      "antialias",
      "font",
      "pointSize",
      "density",
      "kerning",
      "lineSpacing",
      "wordSpacing",
      "underColour",
      "gravity",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: DrawStyle,
    old: {
      readonly fill?: ColourLike | Frame;
      readonly stroke?: ColourLike | Frame;
      readonly strokeWidth?: number;
      readonly antialias?: boolean;
      readonly font?: Font | string;
      readonly pointSize?: number;
      readonly density?: number;
      readonly kerning?: number;
      readonly lineSpacing?: number;
      readonly wordSpacing?: number;
      readonly underColour?: ColourLike;
      readonly gravity?: Gravity;
    },
  ) => [
    old satisfies DrawStyle,
    [
      "fill",
      "stroke",
      "strokeWidth",
      "antialias",
      "font",
      "pointSize",
      "density",
      "kerning",
      "lineSpacing",
      "wordSpacing",
      "underColour",
      "gravity",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: EdgeOptions,
    old: WeighingOptions & { readonly radius?: number },
  ) => [old satisfies EdgeOptions, ["radius", "weighted", "outside", "channels"] satisfies (keyof typeof it)[]],
  (
    it: ExtentOptions,
    old: Rectangle & BackingOptions & { readonly background?: ColourLike },
  ) => [
    old satisfies ExtentOptions,
    ["background", "x", "y", "width", "height", "compose"] satisfies (keyof typeof it)[],
  ],
  (
    it: ExtractChannelOptions,
    old: { readonly channel: "r" | "g" | "b" | "k" | "a" },
  ) => [old satisfies ExtractChannelOptions, ["channel"] satisfies (keyof typeof it)[]],
  (
    it: Fade,
    old: {
      readonly outside: "clamp" | "repeat";
      readonly origin: "abs" | "rel";
      readonly points: readonly (readonly [frame: number, value: number])[];
    },
  ) => [
    old satisfies Fade,
    it satisfies Grown<typeof old>,
    ["outside", "origin", "points"] satisfies (keyof typeof it)[],
  ],
  (
    old:
      | "point"
      | "box"
      | "triangle"
      | "hermite"
      | "quadratic"
      | "cubic"
      | "spline"
      | "catrom"
      | "mitchell"
      | "robidoux"
      | "robidouxsharp"
      | "gaussian"
      | "lagrange"
      | "sinc"
      | "sincfast"
      | "jinc"
      | "bessel"
      | "lanczos"
      | "lanczossharp"
      | "lanczosradius"
      | "lanczos2"
      | "lanczos2sharp"
      | "hanning"
      | "hann"
      | "hamming"
      | "blackman"
      | "kaiser"
      | "welsh"
      | "welch"
      | "parzen"
      | "bohman"
      | "bartlett"
      | "cosine",
  ) => [old satisfies FilterName],
  (
    it: FilterTuning,
    old: {
      readonly blur?: number;
      readonly lobes?: number;
      readonly support?: number;
      readonly sigma?: number;
      readonly b?: number;
      readonly c?: number;
      readonly window?: FilterName;
    },
  ) => [
    old satisfies FilterTuning,
    ["blur", "lobes", "support", "sigma", "b", "c", "window"] satisfies (keyof typeof it)[],
  ],
  (
    it: FlattenOptions,
    old: Composing & { readonly canvas?: "first" | "grown" | "layers"; readonly background?: ColourLike },
  ) => [
    old satisfies FlattenOptions,
    ["canvas", "background", "compose", "args", "channels", "clip"] satisfies (keyof typeof it)[],
  ],
  <Declared extends Parameters, Prepared>(
    it: FoldMode<Declared, Prepared>,
    old: PlaneMode<Declared, Prepared> & {
      readonly works: "fold";
      needsCount?(options: Values<Declared>): boolean;
      start(job: SliceJob<Values<Declared>, Prepared>): { add: SliceWork; finish?: SliceWork };
    },
  ) => [
    old satisfies FoldMode<Declared, Prepared>,
    it satisfies typeof old,
    [
      "works",
      "needsCount",
      "start",
      "prepare",
      "planes",
      "assemble",
      "kind",
      "parameters",
      "offers",
      "defaults",
      "ignoresOrientation",
      "widensCanvas",
      "apiVersion",
      "name",
      "summary",
      "home",
    ] satisfies (keyof typeof it)[],
    (options: Values<Declared>): boolean => it.needsCount!(options),
    (job: SliceJob<Values<Declared>, Prepared>): { add: SliceWork; finish?: SliceWork } => it.start(job),
    (short: FoldMode) => short,
  ],
  (
    it: Font,
    old: {
      readonly name: string;
      readonly unitsPerEm: number;
      extent(size: number): readonly [ascent: number, descent: number];
      glyph(character: string): Glyph | undefined;
      kerning(left: string, right: string): number;
    },
  ) => [
    old satisfies Font,
    it satisfies Grown<typeof old>,
    ["name", "unitsPerEm", "extent", "glyph", "kerning"] satisfies (keyof typeof it)[],
    (size: number): readonly [ascent: number, descent: number] => it.extent(size),
    (character: string): Glyph | undefined => it.glyph(character),
    (left: string, right: string): number => it.kerning(left, right),
  ],
  (
    it: Frame,
    old: Header & { readonly data: Samples },
  ) => [
    old satisfies Frame,
    it satisfies Grown<typeof old>,
    ["data", "meta", "width", "height", "channels", "type"] satisfies (keyof typeof it)[],
  ],
  (old: "empty" | "clipped" | "torn" | "dim" | "lost") => [old satisfies FrameFault],
  <Options>(
    it: FrameJob<Options>,
    old: { readonly frame: Frame; readonly index: number; readonly options: Options },
  ) => [
    old satisfies FrameJob<Options>,
    it satisfies typeof old,
    ["frame", "index", "options"] satisfies (keyof typeof it)[],
  ],
  (
    it: FrameRange,
    old: { readonly start?: number; readonly end?: number; readonly step?: number },
  ) => [
    old satisfies FrameRange,
    it satisfies Grown<typeof old>,
    ["start", "end", "step"] satisfies (keyof typeof it)[],
  ],
  (old: Frames | readonly Frame[] | Iterable<Frame> | AsyncIterable<Frame>) => [old satisfies FramesLike],
  (
    it: FrameView,
    old: { readonly areas?: readonly Rectangle[]; readonly reduction?: number },
  ) => [old satisfies FrameView, ["areas", "reduction"] satisfies (keyof typeof it)[]],
  (
    it: FxOptions,
    old: ChannelOptions & {
      readonly expression: string;
      readonly others?: readonly Frame[];
      readonly outside?: Outside;
      readonly nearest?: boolean;
      readonly seed?: number;
      readonly nesting?: number;
    },
  ) => [
    old satisfies FxOptions,
    ["expression", "others", "outside", "nearest", "seed", "nesting", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: GammaOptions,
    old: ChannelOptions & { readonly gamma: number },
  ) => [old satisfies GammaOptions, ["gamma", "channels"] satisfies (keyof typeof it)[]],
  (
    it: GaussianOptions,
    old: { readonly sigma: number; readonly radius?: number },
  ) => [old satisfies GaussianOptions, ["sigma", "radius"] satisfies (keyof typeof it)[]],
  <Declared extends Parameters>(
    it: Given<Declared>,
    old: { readonly [Name in keyof Declared]?: ReturnType<Declared[Name]["read"]> | string },
  ) => [old satisfies Given<Declared>, it satisfies typeof old],
  (
    it: Glyph,
    old: { readonly advance: number; readonly outline: string },
  ) => [old satisfies Glyph, it satisfies Grown<typeof old>, ["advance", "outline"] satisfies (keyof typeof it)[]],
  (
    it: GradientOptions,
    old: BlankOptions & TwoColours & {
      readonly radial?: boolean;
      readonly angle?: number;
      readonly vector?: readonly [x1: number, y1: number, x2: number, y2: number];
      readonly centre?: readonly [x: number, y: number];
      readonly radii?: readonly [x: number, y: number];
    },
  ) => [
    old satisfies GradientOptions,
    [
      "radial",
      "angle",
      "vector",
      "centre",
      "radii",
      "width",
      "height",
      "type",
      "limits",
      "from",
      "to",
    ] satisfies (keyof typeof it)[],
  ],
  (
    old: "northwest" | "north" | "northeast" | "west" | "center" | "east" | "southwest" | "south" | "southeast",
  ) => [old satisfies Gravity],
  (
    it: GreyscaleOptions,
    old: {
      readonly method?:
        | "rec709luma"
        | "rec601luma"
        | "rec709luminance"
        | "rec601luminance"
        | "average"
        | "brightness"
        | "lightness"
        | "rms";
    },
  ) => [old satisfies GreyscaleOptions, ["method"] satisfies (keyof typeof it)[]],
  (
    it: HaldOptions,
    old: { readonly table: Frame },
  ) => [old satisfies HaldOptions, ["table"] satisfies (keyof typeof it)[]],
  (
    it: Header,
    old: Shape & { readonly meta: Metadata },
  ) => [
    old satisfies Header,
    it satisfies Grown<typeof old>,
    ["meta", "width", "height", "channels", "type"] satisfies (keyof typeof it)[],
  ],
  (
    it: HistoryOptions,
    old: { readonly frames?: number },
  ) => [old satisfies HistoryOptions, ["frames"] satisfies (keyof typeof it)[]],
  (
    it: ImplodeOptions,
    old: RippleSampling & { readonly amount: number },
  ) => [old satisfies ImplodeOptions, ["amount", "filter", "outside"] satisfies (keyof typeof it)[]],
  (
    old: string | URL | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | FramesLike,
  ) => [old satisfies Input],
  (
    it: InputFilterOptions,
    old: { readonly tolerance?: number },
  ) => [old satisfies InputFilterOptions, ["tolerance"] satisfies (keyof typeof it)[]],
  (old: "nearest" | "bilinear" | "bicubic" | "lanczos" | "spline") => [old satisfies Interpolation],
  (old: "simd" | "plain") => [old satisfies KernelChoice],
  (
    it: Layer,
    old: {
      readonly name: string;
      readonly frame: Frame;
      readonly x: number;
      readonly y: number;
      readonly mask?: Frame;
      readonly opacity: number;
    },
  ) => [
    old satisfies Layer,
    it satisfies Grown<typeof old>,
    ["name", "frame", "x", "y", "mask", "opacity"] satisfies (keyof typeof it)[],
  ],
  (
    it: LayeredPicture,
    old: { readonly picture: Frame; readonly layers: readonly Layer[] },
  ) => [
    old satisfies LayeredPicture,
    it satisfies Grown<typeof old>,
    ["picture", "layers"] satisfies (keyof typeof it)[],
  ],
  (
    it: LevelOptions,
    old: ChannelOptions & {
      readonly black?: number;
      readonly white?: number;
      readonly gamma?: number;
      readonly inverse?: boolean;
    },
  ) => [old satisfies LevelOptions, ["black", "white", "gamma", "inverse", "channels"] satisfies (keyof typeof it)[]],
  (
    it: Limits,
    old: { readonly pixels: number; readonly frames: number; readonly nesting: number },
  ) => [
    old satisfies Limits,
    it satisfies Grown<typeof old>,
    ["pixels", "frames", "nesting"] satisfies (keyof typeof it)[],
  ],
  (
    it: LocalThresholdOptions,
    old: WindowOptions & { readonly offset?: number },
  ) => [
    old satisfies LocalThresholdOptions,
    ["offset", "width", "height", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: LookUpOptions,
    old: ChannelOptions & { readonly table: Frame; readonly nearest?: boolean },
  ) => [old satisfies LookUpOptions, ["table", "nearest", "channels"] satisfies (keyof typeof it)[]],
  (
    it: MarkOptions,
    old: DifferenceOptions & {
      readonly highlight?: ColourLike;
      readonly lowlight?: ColourLike;
      readonly compose?: ComposeMethod;
    },
  ) => [
    old satisfies MarkOptions,
    ["highlight", "lowlight", "compose", "fuzz", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: Metadata,
    old: {
      readonly name?: string;
      readonly index?: number;
      readonly format?: string;
      readonly depth?: number;
      readonly storage?: Storage;
      readonly time?: number;
      readonly taken?: number;
      readonly orientation?: Orientation;
      readonly icc?: Uint8Array;
      readonly exif?: Uint8Array;
      readonly resolution?: Resolution;
      readonly page?: Rectangle;
      readonly background?: readonly [number, number, number, number];
      readonly delay?: number;
      readonly dispose?: "none" | "background" | "previous";
      readonly loop?: number;
      readonly bayer?: BayerPattern;
      readonly colourSpace?: string;
      readonly properties?: Readonly<Record<string, string>>;
    },
  ) => [
    old satisfies Metadata,
    it satisfies Grown<typeof old>,
    [
      "name",
      "index",
      "format",
      "depth",
      "storage",
      "time",
      "taken",
      "orientation",
      "icc",
      "exif",
      "resolution",
      "page",
      "background",
      "delay",
      "dispose",
      "loop",
      "bayer",
      "colourSpace",
      "properties",
    ] satisfies (keyof typeof it)[],
  ],
  (old: "ae" | "mae" | "mse" | "rmse" | "pae" | "psnr" | "ncc" | "ssim" | "dssim") => [old satisfies Metric],
  <Declared extends Parameters>(
    old: SliceMode<Declared> | FoldMode<Declared> | ClipMode<Declared>,
  ) => [old satisfies Mode<Declared>, (short: Mode) => short],
  <Declared extends Parameters>(
    it: ModeBase<Declared>,
    old: Definition & {
      readonly kind: "mode";
      readonly parameters?: Declared;
      readonly offers?: readonly string[];
      readonly defaults?: Readonly<Record<string, unknown>>;
      readonly ignoresOrientation?: boolean;
      readonly widensCanvas?: boolean;
    },
  ) => [
    old satisfies ModeBase<Declared>,
    it satisfies typeof old,
    [
      "kind",
      "parameters",
      "offers",
      "defaults",
      "ignoresOrientation",
      "widensCanvas",
      "apiVersion",
      "name",
      "summary",
      "home",
    ] satisfies (keyof typeof it)[],
  ],
  <Options>(
    it: ModeJob<Options>,
    old: {
      readonly options: Options;
      readonly shape: Shape;
      readonly count: number;
      readonly offset: number;
      readonly windowed?: boolean;
      readonly step?: number;
      readonly seed: number;
      readonly wanted: readonly string[];
    },
  ) => [
    old satisfies ModeJob<Options>,
    it satisfies typeof old,
    ["options", "shape", "count", "offset", "windowed", "step", "seed", "wanted"] satisfies (keyof typeof it)[],
  ],
  <Declared extends Parameters>(
    it: ModeRequest<Declared>,
    old: {
      readonly options?: Given<Declared>;
      readonly offset?: number;
      readonly windowed?: boolean;
      readonly step?: number;
      readonly seed?: number;
      readonly wanted?: readonly string[];
    },
  ) => [
    old satisfies ModeRequest<Declared>,
    ["options", "offset", "windowed", "step", "seed", "wanted"] satisfies (keyof typeof it)[],
    (short: ModeRequest) => short,
  ],
  (
    it: ModeResult,
    old: {
      readonly picture: Frame;
      readonly pictures?: Readonly<Record<string, Frame>>;
      readonly layers?: readonly Layer[];
      readonly report?: Readonly<Record<string, unknown>>;
    },
  ) => [
    old satisfies ModeResult,
    it satisfies Grown<typeof old>,
    ["picture", "pictures", "layers", "report"] satisfies (keyof typeof it)[],
  ],
  (
    it: ModulateOptions,
    old: {
      readonly brightness?: number;
      readonly saturation?: number;
      readonly hue?: number;
      readonly model?: "hsl" | "hsb" | "hwb";
    },
  ) => [old satisfies ModulateOptions, ["brightness", "saturation", "hue", "model"] satisfies (keyof typeof it)[]],
  (
    it: MontageOptions,
    old: {
      readonly columns?: number;
      readonly rows?: number;
      readonly cell?: { readonly width: number; readonly height: number };
      readonly spacing?: { readonly x: number; readonly y: number };
      readonly offset?: { readonly x: number; readonly y: number };
      readonly gravity?: Gravity;
      readonly background?: ColourLike;
      readonly texture?: Frame;
      readonly border?: number;
      readonly borderColour?: ColourLike;
      readonly frame?: Pick<BevelledFrameOptions, "width" | "height" | "outerBevel" | "innerBevel" | "colour">;
      readonly shadow?: boolean;
      readonly compose?: ComposeMethod;
      readonly label?: (header: Header, index: number) => string | undefined;
      readonly title?: string;
      readonly text?: DrawStyle;
    },
  ) => [
    old satisfies MontageOptions,
    [
      "columns",
      "rows",
      "cell",
      "spacing",
      "offset",
      "gravity",
      "background",
      "texture",
      "border",
      "borderColour",
      "frame",
      "shadow",
      "compose",
      "label",
      "title",
      "text",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: MorphologyOptions,
    old: NeighbourOptions & {
      readonly method:
        | "dilate"
        | "erode"
        | "open"
        | "close"
        | "smooth"
        | "edge"
        | "edgeIn"
        | "edgeOut"
        | "topHat"
        | "bottomHat";
      readonly kernel: readonly (readonly number[])[];
      readonly iterations?: number;
    },
  ) => [
    old satisfies MorphologyOptions,
    ["method", "kernel", "iterations", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: MorphOntoOptions,
    old: { readonly reference: Frame; readonly level?: 1 | 2; readonly across?: number },
  ) => [old satisfies MorphOntoOptions, ["reference", "level", "across"] satisfies (keyof typeof it)[]],
  (
    it: MotionBlurOptions,
    old: GaussianOptions & WeighingOptions & { readonly degrees?: number },
  ) => [
    old satisfies MotionBlurOptions,
    ["degrees", "sigma", "radius", "weighted", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: MovingSubject,
    old: {
      readonly positions: readonly number[];
      choosePoses(wishes?: { readonly count?: number; readonly focus?: number }): number[];
      readonly boxes: readonly Rectangle[];
      cutOut(positions: readonly number[], options?: { readonly shadows?: boolean }): Promise<Cutout[]>;
    },
  ) => [
    it satisfies Grown<typeof old>,
    ["positions", "choosePoses", "boxes", "cutOut"] satisfies (keyof typeof it)[],
    (wishes?: { readonly count?: number; readonly focus?: number }): number[] => it.choosePoses(wishes),
    () => it.choosePoses(),
    (positions: readonly number[], options?: { readonly shadows?: boolean }): Promise<Cutout[]> =>
      it.cutOut(positions, options),
    (positions: readonly number[]) => it.cutOut(positions),
  ],
  (
    it: NearestOptions,
    old: SizeOptions & { readonly at?: readonly [number, number] },
  ) => [old satisfies NearestOptions, ["at", "width", "height"] satisfies (keyof typeof it)[]],
  (
    it: NegateOptions,
    old: ChannelOptions & { readonly greysOnly?: boolean },
  ) => [old satisfies NegateOptions, ["greysOnly", "channels"] satisfies (keyof typeof it)[]],
  (
    it: NeighbourOptions,
    old: ChannelOptions & { readonly outside?: Outside },
  ) => [old satisfies NeighbourOptions, ["outside", "channels"] satisfies (keyof typeof it)[]],
  (
    it: NoiseOptions,
    old: ChannelOptions & {
      readonly kind?: "uniform" | "gaussian" | "multiplicative" | "impulse" | "laplacian" | "poisson" | "random";
      readonly amount?: number;
      readonly seed?: number;
    },
  ) => [old satisfies NoiseOptions, ["kind", "amount", "seed", "channels"] satisfies (keyof typeof it)[]],
  (it: NoOptions, old: Record<never, never>) => [old satisfies NoOptions, it satisfies typeof old],
  (
    it: NumberDeclaration,
    old: Declaration & { readonly min?: number; readonly max?: number },
  ) => [
    old satisfies NumberDeclaration,
    it satisfies Grown<typeof old>,
    ["min", "max", "help", "syntax", "short", "words"] satisfies (keyof typeof it)[],
  ],
  (
    it: OilPaintOptions,
    old: { readonly radius?: number; readonly outside?: Outside },
  ) => [old satisfies OilPaintOptions, ["radius", "outside"] satisfies (keyof typeof it)[]],
  (
    it: OpenOptions,
    old: {
      readonly plugins?: readonly Plugin[];
      readonly settings?: ReadSettings;
      readonly outputs?: readonly string[];
      readonly sort?: "name" | "natural" | "time";
      readonly from?: number | string;
      readonly to?: number | string;
      readonly skipBad?: boolean;
      readonly literal?: boolean;
    },
  ) => [
    old satisfies OpenOptions,
    ["plugins", "settings", "outputs", "sort", "from", "to", "skipBad", "literal"] satisfies (keyof typeof it)[],
  ],
  (
    it: OpenSettings,
    old: OpenOptions & RunOptions & { readonly orient?: Orienting },
  ) => [
    old satisfies OpenSettings,
    [
      "orient",
      "plugins",
      "settings",
      "outputs",
      "sort",
      "from",
      "to",
      "skipBad",
      "literal",
      "threads",
      "kernels",
      "memory",
      "slice",
      "tempDir",
      "tempCompression",
      "maxPixels",
      "maxFrames",
      "maxNesting",
      "signal",
      "onProgress",
      "onWarning",
    ] satisfies (keyof typeof it)[],
  ],
  <Options>(
    it: Operator<Options>,
    old: Definition & {
      readonly kind: "operator";
      apply(frame: Frame, options: Options): Frame;
      header?(header: Header, options: Options): Header;
      rows?(reader: RowReader, options: Options): RowReader;
    },
  ) => [
    old satisfies Operator<Options>,
    it satisfies typeof old,
    [
      "kind",
      "apply",
      "header",
      "rows",
      "apiVersion",
      "name",
      "summary",
      "parameters",
      "home",
    ] satisfies (keyof typeof it)[],
    (frame: Frame, options: Options): Frame => it.apply(frame, options),
    (header: Header, options: Options): Header => it.header!(header, options),
    (reader: RowReader, options: Options): RowReader => it.rows!(reader, options),
    (short: Operator) => short,
  ],
  <Options>(
    it: OperatorFunction<Options>,
    old: {
      (frame: Frame, ...options: OptionsArgument<Options>): Frame;
      (clip: Clip | readonly Frame[], ...options: OptionsArgument<Options>): Clip;
      (frames: FramesLike, ...options: OptionsArgument<Options>): Frames;
      readonly definition: Operator<Options>;
    },
  ) => [
    it satisfies typeof old,
    ["definition"] satisfies (keyof typeof it)[],
    (frame: Frame, ...options: OptionsArgument<Options>): Frame => it(frame, ...options),
    (clip: Clip | readonly Frame[], ...options: OptionsArgument<Options>): Clip => it(clip, ...options),
    (frames: FramesLike, ...options: OptionsArgument<Options>): Frames => it(frames, ...options),
  ],
  (
    it: OptimiseOptions,
    old: ChangeOptions & { readonly crop?: boolean; readonly holes?: boolean },
  ) => [old satisfies OptimiseOptions, ["crop", "holes", "fuzz"] satisfies (keyof typeof it)[]],
  <Options>(
    it: OptionsArgument<Options>,
    old: Record<never, never> extends Options ? [options?: Options] : [options: Options],
  ) => [old satisfies OptionsArgument<Options>, it satisfies typeof old],
  (
    it: OrderedDitherOptions,
    old: ChannelOptions & {
      readonly pattern?: "threshold" | "checks" | "o2x2" | "o3x3" | "o4x4" | "o8x8";
      readonly levels?: number;
    },
  ) => [old satisfies OrderedDitherOptions, ["pattern", "levels", "channels"] satisfies (keyof typeof it)[]],
  (old: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8) => [old satisfies Orientation],
  (old: "auto" | "each" | "none") => [old satisfies Orienting],
  (
    it: OrientOptions,
    old: { readonly orientation: Orientation },
  ) => [old satisfies OrientOptions, ["orientation"] satisfies (keyof typeof it)[]],
  <Value, Default>(
    it: OrUndefined<Value, Default>,
    old: undefined extends Default ? Value | undefined : Value,
  ) => [old satisfies OrUndefined<Value, Default>, it satisfies typeof old],
  (old: number | Paint | readonly (number | Paint)[] | null) => [old satisfies OutlierChoice],
  (
    it: OutlierOptions,
    old: {
      readonly threshold: Threshold;
      readonly weights: readonly number[];
      readonly fade?: Fade;
      readonly sample?: number;
    },
  ) => [old satisfies OutlierOptions, ["threshold", "weights", "fade", "sample"] satisfies (keyof typeof it)[]],
  (old: "edge" | "tile" | "mirror" | "transparent" | (ColourLike & NonNullable<unknown>)) => [old satisfies Outside],
  (
    it: Paint,
    old: { readonly colour: ArrayLike<number>; readonly blend: number },
  ) => [old satisfies Paint, it satisfies Grown<typeof old>, ["colour", "blend"] satisfies (keyof typeof it)[]],
  (
    it: PaletteOptions,
    old: DitherOptions & { readonly palette: Frame },
  ) => [old satisfies PaletteOptions, ["palette", "dither"] satisfies (keyof typeof it)[]],
  <Value>(
    it: Parameter<Value>,
    old: {
      readonly type: "number" | "integer" | "boolean" | "choice" | "text" | "custom" | "selector" | "input";
      readonly help: string;
      readonly syntax: string;
      readonly default?: string;
      readonly min?: number;
      readonly max?: number;
      readonly choices?: readonly string[];
      readonly selects?: string;
      readonly short?: string;
      readonly words?: number | RegExp;
      read(given: unknown): Value;
    },
  ) => [
    old satisfies Parameter<Value>,
    it satisfies typeof old,
    [
      "type",
      "help",
      "syntax",
      "default",
      "min",
      "max",
      "choices",
      "selects",
      "short",
      "words",
      "read",
    ] satisfies (keyof typeof it)[],
    (given: unknown): Value => it.read(given),
    (short: Parameter) => short,
  ],
  (it: Parameters, old: Readonly<Record<string, Parameter>>) => [old satisfies Parameters, it satisfies typeof old],
  (
    it: Picture,
    old: { readonly header: Header; readonly streams: boolean; readonly locator?: unknown },
  ) => [
    old satisfies Picture,
    it satisfies Grown<typeof old>,
    ["header", "streams", "locator"] satisfies (keyof typeof it)[],
  ],
  (
    old:
      | "demo:"
      | `${string}.${
        | "jpg"
        | "jpeg"
        | "png"
        | "tif"
        | "tiff"
        | "gif"
        | "bmp"
        | "webp"
        | "heic"
        | "dng"
        | "fits"
        | "ser"}`
      | `${string}.${"JPG" | "JPEG" | "PNG" | "TIF" | "HEIC" | "DNG" | "ppm" | "pgm" | "pam" | "pnm"}`,
  ) => [old satisfies PictureName],
  (
    it: PictureToSave,
    old: { readonly picture: Frame; readonly layers?: readonly Layer[] },
  ) => [
    old satisfies PictureToSave,
    it satisfies Grown<typeof old>,
    ["picture", "layers"] satisfies (keyof typeof it)[],
  ],
  (
    it: PixelFormat,
    old: { readonly channels: Channels; readonly type: SampleType },
  ) => [old satisfies PixelFormat, it satisfies Grown<typeof old>, ["channels", "type"] satisfies (keyof typeof it)[]],
  (
    it: PixelPoint,
    old: { readonly x: number; readonly y: number },
  ) => [old satisfies PixelPoint, it satisfies Grown<typeof old>, ["x", "y"] satisfies (keyof typeof it)[]],
  <Declared extends Parameters, Prepared>(
    it: PlaneMode<Declared, Prepared>,
    old: ModeBase<Declared> & {
      prepare?(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared>;
      planes?(job: ModeJob<Values<Declared>>): Readonly<Record<string, PixelFormat>>;
      assemble?(
        planes: Readonly<Record<string, Frame>>,
        job: ModeJob<Values<Declared>>,
      ): ModeResult | Promise<ModeResult>;
    },
  ) => [
    old satisfies PlaneMode<Declared, Prepared>,
    it satisfies typeof old,
    [
      "prepare",
      "planes",
      "assemble",
      "kind",
      "parameters",
      "offers",
      "defaults",
      "ignoresOrientation",
      "widensCanvas",
      "apiVersion",
      "name",
      "summary",
      "home",
    ] satisfies (keyof typeof it)[],
    (clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared> => it.prepare!(clip, job, run),
    (job: ModeJob<Values<Declared>>): Readonly<Record<string, PixelFormat>> => it.planes!(job),
    (planes: Readonly<Record<string, Frame>>, job: ModeJob<Values<Declared>>): ModeResult | Promise<ModeResult> =>
      it.assemble!(planes, job),
  ],
  (it: Planes, old: Readonly<Record<string, Samples>>) => [old satisfies Planes, it satisfies typeof old],
  (
    it: PlanetDisk,
    old: PixelPoint & {
      readonly pixels: number;
      readonly radiusX: number;
      readonly radiusY: number;
      readonly clipped: boolean;
    },
  ) => [
    old satisfies PlanetDisk,
    it satisfies Grown<typeof old>,
    ["pixels", "radiusX", "radiusY", "clipped", "x", "y"] satisfies (keyof typeof it)[],
  ],
  (
    it: PlanetSearch,
    old: { readonly threshold?: number; readonly minPixels?: number },
  ) => [old satisfies PlanetSearch, ["threshold", "minPixels"] satisfies (keyof typeof it)[]],
  (
    it: PlanetStack,
    old: {
      readonly picture: Frame;
      readonly target: "planet" | "surface";
      readonly frames: readonly SurveyedFrame[];
      readonly kept: number;
      readonly regions: number;
    },
  ) => [
    it satisfies Grown<typeof old>,
    ["picture", "target", "frames", "kept", "regions"] satisfies (keyof typeof it)[],
  ],
  (
    it: PlanetStackOptions,
    old: CalibrationFrames & {
      readonly best?: BestFrames | string | number;
      readonly target?: "auto" | "planet" | "surface";
      readonly debayer?: BayerPattern | "auto" | "none";
      readonly drizzle?: number | string;
      readonly rgbAlign?: boolean;
      readonly sharpen?: number | readonly number[] | string;
      readonly float?: boolean;
    },
  ) => [
    old satisfies PlanetStackOptions,
    [
      "best",
      "target",
      "debayer",
      "drizzle",
      "rgbAlign",
      "sharpen",
      "float",
      "dark",
      "flat",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: PlasmaOptions,
    old: BlankOptions & TwoColours & { readonly fractal?: boolean; readonly seed?: number },
  ) => [
    old satisfies PlasmaOptions,
    ["fractal", "seed", "width", "height", "type", "limits", "from", "to"] satisfies (keyof typeof it)[],
  ],
  (old: string | URL | object) => [old satisfies Plugin],
  (
    it: PopFilterOptions,
    old: { readonly size?: number },
  ) => [old satisfies PopFilterOptions, ["size"] satisfies (keyof typeof it)[]],
  (
    it: PosedCutout,
    old: Cutout & { readonly name: string; readonly opacity: number },
  ) => [
    old satisfies PosedCutout,
    it satisfies Grown<typeof old>,
    ["name", "opacity", "position", "x", "y", "frame", "box", "body", "surround"] satisfies (keyof typeof it)[],
  ],
  (
    it: PosterizeOptions,
    old: ChannelOptions & { readonly levels: number },
  ) => [old satisfies PosterizeOptions, ["levels", "channels"] satisfies (keyof typeof it)[]],
  (
    it: Progress,
    old: { readonly stage: string; readonly done: number; readonly total?: number },
  ) => [it satisfies Grown<typeof old>, ["stage", "done", "total"] satisfies (keyof typeof it)[]],
  (
    it: QualityOptions,
    old: { readonly threshold?: number; readonly divisors?: readonly [number, number]; readonly aperture?: number },
  ) => [old satisfies QualityOptions, ["threshold", "divisors", "aperture"] satisfies (keyof typeof it)[]],
  (
    it: RaiseOptions,
    old: Thickness & { readonly sunken?: boolean },
  ) => [old satisfies RaiseOptions, ["sunken", "width", "height"] satisfies (keyof typeof it)[]],
  (
    it: ReadContext,
    old: ReadSettings & { readonly limits: Limits; warn(message: string): void },
  ) => [
    old satisfies ReadContext,
    it satisfies Grown<typeof old>,
    [
      "limits",
      "warn",
      "size",
      "offset",
      "depth",
      "endian",
      "atLeast",
      "asStored",
      "byNumber",
      "defines",
    ] satisfies (keyof typeof it)[],
    (message: string): void => it.warn(message),
  ],
  (
    it: ReadSettings,
    old: {
      readonly size?: { readonly width: number; readonly height: number };
      readonly offset?: number;
      readonly depth?: number;
      readonly endian?: "little" | "big";
      readonly atLeast?: { readonly width: number; readonly height: number };
      readonly asStored?: boolean;
      readonly byNumber?: boolean;
      readonly defines?: Readonly<Record<string, string>>;
    },
  ) => [
    old satisfies ReadSettings,
    it satisfies Grown<typeof old>,
    ["size", "offset", "depth", "endian", "atLeast", "asStored", "byNumber", "defines"] satisfies (keyof typeof it)[],
  ],
  (
    it: Rectangle,
    old: { readonly x: number; readonly y: number; readonly width: number; readonly height: number },
  ) => [
    old satisfies Rectangle,
    it satisfies Grown<typeof old>,
    ["x", "y", "width", "height"] satisfies (keyof typeof it)[],
  ],
  (
    it: ReduceColoursOptions,
    old: DitherOptions & { readonly colours: number },
  ) => [old satisfies ReduceColoursOptions, ["colours", "dither"] satisfies (keyof typeof it)[]],
  (
    it: RelabelOptions,
    old: Metadata & { readonly strip?: boolean },
  ) => [
    old satisfies RelabelOptions,
    [
      "strip",
      "name",
      "index",
      "format",
      "depth",
      "storage",
      "time",
      "taken",
      "orientation",
      "icc",
      "exif",
      "resolution",
      "page",
      "background",
      "delay",
      "dispose",
      "loop",
      "bayer",
      "colourSpace",
      "properties",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: ReliefOptions,
    old: GaussianOptions & { readonly outside?: Outside },
  ) => [old satisfies ReliefOptions, ["outside", "sigma", "radius"] satisfies (keyof typeof it)[]],
  (
    it: RemapOptions,
    old: Sampling & { readonly width?: number; readonly height?: number },
  ) => [old satisfies RemapOptions, ["width", "height", "filter", "outside"] satisfies (keyof typeof it)[]],
  (
    it: RepageOptions,
    old: { readonly page?: Rectangle },
  ) => [old satisfies RepageOptions, ["page"] satisfies (keyof typeof it)[]],
  (
    it: ReplaceColourOptions,
    old: ColourMatchOptions & ChannelOptions & { readonly fill: ColourLike },
  ) => [
    old satisfies ReplaceColourOptions,
    ["fill", "colour", "fuzz", "inverse", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: ResampleByOptions,
    old: { readonly factor: number; readonly smoothing?: boolean },
  ) => [old satisfies ResampleByOptions, ["factor", "smoothing"] satisfies (keyof typeof it)[]],
  (
    it: ResizeOptions,
    old: SizeOptions & FilterTuning & { readonly filter?: FilterName | "area"; readonly soft?: boolean },
  ) => [
    old satisfies ResizeOptions,
    [
      "filter",
      "soft",
      "width",
      "height",
      "blur",
      "lobes",
      "support",
      "sigma",
      "b",
      "c",
      "window",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: Resolution,
    old: { readonly x: number; readonly y: number; readonly unit: "inch" | "centimetre" | "none" },
  ) => [old satisfies Resolution, it satisfies Grown<typeof old>, ["x", "y", "unit"] satisfies (keyof typeof it)[]],
  (
    it: RetouchedSky,
    old: { readonly picture: Frame; readonly source: Frame; readonly hotPixels: number; readonly gapsFilled: boolean },
  ) => [it satisfies Grown<typeof old>, ["picture", "source", "hotPixels", "gapsFilled"] satisfies (keyof typeof it)[]],
  (
    it: Retouching,
    old: {
      readonly picture: Frame;
      readonly darkest: Frame;
      readonly winner: Frame;
      readonly removesHotPixels: boolean;
      readonly fillsGaps: boolean;
    },
  ) => [
    old satisfies Retouching,
    ["picture", "darkest", "winner", "removesHotPixels", "fillsGaps"] satisfies (keyof typeof it)[],
  ],
  (
    it: RippleSampling,
    old: { readonly filter?: Sampling["filter"]; readonly outside?: Sampling["outside"] },
  ) => [old satisfies RippleSampling, ["filter", "outside"] satisfies (keyof typeof it)[]],
  (
    it: RollOptions,
    old: { readonly x?: number; readonly y?: number },
  ) => [old satisfies RollOptions, ["x", "y"] satisfies (keyof typeof it)[]],
  (
    it: RotateOptions,
    old: Pick<DistortOptions, "filter" | "interpolation"> & FilterTuning & {
      readonly degrees: number;
      readonly background?: ColourLike;
    },
  ) => [
    old satisfies RotateOptions,
    [
      "degrees",
      "background",
      "filter",
      "interpolation",
      "blur",
      "lobes",
      "support",
      "sigma",
      "b",
      "c",
      "window",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: RotationalBlurOptions,
    old: WeighingOptions & { readonly degrees: number },
  ) => [
    old satisfies RotationalBlurOptions,
    ["degrees", "weighted", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: RowReader,
    old: { readonly header: Header; read(into: Samples, rows: number): void | Promise<void>; close?(): void },
  ) => [
    old satisfies RowReader,
    it satisfies Grown<typeof old>,
    ["header", "read", "close"] satisfies (keyof typeof it)[],
    (into: Samples, rows: number): void | Promise<void> => it.read(into, rows),
    (): void => it.close!(),
  ],
  (
    it: RunOptions,
    old: {
      readonly threads?: number;
      readonly kernels?: KernelChoice;
      readonly memory?: number | string;
      readonly slice?: SliceSize | string;
      readonly tempDir?: string;
      readonly tempCompression?: Compression | string;
      readonly maxPixels?: number;
      readonly maxFrames?: number;
      readonly maxNesting?: number;
      readonly signal?: AbortSignal;
      readonly onProgress?: (progress: Progress) => void;
      readonly onWarning?: (message: string) => void;
    },
  ) => [
    old satisfies RunOptions,
    [
      "threads",
      "kernels",
      "memory",
      "slice",
      "tempDir",
      "tempCompression",
      "maxPixels",
      "maxFrames",
      "maxNesting",
      "signal",
      "onProgress",
      "onWarning",
    ] satisfies (keyof typeof it)[],
  ],
  <Input>(
    it: SameKind<Input>,
    old: Input extends Clip | readonly unknown[] ? Clip : Frames,
  ) => [old satisfies SameKind<Input>, it satisfies typeof old],
  (
    it: SampleFunctionOptions,
    old: ChannelOptions & {
      readonly name: "polynomial" | "sinusoid" | "arcsin" | "arctan";
      readonly parameters: readonly number[];
    },
  ) => [old satisfies SampleFunctionOptions, ["name", "parameters", "channels"] satisfies (keyof typeof it)[]],
  (
    old:
      | "set"
      | "add"
      | "subtract"
      | "addModulus"
      | "abs"
      | "min"
      | "max"
      | "mean"
      | "rms"
      | "threshold"
      | "thresholdBlack"
      | "thresholdWhite"
      | "and"
      | "or"
      | "xor"
      | "multiply"
      | "divide"
      | "pow"
      | "log"
      | "inverseLog"
      | "exp"
      | "sin"
      | "cos"
      | "leftShift"
      | "rightShift",
  ) => [old satisfies SampleOperation],
  (it: Samples, old: Uint8Array | Uint16Array | Float32Array) => [old satisfies Samples, it satisfies typeof old],
  (
    it: SampleStatistics,
    old: {
      readonly min: number;
      readonly max: number;
      readonly mean: number;
      readonly deviation: number;
      readonly skewness: number;
      readonly kurtosis: number;
    },
  ) => [
    it satisfies Grown<typeof old>,
    ["min", "max", "mean", "deviation", "skewness", "kurtosis"] satisfies (keyof typeof it)[],
  ],
  (old: "u8" | "u16" | "f32") => [old satisfies SampleType],
  (
    it: Sampling,
    old: { readonly filter?: Interpolation; readonly outside?: Outside },
  ) => [old satisfies Sampling, ["filter", "outside"] satisfies (keyof typeof it)[]],
  (old: Frame | FramesLike | PictureToSave) => [old satisfies Saveable],
  (
    it: SaveOptions,
    old: WriteSettings & {
      readonly format?: string;
      readonly plugins?: readonly Plugin[];
      readonly strip?: boolean;
      readonly numbered?: boolean;
      readonly firstNumber?: number;
    },
  ) => [
    old satisfies SaveOptions,
    [
      "format",
      "plugins",
      "strip",
      "numbered",
      "firstNumber",
      "quality",
      "depth",
      "compression",
      "interlace",
      "sampling",
      "endian",
      "dither",
      "fps",
      "defines",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: ScriptImage,
    old: { readonly width: number; readonly height: number; readonly bitmap: Uint8ClampedArray },
  ) => [
    old satisfies ScriptImage,
    it satisfies Grown<typeof old>,
    ["width", "height", "bitmap"] satisfies (keyof typeof it)[],
  ],
  <Declared extends Parameters, Prepared>(
    it: Selector<Declared, Prepared>,
    old: Definition & {
      readonly kind: "outlier" | "background";
      readonly parameters?: Declared;
      prepare?(clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared>;
      select(outliers: Outliers, canvas: Canvas, options: Values<Declared>, prepared: Prepared): void;
    },
  ) => [
    old satisfies Selector<Declared, Prepared>,
    it satisfies typeof old,
    ["kind", "parameters", "prepare", "select", "apiVersion", "name", "summary", "home"] satisfies (keyof typeof it)[],
    (clip: Clip, job: ModeJob<Values<Declared>>, run: Run): Prepared | Promise<Prepared> => it.prepare!(clip, job, run),
    (outliers: Outliers, canvas: Canvas, options: Values<Declared>, prepared: Prepared): void =>
      it.select(outliers, canvas, options, prepared),
    (short: Selector) => short,
  ],
  <Choice>(
    old:
      | string
      | URL
      | Selector
      | ((pixel: Pixel) => Choice)
      | { pixel(pixel: Pixel): Choice }
      | Pick<Selector, "select">,
  ) => [old satisfies SelectorOption<Choice>],
  <Choice, Declared extends Parameters, Prepared>(
    it: SelectorSpec<Choice, Declared, Prepared>,
    old:
      & Pick<Selector<Declared, Prepared>, "name" | "summary" | "home" | "parameters" | "prepare">
      & (
        | { pixel(pixel: Pixel, options: Values<Declared>, prepared: Prepared): Choice }
        | Pick<Selector<Declared, Prepared>, "select">
      ),
  ) => [
    old satisfies SelectorSpec<Choice, Declared, Prepared>,
    it satisfies typeof old,
    <Choice>(short: SelectorSpec<Choice>) => short,
  ],
  (
    it: SepiaOptions,
    old: { readonly level?: number },
  ) => [old satisfies SepiaOptions, ["level"] satisfies (keyof typeof it)[]],
  (
    old: "mean" | "median" | "min" | "max" | "add" | "subtract" | "multiply" | "rms" | "and" | "or" | "xor",
  ) => [old satisfies SequenceMethod],
  (
    it: ShadeOptions,
    old: {
      readonly azimuth: number;
      readonly elevation: number;
      readonly coloured?: boolean;
      readonly outside?: Outside;
    },
  ) => [old satisfies ShadeOptions, ["azimuth", "elevation", "coloured", "outside"] satisfies (keyof typeof it)[]],
  (
    it: ShadowOptions,
    old: {
      readonly colour?: ColourLike;
      readonly opacity?: number;
      readonly sigma?: number;
      readonly x?: number;
      readonly y?: number;
    },
  ) => [old satisfies ShadowOptions, ["colour", "opacity", "sigma", "x", "y"] satisfies (keyof typeof it)[]],
  (
    it: Shape,
    old: PixelFormat & { readonly width: number; readonly height: number },
  ) => [
    old satisfies Shape,
    it satisfies Grown<typeof old>,
    ["width", "height", "channels", "type"] satisfies (keyof typeof it)[],
  ],
  (
    it: SharpenOptions,
    old: GaussianOptions & WeighingOptions,
  ) => [
    old satisfies SharpenOptions,
    ["sigma", "radius", "weighted", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: ShearOptions,
    old: { readonly x?: number; readonly y?: number; readonly background?: ColourLike },
  ) => [old satisfies ShearOptions, ["x", "y", "background"] satisfies (keyof typeof it)[]],
  (
    it: SigmoidalOptions,
    old: ChannelOptions & { readonly strength: number; readonly midpoint?: number; readonly inverse?: boolean },
  ) => [old satisfies SigmoidalOptions, ["strength", "midpoint", "inverse", "channels"] satisfies (keyof typeof it)[]],
  (
    it: SizeOptions,
    old: { readonly width?: number; readonly height?: number },
  ) => [old satisfies SizeOptions, ["width", "height"] satisfies (keyof typeof it)[]],
  (
    it: Slice,
    old: Shape & {
      readonly start: number;
      readonly pixels: number;
      readonly first: number;
      readonly count: number;
      readonly stride: number;
      readonly data: Samples;
    },
  ) => [
    old satisfies Slice,
    it satisfies Grown<typeof old>,
    [
      "start",
      "pixels",
      "first",
      "count",
      "stride",
      "data",
      "width",
      "height",
      "channels",
      "type",
    ] satisfies (keyof typeof it)[],
  ],
  <Options, Prepared>(
    it: SliceJob<Options, Prepared>,
    old: ModeJob<Options> & {
      readonly prepared: Prepared;
      readonly maxPixels: number;
      readonly arena: Arena;
      warnAboutPixel(message: string): void;
    },
  ) => [
    it satisfies typeof old,
    [
      "prepared",
      "maxPixels",
      "arena",
      "warnAboutPixel",
      "options",
      "shape",
      "count",
      "offset",
      "windowed",
      "step",
      "seed",
      "wanted",
    ] satisfies (keyof typeof it)[],
    (message: string): void => it.warnAboutPixel(message),
    <Options>(short: SliceJob<Options>) => short,
  ],
  <Declared extends Parameters, Prepared>(
    it: SliceMode<Declared, Prepared>,
    old: PlaneMode<Declared, Prepared> & {
      readonly works: "slices";
      start(job: SliceJob<Values<Declared>, Prepared>): SliceWork;
    },
  ) => [
    old satisfies SliceMode<Declared, Prepared>,
    it satisfies typeof old,
    [
      "works",
      "start",
      "prepare",
      "planes",
      "assemble",
      "kind",
      "parameters",
      "offers",
      "defaults",
      "ignoresOrientation",
      "widensCanvas",
      "apiVersion",
      "name",
      "summary",
      "home",
    ] satisfies (keyof typeof it)[],
    (job: SliceJob<Values<Declared>, Prepared>): SliceWork => it.start(job),
    (short: SliceMode) => short,
  ],
  (
    it: SliceSize,
    old: { readonly unit: "rows" | "pixels" | "count"; readonly amount: number },
  ) => [old satisfies SliceSize, it satisfies Grown<typeof old>, ["unit", "amount"] satisfies (keyof typeof it)[]],
  (it: SliceWork, old: (slice: Slice, planes: Planes) => void) => [old satisfies SliceWork, it satisfies typeof old],
  (
    it: SolidOptions,
    old: BlankOptions & { readonly colour?: ColourLike },
  ) => [old satisfies SolidOptions, ["colour", "width", "height", "type", "limits"] satisfies (keyof typeof it)[]],
  <Full extends Definition>(
    it: Spec<Full>,
    old: Omit<Full, "apiVersion" | "kind">,
  ) => [old satisfies Spec<Full>, it satisfies typeof old],
  (
    it: SpliceOptions,
    old: Rectangle & { readonly background?: ColourLike },
  ) => [old satisfies SpliceOptions, ["background", "x", "y", "width", "height"] satisfies (keyof typeof it)[]],
  (
    it: SpreadOptions,
    old: RippleSampling & { readonly radius: number; readonly seed?: number },
  ) => [old satisfies SpreadOptions, ["radius", "seed", "filter", "outside"] satisfies (keyof typeof it)[]],
  (
    it: StatisticOptions,
    old: WindowOptions & {
      readonly statistic:
        | "median"
        | "nonpeak"
        | "mode"
        | "minimum"
        | "maximum"
        | "gradient"
        | "mean"
        | "rms"
        | "deviation";
    },
  ) => [
    old satisfies StatisticOptions,
    ["statistic", "width", "height", "outside", "channels"] satisfies (keyof typeof it)[],
  ],
  (
    it: Storage,
    old: {
      readonly compression?: string;
      readonly quality?: number;
      readonly sampling?: readonly [number, number];
      readonly interlaced?: boolean;
      readonly colours?: number;
      readonly inks?: boolean;
    },
  ) => [
    old satisfies Storage,
    it satisfies Grown<typeof old>,
    ["compression", "quality", "sampling", "interlaced", "colours", "inks"] satisfies (keyof typeof it)[],
  ],
  (
    it: StretchOptions,
    old: ChannelOptions & { readonly separately?: boolean },
  ) => [old satisfies StretchOptions, ["separately", "channels"] satisfies (keyof typeof it)[]],
  (
    it: StretchPeakOptions,
    old: { readonly peak?: number },
  ) => [old satisfies StretchPeakOptions, ["peak"] satisfies (keyof typeof it)[]],
  (
    it: StudiedScene,
    old: {
      plate(): Promise<Frame>;
      plateSource(): Frame;
      findSubject(search?: SubjectSearch): Promise<MovingSubject>;
      canvasFor(boxes: readonly Rectangle[]): Promise<Rectangle>;
      compose(poses: readonly PosedCutout[], canvas?: Rectangle): Promise<ModeResult>;
      nameOf(position: number): string;
    },
  ) => [
    it satisfies Grown<typeof old>,
    ["plate", "plateSource", "findSubject", "canvasFor", "compose", "nameOf"] satisfies (keyof typeof it)[],
    (): Promise<Frame> => it.plate(),
    (): Frame => it.plateSource(),
    (search?: SubjectSearch): Promise<MovingSubject> => it.findSubject(search),
    () => it.findSubject(),
    (boxes: readonly Rectangle[]): Promise<Rectangle> => it.canvasFor(boxes),
    (poses: readonly PosedCutout[], canvas?: Rectangle): Promise<ModeResult> => it.compose(poses, canvas),
    (poses: readonly PosedCutout[]) => it.compose(poses),
    (position: number): string => it.nameOf(position),
  ],
  (
    it: SubjectSearch,
    old: { readonly region?: Rectangle; readonly include?: readonly number[] },
  ) => [old satisfies SubjectSearch, ["region", "include"] satisfies (keyof typeof it)[]],
  (
    it: SurveyedFrame,
    old: {
      readonly index: number;
      readonly fault?: FrameFault;
      readonly quality: number;
      readonly centre?: PixelPoint;
    },
  ) => [it satisfies Grown<typeof old>, ["index", "fault", "quality", "centre"] satisfies (keyof typeof it)[]],
  (
    it: SwirlOptions,
    old: RippleSampling & { readonly degrees: number },
  ) => [old satisfies SwirlOptions, ["degrees", "filter", "outside"] satisfies (keyof typeof it)[]],
  <Input, Output>(
    it: Task<Input, Output>,
    old: Definition & { readonly kind: "task"; run(input: Input, context: TaskContext): Output | Promise<Output> },
  ) => [
    old satisfies Task<Input, Output>,
    it satisfies typeof old,
    ["kind", "run", "apiVersion", "name", "summary", "parameters", "home"] satisfies (keyof typeof it)[],
    (input: Input, context: TaskContext): Output | Promise<Output> => it.run(input, context),
    (short: Task) => short,
  ],
  (
    it: TaskContext,
    old: { readonly limits: Limits; readonly signal?: AbortSignal; warn(message: string): void },
  ) => [
    old satisfies TaskContext,
    it satisfies Grown<typeof old>,
    ["limits", "signal", "warn"] satisfies (keyof typeof it)[],
    (message: string): void => it.warn(message),
  ],
  (
    it: TextFrameOptions,
    old: TextOptions & Partial<BlankOptions> & { readonly background?: ColourLike; readonly wrap?: boolean },
  ) => [
    old satisfies TextFrameOptions,
    [
      "background",
      "wrap",
      "text",
      "fill",
      "stroke",
      "strokeWidth",
      "antialias",
      "font",
      "pointSize",
      "density",
      "kerning",
      "lineSpacing",
      "wordSpacing",
      "underColour",
      "gravity",
      "width",
      "height",
      "type",
      "limits",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: TextOptions,
    old: DrawStyle & { readonly text: string },
  ) => [
    old satisfies TextOptions,
    [
      "text",
      "fill",
      "stroke",
      "strokeWidth",
      "antialias",
      "font",
      "pointSize",
      "density",
      "kerning",
      "lineSpacing",
      "wordSpacing",
      "underColour",
      "gravity",
    ] satisfies (keyof typeof it)[],
  ],
  (
    it: TextSize,
    old: { readonly width: number; readonly height: number; readonly ascent: number },
  ) => [it satisfies Grown<typeof old>, ["width", "height", "ascent"] satisfies (keyof typeof it)[]],
  (
    it: Thickness,
    old: { readonly width: number; readonly height?: number },
  ) => [old satisfies Thickness, ["width", "height"] satisfies (keyof typeof it)[]],
  (
    it: Threshold,
    old: { readonly unit: "abs" | "rel"; readonly min: number; readonly max: number },
  ) => [old satisfies Threshold, it satisfies Grown<typeof old>, ["unit", "min", "max"] satisfies (keyof typeof it)[]],
  (
    it: TiledOptions,
    old: Omit<BlankOptions, "type"> & { readonly x?: number; readonly y?: number },
  ) => [old satisfies TiledOptions, ["x", "y", "width", "height", "limits"] satisfies (keyof typeof it)[]],
  (
    it: TintOptions,
    old: { readonly colour: ColourLike; readonly amount: number | readonly number[] },
  ) => [old satisfies TintOptions, ["colour", "amount"] satisfies (keyof typeof it)[]],
  (
    it: TrailState,
    old: { readonly darkest: Samples; readonly brightest: Samples; readonly winner: Samples },
  ) => [
    old satisfies TrailState,
    it satisfies Grown<typeof old>,
    ["darkest", "brightest", "winner"] satisfies (keyof typeof it)[],
  ],
  (
    it: TrimOptions,
    old: { readonly fuzz?: number },
  ) => [old satisfies TrimOptions, ["fuzz"] satisfies (keyof typeof it)[]],
  (
    it: TwoColours,
    old: { readonly from?: ColourLike; readonly to?: ColourLike },
  ) => [old satisfies TwoColours, ["from", "to"] satisfies (keyof typeof it)[]],
  (
    it: UnsharpOptions,
    old: BlurOptions & { readonly amount?: number; readonly threshold?: number },
  ) => [
    old satisfies UnsharpOptions,
    [
      "amount",
      "threshold",
      "pointSampled",
      "weights",
      "sigma",
      "radius",
      "weighted",
      "outside",
      "channels",
    ] satisfies (keyof typeof it)[],
  ],
  <Declared extends Parameters>(
    it: Values<Declared>,
    old: { readonly [Name in keyof Declared]: ReturnType<Declared[Name]["read"]> },
  ) => [old satisfies Values<Declared>, it satisfies typeof old],
  (
    it: VideoPicture,
    old: { readonly number: number; readonly picture: Frame; readonly pictures: Readonly<Record<string, Frame>> },
  ) => [it satisfies Grown<typeof old>, ["number", "picture", "pictures"] satisfies (keyof typeof it)[]],
  (
    it: VideoShard,
    old: { readonly part: number; readonly of: number },
  ) => [old satisfies VideoShard, it satisfies Grown<typeof old>, ["part", "of"] satisfies (keyof typeof it)[]],
  (
    it: WarpOptions,
    old: RemapOptions & { readonly matrix: readonly number[] },
  ) => [old satisfies WarpOptions, ["matrix", "width", "height", "filter", "outside"] satisfies (keyof typeof it)[]],
  (
    it: WaveletOptions,
    old: { readonly strengths?: number | readonly number[] | string; readonly scale?: number },
  ) => [old satisfies WaveletOptions, ["strengths", "scale"] satisfies (keyof typeof it)[]],
  (
    it: WaveOptions,
    old: Pick<RippleSampling, "filter"> & {
      readonly amplitude: number;
      readonly length: number;
      readonly background?: ColourLike;
    },
  ) => [old satisfies WaveOptions, ["amplitude", "length", "background", "filter"] satisfies (keyof typeof it)[]],
  (
    it: WeighingOptions,
    old: NeighbourOptions & { readonly weighted?: boolean },
  ) => [old satisfies WeighingOptions, ["weighted", "outside", "channels"] satisfies (keyof typeof it)[]],
  (
    it: Weighting,
    old: { strengthAt?(position: number): number; readonly byAlpha?: boolean },
  ) => [
    old satisfies Weighting,
    ["strengthAt", "byAlpha"] satisfies (keyof typeof it)[],
    (position: number): number => it.strengthAt!(position),
  ],
  (
    it: WindowOptions,
    old: NeighbourOptions & { readonly width: number; readonly height?: number },
  ) => [old satisfies WindowOptions, ["width", "height", "outside", "channels"] satisfies (keyof typeof it)[]],
  (
    it: WriteSettings,
    old: {
      readonly quality?: number;
      readonly depth?: number;
      readonly compression?: string;
      readonly interlace?: boolean;
      readonly sampling?: readonly [number, number];
      readonly endian?: "little" | "big";
      readonly dither?: boolean;
      readonly fps?: number;
      readonly defines?: Readonly<Record<string, string>>;
    },
  ) => [
    old satisfies WriteSettings,
    it satisfies Grown<typeof old>,
    [
      "quality",
      "depth",
      "compression",
      "interlace",
      "sampling",
      "endian",
      "dither",
      "fps",
      "defines",
    ] satisfies (keyof typeof it)[],
  ],
  (it: Grid, old: readonly (readonly number[])[]) => [old satisfies Grid, it satisfies typeof old],
];
