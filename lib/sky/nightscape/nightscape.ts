// Stacks the sky on the stars and the ground on itself, and joins the two.
import { InputError } from "../../core/errors.ts";
import { type Frame, shareFrame } from "../../core/frame.ts";
import type { Point } from "../../core/geometry.ts";
import { IDENTITY, invert, type Matrix, project } from "../../core/matrix.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import { nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { driftOf, SMEARING } from "../../register/stars/night.ts";
import { type SkyTrack, skyWarp } from "../../register/stars/sky_track.ts";
import { surveyNight } from "../../register/stars/survey.ts";
import { planeWarp, reframed } from "../../register/warp.ts";
import { above, erode, extentOf } from "../../vision/masks.ts";
import { meanOf } from "../../vision/pyramid.ts";
import { greyPlane } from "../../vision/plane.ts";
import { cellColours, cellSide, medianAround } from "../cells.ts";
import { coverPixels, distinctSpots, pixelsOfSpots } from "../hot_pixels.ts";
import { listOf } from "../listing.ts";
import { cellsAt } from "../open_sky.ts";
import { findStains } from "../stains.ts";
import { findHorizon } from "./horizon.ts";
import { joinStacks } from "./join.ts";
import { placedInRows } from "./place_rows.ts";

/** How a nightscape is made. */
export interface NightscapeRequest {
  /** Averages some frames, leaving out what is transparent. */
  stack(frames: Clip): Promise<Frame>;
  /** One picture of the frames' size that is white where the first frame shows the sky. By default it is found. */
  readonly skyMask?: Frames;
  /** Whether to cover the points of the ground's stack that are sharper than a lens can draw. */
  readonly removesHotPixels?: boolean;
  /** Whether the sky is wanted by itself too. */
  readonly wantsSky?: boolean;
}

/** What {@linkcode stackNightscape} made. All pictures lie as the first frame does. */
export interface Nightscape {
  /** The sky over the ground. */
  readonly picture: Frame;
  /** The stack on the ground. */
  readonly ground: Frame;
  /** The stack on the stars, if it was wanted. */
  readonly sky?: Frame;
  /** White where the picture shows that. */
  readonly mask: Frame;
  /** What was found, for the report. */
  readonly facts: Readonly<Record<string, unknown>>;
}

/** The horizon is first drawn on a grid of at most so many cells. */
const HORIZON_CELLS = 110_000;
/** The sky of the other frames is taken no nearer than so many pixels to the ground, whose light the filter would reach. */
const CLEARANCE = 1;

async function readMask(run: Run, given: Frames, clip: Clip): Promise<Frame> {
  const pictures = await Array.fromAsync(readFrames(run, given)),
    { width, height } = clip.items[0].header!,
    [mask] = pictures;
  if (pictures.length !== 1) throw new InputError(`--sky-mask: expected one picture, got ${pictures.length}`);
  if (mask.width !== width || mask.height !== height) {
    throw new InputError(`--sky-mask: expected ${width}x${height} like the frames, got ${mask.width}x${mask.height}`);
  }
  const grey = convertFrame(mask, { channels: 2, type: "u8" }).data;
  const data = Uint8Array.from({ length: width * height }, (_, p) => Math.round(grey[2 * p] * grey[2 * p + 1] / 255));
  if (!extentOf(data, mask)) {
    throw new InputError("--sky-mask: expected white where the sky is, got a picture that is all black");
  }
  return { width, height, channels: 1, type: "u8", meta: {}, data };
}

function horizonOf(ground: Frame, frames: readonly Frame[], sky: SkyTrack, toFirst: readonly Matrix[]): Frame {
  const side = cellSide(ground, HORIZON_CELLS), colours = cellColours(ground, side);
  const stars = sky.frames.flatMap((state, frame) =>
    state?.stars.map(({ x, y }): Point => project(toFirst[frame], x, y)) ?? []
  );
  return findHorizon(ground, toFirst.length, side, {
    colours,
    calm: colours.map(medianAround),
    witnesses: frames.map((frame) => cellColours(frame, side)),
    visits: cellsAt(stars, colours[0], side),
  });
}

function warnOfLost(run: Run, clip: Clip, lost: readonly number[]): void {
  if (lost.length === 0) return;
  const names = listOf(lost.map((frame) => nameOfPlan(clip.items[frame], frame)));
  run.warn(
    `the stars of ${lost.length} of ${clip.length} frames match no others, so the sky is stacked without them: ${names}`,
  );
}

/** Makes a nightscape of a clip whose frames have one shape. */
export async function makeNightscape(run: Run, clip: Clip, request: NightscapeRequest): Promise<Nightscape> {
  const { width, height, channels } = clip.items[0].header!,
    given = request.skyMask && await readMask(run, request.skyMask, clip);
  const survey = await run.timed("stars", () => surveyNight(run, clip, true)), { sky } = survey;
  if (!sky) {
    throw new InputError(
      "no two frames show the same stars, so there is no sky to align; use --mode sigma for a plain stack",
    );
  }
  let held = IDENTITY;
  const knocks = clip.items.map((_, frame) => held = survey.ground?.[frame]?.matrix ?? held),
    toFirst = knocks.map(invert);
  const steady = clip.mapPlans((plan, frame) =>
    knocks[frame] === IDENTITY
      ? plan
      : placedInRows(plan, { warp: planeWarp(knocks[frame]), width, height, filter: "lanczos" })
  );
  let ground = convertFrame(await run.timed("ground", () => request.stack(steady)), { channels });
  const ends = [sky.frames.findIndex(Boolean), sky.frames.findLastIndex(Boolean)];
  const witnesses = await Array.fromAsync(readFrames(run, steady.pick(ends)));
  const mask = given ?? await run.timed("horizon", () => horizonOf(ground, witnesses, sky, toFirst));
  const spots = request.removesHotPixels ? distinctSpots(findStains(ground, (p) => mask.data[p] === 255), width) : [];
  if (spots.length > 0) ground = coverPixels(ground, pixelsOfSpots(spots));

  const lost = [...sky.frames.keys()].filter((frame) => !sky.frames[frame]), drift = driftOf(survey);
  const facts = {
    drift: Number(drift.toFixed(1)),
    lens: sky.lens.terms,
    skyShare: Number(meanOf(greyPlane(mask)).toFixed(3)),
    hotPixels: spots.length,
    unaligned: lost,
    frames: sky.frames.map((state, frame) => ({
      stars: state?.stars.length ?? 0,
      error: state && Number(state.error.toFixed(2)),
      groundMoved: knocks[frame] !== IDENTITY,
    })),
  };
  const extent = extentOf(mask.data as Uint8Array, mask);
  if (!extent) {
    throw new InputError(
      "cannot tell the sky from the ground; draw it white in a picture, and name that with --sky-mask",
    );
  }
  warnOfLost(run, clip, lost);
  if (drift < SMEARING) run.warn("the stars do not move against the ground, so --mode sigma would do as well");

  const open = above(mask.data as Uint8Array, 127), whole = shareFrame(mask);
  const clear = shareFrame({ ...mask, data: erode(open, mask, CLEARANCE) });
  const ways = sky.frames.flatMap((state, frame) => {
    const warp = state && skyWarp(sky.lens, state.matrix);
    return warp ? [{ frame, warp, toMask: reframed(warp, IDENTITY, toFirst[frame]) }] : [];
  });
  const plans = ways.map(({ frame, warp, toMask }, k) =>
    placedInRows(clip.items[frame], {
      warp,
      width,
      height: extent.y + extent.height,
      filter: "lanczos",
      cover: { mask: k === 0 ? whole : clear, warp: toMask },
    })
  );
  const stacked = await run.timed("sky", () => request.stack(new Clip(plans, clip.options)));
  const stacks = { ground, sky: stacked, witness: witnesses[0], mask, ways: ways.map(({ toMask }) => toMask), drift };
  return { ...await run.timed("join", () => joinStacks(stacks, request.wantsSky ?? false)), ground, mask, facts };
}
