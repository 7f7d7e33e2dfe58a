// A sequence that can be read by position while it is still arriving.
import { InputError, messageOf } from "../../core/errors.ts";
import { frameBytes } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { isKept } from "../../engine/spool.ts";
import { spoolOf } from "../../engine/spool_store.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { attempt } from "../../host/files.ts";
import { joinPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { Refusal } from "../server/replies.ts";
import { Scratch } from "../server/scratch.ts";

/** A pipe may be endless, so no more than this many bytes of it are kept ahead of the frames that were asked for. */
const READ_AHEAD = 2 ** 31;

export class Reel implements Disposable {
  readonly run: Run;
  readonly entries: FramePlan[] = [];
  /** Whether no more frames will come. */
  complete = false;
  /** Why the frames ended early. */
  failure?: string;
  onChange: () => void = () => {};
  readonly #scratch: Scratch;
  /** For each position, the bytes that are kept of the frames up to it. */
  readonly #keptUpTo: number[] = [];
  #keptBytes = 0;
  #furthest = 0;
  #asked = Promise.withResolvers<void>();
  #grown = Promise.withResolvers<void>();

  constructor(run: Run) {
    this.run = run;
    this.#scratch = new Scratch(run.settings.tempDir);
  }

  get length(): number {
    return this.entries.length;
  }

  /** Takes in a sequence. It settles with the first frame, or fails if there is none; the others follow by themselves. */
  async fill(frames: Frames): Promise<void> {
    const first = this.#grown.promise, filling = this.#takeAll(frames);
    filling.catch((error) => this.failure = messageOf(error)).finally(() => this.end());
    await Promise.race([first, filling]);
    if (this.length === 0) throw new InputError("expected at least one image, got none");
  }

  async #takeAll(frames: Frames): Promise<void> {
    if (frames instanceof Clip && !frames.items.some(({ source }) => "disposable" in source && source.disposable)) {
      return frames.items.forEach((plan) => this.add(plan));
    }
    for await (const plan of inOrder(frames.plans(this.run), this.run.threads + 2, (plan) => this.lasting(plan))) {
      this.add(plan);
      while (this.#keptBytes - (this.#keptUpTo[this.#furthest] ?? 0) > READ_AHEAD) await this.#asked.promise;
    }
  }

  /** A plan that can be carried out any number of times, and holds no memory outside the run's budget. */
  async lasting(plan: FramePlan): Promise<FramePlan> {
    const { source } = plan;
    if (source.kind === "bytes" && source.disposable) {
      const { bytes, codec, locator, settings } = source, path = joinPath(this.#scratch.path, crypto.randomUUID());
      attempt("write", path, () => system.writeFileSync(path, bytes));
      this.#keptBytes += bytes.length;
      return { ...plan, source: { kind: "file", path, size: bytes.length, codec, locator, settings } };
    }
    if (source.kind !== "pixels" || isKept(plan)) return plan;
    const kept = await spoolOf(this.run).keep(plan);
    this.#keptBytes += frameBytes(kept.plan.header!);
    return kept.plan;
  }

  /** Appends a frame. */
  add(entry: FramePlan): void {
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

  /** The plan of one frame. */
  planAt(position: number): FramePlan {
    const entry = this.entries[position];
    if (!entry) throw new Refusal(404, `expected a frame from 0 to ${this.length - 1}, got ${position}`);
    this.#furthest = Math.max(this.#furthest, position);
    this.#asked.resolve();
    this.#asked = Promise.withResolvers();
    return entry;
  }

  /** The frames at some positions. */
  pick(positions: readonly number[] = [...this.entries.keys()]): Clip {
    return new Clip(positions.map((position) => this.entries[position]));
  }

  [Symbol.dispose](): void {
    this.onChange = () => {};
    this.#scratch[Symbol.dispose]();
  }
}
