/**
 * All that a plug-in may use. The built-in modes and selectors use nothing else.
 *
 * @module
 */
import * as parameter from "./engine/parameter.ts";

export { parameter };
export { DEPTH, TimeAverages, typeOfDepth, type Weighting } from "./averages/mod.ts";
export {
  type ByteSink,
  type ByteSource,
  type Codec,
  defineCodec,
  type Picture,
  type ReadContext,
  type ReadSettings,
  type RowReader,
  type WriteSettings,
} from "./core/codec.ts";
export { API_VERSION, type Definition, guarded } from "./core/definition.ts";
export {
  FileError,
  FormatError,
  InputError,
  LimitError,
  MareyError,
  PermissionError,
  PluginError,
  ToolError,
  UnsupportedError,
  UsageError,
} from "./core/errors.ts";
export {
  type Channels,
  colourChannels,
  createFrame,
  createSamples,
  type Frame,
  frameBytes,
  hasAlpha,
  type Header,
  headerOf,
  isFrame,
  type PixelFormat,
  SAMPLE_BYTES,
  SAMPLE_RANGE,
  type Samples,
  type SampleType,
  type Shape,
  shapeOf,
  shareFrame,
} from "./core/frame.ts";
export type { Layer, LayeredPicture } from "./core/layer.ts";
export type { Size } from "./core/geometry.ts";
export { checkSize, type Limits } from "./core/limits.ts";
export type {
  BayerPattern,
  ColourSpaceName,
  Metadata,
  Orientation,
  Rectangle,
  Resolution,
  RgbSpace,
  Storage,
} from "./core/metadata.ts";
export type { Operator } from "./core/operator.ts";
export type { Given, Parameter, Parameters, Values } from "./core/parameters.ts";
export { convertFrame, toSample } from "./core/pixel_format.ts";
export { randomAt } from "./core/random.ts";
export { frameRows } from "./core/rows.ts";
export { type Band, type Slice, sliceOfFrame } from "./core/slice.ts";
export { Clip, Frames, type FramesLike } from "./engine/frames.ts";
export { mapFrames, mapTasks, readFrames } from "./engine/map.ts";
export {
  type ActionHints,
  type ClipMode,
  defineClipMode,
  defineFoldMode,
  defineSliceMode,
  type FoldMode,
  type Mode,
  type ModeJob,
  type ModeResult,
  type NumberedMask,
  type Planes,
  type SliceJob,
  type SliceMode,
  type SliceWork,
  type Trail,
  type TrailRequest,
} from "./engine/mode.ts";
export type { Run } from "./engine/run.ts";
export { type ModeRequest, runMode } from "./engine/run_mode.ts";
export { hold } from "./engine/spool.ts";
export { defineTask, type FrameJob, type Task, type TaskContext } from "./engine/task.ts";
export { defineOperator, type OperatorFunction } from "./operators/define.ts";
export { type CaptureOptions, stackCapture } from "./planet/capture.ts";
export { PLANET_PARAMETERS } from "./planet/parameters.ts";
export {
  alignFrames,
  type AlignModel,
  type AlignOptions,
  type CameraState,
  type CanvasChoice,
  type CanvasLayout,
  canvasLayout,
  type ClipJob,
  type FrameView,
  measureCamera,
  viewFrames,
  wholeClip,
} from "./register/mod.ts";
export {
  type BrushStroke,
  type Cutout,
  defineDetector,
  defineMatte,
  type Detector,
  type DetectorJob,
  findMovingSubject,
  type Footage,
  type MaskedSubject,
  type Matte,
  type MatteJob,
  type MovingSubject,
  type Pointer,
  type PosedCutout,
  type SceneWithSubject,
  type StudiedScene,
  studyAction,
  studyScene,
  type SubjectMasks,
  type SubjectSearch,
  type SubjectSteps,
} from "./scene/mod.ts";
export {
  type ChainLink,
  chainParameter,
  checkLooks,
  choosePosesByShape,
  choosePosesForTrail,
  colourRampParameter,
  composeLooks,
  composeTrail,
  definePoseEffect,
  type EffectJob,
  type Looks,
  type PoseEffect,
  type Ramp,
  rampParameter,
  type SceneWithPoses,
  type Smear,
  type TrailStyle,
} from "./scene/looks/mod.ts";
export type { Colour } from "./operators/colour/parse.ts";
export { FADE, type Fade, fadeAt } from "./selectors/fade.ts";
export { HighestScore } from "./selectors/highest.ts";
export { type OutlierOptions, Outliers } from "./selectors/outliers.ts";
export { Pixel } from "./selectors/pixel.ts";
export { TimeStatistics } from "./selectors/quantiles.ts";
export {
  type BackgroundChoice,
  bindSelector,
  type BoundSelector,
  type Canvas,
  defineBackgroundSelector,
  defineOutlierSelector,
  type OutlierChoice,
  type Paint,
  type Selector,
  selectorParameter,
  type SelectorSpec,
} from "./selectors/selector.ts";
export { NO_SOURCE, SOURCE_FORMAT, sourceSample } from "./selectors/source_picture.ts";
export { ramp, THRESHOLD, type Threshold } from "./selectors/threshold.ts";
export { channelWeights, WEIGHTS } from "./selectors/weights.ts";
export {
  LastingLight,
  type Nightscape,
  type NightscapeRequest,
  type RetouchedSky,
  type Retouching,
  retouchTrails,
  stackNightscape,
  TrailTracker,
} from "./sky/mod.ts";

export {
  Arena,
  type ArrayType,
  bytesOf,
  type CodecFunctions,
  type Declaration,
  drawIndices,
  LUMA,
  type ModeBase,
  type NumberDeclaration,
  type OptionsArgument,
  type OrUndefined,
  type PlaneMode,
  type Spec,
  type TrailState,
  viewSamples,
} from "./deprecated.ts";
export { bind, type Bound, stepParameter } from "./core/steps.ts";
export { importPackage } from "./host/runtime.ts";
