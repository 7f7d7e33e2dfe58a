// Makes previews one at a time, each from frames as large as its hurry allows.
import { InputError } from "../../core/errors.ts";
import { cancellation } from "../server/replies.ts";
import type { PreviewRequest, Work } from "../shared/protocol.ts";
import type { Footage } from "./footage.ts";
import { makePreview, type Origins, type Preview, type Watch } from "./preview.ts";

/** A mode that takes more seconds than this on the larger copy follows a slider on the draft. */
const PROMPT = 0.1;

export class Developer {
  /** How far the current preview has come. */
  work?: Work;
  /** Those of the latest preview. */
  origins?: Origins;
  readonly #onChange: () => void;
  readonly #promptModes = new Set<string | undefined>();
  #latest = new AbortController();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Makes the preview of the words after `marey chrono`. It overtakes all before it. */
  develop(footage: Footage, words: readonly string[], request: Partial<PreviewRequest>): Promise<Preview> {
    this.cancel();
    const { signal } = this.#latest = new AbortController();
    const onProgress = (work: Work | undefined): void => {
      this.work = work;
      this.#onChange();
    };
    const preview = this.#queue.then(() => this.#make(footage, words, request, { signal, onProgress }))
      .catch((error) => Promise.reject(signal.reason ?? error)).finally(() => onProgress(undefined));
    this.#queue = preview.catch(() => {});
    return preview;
  }

  cancel(): void {
    this.#latest.abort(cancellation());
  }

  async #make(
    footage: Footage,
    words: readonly string[],
    { settings, view, effort }: Partial<PreviewRequest>,
    watch: Watch,
  ): Promise<Preview> {
    watch.signal.throwIfAborted();
    const quick = this.#promptModes.has(settings?.mode) ? "at hand" : "draft";
    const grade = effort === "full" ? "full" : effort === "fine" ? "detail" : quick;
    const preview = await makePreview(footage, words, view, grade, watch).catch((error) => {
      // A small subject may be lost in the draft.
      if (grade === quick && error instanceof InputError) return makePreview(footage, words, view, "detail", watch);
      throw error;
    });
    const { facts: { improvable }, seconds } = preview;
    if (seconds > PROMPT && grade !== "full") this.#promptModes.delete(settings?.mode);
    else if (!improvable && grade !== "full") this.#promptModes.add(settings?.mode);
    this.origins = preview.origins;
    return preview;
  }
}
