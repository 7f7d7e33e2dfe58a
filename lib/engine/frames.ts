import { InputError, UsageError } from "../core/errors.ts";
import { type Frame, isFrame } from "../core/frame.ts";
import { type FramePlan, planOfFrame } from "./plan.ts";
import { readPlans } from "./read_plans.ts";
import { type HostedOptions, Run } from "./run.ts";

/** Gives the plans of a sequence, within a run. */
export type PlanSource = (run: Run) => AsyncIterable<FramePlan> | Iterable<FramePlan>;

/** A lazy sequence of frames. Nothing is read or computed before it is iterated, and `break` cleans up. */
export class Frames implements AsyncIterable<Frame> {
  /**
   * The plan of each frame.
   * @internal
   */
  readonly plans: PlanSource;
  /**
   * How it is run when it is iterated on its own: what `open` was given.
   * @internal
   */
  readonly options: HostedOptions;
  /** How many frames there are, where that is known beforehand. */
  readonly length: number | undefined;

  /**
   * A sequence of the given plans.
   * @internal
   */
  constructor(plans: PlanSource, options: HostedOptions = {}, length?: number) {
    this.plans = plans;
    this.options = options;
    this.length = length;
  }

  /**
   * The same sequence with each plan changed.
   * @internal
   */
  mapPlans(change: (plan: FramePlan, index: number) => FramePlan): Frames {
    const { plans } = this;
    return new Frames(
      async function* (run: Run): AsyncGenerator<FramePlan> {
        let index = 0;
        for await (const plan of plans(run)) yield change(plan, index++);
      },
      this.options,
      this.length,
    );
  }

  /** Yields the frames in order, made on all threads. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Frame, void> {
    using run = new Run(this.options);
    yield* readPlans(run, this);
  }
}

/** Frames that can be read again, and by index. */
export class Clip extends Frames {
  /**
   * The plan of each frame.
   * @internal
   */
  readonly items: readonly FramePlan[];
  /** How many frames there are. */
  declare readonly length: number;

  /**
   * A clip of the given plans.
   * @internal
   */
  constructor(items: readonly FramePlan[], options: HostedOptions = {}) {
    super(() => items, options, items.length);
    this.items = items;
  }

  /**
   * The same clip with each plan changed.
   * @internal
   */
  override mapPlans(change: (plan: FramePlan, index: number) => FramePlan): Clip {
    return new Clip(this.items.map((plan, index) => change(plan, index)), this.options);
  }

  /** The frames at these positions, in this order. Negative ones count from the end. The others are never decoded. */
  pick(positions: readonly number[]): Clip {
    return new Clip(
      positions.map((position) => {
        const plan = Number.isInteger(position) ? this.items.at(position) : undefined;
        if (!plan) throw new UsageError(`expected a frame number from 0 to ${this.length - 1}, got ${position}`);
        return plan;
      }),
      this.options,
    );
  }

  /** One frame. */
  async at(position: number): Promise<Frame> {
    return (await Array.fromAsync(this.pick([position])))[0];
  }
}

/** Anything that can stand for a sequence of frames. */
export type FramesLike = Frames | readonly Frame[] | Iterable<Frame> | AsyncIterable<Frame>;

/** Has a second pass over a stream fail, where it would otherwise yield nothing. */
export function oneShot(plans: PlanSource): PlanSource {
  let used = false;
  return (run) => {
    if (used) throw new UsageError("this stream of frames has been read already; collect it to read it twice");
    used = true;
    return plans(run);
  };
}

function checkedPlan(frame: unknown, index: number): FramePlan {
  if (isFrame(frame)) return planOfFrame(frame.meta ? frame : { ...frame, meta: {} });
  throw new InputError(`frame ${index}: expected width, height, channels, type and as many samples in data`);
}

/** A sequence as {@linkcode Frames}: an array as a clip, any other iterable as a stream that can be read once. */
export function toFrames(frames: FramesLike, options: HostedOptions = {}): Frames {
  if (frames instanceof Frames) return frames;
  if (Array.isArray(frames)) return new Clip(frames.map(checkedPlan), options);
  if (!(Symbol.asyncIterator in Object(frames)) && !(Symbol.iterator in Object(frames)) || typeof frames === "string") {
    throw new UsageError(
      `expected frames, such as open() gives, got ${frames instanceof Promise ? "a promise" : typeof frames}`,
    );
  }
  const plans = async function* (): AsyncGenerator<FramePlan> {
    let index = 0;
    for await (const frame of frames) yield checkedPlan(frame, index++);
  };
  return new Frames(oneShot(plans), options);
}
