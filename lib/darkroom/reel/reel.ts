// A sequence that can be read by position while it is still arriving.
import { InputError, messageOf, UsageError } from "../../core/errors.ts";
import { frameBytes } from "../../core/frame.ts";
import { Clip, Frames } from "../../engine/frames.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { isKept } from "../../engine/spool.ts";
import { spoolOf } from "../../engine/spool_store.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { joinPath } from "../../host/paths.ts";
import { videoPlaces } from "../../pipeline/labels.ts";
import { Refusal } from "../server/replies.ts";
import { Scratch } from "../server/scratch.ts";
import { VideoShelf } from "./video_shelf.ts";

/** A frame's plan. That of a video's frame has no source, since its pixels are not kept. */
export type Entry = Omit<FramePlan, "source"> & Partial<FramePlan>;

/** A pipe may be endless, so no more than this many bytes of it are kept ahead of the frames that were asked for. */
const READ_AHEAD = 2 ** 31;

/** Is given each plan as it passes, which may be the only time that its pixels are at hand. */
export type Onlooker = (plan: FramePlan, position: number) => Promise<void>;

/** Whether a path leads to the same file as one of some others. */
export function isAmong(path: string, others: readonly string[]): boolean {
  const real = (one: string): string | undefined => statIfThere(one)?.isFile ? Deno.realPathSync(one) : undefined;
  const wanted = real(path);
  return wanted !== undefined && others.some((other) => real(other) === wanted);
}

export class Reel implements Disposable {
  readonly run: Run;
  readonly entries: Entry[] = [];
  /** Whether no more frames will come. */
  complete = false;
  /** Why the frames ended early. */
  failure?: string;
  onChange: () => void = () => {};
  readonly #videos: VideoShelf;
  readonly #scratch: Scratch;
  /** For each position, the bytes that are kept of the frames up to it. */
  readonly #keptUpTo: number[] = [];
  #keptBytes = 0;
  #furthest = 0;
  #asked = Promise.withResolvers<void>();
  #grown = Promise.withResolvers<void>();

  constructor(run: Run) {
    this.run = run;
    this.#videos = new VideoShelf(run);
    this.#scratch = new Scratch(run.settings.tempDir);
  }

  get length(): number {
    return this.entries.length;
  }

  /** Takes in a sequence. It settles with the first frame, or fails if there is none; the others follow by themselves. */
  async fill(frames: Frames, onlooker?: Onlooker): Promise<void> {
    const first = this.#grown.promise, filling = this.#takeAll(frames, onlooker);
    filling.catch((error) => this.failure = messageOf(error)).finally(() => this.end());
    await Promise.race([first, filling]);
    if (this.length === 0) throw new InputError("expected at least one image, got none");
  }

  async #takeAll(frames: Frames, onlooker?: Onlooker): Promise<void> {
    if (
      frames instanceof Clip && !onlooker &&
      !frames.items.some(({ source }) => "disposable" in source && source.disposable)
    ) {
      return frames.items.forEach((plan) => this.add(plan));
    }
    const take = async (given: FramePlan, position: number): Promise<Entry> => {
      const { source, ...rest } = given, place = videoPlaces.get(source);
      if (place) this.#videos.note(position, place, onlooker ? undefined : given);
      const plan = place ? given : await this.lasting(given);
      await onlooker?.(plan, position);
      return place ? rest : plan;
    };
    for await (const entry of inOrder(frames.plans(this.run), this.run.threads + 2, take)) {
      this.add(entry);
      while (!onlooker && this.#keptBytes - (this.#keptUpTo[this.#furthest] ?? 0) > READ_AHEAD) {
        await this.#asked.promise;
      }
    }
  }

  /** A plan that can be carried out any number of times, and holds no memory outside the run's budget. */
  async lasting(plan: FramePlan): Promise<FramePlan> {
    const { source } = plan;
    if (source.kind === "bytes" && source.disposable) {
      const { bytes, codec, locator, settings } = source, path = joinPath(this.#scratch.path, crypto.randomUUID());
      attempt("write", path, () => Deno.writeFileSync(path, bytes));
      this.#keptBytes += bytes.length;
      return { ...plan, source: { kind: "file", path, size: bytes.length, codec, locator, settings } };
    }
    if (source.kind !== "pixels" || isKept(plan)) return plan;
    const kept = await spoolOf(this.run).keep(plan);
    this.#keptBytes += frameBytes(kept.plan.header!);
    return kept.plan;
  }

  /** Appends a frame. */
  add(entry: Entry): void {
    checkFrameCount(this.length + 1, this.run.limits);
    this.entries.push(entry);
    this.#keptUpTo.push(this.#keptBytes);
    this.#changed();
  }

  /** Says that no more frames will come. */
  end(): void {
    this.complete = true;
    this.#changed();
  }

  #changed(): void {
    this.#grown.resolve();
    this.#grown = Promise.withResolvers();
    this.onChange();
  }

  /** Settles once no more frames will come. */
  async completed(): Promise<void> {
    while (!this.complete) await this.#grown.promise;
  }

  /** Refuses a path that is one of the frames' files, which are read again and again. */
  refuseAsOutput(path: string): void {
    const names = new Set(this.entries.flatMap(({ header, labels }) => (labels?.name ?? header?.meta.name) ?? []));
    if (isAmong(path, [...names])) throw new UsageError(`${path} is an input; choose another name`);
  }

  /** The plan of one frame. */
  async planAt(position: number): Promise<FramePlan> {
    const entry = this.entries[position];
    if (!entry) throw new Refusal(404, `expected a frame from 0 to ${this.length - 1}, got ${position}`);
    this.#furthest = Math.max(this.#furthest, position);
    this.#asked.resolve();
    this.#asked = Promise.withResolvers();
    return { ...entry, source: entry.source ?? await this.#videos.sourceAt(position) };
  }

  /** The frames at some positions; a clip unless some are a video's. */
  pick(positions: readonly number[] = [...this.entries.keys()]): Frames {
    const entries = positions.map((position) => this.entries[position]);
    if (entries.every((entry): entry is FramePlan => entry?.source !== undefined)) return new Clip(entries);
    const planAt = (position: number): Promise<FramePlan> => this.planAt(position);
    const plans = async function* (): AsyncGenerator<FramePlan> {
      for (const position of positions) yield await planAt(position);
    };
    return new Frames(plans, {}, positions.length);
  }

  [Symbol.dispose](): void {
    this.onChange = () => {};
    this.#videos[Symbol.dispose]();
    this.#scratch[Symbol.dispose]();
  }
}
