// Turns frames into clips by keeping the ones that could not be read again, or not in the way that the work needs.
import { frameBytes } from "../core/frame.ts";
import { checkSize } from "../core/limits.ts";
import { SharedBuffer } from "../core/shared_memory.ts";
import { decoderBytes, keptBudget } from "./budget.ts";
import { isInVideo } from "./fetch.ts";
import { Clip, type Frames } from "./frames.ts";
import { mapPlans, visitPlans } from "./map.ts";
import type { FramePlan } from "./plan.ts";
import type { Run } from "./run.ts";
import type { Outlook } from "./spool_store.ts";

/** However little memory there is, decoders may take this much: a spool would save less than the runtime takes. */
const LEAST_FOR_DECODERS = 64 << 20;

/** Whether a plan is a frame at rest in shared memory or the spool. */
export function isKept({ source, steps }: FramePlan): boolean {
  if (steps.length > 0) return false;
  if (source.kind === "pixels") return source.frame.data.buffer instanceof SharedBuffer;
  return source.kind === "file" && source.codec.name === "spool" && source.codec.home === "marey:engine";
}

type Leave = (plan: FramePlan, position: number) => boolean;

async function keepOfClip(run: Run, clip: Clip, leave: Leave, outlook: Outlook): Promise<Clip> {
  // Work on a clip sizes its memory by the headers, before any operator has been run and could refuse.
  for (const { header, steps } of clip.items) {
    if (header && steps.length > 0) checkSize(header.width, header.height, run.limits);
  }
  const positions = [...clip.items.keys()].filter((position) => !leave(clip.items[position], position));
  if (positions.length === 0) return clip;
  const { spoolOf } = await import("./spool_store.ts");
  await spoolOf(run).announce(clip.items[positions[0]], { ...outlook, count: positions.length });
  const keep = async (plan: FramePlan): Promise<FramePlan> =>
    run.own(await spoolOf(run).keep(plan, { ...outlook, count: positions.length })).plan;
  const kept = await run.timed("spool", () => Array.fromAsync(mapPlans(run, clip.pick(positions), "reading", keep)));
  const items = [...clip.items];
  positions.forEach((position, at) => items[position] = kept[at]);
  return new Clip(items, clip.options);
}

async function keepUnless(run: Run, frames: Frames, leave: Leave, reserved = 0): Promise<Clip> {
  const outlook = { reserved, asReceived: leave !== isKept };
  if (frames instanceof Clip) return await keepOfClip(run, frames, leave, outlook);
  const { spoolOf } = await import("./spool_store.ts");
  let announced: Promise<void> | undefined;
  const keep = async (plan: FramePlan, position: number): Promise<FramePlan> => {
    // A stream's pixels would pile up outside the budget; a clip's are there already.
    const pilesUp = plan.source.kind === "pixels" && !isKept(plan);
    if (leave(plan, position) && !pilesUp) return plan;
    await (announced ??= spoolOf(run).announce(plan, { ...outlook, count: frames.length }));
    return run.own(await spoolOf(run).keep(plan, { ...outlook, count: frames.length })).plan;
  };
  const kept = await run.timed("spool", () => Array.fromAsync(visitPlans(run, frames, "reading", keep)));
  return new Clip(kept, frames.options);
}

/** Computes every frame once and keeps it until the run ends, for work that makes several passes. */
export function hold(run: Run, frames: Frames): Promise<Clip> {
  return keepUnless(run, frames, isKept);
}

function isOneShot({ source }: FramePlan): boolean {
  return "disposable" in source && source.disposable === true;
}

/** A clip whose headers are all known. Only frames that cannot be read again, or whose size is unknown, are kept. */
export function toClip(run: Run, frames: Frames): Promise<Clip> {
  return keepUnless(run, frames, (plan) => plan.header !== undefined && !isOneShot(plan));
}

function hasRows(plan: FramePlan): boolean {
  return plan.header !== undefined && plan.streams && !isOneShot(plan) && !isInVideo(plan);
}

/** How many of a clip's first frames can have a decoder open at once, and the memory that those take. */
function decodersThatFit(run: Run, plans: readonly FramePlan[]): { end: number; bytes: number } {
  let bytes = 0;
  for (const [position, plan] of plans.entries()) {
    if (!hasRows(plan) || isKept(plan)) continue;
    const more = bytes + decoderBytes(plan, plan.header!);
    if (more > Math.max(LEAST_FOR_DECODERS, keptBudget(run, frameBytes(plan.header!) / 4))) {
      return { end: position, bytes };
    }
    bytes = more;
  }
  return { end: Infinity, bytes };
}

/**
 * A clip whose rows can all be read at once without making whole frames.
 * Only frames that cannot do that are kept, and those whose decoders the memory has no room for.
 */
export function toRowClip(run: Run, frames: Frames): Promise<Clip> {
  const { end, bytes } = decodersThatFit(run, frames instanceof Clip ? frames.items : []);
  return keepUnless(run, frames, (plan, position) => isKept(plan) || (hasRows(plan) && position < end), bytes);
}
