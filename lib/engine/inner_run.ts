import type { Team } from "./pool.ts";
import { Run } from "./run.ts";
import type { Task } from "./task.ts";

/** Takes the number of pixels that a warning was given for. */
export type PixelTally = (message: string, pixels: number) => void;

/**
 * A part of a run, such as one frame of a video. It has the run's threads and spool,
 * but what it owns or holds is freed when the part ends, and it shows no progress.
 */
export class InnerRun extends Run {
  readonly outer: Run;
  readonly tally: PixelTally;

  constructor(outer: Run, onWarning: (message: string) => void, tally: PixelTally) {
    super({ ...outer.options, onProgress: undefined, onWarning });
    this.outer = outer;
    this.tally = tally;
  }

  override teamFor(value?: unknown): Team {
    return this.outer.teamFor(value);
  }

  override callHere<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.outer.callHere(task, input);
  }
}

/** Gives a warning that holds for so many pixels. The parts of a run add theirs up. */
export function warnAboutPixels(run: Run, message: string, pixels: number): void {
  if (run instanceof InnerRun) run.tally(message, pixels);
  else run.warn(`at ${pixels} ${pixels === 1 ? "pixel" : "pixels"}, ${message}`);
}
