// Aligns the frames of a night on the stars or on the ground, and never on something between the two.
import type { Point, Size } from "../../core/geometry.ts";
import { IDENTITY, invert, type Matrix, project } from "../../core/matrix.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { gridOf } from "../../vision/homography.ts";
import { fit, simplify } from "../../vision/motion_fit.ts";
import { quantile } from "../../vision/statistics.ts";
import type { AlignModel, CameraState } from "../options.ts";
import { isPerfect } from "./lens.ts";
import { carry } from "./match.ts";
import { type SkyTrack, skyWarp } from "./sky_track.ts";
import { type NightSurvey, surveyNight } from "./survey.ts";

/** What a mode wants kept sharp where the stars move against the ground. */
export type NightSubject = "stars" | "ground";

type Found = Omit<CameraState, "aligned"> | undefined;

/** A stack follows the stars if they are seen in this share of the picture. */
const MUCH_SKY = 1 / 3;
/** Stars that move against the ground by more than so many pixels are smeared in a stack of it. */
export const SMEARING = 1;

/** How far the stars move against the ground, in pixels, in the frame where that is most. */
export function driftOf({ sky, ground }: NightSurvey): number {
  const stars = sky?.frames.find(Boolean)?.stars.slice(0, 50) ?? [];
  return (sky?.frames ?? []).reduce((most, state, frame) => {
    const matrix = ground ? ground[frame]?.matrix : IDENTITY;
    if (!state || !matrix) return most;
    const distances = stars.map(({ x, y }) => {
      const [skyX, skyY] = carry(sky!.lens, state.matrix, x, y), [groundX, groundY] = project(matrix, x, y);
      return Math.hypot(skyX - groundX, skyY - groundY);
    });
    return Math.max(most, quantile(distances, 0.5));
  }, 0);
}

function starryShare({ lens: { width, height }, frames }: SkyTrack): number {
  const cellOf = ({ x, y }: { x: number; y: number }): number =>
    Math.floor(6 * x / width) + 6 * Math.floor(4 * y / height);
  return new Set(frames.find(Boolean)!.stars.map(cellOf)).size / 24;
}

/** The homography between real pixels that comes nearest to the sky's motion, from a frame to the first. */
function nearestMatrix({ lens }: SkyTrack, matrix: Matrix): Matrix {
  if (isPerfect(lens) || matrix === IDENTITY) return invert(matrix);
  const matches = gridOf(lens).map(([u, v]) => {
    const [x, y] = carry(lens, matrix, u, v);
    return { x, y, u, v, normalX: 1, normalY: 0, roundness: 1, vote: 1, precision: 1 };
  }).filter(({ x }) => !Number.isNaN(x));
  return matches.length < 8 ? invert(matrix) : fit(matches, matches.map(() => 1), "perspective");
}

function onStars(sky: SkyTrack, model: AlignModel): Found[] {
  const bends = !isPerfect(sky.lens) && (model === "stars" || model === "auto");
  return sky.frames.map((state) =>
    state && {
      matrix: nearestMatrix(sky, state.matrix),
      agreement: state.agreement,
      ...bends && { warp: skyWarp(sky.lens, state.matrix) },
    }
  );
}

/** A poorer model has failed where it misses the true motion by this share of the picture, as a shift does a half turn. */
const HOPELESS = 0.1;

function inModel(found: Found, model: "shift" | "rigid", size: Size): Found {
  if (!found) return undefined;
  const points = gridOf(size), matrix = simplify(found.matrix, model, points);
  const missAt = ([x, y]: Point): number => {
    const [u, v] = project(found.matrix, x, y), [nearU, nearV] = project(matrix, x, y);
    return Math.hypot(u - nearU, v - nearV);
  };
  return quantile(points.map(missAt), 0.5) > HOPELESS * Math.max(size.width, size.height)
    ? undefined
    : { ...found, matrix };
}

function countOf(states: readonly unknown[]): number {
  return states.filter(Boolean).length;
}

/** What to follow; nothing where the scene moves as one, so that there is no choice to make. */
function choose(run: Run, survey: NightSurvey, model: AlignModel, subject?: NightSubject): NightSubject | undefined {
  const { sky, ground } = survey;
  if (model === "stars" || model === "ground") return model;
  if (!sky || countOf(sky.frames) <= sky.frames.length / 2) return sky && ground ? "ground" : undefined;
  if (!ground) return subject === "ground" ? "ground" : "stars";
  const drift = driftOf(survey);
  // What was taken for ground may be a part of the sky. Then the stars, which are found at any turn, know more.
  if (drift < 2 * SMEARING && countOf(sky.frames) > countOf(ground)) return "stars";
  if (drift < SMEARING) {
    return sky.frames.every(Boolean) ? undefined : countOf(ground) > countOf(sky.frames) ? "ground" : "stars";
  }
  if (subject !== "stars") return "ground";
  const chosen = starryShare(sky) < MUCH_SKY ? "ground" : "stars", other = chosen === "stars" ? "ground" : "stars";
  run.warn(
    `the stars move ${
      Math.round(drift)
    } pixels against the ground, so aligning on the ${chosen} smears the ${other}; ` +
      `--mode nightscape keeps both sharp, and --align ${other} only the ${other}`,
  );
  return chosen;
}

/** The camera's state in each frame of a night; nothing if it is no night after all, and patches should be followed. */
export async function measureNight(
  run: Run,
  clip: Clip,
  model: AlignModel,
  subject?: NightSubject,
): Promise<CameraState[] | undefined> {
  const survey = await surveyNight(run, clip, model !== "stars"), { sky, ground } = survey;
  const followed = choose(run, survey, model, subject), size = clip.items[0].header!;
  if (!followed || (followed === "ground" && !ground && !sky)) return undefined;
  let found: Found[] = clip.items.map((_, frame) => frame === 0 ? { matrix: IDENTITY, agreement: 1 } : undefined);
  if (followed === "stars" && sky) found = onStars(sky, model);
  if (followed === "ground" && ground) {
    found = ground.map((state) => state && { ...state, matrix: invert(state.matrix) });
  }
  if (model === "shift" || model === "rigid") found = found.map((state) => inModel(state, model, size));
  run.report.night = { followed, drift: sky && ground && Number(driftOf(survey).toFixed(1)), lens: sky?.lens.terms };
  let last: NonNullable<Found> = { matrix: IDENTITY, agreement: 0 };
  return found.map((state) => state ? { ...last = state, aligned: true } : { ...last, agreement: 0, aligned: false });
}
