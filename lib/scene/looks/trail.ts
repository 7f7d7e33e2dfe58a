// A trail video: each frame as it was taken, with what the subject has left behind.
import { shareFrame } from "../../core/frame.ts";
import { clamp } from "../../core/numbers.ts";
import type { Clip } from "../../engine/frames.ts";
import type { TrailRequest } from "../../engine/mode.ts";
import { withStep } from "../../engine/plan.ts";
import type { ClipJob } from "../../register/layout.ts";
import { intersection, scaleBox } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import { sourceOf } from "../footage.ts";
import type { Outlines } from "../types.ts";
import { type Painting, paintTrail, type Showing } from "./paint.ts";
import { shadowSprite } from "./shadow.ts";
import { piecesOf, TRACE_SIZE } from "./smear.ts";
import { boxOf, type Sprite, styledSprite } from "./sprite.ts";
import { type Tracer, tracerOf, traceSubject, type Tracing } from "./traces.ts";
import type { Looks, SceneWithPoses, TrailStyle } from "./types.ts";
import { viewsOf } from "./views.ts";

/** A pose fades out over this share of the trail's length, at its end. */
const FADING_SHARE = 0.5;
/** The longer side that the subject is reduced to, where it is traced only to stay in front. */
const LIVE_SIZE = 260;

/** The subject is looked for between two frames that show it, if they are at most so many usual gaps apart. */
const BRIDGED_GAPS = 3;

/** How to trace the subject in any frame: by its own silhouette, or else by the nearest, moved along the way. */
function followerOf({ silhouettes }: Outlines, { tracingOf }: Tracer): (position: number) => Tracing | undefined {
  const usual = quantile(silhouettes.slice(1).map(({ position }, i) => position - silhouettes[i].position), 0.5);
  return (position) => {
    const next = silhouettes.findIndex((own) => own.position >= position);
    const after = silhouettes[next], before = silhouettes[next - 1];
    if (after?.position === position) return tracingOf(after, position);
    if (!after || !before || after.position - before.position > BRIDGED_GAPS * usual) return undefined;
    const share = (position - before.position) / (after.position - before.position);
    const nearest = share < 0.5 ? before : after;
    const drift = (axis: "x" | "y"): number => before[axis] + (after[axis] - before[axis]) * share - nearest[axis];
    return tracingOf(nearest, position, [drift("x"), drift("y")]);
  };
}

function shared({ frame, x, y }: Sprite): Sprite {
  return { frame: shareFrame(frame), x, y };
}

/** Plans the frames of a trail video. Each is painted on the thread that decodes it. */
export async function planTrail(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  { smear, blend, effects = [] }: Looks,
  { frames, length, total, alone }: TrailRequest,
  { order = "forward", opacityAt }: TrailStyle,
): Promise<Clip> {
  const { run, clip, job } = whole,
    { focus, subject } = study,
    plate = await study.scene.plate(),
    viewOf = viewsOf(study);
  const traces = smear && await traceSubject(whole, study, TRACE_SIZE[smear.kind]);
  const pieces = traces ? await piecesOf(run, traces, smear, () => 1) : [];
  const tracer = await tracerOf(study, LIVE_SIZE),
    { toReduced } = tracer,
    follow = followerOf(subject.outlines, tracer);
  const stacked = (order === "forward" ? study.poses : study.poses.toReversed())
    .toSorted((a, b) => Number(a.position === focus) - Number(b.position === focus));
  const poses: { position: number; body: Sprite; shadow?: Sprite }[] = [];
  for (const pose of stacked) {
    // Where a video is studied in parts, a pose must look the same in each.
    const { position } = pose, progress = total > job.count ? (position + job.offset) / (total - 1) : undefined;
    const body = shared(await styledSprite(pose, study, { effects }, progress)), shadow = shadowSprite(pose, plate);
    poses.push({ position, body, shadow: shadow && shared(shadow) });
  }
  const { width, height } = sourceOf(clip).items[0].header!, picture = { x: 0, y: 0, ...job.origin, width, height };
  const reach = smear && (length === Infinity && smear.length < 1 ? total : length) * smear.length;

  function paintingAt(now: number): Painting {
    const strengthOf = (position: number): number => {
      if (position >= now || now - position > length) return 0;
      if (position === focus) return 1;
      return opacityAt?.(position, now) ?? clamp((1 - (now - position) / (length + 1)) / FADING_SHARE, 0, 1);
    };
    const showing = (sprite: Sprite | undefined, position: number, own?: Showing["blend"]): Showing[] =>
      sprite && strengthOf(position) > 0 ? [{ ...sprite, opacity: strengthOf(position), blend: own }] : [];
    const left = pieces.filter(({ position }) => position <= now && now - position < reach!)
      .map((piece) => ({ ...piece, weight: (1 - (now - piece.position) / reach!) ** 2 }));
    const shadows = poses.flatMap(({ shadow, position }) => showing(shadow, position));
    const bodies = poses.flatMap(({ body, position }) =>
      showing(body, position, position === focus ? undefined : blend)
    );
    const live = follow(now), place = live && scaleBox(live.area, 1 / toReduced[0]);
    const isOverlapped = left.length > 0 ||
      [...shadows, ...bodies].some((one) => place && intersection(boxOf(one), place));
    return {
      view: viewOf(now),
      picture,
      alone,
      inColour: effects.length > 0,
      shadows,
      smear: traces && { ...smear, toReduced: traces.toReduced, size: traces.size, pieces: left, blend },
      poses: bodies,
      live: live && isOverlapped ? { ...live, toReduced } : undefined,
    };
  }
  return frames.mapPlans((plan, now) => withStep(plan, paintTrail.definition, paintingAt(now)));
}
