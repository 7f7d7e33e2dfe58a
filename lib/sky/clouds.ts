// Takes passing cloud out of frames. Cloud is smooth and stars are not, so whatever smooth light a frame has over the
// clear sky is subtracted, and the stars that shine through stay.
import { colourChannels, type Frame, headerOf, SAMPLE_RANGE } from "../core/frame.ts";
import type { Point } from "../core/geometry.ts";
import { indices, spread } from "../core/numbers.ts";
import { toSample } from "../core/pixel_format.ts";
import type { Clip } from "../engine/frames.ts";
import { mapFrames, readFrames } from "../engine/map.ts";
import { withStep } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { defineOperator, type OperatorFunction } from "../operators/define.ts";
import { reduced } from "../register/place.ts";
import { reductionTo, surveyNight } from "../register/stars/survey.ts";
import { smooth } from "../vision/filters.ts";
import { dilate } from "../vision/masks.ts";
import { type Plane, planeOf, sharedPlane } from "../vision/plane.ts";
import { cellColours, CellReader, meanPlane, medianAround } from "./cells.ts";
import { cellsAt, findOpenSky } from "./open_sky.ts";

/** The scene without cloud, in cells. */
interface ClearSky {
  readonly side: number;
  readonly colours: readonly Plane[];
  /** 1 in the sky and 0 on the ground, whose changes of light are left alone. */
  readonly sky: Plane;
}

/** Cells are so many at most, and at least as wide as a star. */
const MOST_CELLS = 200_000, LEAST_SIDE = 4;
/** The clear sky is each cell's colour in one of so many frames: the one that this share of them is darker than. */
const FRAMES_SEEN = 24, CLEAR_SHARE = 0.15;
/** The sky is sought with the stars of so many frames, and is taken to reach this share of the picture into trees. */
const FRAMES_MATCHED = 8, INTO_TREES = 0.01;
/** A cell counts as clouded in the report if it is so many times as bright as when clear. */
const CLOUDED = 1.2;

function calmCells(frame: Frame, side: number): Plane[] {
  return cellColours(frame, side).map(medianAround);
}

/** Subtracts the smooth light that a frame has over the clear sky. */
export const clearClouds: OperatorFunction<ClearSky> = defineOperator<ClearSky>({
  name: "clear-clouds",
  home: "marey:sky",
  header: headerOf,
  apply(frame, { side, colours, sky }): Frame {
    const { width, height, channels, type } = frame, data = frame.data.slice(), own = calmCells(frame, side);
    const [level, clear] = [own, colours].map((planes) => meanPlane(planes).data);
    const reader = new CellReader(sky, side, 0, width), row = new Float32Array(width);
    for (const c of indices(colourChannels(frame))) {
      const excess = planeOf(sky.width, sky.height), range = SAMPLE_RANGE[type];
      for (let p = 0; p < level.length; p++) {
        if (level[p] > clear[p]) excess.data[p] = (own[c].data[p] - colours[c].data[p]) * sky.data[p] * range;
      }
      for (let y = 0, i = c; y < height; y++) {
        reader.row(excess, y, row);
        for (let x = 0; x < width; x++, i += channels) data[i] = toSample(data[i] - row[x], type);
      }
    }
    return { ...frame, data };
  },
});

/** The share of the sky that is clouded, in a frame that is reduced to the cells. */
export const measureCloud: Task<FrameJob<ClearSky>, number> = defineTask({
  name: "measuring cloud",
  home: "marey:sky",
  run({ frame, options: { colours, sky } }): number {
    const [level, clear] = [calmCells(frame, 1), colours].map((planes) => meanPlane(planes).data);
    let clouded = 0, all = 1e-9;
    for (let p = 0; p < level.length; p++) {
      all += sky.data[p];
      if (level[p] > CLOUDED * clear[p]) clouded += sky.data[p];
    }
    return clouded / all;
  },
});

function clearestOf(frames: readonly (readonly Plane[])[]): Plane[] {
  const levels = frames.map((own) => meanPlane(own).data), rank = Math.floor(CLEAR_SHARE * frames.length);
  const clear = frames[0].map(({ width, height }) => planeOf(width, height)), column = new Float32Array(frames.length);
  for (let p = 0; p < levels[0].length; p++) {
    for (let f = 0; f < column.length; f++) column[f] = levels[f][p];
    const chosen = column.sort()[rank], frame = frames[Math.max(0, levels.findIndex((own) => own[p] === chosen))];
    for (let c = 0; c < clear.length; c++) clear[c].data[p] = frame[c].data[p];
  }
  return clear;
}

async function skyOf(run: Run, clip: Clip, side: number, calm: Plane[], witnesses: Plane[][]): Promise<Plane> {
  const [grid] = calm, { sky } = await surveyNight(run, clip.pick(spread(indices(clip.length), FRAMES_MATCHED)), false);
  if (!sky) {
    run.warn("no stars were found to tell the sky by, so --clouds remove takes passing light off the ground too");
    return planeOf(grid.width, grid.height, new Float32Array(grid.data.length).fill(1));
  }
  const stars = sky.frames.flatMap((state) => state?.stars.map(({ x, y }): Point => [x, y]) ?? []);
  const open = findOpenSky({ colours: calm, calm, witnesses, visits: cellsAt(stars, grid, side) });
  const reach = Math.ceil(INTO_TREES * Math.max(grid.width, grid.height));
  return planeOf(grid.width, grid.height, smooth(new Float32Array(dilate(open, grid, reach + 2)), grid, 1));
}

/** A clip of one shape without its cloud, and the share of each frame's sky that was clouded. */
export async function removeClouds(run: Run, clip: Clip): Promise<{ clip: Clip; cover: number[] }> {
  const size = clip.items[0].header!;
  const side = Math.min(size.width, size.height, Math.max(LEAST_SIDE, reductionTo(size, MOST_CELLS)));
  const small = clip.mapPlans((plan) => reduced(plan, side)),
    seen = small.pick(spread(indices(clip.length), FRAMES_SEEN));
  const frames = await Array.fromAsync(readFrames(run, seen), (frame) => calmCells(frame, 1)),
    colours = clearestOf(frames);
  const sky = await skyOf(run, clip, side, colours, spread(frames, 3));
  const clear = { side, colours: colours.map(sharedPlane), sky: sharedPlane(sky) };
  const cover = await Array.fromAsync(mapFrames(run, small, measureCloud, clear));
  return { clip: clip.mapPlans((plan) => withStep(plan, clearClouds.definition, clear)), cover };
}
