// Poses where they were, in layers: the plate, the shadows, the smear, and each pose.
import { colourChannels, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import type { ModeResult } from "../../engine/mode.ts";
import type { ClipJob } from "../../register/layout.ts";
import { moveBox } from "../../vision/rectangles.ts";
import type { PosedCutout } from "../types.ts";
import { applyChain } from "./operate.ts";
import { withoutBody } from "./shadow.ts";
import { drawSmear, piecesOf, TRACE_SIZE, type Weighing } from "./smear.ts";
import { type Sprite, styledSprite, typicalSize } from "./sprite.ts";
import { Stack } from "./stack.ts";
import { enlarged, type Traces, traceSubject } from "./traces.ts";
import type { Looks, SceneWithPoses, Smear } from "./types.ts";
import { viewsOf } from "./views.ts";

/** The last traces of each scene, which the pictures of a video and the darkroom's previews share. */
const traced = new WeakMap<object, { readonly key: string; readonly traces: Traces }>();

/** The last smear that was drawn from some traces. */
const smeared = new WeakMap<Traces, { readonly key: string; readonly sprite?: Sprite }>();

async function tracesFor(whole: ClipJob<unknown>, study: SceneWithPoses, { kind }: Smear): Promise<Traces> {
  // The poses count only by how they shift the frames, which a brush stroke can change.
  const viewOf = viewsOf(study), shifts = study.poses.map(({ position }) => ({ position, by: viewOf(position).shift }));
  const key = JSON.stringify([
    kind,
    typicalSize(study.subject.boxes),
    shifts.some(({ by }) => by.some(Boolean)) && shifts,
  ]);
  const known = traced.get(study.scene);
  const traces = known?.key === key ? known.traces : await traceSubject(whole, study, TRACE_SIZE[kind]);
  traced.set(study.scene, { key, traces });
  return traces;
}

/** A smear is as strong as the poses at its ends. One that is shorter than its gap fades towards its tail. */
function weighingOf(shown: readonly PosedCutout[], { length }: Smear): Weighing {
  const poses = shown.toSorted((a, b) => a.position - b.position);
  return (time) => {
    const next = poses.findIndex(({ position }) => position >= time);
    if (next < 1) return 0;
    const before = poses[next - 1], after = poses[next];
    const behind = (after.position - time) / (after.position - before.position);
    const opacity = after.opacity + (before.opacity - after.opacity) * behind;
    return length >= 1 ? opacity : opacity * (1 - behind / length) * Math.abs(1 - behind / length);
  };
}

async function smearOf(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  smear: Smear,
): Promise<Sprite | undefined> {
  const traces = await tracesFor(whole, study, smear), known = smeared.get(traces);
  const key = JSON.stringify([smear, shown.map(({ position, opacity }) => `${position} ${opacity}`).sort()]);
  if (known?.key === key) return known.sprite;
  const pieces = await piecesOf(whole.run, traces, smear, weighingOf(shown, smear));
  const small = drawSmear(pieces, smear, traces.size, whole.job.shape.type), sprite = small && enlarged(small, traces);
  smeared.set(traces, { key, sprite });
  return sprite;
}

/** A picture, transparent wherever it equals another. */
function changesOf(picture: Frame, plain: Frame): Sprite {
  const frame = convertFrame(picture, { channels: 4 }), data = frame.data.slice(), colours = colourChannels(plain);
  for (let p = 0; 4 * p < data.length; p++) {
    let isSame = true;
    for (let c = 0; c < colours; c++) {
      isSame &&= picture.data[p * picture.channels + c] === plain.data[p * plain.channels + c];
    }
    data[4 * p + 3] = isSame ? 0 : SAMPLE_RANGE[frame.type];
  }
  return { frame: { ...frame, data }, x: 0, y: 0 };
}

/** The picture of some poses, from the bottom up, with their looks. */
export async function composeInScene(
  whole: ClipJob<unknown>,
  study: SceneWithPoses,
  shown: readonly PosedCutout[],
  looks: Looks,
  given?: Rectangle,
): Promise<ModeResult> {
  const { scene, subject, focus } = study, { smear, blend, effects = [], plate: chain = [] } = looks;
  const times = shown.map(({ position }) => position), [first, last] = [Math.min(...times), Math.max(...times)];
  const swept = subject.boxes.filter((_, i) => smear && subject.positions[i] > first && subject.positions[i] < last);
  const canvas = given ?? await scene.canvasFor([...shown.map(({ box }) => box), ...swept]);
  const empty = await scene.compose([], canvas), { type } = empty.picture;
  const changed = (picture: Frame): Frame => convertFrame(applyChain(picture, chain), { type });
  const plate = changed(empty.picture),
    stack = new Stack(plate, whole.job, effects.length > 0 || empty.picture.channels > 2);
  const moved = (sprite: Sprite): Sprite => ({ ...sprite, x: sprite.x - canvas.x, y: sprite.y - canvas.y });

  const wholePlate = await scene.plate();
  const casting = shown.filter(({ surround }) => surround.some(Boolean)).map((pose) => withoutBody(pose, wholePlate));
  if (casting.length > 0) {
    stack.add(changesOf(changed((await scene.compose(casting, canvas)).picture), plate), { name: "Shadows" });
  }
  const between = smear && shown.length > 1 && await smearOf(whole, study, shown, smear);
  if (between) stack.add(moved(between), { name: "Smear", blend });
  for (const pose of shown) {
    const { name, opacity, position } = pose, box = moveBox(pose.box, -canvas.x, -canvas.y);
    const laying = { name, opacity, blend: position === focus ? undefined : blend, pose: { position, box } };
    stack.add(moved(await styledSprite(pose, study, looks)), laying);
  }
  const { result } = stack;
  return { ...result, report: { ...empty.report, ...result.report } };
}
