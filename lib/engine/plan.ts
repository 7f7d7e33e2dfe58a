import type { Codec, ReadSettings } from "../core/codec.ts";
import { guarded } from "../core/definition.ts";
import { type Frame, type Header, headerOf } from "../core/frame.ts";
import { allowingPixels } from "../core/limits.ts";
import type { Metadata } from "../core/metadata.ts";
import type { Operator } from "../core/operator.ts";
import type { Task } from "./task.ts";

/** A picture that a codec reads. */
export interface Encoded {
  /** Its format. */
  readonly codec: Codec;
  /** What the codec's `probe` gave for it. */
  readonly locator?: unknown;
  /** What steers the codec. */
  readonly settings?: ReadSettings;
}

/** Where a frame comes from. Memory marked `disposable` is used once, so it is moved to a worker, not copied. */
export type FrameSource =
  | Encoded & { readonly kind: "file"; readonly path: string; readonly size: number }
  | Encoded & { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly disposable?: boolean }
  | { readonly kind: "pixels"; readonly frame: Frame; readonly disposable?: boolean }
  | { readonly kind: "made"; readonly task: Task<unknown, Frame>; readonly input: unknown };

/** An operator with its options. */
export interface Step {
  /** What to do. */
  readonly operator: Operator;
  /** How. */
  readonly options: unknown;
}

/** How to get one frame, as data that any thread can carry out. */
export interface FramePlan {
  /** Where it starts. */
  readonly source: FrameSource;
  /** Metadata that is laid over the source's, such as its name. */
  readonly labels?: Metadata;
  /** What is done to it, in order. */
  readonly steps: readonly Step[];
  /** The header of the result, where that is known without doing the work. */
  readonly header?: Header;
  /** Whether its rows can be read without making the whole frame. */
  readonly streams: boolean;
}

/** The plan of a frame that exists already. */
export function planOfFrame(frame: Frame, disposable = false): FramePlan {
  return { source: { kind: "pixels", frame, disposable }, steps: [], header: headerOf(frame), streams: true };
}

/** The plan with one more operator at its end. */
export function withStep<Options>(plan: FramePlan, operator: Operator<Options>, options: Options): FramePlan {
  return {
    ...plan,
    steps: [...plan.steps, { operator, options }],
    // The limit is the run's, which is known only when the plan is carried out.
    header: plan.header &&
      allowingPixels(Infinity, () => guarded(operator, () => operator.header?.(plan.header!, options))),
    streams: plan.streams && operator.rows !== undefined,
  };
}

/** The plan without its header, whose profile and EXIF block a worker has no use for. */
export function forWorker(plan: FramePlan): FramePlan {
  return { ...plan, header: undefined };
}

/** What to call a frame in a message. */
export function nameOfPlan({ labels, header, source }: FramePlan, position?: number): string {
  const meta = header?.meta ?? labels ?? (source.kind === "pixels" ? source.frame.meta : {});
  if (meta.name === undefined) return position === undefined ? "a frame" : `frame ${position}`;
  return meta.index === undefined ? meta.name : `${meta.name}[${meta.index}]`;
}
