// What the `-ninox-NAME` options do. Their values are read by ninox's own declarations.
import { InputError, UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { number } from "../../../core/parameter_types.ts";
import { camelCase, readParameter, resolveParameters } from "../../../core/parameters.ts";
import { Frames } from "../../../engine/frames.ts";
import { mapFrames } from "../../../engine/map.ts";
import { type FramePlan, nameOfPlan, planOfFrame } from "../../../engine/plan.ts";
import type { Run } from "../../../engine/run.ts";
import { metaOfPlan } from "../../../pipeline/labels.ts";
import { calibrate } from "../../../operators/calibration/calibrate.ts";
import { FAULT_REASONS } from "../../../planet/frame/faults.ts";
import { masterOf } from "../../../operators/calibration/master.ts";
import { morphOnto } from "../../../planet/frame/morph.ts";
import { guardPixels } from "../../../planet/frame/stretch.ts";
import { PLANET_PARAMETERS } from "../../../planet/parameters.ts";
import { waveletSharpen } from "../../../planet/stack/wavelets.ts";
import { type Preparation, prepareFrame } from "../../../planet/prepare.ts";
import { plainNumber } from "../../ninox/ranking.ts";
import { centringOf, qualityOf, type StepName, STEPS } from "../../ninox/steps.ts";
import { SWITCHES, type Switches, SYNONYMS } from "../../ninox/switches.ts";
import type { Call } from "./option.ts";

/** Settings are kept among those of `-define` under this prefix, and the quality among a frame's properties. */
const PREFIX = "ninox:", QUALITY = `${PREFIX}quality`;

const NOTHING: Preparation = { dropsTorn: false, before: [], centres: false, centring: {}, after: [], guards: false };

function switchName(option: string): string {
  const name = option.slice(PREFIX.length);
  return SYNONYMS[name] ?? name;
}

/** The settings so far, and the option itself, as the switches of ninox. */
function switchesOf({ name, args, settings }: Call): Switches {
  const kept = Object.entries(settings.defines).filter(([key]) => key.startsWith(PREFIX));
  const given = [...kept, [name, args[0] ?? "true"]].map(([key, value]) => [camelCase(switchName(key)), value]);
  return resolveParameters(
    "ninox",
    SWITCHES,
    Object.fromEntries(given.filter(([key]) => Object.hasOwn(SWITCHES, key))),
  );
}

/** A setting; its `+` form forgets it. */
export function remember(call: Call): void {
  const key = PREFIX + switchName(call.name), { [key]: _earlier, ...others } = call.settings.defines;
  if (!call.plus) switchesOf(call);
  call.set({ defines: call.plus ? others : { ...others, [key]: call.args[0] ?? "true" } });
}

/** An option that stands for one operator. */
export async function applyStep(call: Call): Promise<void> {
  const switches = switchesOf(call);
  await call.images.map((frames) => STEPS[switchName(call.name) as StepName](frames, switches));
}

function withQuality(frame: Frame, quality?: number): Frame {
  if (quality === undefined) return frame;
  return {
    ...frame,
    meta: { ...frame.meta, properties: { ...frame.meta.properties, [QUALITY]: plainNumber(quality) } },
  };
}

/** Replaces the list by its prepared frames, less the faulty ones. */
function prepare({ images }: Call, preparation: Partial<Preparation>): void {
  const given = images.frames;
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    const names: string[] = [], named = given.mapPlans((plan, at) => (names[at] = nameOfPlan(plan, at), plan));
    let position = 0, kept = 0;
    for await (const { fault, frame, quality } of mapFrames(run, named, prepareFrame, { ...NOTHING, ...preparation })) {
      if (fault) run.warn(`skipped ${names[position]}: ${FAULT_REASONS[fault]}`);
      else yield planOfFrame(withQuality(frame!, quality));
      kept += fault ? 0 : 1;
      position++;
    }
    if (kept === 0) throw new InputError(`expected at least one usable frame, but all ${position} were skipped`);
  };
  images.replace(new Frames(plans, given.options, preparation.quality && given.length));
}

/** `-ninox-centre` and `-ninox-cut`. */
export function centre(call: Call): void {
  const switches = switchesOf(call), { cut } = switches;
  const sizes = cut === undefined ? {} : { width: cut, height: cut, cutx: cut, cuty: cut };
  prepare(call, { centres: true, centring: centringOf({ ...switches, ...sizes }) });
}

/** `-ninox-dbf`. */
export function dropTorn(call: Call): void {
  prepare(call, { dropsTorn: true });
}

/** `-ninox-qestimator`. */
export function measure(call: Call): void {
  prepare(call, { quality: { ...qualityOf(switchesOf(call)), samples: false } });
}

/** `-ninox-qrenumber`. Frames are measured unless all have been. */
export async function sortByQuality(call: Call): Promise<void> {
  const qualityAt = (plan: FramePlan): number => Number(metaOfPlan(plan).properties?.[QUALITY]);
  if ((await call.images.all()).items.some((plan) => Number.isNaN(qualityAt(plan)))) measure(call);
  const clip = await call.images.all(), qualities = clip.items.map(qualityAt);
  call.images.replace(clip.pick([...qualities.keys()].sort((a, b) => qualities[b] - qualities[a])));
}

/** `-ninox-gaincomp`. */
export async function divideByFlat({ argument, images, read, run }: Call): Promise<void> {
  const flat = await masterOf(run, await read(argument));
  await images.map((frames) => calibrate(frames, { flat }));
}

/** `-ninox-morphing`. */
export async function morph(call: Call): Promise<void> {
  const { morphing, morphRef, morphAcross: across } = switchesOf(call);
  if (morphRef === undefined) throw new UsageError("expected -ninox-morph-ref FILE before it");
  const reference = await masterOf(call.run, await call.read(morphRef));
  await call.images.map((frames) => morphOnto(frames, { reference, level: morphing as 1 | 2, across }));
}

/** `-ninox-protect`. */
export async function protect({ images }: Call): Promise<void> {
  await images.map((frames) => guardPixels(frames));
}

/** `-wavelet-sharpen`. `-define wavelet:scale=N` widens the layers for a drizzled stack. */
export async function sharpenByWavelets({ argument, images, settings }: Call): Promise<void> {
  const strengths = readParameter("strengths", PLANET_PARAMETERS.sharpen, argument);
  const scale = readParameter(
    "wavelet:scale",
    number({ min: 0.25, max: 16, default: 1, help: "" }),
    settings.defines["wavelet:scale"],
  );
  await images.map((frames) => waveletSharpen(frames, { strengths, scale }));
}
