// Frames of videos by their place. Only some are held; ffmpeg seeks to the others.
import { InputError } from "../../core/errors.ts";
import { frameBytes } from "../../core/frame.ts";
import type { FramePlan, FrameSource } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { videoPlaces } from "../../pipeline/labels.ts";
import { openInputs } from "../../pipeline/open/open.ts";

/** Where a frame lies. */
export interface VideoPlace {
  readonly path: string;
  readonly time: number;
}

/** Times are rounded to a container's clock, and again after a seek. */
const SLACK = 0.0015;
/** Reading on over this many frames is quicker than starting ffmpeg again. */
const NEAR = 48;

interface Cursor {
  readonly plans: AsyncIterator<FramePlan> | Iterator<FramePlan>;
  /** The position of the frame that comes next. */
  next: number;
}

export class VideoShelf implements Disposable {
  readonly #run: Run;
  readonly #places: (VideoPlace | undefined)[] = [];
  /** The least recently used first. */
  readonly #held = new Map<number, FrameSource>();
  #capacity = Infinity;
  #cursor?: Cursor;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(run: Run) {
    this.#run = run;
  }

  /** Notes where the frame at a position lies. With its plan, the pixels are held if there is room. */
  note(position: number, place: VideoPlace, plan?: FramePlan): void {
    this.#places[position] = place;
    if (plan && this.#held.size < this.#capacity) this.#hold(position, plan);
  }

  /** The pixels of the frame at a position. */
  sourceAt(position: number): Promise<FrameSource> {
    const source = this.#use(position);
    if (source) return Promise.resolve(source);
    const reading = this.#queue.then(() => this.#use(position) ?? this.#read(position));
    this.#queue = reading.catch(() => this.#leave());
    return reading;
  }

  #use(position: number): FrameSource | undefined {
    const source = this.#held.get(position);
    if (source && this.#held.delete(position)) this.#held.set(position, source);
    return source;
  }

  #hold(position: number, plan: FramePlan): void {
    const { source } = plan, size = source.kind === "pixels" ? frameBytes(source.frame) : frameBytes(plan.header!);
    this.#capacity = Math.max(4, Math.floor(this.#run.settings.memory / 4 / size));
    // A disposable source would be moved to the first worker that needs it.
    this.#held.set(position, "disposable" in source ? { ...source, disposable: false } : source);
    for (const oldest of this.#held.keys()) {
      if (this.#held.size <= this.#capacity) break;
      this.#held.delete(oldest);
    }
  }

  async #read(position: number): Promise<FrameSource> {
    const { path } = this.#places[position]!, next = this.#cursor?.next ?? Infinity;
    if (position < next || position > next + NEAR || !this.#follows(next, position)) await this.#seek(position);
    for (const cursor = this.#cursor!; cursor.next <= position;) {
      const { value: plan, done } = await cursor.plans.next();
      if (done) throw new InputError(`${path}: the video has changed, or ffmpeg cannot seek in it`);
      const { time = Infinity } = videoPlaces.get(plan.source) ?? {};
      if (time >= this.#places[cursor.next]!.time - SLACK) this.#hold(cursor.next++, plan);
    }
    return this.#held.get(position)!;
  }

  /** Whether the frames from one position to another follow each other in one video. */
  #follows(first: number, last: number): boolean {
    const places = this.#places.slice(first - 1, last + 1);
    return places.every((place, at) =>
      place?.path === places[0]?.path && (at === 0 || place!.time > places[at - 1]!.time)
    );
  }

  async #seek(position: number): Promise<void> {
    // Whoever goes backwards will want the frames before this one next.
    const backwards = [1, 2, 3].some((ahead) => this.#held.has(position + ahead));
    const lead = backwards ? Math.min(NEAR, this.#capacity >> 1) : 0;
    let start = position;
    while (position - start < lead && start > 0 && this.#follows(start, start)) start--;
    await this.#leave();
    const { path, time } = this.#places[start]!, from = time > SLACK ? time - SLACK : undefined;
    const plans = (await openInputs(this.#run, [path], { from })).plans(this.#run);
    this.#cursor = {
      plans: Symbol.asyncIterator in plans ? plans[Symbol.asyncIterator]() : plans[Symbol.iterator](),
      next: start,
    };
  }

  async #leave(): Promise<void> {
    const cursor = this.#cursor;
    this.#cursor = undefined;
    await cursor?.plans.return?.();
  }

  [Symbol.dispose](): void {
    this.#held.clear();
    this.#leave().catch(() => {});
  }
}
