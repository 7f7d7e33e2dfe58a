// A clip's course at a few moments a second.
import { spread } from "../core/numbers.ts";
import type { Clip } from "../engine/frames.ts";
import type { Run } from "../engine/run.ts";
import { type Overlay, overlay } from "./change.ts";
import { Thumbnails } from "./thumbnails.ts";

/** Frames from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Seconds between samples. In so long, a slow animal moves visibly and a quick pan still overlaps. */
const INTERVAL = 1 / 6;
/** Ten minutes of them. A longer clip is sampled more thinly. */
const MOST_SAMPLES = 3600;
/** Up to so many frames, reading all at once is quicker than decoding the clip again for those around a cut. */
const SHORT_CLIP = 300;
/** Seconds a frame, where a clip does not say. */
const USUAL_DELAY = 1 / 30;

/** The seconds from a clip's start to each frame, and to its end. The times of joined files each start anew. */
function clockOf({ items }: Clip): number[] {
  const clock = [0];
  items.forEach(({ header }, at) => {
    const { time = NaN, delay = USUAL_DELAY } = header!.meta, gap = (items[at + 1]?.header?.meta.time ?? NaN) - time;
    clock.push(clock[at] + (gap > 0 ? gap : delay));
  });
  return clock;
}

export class Timeline {
  readonly run: Run;
  readonly thumbnails: Thumbnails;
  /** How many frames the clip has. */
  readonly length: number;
  /** The positions that are looked at first, from the first frame to the last. */
  readonly samples: readonly number[];
  readonly #clock: readonly number[];
  readonly #overlays = new Map<number, Overlay>();

  private constructor(run: Run, clip: Clip) {
    const clock = this.#clock = clockOf(clip), samples = [0];
    for (let at = 1; at < clip.length; at++) {
      if (clock[at] - clock[samples.at(-1)!] > 0.95 * INTERVAL || at === clip.length - 1) samples.push(at);
    }
    this.run = run;
    this.length = clip.length;
    this.samples = spread(samples, MOST_SAMPLES);
    this.thumbnails = new Thumbnails(run, clip);
  }

  /** Reads the samples of a clip whose frames have one size. */
  static async of(run: Run, clip: Clip): Promise<Timeline> {
    const timeline = new Timeline(run, clip);
    await timeline.thumbnails.load(clip.length <= SHORT_CLIP ? clip.items.keys() : timeline.samples);
    return timeline;
  }

  /** The seconds from one position to another. */
  seconds(from: number, to: number): number {
    return this.#clock[to] - this.#clock[from];
  }

  /** How two frames that have been read lie over each other. */
  overlay(from: number, to: number): Overlay {
    const key = from * this.length + to;
    if (!this.#overlays.has(key)) this.#overlays.set(key, overlay(this.thumbnails.at(from), this.thumbnails.at(to)));
    return this.#overlays.get(key)!;
  }
}
