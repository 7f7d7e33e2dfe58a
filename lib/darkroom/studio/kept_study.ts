// Strobe's analysis of the true frames. It is made once, and serves every preview and the export.
import type { Rectangle } from "../../core/metadata.ts";
import { Memo } from "../../engine/memo.ts";
import type { Mode, ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { composePrepared, type Prepared, stageFrames } from "../../pipeline/chrono/compose.ts";
import { cropResult } from "../../pipeline/chrono/crop_stage.ts";
import { retryWithoutDamaged } from "../../pipeline/chrono/damage.ts";
import { type Recipe, STAGE_PARAMETERS } from "../../pipeline/chrono/recipe.ts";
import type { Attempt } from "../../pipeline/chrono/stage.ts";
import { type Command, runOptionsOf } from "../../pipeline/command/command.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { latestSubject, type NumberedSubject } from "../../scene/kept.ts";
import { cancellation } from "../server/replies.ts";
import type { Work } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";

/** The share of the run's memory that analyses and cut-outs may take. */
const MEMO_SHARE = 1 / 2;

/** What stops some work, and hears of its progress. */
export interface Watch {
  readonly signal: AbortSignal;
  onProgress(work: Work): void;
}

/** What to make, and of which frames. */
export interface Order {
  readonly footage: Footage;
  readonly command: Command;
  readonly recipe: Recipe;
  readonly wanted: readonly string[];
}

/** A picture at full size, with what a run that made only this one would have to say. */
export interface Outcome {
  readonly result: ModeResult;
  readonly report: Readonly<Record<string, unknown>>;
  readonly warnings: readonly string[];
  readonly subject?: NumberedSubject;
}

/** Whether a mode's work is kept from one picture to the next. On smaller frames it would choose other poses. */
export function keepsStudy({ name, home }: Mode): boolean {
  return name === "strobe" && home?.startsWith("marey:") === true;
}

/** A text that differs whenever the frames that reach the mode may. The crop comes after the mode. */
function keyOf({ command: { flags: { given } }, recipe: { seed } }: Order): string {
  return JSON.stringify([seed, ...Object.keys(STAGE_PARAMETERS).map((name) => name !== "crop" && given[name])]);
}

/** One run, with the frames as its stages have left them. */
class Sitting implements Disposable {
  readonly run: Run;
  readonly #footage: Footage;
  readonly #key: string;
  readonly #stop = new AbortController();
  #staged?: Omit<Outcome, "result"> & { prepared: Prepared; attempt?: Attempt; doubt?: string };

  constructor(order: Order, onProgress: Watch["onProgress"]) {
    const feedback = { signal: this.#stop.signal, onProgress, onWarning(): void {} };
    this.run = startRun(runOptionsOf(order.command.flags), feedback);
    this.run.memo = new Memo(this.run.settings.memory * MEMO_SHARE);
    [this.#footage, this.#key] = [order.footage, keyOf(order)];
  }

  /** Whether an order is for the same frames, prepared in the same way. */
  resembles(order: Order): boolean {
    return !this.#stop.signal.aborted && order.footage === this.#footage && keyOf(order) === this.#key;
  }

  suits(order: Order): boolean {
    const { options, stageOptions } = order.recipe;
    return this.resembles(order) && this.#staged?.prepared.holdsFor({ ...options, ...stageOptions }) === true;
  }

  async make({ footage, recipe, wanted }: Order, attempt: Attempt | undefined): Promise<Outcome> {
    const { run } = this, { crop, ...stageOptions } = recipe.stageOptions, uncropped = { ...recipe, stageOptions };
    if (!this.#staged) {
      run.warmUp(recipe.mode);
      const prepared = await stageFrames(run, footage.frames, uncropped, { still: true, attempt });
      const doubt = run.arrangement?.doubt;
      this.#staged = { prepared, attempt, doubt, report: { ...run.report }, warnings: [...run.warnings] };
    }
    const { prepared, report, warnings, doubt } = this.#staged;
    Object.assign(attempt ?? {}, this.#staged.attempt);
    // What the last picture had to say does not hold for this one.
    for (const entry of Object.keys(run.report)) delete run.report[entry];
    Object.assign(run.report, report);
    run.warnings.clear();
    warnings.forEach(run.warn);
    if (run.arrangement) run.arrangement.doubt = doubt;
    const whole = await composePrepared(run, prepared, uncropped, wanted);
    const result = crop ? await cropResult(run, whole, crop as Rectangle) : whole;
    return { result, report: { ...run.report }, warnings: [...run.warnings], subject: latestSubject(run) };
  }

  [Symbol.dispose](): void {
    this.#stop.abort(cancellation());
    this.run[Symbol.dispose]();
  }
}

export class KeptStudy implements Disposable {
  #sitting?: Sitting;
  #queue: Promise<unknown> = Promise.resolve();
  /** That of the work in hand. */
  #watch?: Watch;
  /** Those who wait for it too. */
  readonly #waiting = new Set<Watch>();

  /** Makes a picture. If nobody waits for the work in hand any more, that goes on only if it is of use for this. */
  make(order: Order, watch: Watch): Promise<Outcome> {
    if (!this.#sitting?.resembles(order)) this.stopUnwanted();
    return this.inTurn(watch, () =>
      retryWithoutDamaged((attempt) => {
        if (!attempt || !this.#sitting?.suits(order)) {
          this.#sitting?.[Symbol.dispose]();
          this.#sitting = new Sitting(order, (work) => this.#waiting.forEach((one) => one.onProgress(work)));
        }
        return this.#sitting.make(order, attempt);
      }));
  }

  /** Does some work with the study once the earlier work is done. The signal ends the waiting, but not the work. */
  inTurn<Result>(watch: Watch, work: () => Promise<Result>): Promise<Result> {
    const { signal } = watch;
    const turn = this.#queue.then(() => {
      signal.throwIfAborted();
      this.#watch = watch;
      return work().finally(() => this.#watch = undefined);
    });
    this.#queue = turn.catch(() => {});
    this.#waiting.add(watch);
    return new Promise<Result>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      turn.then(resolve, reject);
    }).finally(() => this.#waiting.delete(watch));
  }

  /** Ends the work in hand if it has been cancelled. Its study is lost, since half of one is of no use. */
  stopUnwanted(): void {
    if (this.#watch?.signal.aborted) this[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    this.#sitting?.[Symbol.dispose]();
    this.#sitting = undefined;
  }
}
