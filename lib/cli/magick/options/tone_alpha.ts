// `-alpha` and `-matte`.
import { hasAlpha, shareFrame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { makeFrame } from "../../../engine/map.ts";
import { type FramePlan, type FrameSource, withStep } from "../../../engine/plan.ts";
import { composite } from "../../../operators/composing/composite.ts";
import { type AlphaOptions, changeAlpha } from "../../../operators/tone/alpha.ts";
import { ALPHA_METHODS } from "./choices.ts";
import type { Call } from "./option.ts";
import { plainWord, readChoice } from "../parse/values.ts";
import { backgroundOf } from "./geometry_sampling.ts";
import { laterUses } from "./operator_arguments.ts";

const SYNONYMS: Readonly<Record<string, string>> = {
  activate: "on",
  set: "on",
  deactivate: "off",
  reset: "opaque",
  flatten: "remove",
};
const SWITCHES_ON = /^(on|activate)$/i;

/** ImageMagick keeps alpha that is switched off. These are the images as they were then, for `-alpha on` to go back to. */
const beforeOff = new WeakMap<FrameSource, FramePlan>();

function switchOff({ images }: Call): Promise<void> {
  return images.each(({ clip, header }) => {
    if (hasAlpha(header)) beforeOff.set(clip.items[0].source, clip.items[0]);
    return changeAlpha(clip, { method: "off" });
  });
}

/** The alpha comes back, moved and resized as the image has been since. */
function switchOn({ images, run }: Call): Promise<void> {
  return images.each(async ({ clip, header }) => {
    const [{ source, steps }] = clip.items, earlier = beforeOff.get(source);
    if (!earlier || hasAlpha(header)) return changeAlpha(clip, { method: "on" });
    const moves = steps.filter((step) => step.operator.home === "marey:geometry" && !earlier.steps.includes(step));
    const [alpha] = changeAlpha(new Clip([earlier]), { method: "extract" }).items;
    const moved = moves.reduce((plan, { operator, options }) => withStep(plan, operator, options), alpha);
    return composite(clip, { overlay: shareFrame(await run.callHere(makeFrame, moved)), compose: "copy-alpha" });
  });
}

export function alpha(call: Call): Promise<void> {
  const { name, plus, argument, images, settings } = call;
  const word = name === "matte" ? (plus ? "off" : "set") : plainWord(readChoice(argument, ALPHA_METHODS));
  const method = (SYNONYMS[word] ?? word) as AlphaOptions["method"];
  if (SWITCHES_ON.test(word)) return switchOn(call);
  const comesBack = laterUses(call).some(({ option, args }) => option.name === "alpha" && SWITCHES_ON.test(args[0]));
  return method === "off" && comesBack
    ? switchOff(call)
    : images.each(({ clip, header }) => changeAlpha(clip, { method, background: backgroundOf(settings, header) }));
}
