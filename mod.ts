/**
 * marey turns a sequence of frames into one picture.
 *
 * @module
 */
export * from "./lib/plugin_api.ts";
export type { FrameRange } from "./lib/core/frame_range.ts";
export type { KernelChoice } from "./lib/kernels/dispatch.ts";
export type { Compression, Progress, RunOptions, SliceSize } from "./lib/engine/run_options.ts";
export { chrono, type ChronoOptions, chronoResult, type SelectorOption } from "./lib/pipeline/chrono/chrono.ts";
export { evaluateSequence, type SequenceMethod } from "./lib/pipeline/evaluate_sequence.ts";
export * from "./lib/pipeline/open/mod.ts";
export { loadPlugin, type Plugin } from "./lib/pipeline/plugins.ts";
export * from "./lib/pipeline/save/mod.ts";
export * from "./lib/pipeline/video/mod.ts";
export * from "./lib/operators/comparing/mod.ts";
export * from "./lib/operators/composing/mod.ts";
export * from "./lib/operators/drawing/mod.ts";
export * from "./lib/operators/geometry/mod.ts";
export * from "./lib/operators/lists/mod.ts";
export * from "./lib/operators/neighbourhood/mod.ts";
export * from "./lib/operators/sequence/mod.ts";
export * from "./lib/operators/tone/mod.ts";
export * from "./lib/planet/mod.ts";
