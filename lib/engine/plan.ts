import type { Codec, ReadSettings } from "../core/codec.ts";
import { guarded } from "../core/definition.ts";
import { type Frame, type Header, headerOf, type Shape } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { allowingPixels } from "../core/limits.ts";
import type { Metadata, Rectangle } from "../core/metadata.ts";
import type { Operator } from "../core/operator.ts";
import type { Task, TaskContext } from "./task.ts";

/** A picture that a codec reads. */
export interface Encoded {
  /** Its format. */
  readonly codec: Codec;
  /** What the codec's `probe` gave for it. */
  readonly locator?: unknown;
  /** What steers the codec. */
  readonly settings?: ReadSettings;
}

/** A picture in memory. Memory marked `disposable` is used once, so it is moved to a worker, not copied. */
export type MemorySource =
  | Encoded & { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly disposable?: boolean }
  | { readonly kind: "pixels"; readonly frame: Frame; readonly disposable?: boolean };

/** What is wanted of a video's frame. */
export interface VideoView {
  /** The part to keep; all of it by default. */
  readonly area?: Rectangle;
  /** A smaller size to average that down to. */
  readonly size?: Size;
}

/** A video's frame as it leaves the decoder, with the facts that its plan gains. */
export interface DecodedFrame extends Pick<FramePlan, "brightness"> {
  /** Its samples. */
  readonly source: MemorySource;
}

/** A video that gives any of its frames again, exactly. It stays on the calling thread. */
export interface SeekableVideo {
  /** Unique to it. */
  readonly id: string;
  /** Its file. */
  readonly path?: string;
  /** How many frames it has. */
  readonly length: number;
  /** That of each whole frame. */
  readonly shape: Shape;
  /** Yields one frame for each of some rising positions. Leaving the loop ends the decoder. */
  read(positions: readonly number[], view: VideoView, context: TaskContext): AsyncGenerator<DecodedFrame>;
}

/** A frame in a video file. */
export interface VideoSource extends VideoView {
  /** Which source this is. */
  readonly kind: "video";
  /** The file. */
  readonly video: SeekableVideo;
  /** Which frame, from 0. */
  readonly position: number;
}

/** Where a frame comes from. */
export type FrameSource =
  | Encoded & { readonly kind: "file"; readonly path: string; readonly size: number }
  | MemorySource
  | VideoSource
  | { readonly kind: "made"; readonly task: Task<unknown, Frame>; readonly input: unknown };

/** An operator with its options. */
export interface Step {
  /** What to do. */
  readonly operator: Operator;
  /** How. */
  readonly options: unknown;
}

/** What an outside program has said of a picture that it is yet to decode. */
export interface Foreseen extends Size {
  /** Equal for pictures whose channels and depth will be equal. */
  readonly kind: string;
}

/** The length of a video file that is read without an index. */
export interface StreamLength {
  /** Its duration times its rate, which may be far too many where the rate varies. */
  readonly likely: number;
  /** Counts the frames, which reads the whole file. */
  count(): Promise<number>;
}

/** How EXIF orientation is applied: the commonest tag to all frames, each frame's own, or none. */
export type Orienting = "auto" | "each" | "none";

/** How to get one frame, and what is known of it beforehand. */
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
  /**
   * Known of a source whose plan goes without a header on purpose: the engine then keeps what it gives, so that a slow
   * program decodes it only once.
   */
  readonly foreseen?: Foreseen;
  /** The mean level of a video's frame, from 0 to 1, once it is decoded. */
  readonly brightness?: number;
  /** How many frames the stream has that this one is in, where that is a video file's. */
  readonly streamLength?: StreamLength;
  /** What the plan was before it was stood upright, as long as nothing else has been done to it since. */
  readonly asStored?: { readonly plan: FramePlan; readonly how: Orienting };
}

/** The plan of a frame that exists already. */
export function planOfFrame(frame: Frame, disposable = false): FramePlan {
  return { source: { kind: "pixels", frame, disposable }, steps: [], header: headerOf(frame), streams: true };
}

/** The plan with one more operator at its end. */
export function withStep<Options>(plan: FramePlan, operator: Operator<Options>, options: Options): FramePlan {
  return {
    ...plan,
    asStored: undefined,
    steps: [...plan.steps, { operator, options }],
    // The limit is the run's, which is known only when the plan is carried out.
    header: plan.header &&
      allowingPixels(Infinity, () => guarded(operator, () => operator.header?.(plan.header!, options))),
    streams: plan.streams && operator.rows !== undefined,
  };
}

/** The plan without what is known beforehand, such as the header's profile, which a worker has no use for. */
export function forWorker({ source, labels, steps, streams }: FramePlan): FramePlan {
  return { source, labels, steps, streams };
}

/** What to call a frame in a message. */
export function nameOfPlan({ labels, header, source }: FramePlan, position?: number): string {
  const meta = header?.meta ?? labels ?? (source.kind === "pixels" ? source.frame.meta : {});
  if (meta.name === undefined) return position === undefined ? "a frame" : `frame ${position}`;
  return meta.index === undefined ? meta.name : `${meta.name}[${meta.index}]`;
}
