import { withFrame } from "../../engine/map.ts";
import { forWorker, type FramePlan } from "../../engine/plan.ts";
import { doNothing, type Run } from "../../engine/run.ts";

/** Decodes an image and drops it, so that damage shows. A JPEG gives that away at its smallest size too. */
export async function checkPixels(run: Run, plan: FramePlan): Promise<void> {
  const { source, steps } = plan;
  const small = "codec" in source && source.codec.name === "jpeg" && steps.length === 0
    ? { ...source, settings: { ...source.settings, atLeast: { width: 1, height: 1 } } }
    : source;
  const job = { plan: forWorker({ ...plan, source: small }), task: doNothing, index: 0, options: undefined };
  await run.callHere(withFrame, job);
}
