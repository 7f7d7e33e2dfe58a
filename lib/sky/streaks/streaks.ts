// Searches a clip for streaks, each frame against its two neighbours.
import type { Point } from "../../core/geometry.ts";
import { invert, type Matrix, project } from "../../core/matrix.ts";
import { clamp } from "../../core/numbers.ts";
import { evaluate } from "../../engine/evaluate.ts";
import type { Clip } from "../../engine/frames.ts";
import { mapTasks } from "../../engine/map.ts";
import { forWorker, type FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type Task } from "../../engine/task.ts";
import { reduced } from "../../register/place.ts";
import { findStars, noiseFloor, starPlane } from "../../register/stars/detect.ts";
import { reductionTo } from "../../register/stars/survey.ts";
import { enlargement } from "../../vision/homography.ts";
import { type Band, type Exposure, findBands, starStep } from "./detect.ts";
import type { PlacedBand } from "./erase.ts";
import { axisOf } from "./lines.ts";

/** The way of one aircraft, satellite or meteor through one frame. */
export interface Streak {
  readonly frame: number;
  /** Its pieces, the strongest first: several if it is curved, or has lights side by side. */
  readonly bands: readonly PlacedBand[];
}

/** Streaks are sought in copies of up to so many pixels, where so many stars are kept out of the search. */
const WORKING_PIXELS = 3_000_000, MOST_STARS = 4000;
/** One thread takes so many frames in a row, since it has to read a neighbour at each end. */
const SHORTEST_RUN = 4, LONGEST_RUN = 24;
/** Bands that come within so many pixels of the working copy are one streak. */
const TOUCHING = 24;

/** Frames in a row, of which those from `first` up to `end` are searched. */
interface Stretch {
  readonly plans: readonly FramePlan[];
  readonly first: number;
  readonly end: number;
}

/** The bands of each frame of a stretch. */
export const searchStretch: Task<Stretch, Band[][]> = defineTask({
  name: "finding streaks",
  home: "marey:sky",
  async run({ plans, first, end }, context): Promise<Band[][]> {
    let least = 0;
    const read = async (at: number): Promise<Exposure | undefined> => {
      if (!plans[at]) return undefined;
      const frame = await evaluate(plans[at], context), plane = starPlane(frame);
      least = noiseFloor(frame);
      return { plane, stars: findStars(frame, plane, MOST_STARS) };
    };
    const found: Band[][] = [];
    let before = await read(first - 1),
      own = (await read(first))!,
      arrival: Matrix | undefined = before && starStep(before, own);
    for (let at = first; at < end; at++) {
      const after = await read(at + 1), step = after && starStep(own, after, arrival);
      const neighbours = [
        ...before ? [{ ...before, step: arrival && invert(arrival) }] : [],
        ...after ? [{ ...after, step }] : [],
      ];
      found.push(findBands(own.plane, neighbours, least));
      [before, own, arrival] = [own, after!, step];
    }
    return found;
  },
});

function distanceTo(band: Band, [u, v]: Point): number {
  const { x, y, cos, sin, length } = axisOf(band), along = clamp((u - x) * cos + (v - y) * sin, 0, length);
  return Math.hypot(u - x - along * cos, v - y - along * sin);
}

function touch(a: Band, b: Band): boolean {
  return [a.from, a.to].some((end) => distanceTo(b, end) < TOUCHING) ||
    [b.from, b.to].some((end) => distanceTo(a, end) < TOUCHING);
}

function grouped(bands: readonly Band[]): Band[][] {
  return bands.reduce((groups: Band[][], band) => {
    const touched = groups.filter((group) => group.some((other) => touch(band, other)));
    return [...groups.filter((group) => !touched.includes(group)), [...touched.flat(), band]];
  }, []);
}

/** The streaks of a clip whose frames have one shape, in order and in the frames' own pixels. */
export async function findStreaks(run: Run, clip: Clip): Promise<Streak[]> {
  const factor = reductionTo(clip.items[0].header!, WORKING_PIXELS), up = enlargement(factor);
  const plans = clip.items.map((plan) => forWorker(reduced(plan, factor)));
  const length = clamp(Math.ceil(plans.length / run.threads), SHORTEST_RUN, LONGEST_RUN);
  const stretches = Array.from({ length: Math.ceil(plans.length / length) }, (_, k): Stretch => {
    const start = k * length, from = Math.max(0, start - 1);
    return {
      plans: plans.slice(from, start + length + 1),
      first: start - from,
      end: Math.min(plans.length, start + length) - from,
    };
  });
  const enlarged = ({ from, to, half, ...stars }: Band): PlacedBand => ({
    from: project(up, ...from),
    to: project(up, ...to),
    half: half * factor,
    ...stars,
    reduction: factor,
  });
  const frames: Band[][] = [];
  for await (const found of mapTasks(run, searchStretch, stretches)) {
    run.progress(searchStretch.name, frames.push(...found), plans.length);
  }
  return frames.flatMap((bands, frame) => grouped(bands).map((group) => ({ frame, bands: group.map(enlarged) })));
}
