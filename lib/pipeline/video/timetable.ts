// Which frames go into which picture of a video. It is arithmetic only.
import { LimitError, UsageError } from "../../core/errors.ts";
import type { FrameRange } from "../../core/frame_range.ts";
import { DEFAULT_LIMITS } from "../../core/limits.ts";
import type { VideoSettings } from "./options.ts";

/** The frames `first`, `first + step`, … below `end`. It is empty unless `first < end`. */
export interface Window {
  readonly first: number;
  readonly end: number;
  readonly step: number;
}

/** The positions in a window. */
export function positionsIn({ first, end, step }: Window): number[] {
  return Array.from({ length: Math.max(0, Math.ceil((end - first) / step)) }, (_, k) => first + k * step);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The times of a video's pictures, and the window of each. */
export class Timetable {
  readonly #in: FrameRange;
  readonly #out: FrameRange;
  readonly #start: number;
  readonly #length: number;
  /** The times of this shard, if the video is shared out. */
  readonly #share?: readonly number[];

  /** `length` is the number of frames, where that is known beforehand. `most` bounds the pictures beyond that. */
  constructor(
    { videoIn = {}, videoOut = {}, shard }: Partial<VideoSettings>,
    length: number | undefined,
    most: number = DEFAULT_LIMITS.frames,
  ) {
    this.#in = videoIn;
    this.#out = videoOut;
    this.#length = length ?? Infinity;
    const bounded = videoIn.start !== undefined && videoIn.end !== undefined;
    this.#start = videoOut.start ?? (bounded ? videoIn.start! - videoIn.end! + 1 : 0);
    // A stream may end at any time from 0 on, so only the times before that are certain.
    const certainEnd = length !== undefined || (shard && this.#end < Infinity) ? this.#end : Math.min(0, this.#end);
    if (this.#candidates(certainEnd).drop(most + (length ?? 0)).next().done === false) {
      throw new LimitError(
        `--video-in and --video-out ask for over ${most} pictures; narrow them, or raise the limit with --max-frames`,
      );
    }
    if (!shard) return;
    if (this.#end === Infinity) {
      throw new UsageError("--shard needs the number of frames, which a pipe does not tell; give --video-out an end");
    }
    const all = [...this.times()], bound = (part: number): number => Math.floor(all.length * part / shard.of);
    this.#share = all.slice(bound(shard.part - 1), bound(shard.part));
  }

  get #end(): number {
    return this.#out.end ?? this.#length;
  }

  /** Whether every window starts at frame 0. */
  get grows(): boolean {
    return this.#in.start === undefined;
  }

  /** From the first frame of a window to its last, at most. */
  get longestWindow(): number {
    const { start, end = Infinity } = this.#in, lastTime = this.#share?.at(-1) ?? this.#end - 1;
    return start === undefined ? lastTime + end : end - start;
  }

  /** How many frames must exist for there to be a picture at a time, whatever its window. */
  framesNeededFor(time: number): number {
    return this.#out.end === undefined ? time + 1 : 0;
  }

  /** How many pictures there are, where that is known beforehand. */
  count(): number | undefined {
    return this.#length === Infinity ? undefined : this.times().reduce((count) => count + 1, 0);
  }

  /** The times whose windows are not empty, as far as can be told before the frames are read. */
  *times(): Generator<number, void> {
    if (this.#share) return yield* this.#share;
    for (const time of this.#candidates(this.#end)) if (this.#emptyFor(time) === 0) yield time;
  }

  /** The times before `end`, of which a stretch with empty windows gives only its first. */
  *#candidates(end: number): Generator<number, void> {
    const { step = 1 } = this.#out;
    for (let time = this.#start; time < end && this.firstInUseFrom(time) < this.#length;) {
      yield time;
      time += step * Math.max(1, Math.ceil(this.#emptyFor(time) / step));
    }
  }

  /** For how long from a time on the windows are sure to be empty; 0 if its own is not. */
  #emptyFor(time: number): number {
    const { first, end, step } = this.windowAt(time), { start } = this.#in;
    if (first < end) return 0;
    if (start === undefined) return 1 - end;
    // Both ends move on together, until the next of the window's steps reaches frame 0.
    return time + start < 0 ? Math.max(1 - end, step - first) : Infinity;
  }

  /** The number in the name of a time's file. */
  numberOf(time: number): number {
    return time - this.#start;
  }

  /** The window of a time, in a sequence of so many frames. */
  windowAt(time: number, length: number = this.#length): Window {
    const { start, end, step = 1 } = this.#in, from = start === undefined ? 0 : time + start;
    const first = from >= 0 ? from : (from % step + step) % step;
    return { first, end: Math.min(length, end === undefined ? Infinity : time + end), step };
  }

  /** The position before which no window of this time or a later one has a frame. */
  firstInUseFrom(time: number): number {
    return this.#in.start === undefined ? 0 : Math.max(0, time + this.#in.start);
  }

  /** False for a frame that lies between the steps of every window. */
  mayUse(position: number): boolean {
    const { start, step = 1 } = this.#in;
    if (start === undefined) return position % step === 0;
    return (position - this.#start - start) % greatestCommonDivisor(step, this.#out.step ?? 1) === 0;
  }
}
