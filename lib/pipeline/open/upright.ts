// EXIF orientation for whole sequences.
import type { Orientation } from "../../core/metadata.ts";
import * as parameter from "../../core/parameter_types.ts";
import { type Parameter, readParameter } from "../../core/parameters.ts";
import { Clip, Frames } from "../../engine/frames.ts";
import { type FramePlan, type Orienting, withStep } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { metaOfPlan, sizeOfPlan, withLabels } from "../labels.ts";
import { commonest, sizeText } from "./offenders.ts";

export type { Orienting };

/** The declaration of `--orient`. */
export const ORIENT_PARAMETER: Parameter<Orienting | undefined> = parameter.choice({
  choices: ["auto", "each", "none"],
  help: "Turn all frames by their commonest EXIF orientation (auto, the default), each by its own, or not at all",
});

function tagOf(plan: FramePlan): Orientation {
  return metaOfPlan(plan).orientation ?? 1;
}

/** A plan that is turned by an orientation, and from then on counts as upright. */
export async function turnedPlan(plan: FramePlan, orientation: Orientation): Promise<FramePlan> {
  const labelled = tagOf(plan) === 1 ? plan : withLabels(plan, { orientation: 1 });
  if (orientation === 1) return labelled;
  const { orient } = await import("../../operators/geometry/orient.ts");
  return withStep(labelled, orient.definition, { orientation });
}

/** Whether more frames agree in size once each is turned, as when an editor has turned some of them for good. */
function fitBetterTurned(plans: readonly FramePlan[]): boolean {
  const agreeing = (turned: boolean): number =>
    commonest(plans.flatMap((plan) => {
      const size = sizeOfPlan(plan);
      return size ? sizeText(turned && tagOf(plan) > 4 ? { width: size.height, height: size.width } : size) : [];
    })).count;
  return agreeing(true) > agreeing(false);
}

/**
 * The one orientation for all of a clip, or `each`. A camera that points at the sky cannot tell which way is up,
 * so its tag flips while the pixels stay.
 */
export function chooseTurn(plans: readonly FramePlan[], how: Orienting, warn: Run["warn"]): Orientation | "each" {
  if (how === "none" || plans.length === 0) return 1;
  const { value, count } = commonest(plans.map(tagOf));
  if (count === plans.length) return value;
  if (how === "each" || fitBetterTurned(plans)) return "each";
  warn(
    `the orientation tag changes within the sequence; all frames are taken as stored and turned by the commonest, ` +
      `${value} (${count} of ${plans.length}); --orient each turns each frame by its own`,
  );
  return value;
}

/** A clip as it was before {@linkcode upright}, if nothing has been done to its frames since. */
export function asStored(clip: Clip): { clip: Clip; how?: Orienting } {
  const how = clip.items[0]?.asStored?.how;
  if (!how || !clip.items.every((plan) => plan.asStored?.how === how)) return { clip };
  return { clip: new Clip(clip.items.map((plan) => plan.asStored!.plan), clip.options), how };
}

/** Turns each frame of a clip: all by one orientation, or each by its own. */
export async function turnedClip(clip: Clip, turn: Orientation | "each"): Promise<Clip> {
  const plans = await Array.fromAsync(clip.items, (plan) => turnedPlan(plan, turn === "each" ? tagOf(plan) : turn));
  return new Clip(plans, clip.options);
}

/** Stands the frames of a sequence upright. On a stream, the first tag stands for the commonest. */
export async function upright(run: Run, frames: Frames, given: Orienting = "auto"): Promise<Frames> {
  const how = readParameter("orient", ORIENT_PARAMETER, given)!;
  if (frames instanceof Clip) {
    if (frames.items.every((plan) => tagOf(plan) === 1)) return frames;
    const turned = how === "none" ? frames : await turnedClip(frames, chooseTurn(frames.items, how, run.warn));
    return turned.mapPlans((plan, position) => ({ ...plan, asStored: { plan: frames.items[position], how } }));
  }
  if (how === "none") return frames;
  const plans = async function* (run: Run): AsyncGenerator<FramePlan> {
    let first: Orientation | undefined;
    for await (const plan of frames.plans(run)) {
      first ??= tagOf(plan);
      if (how === "auto" && tagOf(plan) !== first) {
        run.warn("the orientation tag changes within the stream; all frames are turned by the first; see --orient");
      }
      yield await turnedPlan(plan, how === "each" ? tagOf(plan) : first);
    }
  };
  return new Frames(plans, frames.options, frames.length);
}
