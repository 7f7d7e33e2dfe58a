// Stacks the sky on the stars and the ground on itself, and joins the two.
import { InputError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import type { Point } from "../../core/geometry.ts";
import { IDENTITY, invert, type Matrix, project } from "../../core/matrix.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { driftOf, SMEARING } from "../../register/stars/night.ts";
import { type SkyTrack, skyWarp } from "../../register/stars/sky_track.ts";
import { surveyNight } from "../../register/stars/survey.ts";
import { planeWarp, reframed, type Warp } from "../../register/warp.ts";
import { above, erode } from "../../vision/masks.ts";
import { cellColours, cellSide, medianAround } from "../cells.ts";
import { coverPixels, distinctSpots, pixelsOfSpots } from "../hot_pixels.ts";
import { listOf } from "../listing.ts";
import { cellsAt } from "../open_sky.ts";
import { findStains } from "../stains.ts";
import { findHorizon } from "./horizon.ts";
import { joinStacks } from "./join.ts";
import { coverOf, placedInRows } from "./place_rows.ts";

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
  if (!data.some((value) => value > 127)) {
    throw new InputError("--sky-mask: expected white where the sky is, got none");
  }
  return { width, height, channels: 1, type: "u8", meta: {}, data };
}

/** The frames of a night, and how each lies against the first. */
interface Night {
  readonly clip: Clip;
  readonly sky: SkyTrack;
  /** From the first frame's ground to each frame's. */
  readonly knocks: readonly Matrix[];
  /** The frames with their ground in place. */
  readonly steady: Clip;
  readonly drift: number;
}

async function studyNight(run: Run, clip: Clip): Promise<Night> {
  const survey = await surveyNight(run, clip, true), { sky } = survey, { width, height } = clip.items[0].header!;
  if (!sky) {
    throw new InputError(
      "no two frames show the same stars, so there is no sky to align; use --mode sigma for a plain stack",
    );
  }
  const lost = clip.items.flatMap((plan, frame) => sky.frames[frame] ? [] : nameOfPlan(plan, frame)),
    drift = driftOf(survey);
  if (lost.length > 0) {
    const count = `${lost.length} of ${clip.length} frames`;
    run.warn(`the stars of ${count} match no others, so the sky is stacked without them: ${listOf(lost)}`);
  }
  if (drift < SMEARING) run.warn("no ground was seen to move against the stars, so this is a plain stack on the stars");
  let held = IDENTITY;
  const knocks = clip.items.map((_, frame) => held = survey.ground?.[frame]?.matrix ?? held);
  const steady = clip.mapPlans((plan, frame) =>
    knocks[frame] === IDENTITY ? plan : placedInRows(plan, { warp: planeWarp(knocks[frame]), width, height })
  );
  return { clip, sky, knocks, steady, drift };
}

function horizonOf({ sky, knocks, steady }: Night, ground: Frame, frames: readonly Frame[]): Frame {
  const side = cellSide(ground, HORIZON_CELLS), colours = cellColours(ground, side);
  const witnesses = frames.map((frame) => cellColours(frame, side));
  const stars = sky.frames.flatMap((state, frame) => {
    const toFirst = invert(knocks[frame]);
    return state?.stars.map(({ x, y }): Point => project(toFirst, x, y)) ?? [];
  });
  const evidence = { colours, calm: colours.map(medianAround), witnesses, visits: cellsAt(stars, colours[0], side) };
  const mask = findHorizon(ground, steady.length, side, evidence);
  if (mask.data.includes(255)) return mask;
  throw new InputError(
    "cannot tell the sky from the ground; draw it white in a picture, and name that with --sky-mask",
  );
}

/** The frames on the first one's stars, without their ground, and the way of each to the mask. */
function skiesOf({ clip, sky, knocks }: Night, mask: Frame): { skies: Clip; ways: Warp[] } {
  const open = above(mask.data as Uint8Array, 127),
    { width } = mask,
    height = Math.floor(open.lastIndexOf(1) / width) + 1;
  const [whole, clear] = [open, erode(open, mask, CLEARANCE)].map((data) => coverOf({ ...mask, data }));
  const plans: FramePlan[] = [], ways: Warp[] = [];
  sky.frames.forEach((state, frame) => {
    if (!state) return;
    const warp = skyWarp(sky.lens, state.matrix), way = reframed(warp, IDENTITY, invert(knocks[frame]));
    plans.push(
      placedInRows(clip.items[frame], { warp, width, height, cover: { ...ways.length ? clear : whole, warp: way } }),
    );
    ways.push(way);
  });
  return { skies: new Clip(plans, clip.options), ways };
}

function factsOf({ sky, knocks, drift }: Night): Record<string, unknown> {
  return {
    drift: Number(drift.toFixed(1)),
    lens: sky.lens.terms,
    unaligned: [...sky.frames.keys()].filter((frame) => !sky.frames[frame]),
    frames: sky.frames.map((state, frame) => ({
      stars: state?.stars.length ?? 0,
      error: state && Number(state.error.toFixed(2)),
      groundMoved: knocks[frame] !== IDENTITY,
    })),
  };
}

/** Makes a nightscape of a clip whose frames have one shape. */
export async function makeNightscape(run: Run, clip: Clip, request: NightscapeRequest): Promise<Nightscape> {
  const { width, channels } = clip.items[0].header!,
    given = request.skyMask && await readMask(run, request.skyMask, clip);
  const night = await run.timed("stars", () => studyNight(run, clip));
  let ground = convertFrame(await run.timed("ground", () => request.stack(night.steady)), { channels });
  const first = night.sky.frames.findIndex(Boolean);
  const witnesses = await Array.fromAsync(readFrames(run, night.steady.pick(given ? [first] : [first, -1])));
  const mask = given ?? await run.timed("horizon", () => horizonOf(night, ground, witnesses));
  const [witness] = witnesses.splice(0);
  const { skies, ways } = skiesOf(night, mask), sky = await run.timed("sky", () => request.stack(skies));
  const spots = request.removesHotPixels ? distinctSpots(findStains(ground, (p) => mask.data[p] === 255), width) : [];
  if (spots.length > 0) ground = coverPixels(ground, pixelsOfSpots(spots));
  const stacks = { ground, sky, witness, mask, ways, drift: night.drift };
  const joined = await run.timed("join", () => joinStacks(stacks, request.wantsSky ?? false));
  return { ...joined, ground, mask, facts: { ...factsOf(night), hotPixels: spots.length } };
}
