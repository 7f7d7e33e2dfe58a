import { release } from "../../core/bytes.ts";
import { InputError } from "../../core/errors.ts";
import { type Frame, shareFrame } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Metadata } from "../../core/metadata.ts";
import { resolveParameters } from "../../core/parameters.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type Clip, type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { forWorker } from "../../engine/plan.ts";
import { mergeOptions, Run } from "../../engine/run.ts";
import { PROGRAM_OPTIONS, RUN_PARAMETERS, type RunOptions } from "../../engine/run_options.ts";
import { toRowClip } from "../../engine/spool.ts";
import type { Plane } from "../../vision/plane.ts";
import { lendFrame } from "../borrow.ts";
import { relativeTo } from "../flow/grid.ts";
import { REGION_CELLS } from "../flow/match.ts";
import { placementOf, type Reference } from "../flow/reference.ts";
import { PLANET_PARAMETERS } from "../parameters.ts";
import { chooseByRegion, countToKeep } from "./choose.ts";
import { type Canvas, combine, type Contribution } from "./combine.ts";
import { anchorOf, layoutFor } from "./framing.ts";
import { buildReference, type Matched, matchFrames, MeanFlow, type Placed } from "./matching.ts";
import { readyCapture } from "./ready.ts";
import { alignColours } from "./rgb_align.ts";
import { type SurveyedFrame, surveyFrames } from "./survey.ts";
import type { PlanetStack, PlanetStackOptions } from "./types.ts";
import { waveletSharpen } from "./wavelets.ts";

/** The options that are not among the stack's declared parameters. */
const UNDECLARED = new Set([...Object.keys(RUN_PARAMETERS), ...PROGRAM_OPTIONS, "dark", "flat"]);
/** The best frames that make the reference, at most. */
const REFERENCE_FRAMES = 32;
/** Only so many times the kept frames are matched. A worse frame is hardly ever among a region's best. */
const CANDIDATES = 3;
/** A planet is small and quick to match, and each further frame brings the stack closer to its true shape. */
const LEAST_CANDIDATES = { planet: 300, surface: 40 };
/** The share of the run's memory in which flows wait for the last pass. The rest are measured again. */
const FLOW_SHARE = 0.15;

/** Matches the candidates, and adds up the best in each region. Matching fewer costs 0.8 dB on a simulated surface. */
async function stackRegions(
  run: Run,
  candidates: readonly Placed[],
  keep: number,
  reference: Reference,
  canvas: Canvas,
): Promise<{ picture: Frame; regions: number }> {
  const waiting: Matched[] = [], sharpness: Plane[] = [], flows = new MeanFlow();
  await run.timed("match", async () => {
    for await (const frame of matchFrames(run, candidates, reference)) {
      flows.add(frame.flow);
      if (sharpness.push(frame.sharpness) * 2 * frame.flow.x.data.byteLength < FLOW_SHARE * run.settings.memory) {
        waiting.push(frame);
      }
    }
  });
  const weights = chooseByRegion(sharpness, keep), mean = flows.value();
  const used = weights.flatMap(({ data }, index) => data.includes(1) ? [index] : []);
  const parts = async function* (): AsyncGenerator<Contribution> {
    const later = used.filter((index) => index >= waiting.length).map((index) => candidates[index]);
    const again = matchFrames(run, later, reference);
    for (const index of used) {
      const { plan, shift, flow, gain }: Matched = waiting[index] ?? (await again.next()).value;
      yield { plan, shift, gain, flow: relativeTo(flow, mean, canvas.flowGrid.cell), weights: weights[index] };
    }
  };
  const picture = await run.timed("stack", () => combine(run, parts(), used.length, canvas));
  return { picture, regions: weights[0].data.length };
}

function noUsableFrame(frames: readonly SurveyedFrame[]): InputError {
  const counts = [...Map.groupBy(frames, ({ fault }) => fault)].map(([fault, some]) => `${some.length} ${fault}`);
  const hint = frames.some(({ fault }) => fault === "clipped")
    ? "; for the Moon or Sun, set the target to surface"
    : "";
  return new InputError(`expected at least one usable frame, but all are faulty (${counts.join(", ")})${hint}`);
}

function metadataOf(clip: Clip): Metadata {
  const times = clip.items.flatMap(({ header }) => header!.meta.taken ?? []).sort((a, b) => a - b);
  const { properties, icc, colours } = clip.items[0].header!.meta;
  return {
    ...times.length > 0 && { taken: (times[0] + times.at(-1)!) / 2 },
    ...properties && { properties },
    ...icc && { icc },
    ...colours && { colours },
  };
}

/** {@linkcode stackPlanet} within a run. */
export async function stackWithin(run: Run, frames: Frames, options: PlanetStackOptions = {}): Promise<PlanetStack> {
  const typed = Object.entries(options).filter(([name]) => !UNDECLARED.has(name));
  const settings = resolveParameters("the stack", PLANET_PARAMETERS, Object.fromEntries(typed));
  run.warmUp(lendFrame);
  const [dark, flat] = [options.dark, options.flat].map((frame) => frame && shareFrame(frame));
  const { clip, shape, scene } = await readyCapture(run, await toRowClip(run, frames), settings, { dark, flat });
  const { target, sky } = scene;
  const survey = await run.timed("rank", () => surveyFrames(run, clip, shape, scene));
  const usable = survey.filter(({ fault }) => !fault).sort((a, b) => b.quality - a.quality);
  if (usable.length === 0) throw noUsableFrame(survey);

  const kept = countToKeep(settings.best, usable.length), layout = layoutFor(shape, scene.reach);
  if (settings.best && "count" in settings.best && kept < settings.best.count) {
    run.warn(`only ${kept} frames are usable, fewer than the ${settings.best.count} to keep`);
  }
  const leaders = usable.slice(0, Math.max(CANDIDATES * kept, LEAST_CANDIDATES[target]));
  const anchor = anchorOf(shape, leaders.map(({ centre }) => centre!), target);
  const shiftOf = ({ x, y }: PixelPoint): PixelPoint => ({ x: x - anchor.x, y: y - anchor.y });
  const placed = leaders.map(({ index, centre }) => ({ plan: forWorker(clip.items[index]), shift: shiftOf(centre!) }));
  const flowGrid = placementOf(layout), weightGrid = { ...flowGrid, cell: REGION_CELLS * flowGrid.cell };
  const canvas = { shape, sky, skyAround: target === "planet", flowGrid, weightGrid, scale: 1 };
  const best = placed.slice(0, Math.min(REFERENCE_FRAMES, countToKeep(undefined, usable.length)));
  const reference = await run.timed("reference", () => buildReference(run, best, layout, canvas));
  const stacked = await stackRegions(run, placed, kept, reference, { ...canvas, scale: Number(settings.drizzle) });

  let picture = settings.rgbAlign ? alignColours(stacked.picture) : stacked.picture;
  if (settings.sharpen) {
    picture = waveletSharpen(picture, { strengths: settings.sharpen, scale: Number(settings.drizzle) });
  }
  const stored = convertFrame(picture, { type: settings.float ? "f32" : "u16" });
  if (stored !== picture) release(picture.data);
  return {
    picture: { ...stored, meta: metadataOf(clip) },
    target,
    frames: survey,
    kept,
    regions: stacked.regions,
  };
}

/**
 * Stacks a capture of a planet, the Moon or the Sun: drops faulty frames, takes out each frame's drift and local warp,
 * and averages the sharpest frames of each region. A planet ends up in the middle of a picture of the frames' size.
 */
export async function stackPlanet(
  frames: FramesLike,
  options: PlanetStackOptions & RunOptions = {},
): Promise<PlanetStack> {
  const sequence = toFrames(frames);
  using run = new Run(mergeOptions(sequence.options, options));
  const stack = await stackWithin(run, sequence, options);
  run.complete("stacking");
  return stack;
}
