import type { PixelPoint } from "../../core/geometry.ts";
import type { ModeResult } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import type { Recipe } from "../chrono/recipe.ts";
import type { Reel } from "./reel.ts";
import type { Timetable } from "./timetable.ts";

/** What the two ways of making a video's pictures work from. */
export interface Shoot {
  readonly recipe: Recipe;
  /** Where the frames lie in the whole ones, if bars were cut off those. */
  readonly origin?: PixelPoint;
  /** The side pictures to make. */
  readonly wanted: readonly string[];
  readonly reel: Reel;
  readonly timetable: Timetable;
  /** The times to make pictures for, rising. They may go on past the end of a stream. */
  readonly times: Iterable<number>;
  /** Starts a part of the run, whose warnings are gathered over the whole video. */
  startPart(): Run;
}

/** The picture of one time. Its memory is the receiver's own. */
export interface Shot {
  readonly time: number;
  readonly result: ModeResult;
}
