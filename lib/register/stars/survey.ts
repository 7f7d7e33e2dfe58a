// One pass over the frames of a night, which finds how the sky moved and how the ground did.
import { release } from "../../core/bytes.ts";
import type { Frame } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { invert, project } from "../../core/matrix.ts";
import type { Clip } from "../../engine/frames.ts";
import { mapFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { defineTask, type FrameJob, type Task } from "../../engine/task.ts";
import { binomial } from "../../vision/filters.ts";
import { enlargement } from "../../vision/homography.ts";
import type { Plane } from "../../vision/plane.ts";
import { pyramid, reducePlane } from "../../vision/pyramid.ts";
import { brightened } from "../dim.ts";
import { reduced } from "../place.ts";
import { findStars, type Star, starPlane } from "./detect.ts";
import {
  findLandmarks,
  type GroundState,
  type Landmark,
  type Sightings,
  sightLandmarks,
  trackGround,
} from "./ground.ts";
import { carry } from "./match.ts";
import { type SkyTrack, trackSky } from "./sky_track.ts";
import { StarMap } from "./star_map.ts";

/** The two motions of a night. */
export interface NightSurvey {
  /** Absent if no two frames show the same stars. */
  readonly sky?: SkyTrack;
  /** Absent if nothing is seen that moves otherwise than the stars do. */
  readonly ground?: readonly (GroundState | undefined)[];
}

/** Stars are sought at full size up to the first number of pixels, and else in halved copies of up to the second. */
const FULL_SIZE_PIXELS = 4_000_000, STAR_PIXELS = 8_000_000;
const GROUND_PIXELS = 400_000;
const GROUND_LEVELS = 4;

/** The least power of 2 that reduces a picture to so many pixels. */
export function reductionTo({ width, height }: Size, pixels: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(width * height / pixels) / 2));
}

/** The stars of a frame that was reduced by a factor, in the pixels of the full one. */
function enlargedStars(stars: readonly Star[], factor: number): Star[] {
  return stars.map((star) => {
    const [x, y] = project(enlargement(factor), star.x, star.y);
    const { flux, variance, radius } = star;
    return { ...star, x, y, flux: flux * factor ** 2, variance: variance * factor ** 2, radius: radius * factor };
  });
}

interface Looking {
  /** How many times smaller than the frame the ground's copies are; absent if the ground is not wanted. */
  readonly reduction?: number;
  /** The patches to look for; absent for the frame that they are taken from. */
  readonly landmarks?: readonly Landmark[];
}

interface Seen {
  readonly stars: Star[];
  readonly landmarks?: Landmark[];
  readonly sightings?: Sightings;
}

function look(frame: Frame, { reduction, landmarks }: Looking): Seen {
  const plane = brightened(starPlane(frame), frame.type), stars = findStars(frame, plane);
  const small = reduction === undefined ? undefined : reducePlane(plane, reduction);
  release(plane.data);
  if (!small) return { stars };
  const goesOn = ({ width, height }: Plane, count: number): boolean =>
    count < GROUND_LEVELS && Math.min(width, height) >= 64;
  const levels = pyramid(small, goesOn, binomial);
  if (landmarks) return { stars, sightings: sightLandmarks(landmarks, levels) };
  return { stars, landmarks: findLandmarks(levels, new StarMap(stars, frame), enlargement(reduction!)) };
}

/** Finds a frame's stars and its ground on the thread that decodes it. */
export const lookAtNight: Task<FrameJob<Looking>, Seen> = defineTask({
  name: "finding stars",
  home: "marey:stars",
  run: ({ frame, options }) => look(frame, options),
});

/** Measures a clip whose frames have one shape. */
export async function surveyNight(run: Run, clip: Clip, wantsGround: boolean): Promise<NightSurvey> {
  const size = clip.items[0].header!,
    factor = size.width * size.height > FULL_SIZE_PIXELS ? Math.max(2, reductionTo(size, STAR_PIXELS)) : 1;
  const small = clip.mapPlans((plan) => reduced(plan, factor)), [, ...rest] = clip.items.keys();
  const reduction = wantsGround ? Math.max(2, reductionTo(small.items[0].header!, GROUND_PIXELS)) : undefined;
  run.warmUp(lookAtNight);
  const [first] = await Array.fromAsync(mapFrames(run, small.pick([0]), lookAtNight, { reduction }));
  const { landmarks = [] } = first, looking = landmarks.length > 0 ? { reduction, landmarks } : {};
  const seen = [first, ...await Array.fromAsync(mapFrames(run, small.pick(rest), lookAtNight, looking))];
  const sky = trackSky(seen.map(({ stars }) => enlargedStars(stars, factor)), size);
  if (landmarks.length === 0) return { sky };

  const scale = factor * reduction!, up = enlargement(scale), down = invert(up);
  const skyAt = (frame: number, x: number, y: number): readonly number[] | undefined => {
    const state = sky?.frames[0] && sky.frames[frame];
    return state && project(down, ...carry(sky.lens, state.matrix, ...project(up, x, y)));
  };
  const sightings = seen.map((own) => own.sightings ?? new Float32Array());
  const copy = { width: size.width / scale, height: size.height / scale };
  return { sky, ground: trackGround(landmarks, sightings, skyAt, { size: copy, up }) };
}
