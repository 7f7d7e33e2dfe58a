import type { Parameters, Values } from "../../core/parameters.ts";
import type { Clip, Frames } from "../../engine/frames.ts";
import type { Excerpt, Mode, ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";

/** Frames on their way to a mode, and what must be done to each result that is made of them. */
export interface Staged {
  readonly frames: Frames;
  /** Where they lie in those that the stage was given, if they are only a part of them. */
  readonly excerpt?: Partial<Excerpt>;
  /** Applied to the mode's result, the later stages' first. */
  finish?(result: ModeResult): ModeResult | Promise<ModeResult>;
  /** Where the work depends on the mode's options: whether it would be the same with these. */
  holdsFor?(all: Values<Parameters>): boolean;
}

/** A first attempt at work that can be done again, in which frames are trusted until one fails. */
export interface Attempt {
  /** The frames that were trusted. */
  clip?: Clip;
}

/** What the frames are being prepared for. */
export interface Occasion {
  /** Whether that is one picture, not a trail video. */
  readonly still: boolean;
  readonly attempt?: Attempt;
  /** What the earlier stages have left of the clip. */
  readonly excerpt: Excerpt;
}

/** A step that every mode's frames go through first, such as trimming or alignment. */
export interface Stage<Declared extends Parameters = Parameters> {
  /** Its name in the report's times. */
  readonly name: string;
  /** Its options, which are options of `chrono`. */
  readonly parameters: Declared;
  /** Refuses options that do not go together, before any work starts. */
  check?(options: Values<Declared>): void;
  /** Does its work, or plans it. `all` holds the values of every stage's and the mode's parameters. */
  apply(
    run: Run,
    frames: Frames,
    options: Values<Declared>,
    mode: Mode,
    all: Values<Parameters>,
    occasion: Occasion,
  ): Staged | Promise<Staged>;
}

/** Gives a stage its types. */
export function defineStage<Declared extends Parameters>(stage: Stage<Declared>): Stage {
  return stage as Stage;
}
