/**
 * All that a plug-in may use. The built-in modes and selectors use nothing else.
 *
 * @module
 */
export * from "./core/codec.ts";
export { API_VERSION, type Definition, guarded, type Spec } from "./core/definition.ts";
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
export * from "./core/frame.ts";
export type * from "./core/layer.ts";
export { checkSize, type Limits } from "./core/limits.ts";
export type * from "./core/metadata.ts";
export type { Operator } from "./core/operator.ts";
export type { Declaration, NumberDeclaration, OrUndefined } from "./core/parameter_types.ts";
export type { Given, Parameter, Parameters, Values } from "./core/parameters.ts";
export { convertFrame, LUMA, toSample } from "./core/pixel_format.ts";
export { drawIndices, randomAt } from "./core/random.ts";
export { frameRows } from "./core/rows.ts";
export * from "./core/slice.ts";
export { Clip, Frames, type FramesLike } from "./engine/frames.ts";
export { mapFrames, mapTasks, readFrames } from "./engine/map.ts";
export * from "./engine/mode.ts";
/** The ways to declare a parameter: `number`, `integer`, `boolean`, `choice`, `text`, `bytes`, `input`, `custom`. */
export * as parameter from "./engine/parameter.ts";
export type { Run } from "./engine/run.ts";
export { type ModeRequest, runMode } from "./engine/run_mode.ts";
export { hold } from "./engine/spool.ts";
export * from "./engine/task.ts";
export { Arena, type ArrayType } from "./kernels/arena.ts";
export { defineOperator, type OperatorFunction, type OptionsArgument } from "./operators/define.ts";
export { FADE, type Fade, fadeAt } from "./selectors/fade.ts";
export * from "./selectors/highest.ts";
export * from "./selectors/outliers.ts";
export * from "./selectors/pixel.ts";
export * from "./selectors/quantiles.ts";
export * from "./selectors/selector.ts";
export * from "./selectors/source_picture.ts";
export * from "./selectors/threshold.ts";
export * from "./selectors/weights.ts";
export * from "./register/mod.ts";
export * from "./scene/mod.ts";
export * from "./sky/mod.ts";
export * from "./averages/mod.ts";
