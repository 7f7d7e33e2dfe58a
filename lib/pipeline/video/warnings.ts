import { InnerRun, warnAboutPixels } from "../../engine/inner_run.ts";
import type { Run } from "../../engine/run.ts";

/** A mode may word a warning anew for every picture, and a video may never end. */
const MOST_WARNINGS = 20;

/** Gathers what the pictures of a video warn of. Counts of pixels are added up, and given on disposal. */
export class VideoWarnings implements Disposable {
  readonly #run: Run;
  readonly #pixels = new Map<string, number>();
  #given = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Starts a part of the run that warns through this. */
  readonly startPart = (): Run =>
    new InnerRun(
      this.#run,
      (message) => this.#warn(message),
      (message, pixels) => void this.#pixels.set(message, (this.#pixels.get(message) ?? 0) + pixels),
    );

  #warn(message: string): void {
    if (this.#run.warnings.has(message)) return;
    this.#run.warn(this.#given++ < MOST_WARNINGS ? message : "further warnings about single pictures are left out");
  }

  [Symbol.dispose](): void {
    for (const [message, pixels] of this.#pixels) warnAboutPixels(this.#run, message, pixels);
  }
}
