// A trail video: each frame as it was taken, with what the subject has left behind.
import { shareFrame } from "../../core/frame.ts";
import { clamp } from "../../core/numbers.ts";
import type { Clip } from "../../engine/frames.ts";
import type { TrailRequest } from "../../engine/mode.ts";
import { withStep } from "../../engine/plan.ts";
import type { ClipJob } from "../../register/layout.ts";
import { sourceOf } from "../footage.ts";
import { type Painting, paintTrail, type Showing } from "./paint.ts";
import { shadowSprite } from "./shadow.ts";
import { piecesOf, TRACE_SIZE } from "./smear.ts";
import { type Sprite, styledSprite } from "./sprite.ts";
import { type Trace, traceSubject } from "./traces.ts";
import type { Looks, SceneWithPoses, TrailStyle } from "./types.ts";
import { viewsOf } from "./views.ts";

/** A pose fades out over this share of the trail's length, at its end. */
const FADING_SHARE = 0.5;
/** The longer side that the subject is reduced to, where it is traced only to stay in front. */
const LIVE_SIZE = 260;

/** The trace of a frame, or else the nearest one, moved along the way between its neighbours. */
function liveAt(traces: readonly Trace[], position: number): Sprite | undefined {
  const next = traces.findIndex((trace) => trace.position >= position), after = traces[next], before = traces[next - 1];
  if (after?.position === position) return after;
  if (!after || !before) return undefined;
  const share = (position - before.position) / (after.position - before.position),
    nearest = share < 0.5 ? before : after;
  const [right, down] = before.centre.map((own, axis) =>
    own + (after.centre[axis] - own) * share - nearest.centre[axis]
  );
  return { frame: nearest.frame, x: nearest.x + right, y: nearest.y + down };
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
  const { items, toReduced, size } = await traceSubject(whole, study, smear ? TRACE_SIZE[smear.kind] : LIVE_SIZE);
  const pieces = smear ? await piecesOf(run, { items, toReduced, size }, smear, () => 1) : [];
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
  const shown = new Set(subject.positions),
    reach = smear && (length === Infinity && smear.length < 1 ? total : length) * smear.length;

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
    return {
      view: viewOf(now),
      picture,
      toReduced,
      size,
      alone,
      inColour: effects.length > 0,
      shadows: poses.flatMap(({ shadow, position }) => showing(shadow, position)),
      smear: smear && { ...smear, pieces: left, blend },
      poses: poses.flatMap(({ body, position }) => showing(body, position, position === focus ? undefined : blend)),
      live: shown.has(now) ? liveAt(items, now) : undefined,
    };
  }
  return frames.mapPlans((plan, now) => withStep(plan, paintTrail.definition, paintingAt(now)));
}
