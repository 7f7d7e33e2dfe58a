import { UsageError } from "../../core/errors.ts";
import type { Shape } from "../../core/frame.ts";
import type { PixelPoint } from "../../core/geometry.ts";
import type { Clip, Frames } from "../../engine/frames.ts";
import { fetchPlans } from "../../engine/fetch.ts";
import { inOrder } from "../../engine/in_order.ts";
import { forWorker, type FramePlan, nameOfPlan, withStep } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { toClip } from "../../engine/spool.ts";
import { makeUniform } from "../../engine/uniform.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { cutWindows, findOffset } from "./match.ts";
import type { ShakeRadii } from "./options.ts";

/** How shake is found. */
export interface Steadying extends ShakeRadii {
  readonly anchors: readonly PixelPoint[];
  /** The most frames to search at once. */
  readonly atOnce?: number;
}

function checkAnchors({ anchors, anchorRadius, searchRadius }: Steadying, { width, height }: Shape): void {
  const reach = anchorRadius + searchRadius, right = width - 1 - reach, bottom = height - 1 - reach;
  if (right < reach || bottom < reach) {
    throw new UsageError(
      `--shake: in frames of ${width}x${height} the two radii can add up to ` +
        `${Math.min(width, height) - 1 >> 1} at most, got ${anchorRadius}/${searchRadius}`,
    );
  }
  const stray = anchors.find(({ x, y }) => x < reach || x > right || y < reach || y > bottom);
  if (!stray) return;
  throw new UsageError(
    `--shake-anchors: ${stray.x}/${stray.y} is too near the edge; with --shake ${anchorRadius}/${searchRadius}, ` +
      `expected x from ${reach} to ${right} and y from ${reach} to ${bottom}`,
  );
}

async function measure(run: Run, clip: Clip, { atOnce, ...search }: Steadying): Promise<PixelPoint[]> {
  const windows = await run.call(cutWindows, { ...search, plan: forWorker(clip.items[0]) });
  const find = (plan: FramePlan): Promise<PixelPoint> =>
    run.call(findOffset, { ...search, plan: forWorker(plan), windows });
  const offsets = [{ x: 0, y: 0 }];
  for await (const offset of inOrder(fetchPlans(run, clip.items.slice(1)), atOnce ?? run.threads + 2, find)) {
    run.progress("shake", offsets.push(offset), clip.length);
  }
  return offsets;
}

function warnOfEdge(run: Run, clip: Clip, offsets: readonly PixelPoint[], searchRadius: number): void {
  const onEdge = clip.items
    .map((plan, position) => nameOfPlan(plan, position))
    .filter((_, at) => searchRadius > 0 && Math.max(Math.abs(offsets[at].x), Math.abs(offsets[at].y)) === searchRadius);
  if (onEdge.length === 0) return;
  const others = onEdge.length > 1 ? ` and ${onEdge.length - 1} more` : "";
  run.warn(
    `in ${onEdge[0]}${others}, the best match lies on the edge of the search area; ` +
      `the shake may be larger than the search radius of ${searchRadius}`,
  );
}

/** Crops each frame to the area that all share once their shake is undone. Frames that were read in rows still are. */
export async function steady(run: Run, frames: Frames, steadying: Steadying): Promise<Clip> {
  const { clip, shape } = makeUniform(await toClip(run, frames));
  checkAnchors(steadying, shape);
  const offsets = await measure(run, clip, steadying);
  warnOfEdge(run, clip, offsets, steadying.searchRadius);
  const least = offsets.reduce((a, b) => ({ x: Math.min(a.x, b.x), y: Math.min(a.y, b.y) }));
  const most = offsets.reduce((a, b) => ({ x: Math.max(a.x, b.x), y: Math.max(a.y, b.y) }));
  const size = { width: shape.width - (most.x - least.x), height: shape.height - (most.y - least.y) };
  run.report.shake = { offsets, crop: { x: 0 - least.x, y: 0 - least.y, ...size } };
  return clip.mapPlans((plan, at) =>
    withStep(plan, crop.definition, { x: offsets[at].x - least.x, y: offsets[at].y - least.y, ...size })
  );
}
