// One colour space for frames that are put together.
import { type ColourTags, haveSameTags, modelOfProfile, retagged } from "../core/colour_space.ts";
import type { Metadata } from "../core/metadata.ts";
import { convertColoursOperator } from "../engine/colours.ts";
import { Clip, Frames } from "../engine/frames.ts";
import { makeFrame } from "../engine/map.ts";
import { type FramePlan, nameOfPlan, withStep } from "../engine/plan.ts";
import type { Run } from "../engine/run.ts";
import { cameraRaw } from "../host/delegates/formats.ts";
import { metaOfPlan } from "./labels.ts";

/** Whether a frame shows its colours only once it is made, as one does that ImageMagick reads. */
function hidesColours({ header, labels, source }: FramePlan): boolean {
  return !header && source.kind !== "video" && labels?.format !== cameraRaw.name;
}

const revealed = new WeakMap<FramePlan["source"], Promise<Metadata>>();

/** The metadata of a plan's source, also where a program has to decode that for it. */
export async function revealedMeta(run: Run, plan: FramePlan): Promise<Metadata> {
  const { source, labels } = plan;
  if (!hidesColours(plan)) return metaOfPlan(plan);
  const read = async (): Promise<Metadata> =>
    (await run.callHere(makeFrame, { source, steps: [], streams: false })).meta;
  if (!revealed.has(source)) revealed.set(source, read());
  return { ...await revealed.get(source), ...labels };
}

/** Brings plans, one after the other, into the space of the first. For colour, sRGB stands in for a grey profile. */
function unifier(run: Run, mayHaveColour: boolean): (plan: FramePlan, position: number) => Promise<FramePlan> {
  let first: { tags: ColourTags; name: string } | undefined, hasWarned = false;
  return async (plan, position) => {
    const name = nameOfPlan(plan, position);
    if (!first) {
      const { icc, colours } = await revealedMeta(run, plan);
      first = { name, tags: modelOfProfile(icc) === "GRAY" && mayHaveColour ? {} : retagged({}, { icc, colours }) };
    }
    const own = metaOfPlan(plan), { tags } = first;
    if (!hidesColours(plan) && haveSameTags(own, tags)) return plan;
    if (hidesColours(plan)) return withStep(plan, convertColoursOperator, tags);
    const { isSameSpace, titleOf } = await import("../colour/identify.ts");
    if (isSameSpace(own, tags)) return plan;
    if (!hasWarned && position > 0) {
      const [theirs, ours] = [
        titleOf(own) ?? "another colour profile",
        titleOf(tags) ?? `the profile of ${first.name}`,
      ];
      run.warn(`the frames differ in colour space (${name} has ${theirs}); all are converted to ${ours}`);
      hasWarned = true;
    }
    return withStep(plan, convertColoursOperator, tags);
  };
}

/** Converts, with a warning, the frames whose colour space is not the first one's. */
export async function inOneColourSpace(run: Run, frames: Frames): Promise<Frames> {
  if (frames.length === 1) return frames;
  if (frames instanceof Clip) {
    const unify = unifier(run, frames.items.some(({ header }) => !header || header.channels > 2));
    const plans = await Array.fromAsync(frames.items, unify);
    return plans.every((plan, at) => plan === frames.items[at]) ? frames : new Clip(plans, frames.options);
  }
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    const unify = unifier(run, true);
    let position = 0;
    for await (const plan of frames.plans(run)) yield await unify(plan, position++);
  };
  return new Frames(plans, frames.options, frames.length);
}
