// The decoded frames of videos that a run holds, and the decoder that it keeps going.
import { release } from "../core/bytes.ts";
import { frameBytes } from "../core/frame.ts";
import { InnerRun } from "./inner_run.ts";
import type { DecodedFrame, VideoSource } from "./plan.ts";
import type { Run } from "./run.ts";

/** The share of a run's memory that the cache may fill. */
const MEMORY_SHARE = 1 / 8;
/** However large frames are, so many fit. */
const LEAST_FRAMES = 4;
/** The share of the cache that one pass may fill. A longer one would only push out its own first frames. */
const PASS_SHARE = 3 / 4;
/** Reading on over this many frames is quicker than starting the decoder again. */
const NEAR = 48;

/** A decoder that yields every frame from some position on. */
interface Cursor {
  readonly view: string;
  readonly frames: AsyncGenerator<DecodedFrame>;
  next: number;
}

/** Equal for the sources that one pass of a decoder can serve. */
export function viewKey({ video, area, size }: VideoSource): string {
  return [video.id, area?.x, area?.y, area?.width, area?.height, size?.width, size?.height].join();
}

/** At most what a source's frame takes once it is decoded. */
export function decodedBytes({ video: { shape }, area, size }: VideoSource): number {
  return frameBytes({ ...shape, ...size ?? area });
}

function keyOf(source: VideoSource, position = source.position): string {
  return `${viewKey(source)},${position}`;
}

function samplesOf({ source }: DecodedFrame): ArrayBufferView {
  return source.kind === "bytes" ? source.bytes : source.frame.data;
}

/** A decoded frame's memory is moved to the thread that uses it, so a second use needs a copy. */
export function copyOf({ source, ...facts }: DecodedFrame): DecodedFrame {
  if (source.kind === "bytes") return { ...facts, source: { ...source, bytes: source.bytes.slice() } };
  return { ...facts, source: { ...source, frame: { ...source.frame, data: source.frame.data.slice() } } };
}

/** The frames of videos, by position. Whatever it hands out is the receiver's own. */
export class FrameCache implements Disposable {
  /** The bytes that it may hold. */
  readonly capacity: number;
  readonly #run: Run;
  /** The least recently used first. */
  readonly #held = new Map<string, DecodedFrame>();
  #heldBytes = 0;
  /** Frames that the next pass over their view is to bring along. */
  #expected: readonly VideoSource[] = [];
  #cursor?: Cursor;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(run: Run) {
    this.#run = run;
    this.capacity = run.settings.memory * MEMORY_SHARE;
  }

  #recall(key: string): DecodedFrame | undefined {
    const frame = this.#held.get(key);
    if (frame && this.#held.delete(key)) this.#held.set(key, frame);
    return frame && copyOf(frame);
  }

  #remember(key: string, frame: DecodedFrame): void {
    if (this.#held.has(key)) return;
    this.#held.set(key, frame);
    this.#heldBytes += samplesOf(frame).byteLength;
    for (const [oldKey, old] of this.#held) {
      if (this.#heldBytes <= this.capacity || this.#held.size <= LEAST_FRAMES) break;
      this.#held.delete(oldKey);
      this.#heldBytes -= samplesOf(old).byteLength;
      release(samplesOf(old));
    }
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#queue.then(work);
    this.#queue = result.catch(() => this.#leave());
    return result;
  }

  /** One frame, for a reader whose next wish is not known. Without `remembers`, it will not ask for this one again. */
  async one(source: VideoSource, remembers = true): Promise<DecodedFrame> {
    const key = keyOf(source);
    return this.#recall(key) ??
      await this.#inTurn(async () => this.#recall(key) ?? await this.#readOn(source, remembers));
  }

  async #readOn(source: VideoSource, remembers: boolean): Promise<DecodedFrame> {
    const { position } = source, ahead = this.#cursor?.view === viewKey(source) ? position - this.#cursor.next : -1;
    if (ahead < 0 || ahead > NEAR) await this.#seek(source);
    for (const cursor = this.#cursor!;;) {
      const frame: DecodedFrame = (await cursor.frames.next()).value, at = cursor.next++;
      if (remembers) this.#remember(keyOf(source, at), frame);
      if (at === position) return remembers ? copyOf(frame) : frame;
      if (!remembers) release(samplesOf(frame));
    }
  }

  async #seek(source: VideoSource): Promise<void> {
    const { video, position } = source;
    // Whoever goes backwards will want the frames before this one next.
    const backwards = [1, 2, 3].some((ahead) => this.#held.has(keyOf(source, position + ahead)));
    const lead = backwards ? Math.min(NEAR, Math.floor(this.capacity / 2 / decodedBytes(source)), position) : 0;
    const next = position - lead, positions = Array.from({ length: video.length - next }, (_, at) => next + at);
    await this.#leave();
    this.#cursor = { view: viewKey(source), frames: video.read(positions, source, this.#run), next };
  }

  /** Says which frames will be asked for after the next pass, which then saves another. */
  expect(sources: readonly VideoSource[]): void {
    const bytes = sources.reduce((sum, source) => sum + decodedBytes(source), 0);
    this.#expected = bytes <= this.capacity ? sources : [];
  }

  /** The positions of the expected frames of a view that are not held. */
  #takeExpected(view: string): Set<number> {
    const due = this.#expected.filter((source) => viewKey(source) === view && !this.#held.has(keyOf(source)));
    this.#expected = this.#expected.filter((source) => viewKey(source) !== view);
    return new Set(due.map(({ position }) => position));
  }

  /** The frames of one view at rising positions. Those that are not held come from one pass of the decoder. */
  async *many(sources: readonly VideoSource[]): AsyncGenerator<DecodedFrame> {
    const [first] = sources;
    const missing = new Set(sources.filter((source) => !this.#held.has(keyOf(source))).map(({ position }) => position));
    const expected = missing.size > 0 ? this.#takeExpected(viewKey(first)) : new Set<number>();
    const remembers = (sources.length + expected.size) * decodedBytes(first) <= PASS_SHARE * this.capacity;
    // An idle decoder of 4K holds hundreds of megabytes.
    if (missing.size > 0) await this.#inTurn(() => this.#leave());
    const positions = [...new Set([...missing, ...expected])].sort((a, b) => a - b);
    const frames = first.video.read(positions, first, this.#run);
    let done = 0;
    const keepUpTo = async (end: number): Promise<void> => {
      while (positions[done] < end) this.#remember(keyOf(first, positions[done++]), (await frames.next()).value);
    };
    try {
      for (const source of sources) {
        if (!missing.has(source.position)) {
          yield await this.one(source);
          continue;
        }
        await keepUpTo(source.position);
        const frame: DecodedFrame = (await frames.next()).value;
        if (expected.has(positions[done++]) || remembers) this.#remember(keyOf(source), copyOf(frame));
        // The reader need not come back after its last frame.
        if (source === sources.at(-1)) await keepUpTo(Infinity);
        yield frame;
      }
    } finally {
      await frames.return(undefined);
    }
  }

  async #leave(): Promise<void> {
    const cursor = this.#cursor;
    this.#cursor = undefined;
    await cursor?.frames.return(undefined);
  }

  [Symbol.dispose](): void {
    this.#held.clear();
    this.#leave().catch(() => {});
  }
}

const caches = new WeakMap<Run, FrameCache>();

/** The cache of a run, which its parts share. */
export function frameCacheOf(run: Run): FrameCache {
  if (run instanceof InnerRun) return frameCacheOf(run.outer);
  if (!caches.has(run)) caches.set(run, run.own(new FrameCache(run)));
  return caches.get(run)!;
}
