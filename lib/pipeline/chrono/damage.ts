// Frames of another size, and damage that shows only when a file is decoded.
import { Clip, Frames } from "../../engine/frames.ts";
import { makeFrame, mapPlans } from "../../engine/map.ts";
import { forWorker, type FramePlan, nameOfPlan, planOfFrame } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { sizeOfPlan } from "../labels.ts";
import {
  isFaultOfFile,
  offenderOf,
  offendersError,
  sizeText,
  skipWarning,
  wrongSize,
  wrongSizes,
} from "../open/offenders.ts";
import type { OpenedOptions, Skipped } from "../open/options.ts";
import { type Attempt, defineStage, type Stage } from "./stage.ts";

function skipsBad({ options }: Frames): boolean {
  return (options as OpenedOptions).skipBad === true;
}

function skip(run: Run, offender: Skipped): void {
  run.warn(skipWarning(offender));
  (run.report.skipped as Skipped[]).push(offender);
}

/** The plan of the decoded frame, or why there is none. */
async function decoded(run: Run, plan: FramePlan): Promise<FramePlan | Skipped> {
  if (plan.source.kind === "pixels") return plan;
  try {
    return planOfFrame(await run.call(makeFrame, forWorker(plan)), true);
  } catch (error) {
    if (isFaultOfFile(error)) return offenderOf(error);
    throw error;
  }
}

async function withoutDamaged(run: Run, clip: Clip): Promise<Clip> {
  const sound: FramePlan[] = [], offenders: Skipped[] = [];
  const check = async (plan: FramePlan, position: number): Promise<FramePlan | Skipped> => {
    const outcome = await decoded(run, plan);
    return "reason" in outcome ? outcome : clip.items[position];
  };
  for await (const outcome of mapPlans(run, clip, "checking", check)) {
    if ("reason" in outcome) offenders.push(outcome);
    else sound.push(outcome);
  }
  if (sound.length === 0 && offenders.length > 0) throw offendersError(offenders, false);
  for (const offender of offenders) skip(run, offender);
  return new Clip(sound, clip.options);
}

/** Whether frames that other programs decode may need promoting, which takes all their headers. */
function mayDiffer({ items }: Clip): boolean {
  if (items.every(({ header }) => header)) return false;
  return new Set(items.map(({ header, foreseen }) => header ? "known" : foreseen?.kind)).size > 1;
}

async function checkedClip(run: Run, given: Clip, attempt?: Attempt): Promise<Clip> {
  const offenders = wrongSizes(given.items);
  if (offenders.size > 0 && !skipsBad(given)) {
    throw offendersError([...offenders.values()], "skipBad" in given.options);
  }
  for (const offender of offenders.values()) skip(run, offender);
  const clip = new Clip(given.items.filter((_, position) => !offenders.has(position)), given.options);
  if (attempt) attempt.clip = clip;
  const sound = skipsBad(clip) && !attempt ? await withoutDamaged(run, clip) : clip;
  return mayDiffer(sound) ? await toClip(run, sound) : sound;
}

/** A stream cannot be read again, so its frames are decoded here, and the first one sets the size. */
function sievedStream(frames: Frames): Frames {
  return new Frames(async function* (run: Run): AsyncGenerator<FramePlan> {
    let expected: string | undefined, position = 0;
    for await (const outcome of mapPlans(run, frames, "reading", (plan) => decoded(run, plan))) {
      const size = "reason" in outcome ? undefined : sizeOfPlan(outcome);
      expected ??= size && sizeText(size);
      const offender = "reason" in outcome ? outcome : wrongSize(outcome, position, expected!);
      if (offender) skip(run, offender);
      else yield outcome as FramePlan;
      position++;
    }
  }, frames.options);
}

/** For work without stages: if the frames were opened with `skipBad`, those that are sound and of the usual size. */
export async function withoutBadFrames(run: Run, frames: Frames): Promise<Frames> {
  if (!skipsBad(frames)) return frames;
  ((run.report.skipped ??= []) as Skipped[]).push(...(frames.options as OpenedOptions).skipped ?? []);
  return frames instanceof Clip ? await checkedClip(run, frames) : sievedStream(frames);
}

/** Refuses frames that do not fit, or with `skipBad` leaves them out. */
export const damageStage: Stage = defineStage({
  name: "check",
  parameters: {},
  async apply(run, frames, _options, _mode, _all, { attempt }) {
    run.report.skipped = [...(frames.options as OpenedOptions).skipped ?? []];
    if (frames instanceof Clip) return { frames: await checkedClip(run, frames, attempt) };
    return { frames: skipsBad(frames) ? sievedStream(frames) : frames };
  },
});

/**
 * Does work that starts with the stages and can be repeated. If a frame turns out to be damaged, `skipBad` has every
 * frame tested and the work done again; so sound sequences pay nothing. Without this wrapper, they are tested first.
 */
export async function retryWithoutDamaged<Result>(work: (attempt?: Attempt) => Promise<Result>): Promise<Result> {
  const attempt: Attempt = {};
  try {
    return await work(attempt);
  } catch (error) {
    const { clip } = attempt;
    if (!clip || clip.length < 2 || !isFaultOfFile(error)) throw error;
    if (!clip.items.some((plan) => nameOfPlan(plan) === error.subject)) throw error;
    if (!skipsBad(clip)) {
      error.message += "; --skip-bad leaves it out";
      throw error;
    }
  }
  return await work();
}
