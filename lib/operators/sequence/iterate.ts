import { API_VERSION, pluginFault } from "../../core/definition.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import { integer } from "../../core/parameter_types.ts";
import { readParameter } from "../../core/parameters.ts";
import type { Band } from "../../core/slice.ts";
import { readBands } from "../../engine/bands.ts";
import { evaluate } from "../../engine/evaluate.ts";
import { Clip, Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import { type FramePlan, planOfFrame } from "../../engine/plan.ts";
import { Run } from "../../engine/run.ts";
import type { Task } from "../../engine/task.ts";
import type { SameKind } from "./select.ts";

function count(label: string, given: number): number {
  return readParameter(label, integer({ min: 1, help: label }), given ?? NaN)!;
}

/**
 * Changes each frame with a function, lazily. The function runs on the calling thread; `defineOperator` makes one
 * that the workers can run.
 *
 * ```ts
 * import { map, open } from "../../../mod.ts";
 *
 * const negatives = map(await open("demo:"), (frame) => ({ ...frame, data: frame.data.map((value) => 255 - value) }));
 * console.log(negatives.length);
 * ```
 */
export function map<Input extends FramesLike>(
  input: Input,
  change: (frame: Frame, index: number) => Frame | Promise<Frame>,
): SameKind<Input> {
  const frames = toFrames(input), identity = { apiVersion: API_VERSION, kind: "task", name: "map" } as const;
  const changed = async (frame: Frame, index: number): Promise<Frame> => {
    const result = await change(frame, index);
    if (!isFrame(result)) throw pluginFault(identity, `returned no frame for frame ${index}`);
    return result.meta ? result : { ...result, meta: frame.meta };
  };
  if (frames instanceof Clip) {
    return frames.mapPlans((plan, index) => {
      const task: Task<unknown, Frame> = {
        ...identity,
        run: async (_, context) => changed(await evaluate(plan, context), index),
      };
      return { source: { kind: "made", task, input: undefined }, steps: [], streams: false };
    });
  }
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    let index = 0;
    for await (const frame of readFrames(run, frames)) yield planOfFrame(await changed(frame, index++));
  };
  return new Frames(plans, frames.options, frames.length) as SameKind<Input>;
}

/** Reads a sequence into memory, so that a stream can be read again and by index. */
export async function collect(input: FramesLike): Promise<Clip> {
  const frames = toFrames(input);
  return new Clip(await Array.fromAsync(frames, (frame) => planOfFrame(frame)), frames.options);
}

/**
 * Yields each run of `size` consecutive frames, starting every `step` frames. Each frame is decoded once.
 *
 * ```ts
 * import { open, take, window } from "../../../mod.ts";
 *
 * for await (const [before, after] of window(take(await open("demo:"), 3), 2)) {
 *   console.log(before.meta.index, after.meta.index);
 * }
 * ```
 */
export async function* window(input: FramesLike, size: number, step = 1): AsyncGenerator<Frame[], void> {
  const length = count("the size of a window", size),
    interval = count("the step of a window", step),
    recent: Frame[] = [];
  let seen = 0;
  for await (const frame of toFrames(input)) {
    if (recent.push(frame) > length) recent.shift();
    if (++seen >= length && (seen - length) % interval === 0) yield [...recent];
  }
}

/**
 * Yields the same rows of every frame, band after band from the top. Memory is frames × band.
 *
 * ```ts
 * import { open, sliceOfFrame, slices, take } from "../../../mod.ts";
 *
 * for await (const band of slices(take(await open("demo:"), 3), { rows: 320 })) {
 *   console.log(band.top, sliceOfFrame(band, 2).length);
 * }
 * ```
 */
export async function* slices(input: FramesLike, options: { readonly rows?: number } = {}): AsyncGenerator<Band, void> {
  const frames = toFrames(input),
    rows = options.rows === undefined ? undefined : count("the rows of a slice", options.rows);
  using run = new Run(frames.options);
  yield* readBands(run, frames, rows);
}
