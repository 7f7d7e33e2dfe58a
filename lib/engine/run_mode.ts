import { guarded, pluginFault } from "../core/definition.ts";
import { InputError } from "../core/errors.ts";
import { frameBytes, isFrame, type Shape, shapeOf } from "../core/frame.ts";
import type { PixelPoint, Size } from "../core/geometry.ts";
import { checkFrameCount } from "../core/limits.ts";
import { type Given, type Parameters, resolveParameters, type Values } from "../core/parameters.ts";
import { richestFormat, sameFormat } from "../core/pixel_format.ts";
import { fetchPlans, isInVideo } from "./fetch.ts";
import { Clip, type Frames } from "./frames.ts";
import { inOrder } from "./in_order.ts";
import { makeFrame, mapPlans } from "./map.ts";
import type { FoldMode, Mode, ModeJob, ModeResult } from "./mode.ts";
import { Pass } from "./pass.ts";
import { forWorker, type FramePlan, nameOfPlan, planOfFrame } from "./plan.ts";
import type { Run } from "./run.ts";
import { toClip, toRowClip } from "./spool.ts";
import { inFormat, makeUniform, sizeError } from "./uniform.ts";

/** What a caller asks of a mode. */
export interface ModeRequest<Declared extends Parameters = Parameters> {
  /** Values for the mode's parameters. */
  readonly options?: Given<Declared>;
  /** The position of the first frame in the whole clip. */
  readonly offset?: number;
  /** Where the frames lie in the whole ones, if bars were cut off those. */
  readonly origin?: PixelPoint;
  /** The size of the frames with their bars. */
  readonly wholeSize?: Size;
  /** Whether the frames are one window of a video. */
  readonly windowed?: boolean;
  /** How many frames of the whole clip it is from one of these to the next. */
  readonly step?: number;
  /** The seed for random choices. */
  readonly seed?: number;
  /** The side pictures to make, and `layers` if those are wanted. */
  readonly wanted?: readonly string[];
}

type Asked = Omit<ModeJob<Values<Parameters>>, "shape" | "count">;

/** A fold takes up to this many frames at once; more would only add open decoders. */
const BATCH_FRAMES = 128;
/** And up to this many bytes of frames that are held whole. */
const BATCH_BYTES = 64 << 20;

function heldBytes(plan: FramePlan): number {
  return plan.streams && plan.source.kind === "file" ? 0 : frameBytes(plan.header!);
}

/** A frame of a stream, which must have the size of the first. */
export function checkedSize(plan: FramePlan, first: Shape, position: number): FramePlan {
  const shape = plan.header!;
  if (shape.width === first.width && shape.height === first.height) return plan;
  throw sizeError(first, [{ name: nameOfPlan(plan, position), shape }]);
}

/** A frame of a stream in the shape of the first, whose format must hold it. */
export function conform(plan: FramePlan, shape: Shape, position: number): FramePlan {
  const header = checkedSize(plan, shape, position).header!, name = nameOfPlan(plan, position);
  if (!sameFormat(richestFormat([shape, header]), shape)) {
    throw new InputError(
      `${name} has more channels or bits than the first frame of the stream; convert them to one format`,
    );
  }
  return inFormat(plan, shape);
}

/** A stream's plans, each with a header and the shape of the first. */
async function* uniformPlans(run: Run, frames: Frames): AsyncGenerator<FramePlan> {
  let shape: Shape | undefined, position = 0;
  const withHeader = async (plan: FramePlan): Promise<FramePlan> =>
    plan.header ? plan : planOfFrame(await run.call(makeFrame, forWorker(plan)));
  for await (const plan of mapPlans(run, frames, "reading", withHeader)) {
    yield conform(plan, shape ??= shapeOf(plan.header!), position++);
  }
}

/** A video's plans, of which the next few are fetched while a batch is in work. */
function readAhead(run: Run, { items }: Clip): AsyncIterable<FramePlan> {
  const affordable = Math.max(1, Math.floor(BATCH_BYTES / 2 / frameBytes(items[0].header!)));
  return inOrder(fetchPlans(run, items), Math.min(run.threads + 2, affordable), (plan) => Promise.resolve(plan));
}

async function* batchesOf(
  run: Run,
  plans: AsyncIterable<FramePlan> | Iterable<FramePlan>,
): AsyncGenerator<FramePlan[]> {
  let batch: FramePlan[] = [], bytes = 0;
  for await (const plan of plans) {
    batch.push(plan);
    bytes += heldBytes(plan);
    const room = Math.min(BATCH_BYTES, run.settings.memory / 8) - bytes;
    const full = room < heldBytes(plan) && batch.length % run.threads === 0;
    if (!full && batch.length < BATCH_FRAMES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function fold(run: Run, mode: FoldMode, frames: Frames, asked: Asked): Promise<ModeResult> {
  const needsClip = mode.prepare || (frames.length === undefined && mode.needsCount?.(asked.options));
  if (needsClip) frames = await toClip(run, frames);
  const clip = frames instanceof Clip && frames.items.every((plan) => plan.header)
    ? makeUniform(frames).clip
    : undefined;
  await using owned = new AsyncDisposableStack();
  let pass: Pass | undefined, done = 0;
  const listed = clip?.items.some(isInVideo) ? readAhead(run, clip) : clip?.items;
  for await (const batch of batchesOf(run, listed ?? uniformPlans(run, frames))) {
    if (!pass) {
      const job = { ...asked, shape: shapeOf(batch[0].header!), count: frames.length ?? 0 };
      const prepared = await guarded(mode, () => mode.prepare?.(clip!, job, run));
      pass = owned.use(new Pass(run, job.shape, batch, { mode, job, prepared }));
    }
    await pass.add(batch, (share) => clip && run.progress(mode.name, done + share * batch.length, clip.length));
    done += batch.length;
  }
  if (!pass) throw new InputError("expected at least one frame, got none");
  return await pass.result();
}

/** Turns frames into one picture with a mode. Frames of poorer pixel formats are promoted to the richest. */
export async function runMode<Declared extends Parameters>(
  run: Run,
  typedMode: Mode<Declared>,
  frames: Frames,
  { options, offset = 0, origin, wholeSize, windowed = false, step = 1, seed = 0, wanted = [] }: ModeRequest<
    NoInfer<Declared>
  > = {},
): Promise<ModeResult> {
  const mode = typedMode as Mode;
  const values = resolveParameters(mode.name, mode.parameters ?? {}, options);
  const asked = { options: values, offset, origin, wholeSize, windowed, step, seed, wanted };
  checkFrameCount(frames.length ?? 0, run.limits);
  if (mode.works === "fold") return await fold(run, mode, frames, asked);
  // Sizes are checked before anything is spooled, where the headers allow it.
  if (frames instanceof Clip && frames.items.every((plan) => plan.header)) makeUniform(frames);
  const { clip, shape } = makeUniform(await (mode.works === "slices" ? toRowClip : toClip)(run, frames));
  const job = { ...asked, shape, count: clip.length };
  if (mode.works === "clip") {
    const result = await guarded(mode, () => mode.run(clip, job, run));
    if (!isFrame(result?.picture)) throw pluginFault(mode, "returned no { picture } that is a frame");
    return result;
  }
  const prepared = await guarded(mode, () => mode.prepare?.(clip, job, run));
  await using pass = new Pass(run, shape, clip.items, { mode, job, prepared });
  await pass.add(clip.items, (share) => run.progress(mode.name, share * clip.length, clip.length));
  return await pass.result();
}
