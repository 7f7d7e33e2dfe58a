// Uses every constructor and member of the released classes.
import * as marey from "@marey/marey";
import type {
  Arena,
  ArrayType,
  Clip,
  FileError,
  FormatError,
  Frame,
  Frames,
  HighestScore,
  InputError,
  LimitError,
  Limits,
  MareyError,
  OutlierOptions,
  Outliers,
  PermissionError,
  Pixel,
  PluginError,
  Run,
  Samples,
  SampleType,
  Shape,
  Slice,
  SliceJob,
  Task,
  TaskContext,
  Threshold,
  TimeAverages,
  TimeStatistics,
  ToolError,
  TrailState,
  TrailTracker,
  UnsupportedError,
  UsageError,
  Weighting,
} from "@marey/marey";

export const uses = [
  (
    it: Arena,
  ) => [
    (): Arena => new marey.Arena(),
    it satisfies Disposable,
    (bytes: number): number => it.reserve(bytes),
    <View>(type: ArrayType<View>, length: number): View => it.take<View>(type, length),
    (type: SampleType, length: number): Samples => it.samples(type, length),
    <View extends { set(values: ArrayLike<number>): void }>(type: ArrayType<View>, values: ArrayLike<number>): View =>
      it.copy<View>(type, values),
    (): void => it[Symbol.dispose](),
  ],
  (
    it: Clip,
  ) => [
    it satisfies Frames,
    it.length satisfies number,
    (positions: readonly number[]): Clip => it.pick(positions),
    (position: number): Promise<Frame> => it.at(position),
  ],
  (
    it: FileError,
  ) => [
    (message: string, options?: ErrorOptions): FileError => new marey.FileError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: FormatError,
  ) => [
    (message: string, options?: ErrorOptions): FormatError => new marey.FormatError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: Frames,
  ) => [
    it satisfies AsyncIterable<Frame>,
    it.length satisfies number | undefined,
    (): AsyncGenerator<Frame, void> => it[Symbol.asyncIterator](),
  ],
  (
    it: HighestScore,
  ) => [
    (arg0: { arena: Arena; maxPixels: number }, weights: readonly number[]): HighestScore =>
      new marey.HighestScore(arg0, weights),
    (arg0: Slice, best: Float32Array): Int32Array => it.raise(arg0, best),
    (arg0: Slice, into: Samples): void => it.copyWinners(arg0, into),
  ],
  (
    it: InputError,
  ) => [
    (message: string, options?: ErrorOptions): InputError => new marey.InputError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: LimitError,
  ) => [
    (message: string, options?: ErrorOptions): LimitError => new marey.LimitError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: MareyError,
  ) => [
    (message: string, options?: ErrorOptions): MareyError => new marey.MareyError(message, options),
    it satisfies Error,
    it.name satisfies string,
    it.subject satisfies string | undefined,
  ],
  (
    it: Outliers,
  ) => [
    (job: SliceJob<OutlierOptions>): Outliers => new marey.Outliers(job),
    it.slice satisfies Slice,
    it.job satisfies SliceJob<OutlierOptions>,
    it.median satisfies Float32Array,
    it.starts satisfies Int32Array,
    it.frames satisfies Int32Array,
    it.squares satisfies Float32Array,
    it.unit satisfies number,
    it.fades satisfies Float64Array,
    it.statistics satisfies TimeStatistics,
    it.spread satisfies Float32Array,
    it.sums satisfies Float64Array,
    (slice: Slice): void => it.measure(slice),
  ],
  (
    it: PermissionError,
  ) => [
    (message: string, options?: ErrorOptions): PermissionError => new marey.PermissionError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: Pixel,
  ) => [
    (outliers: Outliers): Pixel => new marey.Pixel(outliers),
    it.channels satisfies number,
    it.frameCount satisfies number,
    it.range satisfies number,
    it.threshold satisfies Threshold,
    it.outlierCount satisfies number,
    it.x satisfies number,
    it.y satisfies number,
    (index: number): void => it.moveTo(index),
    (frame: number, channel: number): number => it.value(frame, channel),
    (channel: number): number => it.median(channel),
    (channel: number): number => it.spread(channel),
    (channel: number): number => it.sum(channel),
    (outlier: number): number => it.frame(outlier),
    (outlier: number): number => it.squaredDistance(outlier),
    (outlier: number): number => it.distance(outlier),
    (frame: number): number => it.fade(frame),
    (outlier: number): number => it.blend(outlier),
    (position: number): number => it.backgroundFrame(position),
    (value: number): number => it.round(value),
    (): number => it.random(),
    (message: string): void => it.warn(message),
  ],
  (
    it: PluginError,
  ) => [
    (message: string, options?: ErrorOptions): PluginError => new marey.PluginError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: Run,
  ) => [
    it satisfies TaskContext,
    it satisfies Disposable,
    it.threads satisfies number,
    it.limits satisfies Limits,
    it.report satisfies Record<string, unknown>,
    it.seconds satisfies Record<string, number>,
    it.warnings satisfies Set<string>,
    it.signal satisfies AbortSignal,
    (message: string): void => it.warn(message),
    (stage: string, done: number, total?: number): void => it.progress(stage, done, total),
    (stage: string, done: number) => it.progress(stage, done),
    <Result>(stage: string, work: () => Result | Promise<Result>): Promise<Result> => it.timed<Result>(stage, work),
    <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> => it.call<Input, Output>(task, input),
    <Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> =>
      it.callHere<Input, Output>(task, input),
    <Owned extends Disposable>(owned: Owned): Owned => it.own<Owned>(owned),
    (): void => it[Symbol.dispose](),
  ],
  (
    it: TimeAverages,
  ) => [
    (job: { arena: Arena; maxPixels: number; count: number; shape: Shape }, weighting?: Weighting): TimeAverages =>
      new marey.TimeAverages(job, weighting),
    (job: { arena: Arena; maxPixels: number; count: number; shape: Shape }) => new marey.TimeAverages(job),
    (arg0: Slice): { least: Samples; greatest: Samples } => it.range(arg0),
    (slice: Slice): boolean => it.isEven(slice),
    (slice: Slice): { sums: Float64Array; weights: Float64Array } => it.sums(slice),
    (slice: Slice): Float32Array => it.median(slice),
    (slice: Slice, kappa: number): Float32Array => it.clippedMean(slice, kappa),
    (slice: Slice): Samples | undefined => it.cover(slice),
  ],
  (
    it: TimeStatistics,
  ) => [
    (
      job: { arena: Arena; maxPixels: number; count: number; shape: { channels: number } },
      frames?: readonly number[],
    ): TimeStatistics => new marey.TimeStatistics(job, frames),
    (job: { arena: Arena; maxPixels: number; count: number; shape: { channels: number } }) =>
      new marey.TimeStatistics(job),
    (): Float32Array => it.newValues(),
    (slice: Slice, share: number, out?: Float32Array): Float32Array => it.quantile(slice, share, out),
    (slice: Slice, share: number) => it.quantile(slice, share),
    (arg0: Slice): Float64Array => it.sums(arg0),
  ],
  (
    it: ToolError,
  ) => [
    (message: string, options?: ErrorOptions): ToolError => new marey.ToolError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
  (
    it: TrailTracker,
  ) => [
    (arg0: { arena: Arena; maxPixels: number }, strengthAt: (position: number) => number): TrailTracker =>
      new marey.TrailTracker(arg0, strengthAt),
    (slice: Slice, state: TrailState): void => it.add(slice, state),
  ],
  (
    it: UnsupportedError,
  ) => [
    (message: string, options?: ErrorOptions): UnsupportedError => new marey.UnsupportedError(message, options),
    it satisfies FormatError,
    it.name satisfies string,
  ],
  (
    it: UsageError,
  ) => [
    (message: string, options?: ErrorOptions): UsageError => new marey.UsageError(message, options),
    it satisfies MareyError,
    it.name satisfies string,
  ],
];
