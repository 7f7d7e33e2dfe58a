// Puts decoded samples in the place of video sources, on the calling thread, so that any thread can do the rest.
import type { FramePlan } from "./plan.ts";
import type { Run } from "./run.ts";

/** Whether a plan starts with a frame that is yet to be read from a video file. */
export function isInVideo(plan: FramePlan): boolean {
  return plan.source.kind === "video";
}

/** The plan with its video's frame decoded; it can be carried out once. Other plans stay as they are. */
export async function fetchPlan(run: Run, plan: FramePlan, remembers = true): Promise<FramePlan> {
  if (plan.source.kind !== "video") return plan;
  const { frameCacheOf } = await import("./frame_cache.ts");
  return { ...plan, ...await frameCacheOf(run).one(plan.source, remembers) };
}

async function* fetchInPasses(run: Run, plans: readonly FramePlan[]): AsyncGenerator<FramePlan> {
  yield* (await import("./fetch_listed.ts")).fetchListed(run, plans);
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
  return plans.some(isInVideo) ? fetchInPasses(run, plans) : plans;
}

/** Has the next pass through a video bring the frames of some plans along, which are needed after it. */
export async function expectPlans(run: Run, plans: readonly FramePlan[]): Promise<void> {
  const sources = plans.flatMap(({ source }) => source.kind === "video" ? [source] : []);
  if (sources.length > 0) (await import("./frame_cache.ts")).frameCacheOf(run).expect(sources);
}
