// Reads the frames of videos that a list of plans needs, in few passes.
import { copyOf, decodedBytes, type FrameCache, frameCacheOf, viewKey } from "./frame_cache.ts";
import type { DecodedFrame, FramePlan, VideoSource } from "./plan.ts";
import type { Run } from "./run.ts";

function videoOf(plan: FramePlan | undefined): VideoSource | undefined {
  return plan?.source.kind === "video" ? plan.source : undefined;
}

/** The end of the plans from `start` on that one pass of a decoder gives in their order. */
function endOfPass(plans: readonly FramePlan[], start: number): number {
  const view = viewKey(videoOf(plans[start])!);
  for (let end = start + 1;; end++) {
    const next = videoOf(plans[end]);
    if (!next || viewKey(next) !== view || next.position <= videoOf(plans[end - 1])!.position) return end;
  }
}

/** The end of the plans from `start` on whose frames there is room for at once. */
function endOfRoom(plans: readonly FramePlan[], start: number, room: number): number {
  let end = start;
  for (; end < plans.length && room >= 0; end++) room -= videoOf(plans[end]) ? decodedBytes(videoOf(plans[end])!) : 0;
  return end;
}

/** Decodes the frames of plans that come in any order, with one pass through each video. */
async function fetchUnordered(cache: FrameCache, plans: readonly FramePlan[]): Promise<FramePlan[]> {
  const decoded = new Map<FramePlan, DecodedFrame[]>();
  for (const ofView of Map.groupBy(plans.filter(videoOf), (plan) => viewKey(videoOf(plan)!)).values()) {
    const users = [...Map.groupBy(ofView, (plan) => videoOf(plan)!.position)].sort(([a], [b]) => a - b);
    let at = 0;
    for await (const frame of cache.many(users.map(([, [plan]]) => videoOf(plan)!))) {
      users[at++][1].forEach((plan, use) =>
        decoded.set(plan, [...decoded.get(plan) ?? [], use ? copyOf(frame) : frame])
      );
    }
  }
  return plans.map((plan) => ({ ...plan, ...decoded.get(plan)?.pop() }));
}

/** The plans with their frames decoded. */
export async function* fetchListed(run: Run, plans: readonly FramePlan[]): AsyncGenerator<FramePlan> {
  const cache = frameCacheOf(run);
  for (let at = 0; at < plans.length;) {
    if (!videoOf(plans[at]) || plans.length === 1) {
      const plan = plans[at++], source = videoOf(plan);
      yield source ? { ...plan, ...await cache.one(source, true) } : plan;
      continue;
    }
    const passEnd = endOfPass(plans, at), roomEnd = endOfRoom(plans, at, cache.capacity / 2);
    if (passEnd < roomEnd) {
      yield* await fetchUnordered(cache, plans.slice(at, at = roomEnd));
      continue;
    }
    for await (const frame of cache.many(plans.slice(at, passEnd).map((plan) => videoOf(plan)!))) {
      yield { ...plans[at++], ...frame };
    }
  }
}
