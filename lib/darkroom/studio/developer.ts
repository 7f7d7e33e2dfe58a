// Makes previews one at a time, each from frames as large as its hurry allows.
import { InputError } from "../../core/errors.ts";
import { parseCommand } from "../../pipeline/command/command.ts";
import { recipeOfFlags } from "../../pipeline/command/recipe_flags.ts";
import { cancellation, Refusal } from "../server/replies.ts";
import type { PreviewRequest, Work } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";
import { keepsStudy, KeptStudy, type Order, type Outcome, type Watch } from "./kept_study.ts";
import type { Origins } from "./pose_map.ts";
import { makePreview, type Preview, sidesFor } from "./preview.ts";
import { strobePreview } from "./strobe_preview.ts";

/** A mode that takes more seconds than this on the larger copy follows a slider on the draft. */
const PROMPT = 0.1;
/** The poses of so many previews are remembered, since a page asks for them after the picture. */
const REMEMBERED = 4;

export class Developer implements Disposable {
  /** How far the current preview has come. */
  work?: Work;
  readonly study = new KeptStudy();
  readonly #onChange: () => void;
  readonly #promptModes = new Set<string | undefined>();
  readonly #origins = new Map<number, Origins | undefined>();
  #serial = 0;
  #latest = new AbortController();
  #queue: Promise<unknown> = Promise.resolve();
  /** The last strobe, which only needs reducing anew when a sharper preview is asked for. */
  #last?: { readonly footage: Footage; readonly key: string; readonly outcome: Outcome };

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Those of a recent preview; by default of the latest. */
  origins(serial: number = this.#serial): Origins | undefined {
    if (serial > 0 && !this.#origins.has(serial)) throw new Refusal(404, "that preview is no longer kept");
    return this.#origins.get(serial);
  }

  /** Makes the preview of the words after `marey chrono`. It overtakes all before it. */
  async develop(
    footage: Footage,
    words: readonly string[],
    request: Partial<PreviewRequest>,
  ): Promise<Preview & { serial: number }> {
    this.cancel();
    const { signal } = this.#latest = new AbortController();
    const onProgress = (work: Work | undefined): void => {
      if (signal !== this.#latest.signal) return;
      this.work = work;
      this.#onChange();
    };
    const preview = await this.#make(footage, words, request, { signal, onProgress })
      .catch((error) => Promise.reject(signal.reason ?? footage.withRemedy(error))).finally(() =>
        onProgress(undefined)
      );
    this.#origins.set(++this.#serial, preview.origins).delete(this.#serial - REMEMBERED);
    return { ...preview, serial: this.#serial };
  }

  cancel(): void {
    this.#latest.abort(cancellation());
  }

  async #make(
    footage: Footage,
    words: readonly string[],
    request: Partial<PreviewRequest>,
    watch: Watch,
  ): Promise<Preview> {
    const command = await parseCommand({ typed: words }), warnings: string[] = [];
    const recipe = await recipeOfFlags(command.flags, command.catalogue, (message) => warnings.push(message));
    const order = { footage, command, recipe, wanted: sidesFor(recipe.mode, request.view) };
    watch.signal.throwIfAborted();
    if (!keepsStudy(recipe.mode)) {
      this.study.stopUnwanted();
      const preview = this.#queue.then(() => this.#reduced(order, warnings, request, watch));
      this.#queue = preview.catch(() => {});
      return await preview;
    }
    await footage.whole();
    const key = JSON.stringify([words, order.wanted]);
    if (this.#last?.footage !== footage || this.#last.key !== key) {
      this.#last = { footage, key, outcome: await this.study.make(order, watch) };
    }
    const { outcome } = this.#last;
    return strobePreview(footage, { ...outcome, warnings: [...warnings, ...outcome.warnings] }, request);
  }

  async #reduced(
    order: Order,
    warnings: readonly string[],
    { settings, view, effort }: Partial<PreviewRequest>,
    watch: Watch,
  ): Promise<Preview> {
    watch.signal.throwIfAborted();
    const quick = this.#promptModes.has(settings?.mode) ? "at hand" : "draft";
    const grade = effort === "full" ? "full" : effort === "fine" ? "detail" : quick;
    const preview = await makePreview(order, warnings, view, grade, watch).catch((error) => {
      // A small subject may be lost in the draft.
      if (grade === quick && error instanceof InputError) return makePreview(order, warnings, view, "detail", watch);
      throw error;
    });
    const { facts: { improvable }, seconds } = preview;
    if (seconds > PROMPT && grade !== "full") this.#promptModes.delete(settings?.mode);
    else if (!improvable && grade !== "full") this.#promptModes.add(settings?.mode);
    return preview;
  }

  /** Stops all work, and forgets what was learnt of the footage. It can be used again. */
  [Symbol.dispose](): void {
    this.cancel();
    this.study[Symbol.dispose]();
    this.#last = undefined;
  }
}
