// Puts decoded samples in the place of video sources, on the calling thread, so that any thread can do the rest.
import { copyOf, decodedBytes, type FrameCache, frameCacheOf, viewKey } from "./frame_cache.ts";
import type { DecodedFrame, FramePlan, VideoSource } from "./plan.ts";
import type { Run } from "./run.ts";

function videoOf(plan: FramePlan | undefined): VideoSource | undefined {
  return plan?.source.kind === "video" ? plan.source : undefined;
}

/** Whether a plan starts with a frame that is yet to be read from a video file. */
export function isInVideo(plan: FramePlan): boolean {
  return plan.source.kind === "video";
}

/** The plan with its video's frame decoded; it can be carried out once. Other plans stay as they are. */
export async function fetchPlan(run: Run, plan: FramePlan, remembers = true): Promise<FramePlan> {
  const source = videoOf(plan);
  return source ? { ...plan, ...await frameCacheOf(run).one(source, remembers) } : plan;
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
  for (; end < plans.length && room >= 0; end++) room -= isInVideo(plans[end]) ? decodedBytes(videoOf(plans[end])!) : 0;
  return end;
}

/** Decodes the frames of plans that come in any order, with one pass through each video. */
async function fetchUnordered(cache: FrameCache, plans: readonly FramePlan[]): Promise<FramePlan[]> {
  const decoded = new Map<FramePlan, DecodedFrame[]>();
  for (const ofView of Map.groupBy(plans.filter(isInVideo), (plan) => viewKey(videoOf(plan)!)).values()) {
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

async function* fetchListed(run: Run, plans: readonly FramePlan[]): AsyncGenerator<FramePlan> {
  const cache = frameCacheOf(run);
  for (let at = 0; at < plans.length;) {
    if (!isInVideo(plans[at]) || plans.length === 1) {
      yield await fetchPlan(run, plans[at++]);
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

async function* fetchEach(run: Run, plans: AsyncIterable<FramePlan> | Iterable<FramePlan>): AsyncGenerator<FramePlan> {
  for await (const plan of plans) yield await fetchPlan(run, plan, false);
}

/** {@linkcode fetchPlan} for each of some plans. Of a list, just the frames in it are sent, in few passes. */
export function fetchPlans(
  run: Run,
  plans: AsyncIterable<FramePlan> | Iterable<FramePlan>,
): AsyncIterable<FramePlan> | Iterable<FramePlan> {
  if (!Array.isArray(plans)) return fetchEach(run, plans);
  return plans.some(isInVideo) ? fetchListed(run, plans) : plans;
}
