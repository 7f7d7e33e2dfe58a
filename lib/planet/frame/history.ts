import { UsageError } from "../../core/errors.ts";
import { type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { evaluate } from "../../engine/evaluate.ts";
import { Clip, Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { forWorker, type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import { toClip } from "../../engine/spool.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { sizeError } from "../../engine/uniform.ts";

/** How far {@linkcode historyFilter} looks back. */
export interface HistoryOptions {
  /** How many earlier frames; 5 by default. */
  readonly frames?: number;
}

/** Filters one frame. It reads the earlier ones itself, so that frames can be made on any thread, in any order. */
export const filterByHistory: Task<{ plan: FramePlan; earlier: FramePlan[] }, Frame> = defineTask({
  name: "history-filter",
  home: "marey:planet",
  async run({ plan, earlier }, context): Promise<Frame> {
    const frame = await evaluate(plan, context), { data, type, channels } = frame, out = data.slice();
    const least = new Float32Array(data.length).fill(Infinity), most = new Float32Array(data.length).fill(-Infinity);
    const sums = new Float32Array(data.length);
    for (const one of earlier) {
      const past = await evaluate(one, context);
      if (past.width !== frame.width || past.height !== frame.height) {
        throw sizeError(past, [{ name: nameOfPlan(plan), shape: frame }]);
      }
      const values = convertFrame(past, { channels }).data, scale = SAMPLE_RANGE[type] / SAMPLE_RANGE[past.type];
      for (let i = 0; i < values.length; i++) {
        const value = values[i] * scale;
        if (value < least[i]) least[i] = value;
        if (value > most[i]) most[i] = value;
        sums[i] += value;
      }
    }
    for (let i = 0; i < data.length; i++) {
      if (data[i] < least[i] || data[i] > most[i]) out[i] = toSample((data[i] + sums[i] / earlier.length) / 2, type);
    }
    return { ...frame, data: out };
  },
});

function filtered(clip: Clip, count: number): Clip {
  return clip.mapPlans((plan, index) => {
    if (index < count) return plan;
    const input = { plan: forWorker(plan), earlier: clip.items.slice(index - count, index).map(forWorker) };
    const source = { kind: "made", task: filterByHistory as Task<unknown, Frame>, input } as const;
    return { source, labels: plan.labels, header: plan.header, steps: [], streams: false };
  });
}

/**
 * Takes each pixel that is brighter or darker than in all of the frames just before it halfway to their mean.
 * The first frames pass unchanged. A clip gives a clip.
 */
export function historyFilter(frames: FramesLike, { frames: count = 5 }: HistoryOptions = {}): Frames {
  if (!Number.isInteger(count) || count < 1) {
    throw new UsageError(`expected a history of 1 frame or more, got ${count}`);
  }
  const sequence = toFrames(frames);
  if (sequence instanceof Clip) return filtered(sequence, count);
  return new Frames(
    async function* (run): AsyncGenerator<FramePlan> {
      yield* filtered(await toClip(run, sequence), count).items;
    },
    sequence.options,
    sequence.length,
  );
}
