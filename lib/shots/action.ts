// The parts of a clip in which something happens, as against the waiting around them.
import type { Rectangle } from "../core/metadata.ts";
import { indices } from "../core/numbers.ts";
import type { Clip } from "../engine/frames.ts";
import type { Run } from "../engine/run.ts";
import { scaleBox, whole } from "../vision/rectangles.ts";
import { quantile } from "../vision/statistics.ts";
import { changedShare } from "./change.ts";
import { findShots } from "./cuts.ts";
import { type Span, Timeline } from "./timeline.ts";

/** A stretch of one shot with no long wait in it. */
export interface Part extends Span {
  /** The shot that it lies in. */
  readonly shot: Span;
  /** How well it promises to show a moving subject; 0 if nothing moves. */
  readonly clarity: number;
}

/** The time from one sample to the next. `end` is the position of that next one. */
interface Moment extends Span {
  /** The share of the picture that changes. */
  readonly activity: number;
  readonly similarity: number;
}

/** Activity at which nothing moves: four pixels of a thumbnail. A far skier has 0.002, a grazing bear 0.01. */
const STILL = 0.0005;
/** The most that leaves or a hand-held camera may add while one waits. */
const MOST_RESTLESS = 0.015;
/** A restless wait has up to twice the activity of the calmest fifth of its shot, and a quarter of the action's. */
const CALM_SHARE = 0.2, OVER_CALM = 2, UNDER_ACTION = 1 / 4;
/** Activity from here on may be a fade or a jolt, beside which a small subject must not pass for waiting. */
const UPHEAVAL = 0.3;
/** Seconds that a wait lasts at least: a still one at either end of a shot, a still one within it, a restless one. */
const LEAST_WAIT = { atEnd: 1.5, within: 4, restless: 6 } as const;
/** Samples in two seconds, over which a creeping subject moves enough to be seen. */
const SLOW_LAG = 12;
/** Activity of a subject that is large enough to count half, and seconds after which more action is no clearer. */
const HALF_CLEAR = 0.05, ENOUGH_SECONDS = 3;
/** Motion at the very start or end of a shot with waiting is often the camera being set up or taken down. */
const HANDLING_DISCOUNT = 0.5;

/** Measures the change between frames of one clip. */
class ActivityMeter {
  readonly timeline: Timeline;
  readonly #region: Rectangle;

  constructor(timeline: Timeline, region: Rectangle) {
    this.timeline = timeline;
    this.#region = region;
  }

  between(start: number, end: number): Moment {
    const { thumbnails, run, length } = this.timeline, laid = this.timeline.overlay(start, end);
    const activity = changedShare(thumbnails.at(start), thumbnails.at(end), laid, this.#region);
    run.progress("action", end, length);
    return { start, end, activity, similarity: laid.similarity };
  }

  seconds(moments: readonly Moment[]): number {
    return this.timeline.seconds(moments[0].start, moments.at(-1)!.end);
  }
}

/** The median of each activity and its neighbours, so that a key frame's pulse or a passing fly does not count. */
function steadied(moments: readonly Moment[]): number[] {
  return moments.map((_, at) =>
    quantile(moments.slice(Math.max(0, at - 1), at + 2).map(({ activity }) => activity), 0.5)
  );
}

/** The runs of consecutive places at which values are at most a limit. */
function runsUpTo(values: readonly number[], limit: number): Span[] {
  const starts = indices(values.length).filter((at) => values[at] <= limit && !(values[at - 1] <= limit));
  return starts.map((start) => {
    let end = start;
    while (values[end] <= limit) end++;
    return { start, end };
  });
}

function creeps(meter: ActivityMeter, moments: readonly Moment[], limit: number): boolean {
  const lag = Math.min(SLOW_LAG, moments.length),
    starts = indices(Math.floor(moments.length / lag)).map((at) => at * lag);
  const changes = starts.map((at) => meter.between(moments[at].start, moments[at + lag - 1].end).activity);
  return quantile(changes, 0.5) > 2 * limit;
}

/** Whether each moment of a shot is part of a wait. */
function findWaiting(meter: ActivityMeter, moments: readonly Moment[]): boolean[] {
  const levels = steadied(moments), waiting = moments.map(() => false);
  const calm = OVER_CALM * quantile(levels, CALM_SHARE) + STILL,
    peak = quantile(levels.filter((level) => level < UPHEAVAL), 1);
  const restless = Math.min(calm, UNDER_ACTION * peak, MOST_RESTLESS);
  for (const limit of restless > STILL ? [STILL, restless] : [STILL]) {
    for (const { start, end } of runsUpTo(levels, limit)) {
      const stretch = moments.slice(start, end), atEnd = start === 0 || end === moments.length;
      const least = LEAST_WAIT[limit > STILL ? "restless" : atEnd ? "atEnd" : "within"];
      if (meter.seconds(stretch) >= least && !creeps(meter, stretch, limit)) waiting.fill(true, start, end);
    }
  }
  return waiting;
}

/** High for a sizeable subject before a background that can be aligned. */
function clarityOf(meter: ActivityMeter, moments: readonly Moment[]): number {
  const sum = moments.reduce(
    (sum, { activity, similarity }) =>
      sum + activity / (activity + HALF_CLEAR) * (1 - activity) ** 2 * Math.max(0, similarity),
    0,
  );
  return sum / moments.length * Math.min(1, meter.seconds(moments) / ENOUGH_SECONDS);
}

function partsOfShot(meter: ActivityMeter, shot: Span): Part[] {
  const samples = meter.timeline.samples.filter((at) => at >= shot.start && at < shot.end);
  const moments = samples.slice(1).map((end, at) => meter.between(samples[at], end));
  const active = runsUpTo(findWaiting(meter, moments).map(Number), 0);
  if (active.length === 0) return [{ ...shot, shot, clarity: 0 }];
  return active.map(({ start, end }) => {
    const opens = start === 0, closes = end === moments.length;
    return {
      start: opens ? shot.start : samples[start],
      end: closes ? shot.end : samples[end] + 1,
      shot,
      clarity: clarityOf(meter, moments.slice(start, end)) * (opens === closes ? 1 : HANDLING_DISCOUNT),
    };
  });
}

/** The parts of a clip whose frames have one size, in order: at least one for each shot. Only motion in `region` counts. */
export async function findParts(run: Run, clip: Clip, region?: Rectangle): Promise<Part[]> {
  const timeline = await Timeline.of(run, clip), { size } = timeline.thumbnails;
  const scale = size.width / clip.items[0].header!.width;
  const meter = new ActivityMeter(timeline, region ? scaleBox(region, scale) : whole(size));
  return (await findShots(timeline)).flatMap((shot) => partsOfShot(meter, shot));
}
