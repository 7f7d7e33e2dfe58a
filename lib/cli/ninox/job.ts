// Sends the frames of each capture through the workers, and writes what comes back.
import type { Frame } from "../../core/frame.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { isSameFile } from "../../pipeline/guard/identity.ts";
import type { PlannedEdit } from "../../pipeline/in_place/edit.ts";
import type { Fill, Told } from "../../pipeline/in_place/keeper.ts";
import { metaOfPlan } from "../../pipeline/labels.ts";
import { mapBorrowed } from "../../planet/borrow.ts";
import { FAULT_REASONS } from "../../planet/frame/faults.ts";
import { type Preparation, type Prepared, prepareFrame } from "../../planet/prepare.ts";
import type { Capture } from "../stack/captures.ts";
import { say } from "../terminal.ts";
import type { Outputs } from "./outputs.ts";
import type { Outcome } from "./ranking.ts";

/** A capture whose outputs are named: all in one file, or each frame's by its position. */
export interface Batch {
  readonly frames: Frames;
  readonly file?: string;
  /** For a stream, this grows as its frames come. */
  readonly places: readonly { readonly input: string; readonly output: string }[];
  /** The outputs that are the very files which their frames come from. */
  readonly inPlace: ReadonlySet<string>;
}

/** What a run over the captures needs, and collects. */
export interface Job {
  readonly run: Run;
  readonly outputs: Outputs;
  readonly preparation: Omit<Preparation, "guards">;
  readonly protects: boolean;
  /** Whether it was told to drop bad frames, even from a capture that it writes over. */
  readonly dropsFrames: boolean;
  readonly show?: (what: string | Frame) => void;
  readonly outcomes: Outcome[];
  /** The reduced pictures of the last frame, for `-qwrite`. */
  samples?: readonly Frame[];
}

const WRITING = { quality: 95 };
const TOLD: Told = { format: true, moves: true, samples: true };

/** Names the outputs of a capture: those of a clip at once, so that a clash stops the run before it has begun. */
export function batchOf(run: Run, capture: Capture, given: Frames, outputs: Outputs, asOneFile: boolean): Batch {
  const file = asOneFile ? outputs.ofCapture(capture) : undefined, places: Batch["places"][number][] = [];
  const inPlace = new Set<string>();
  const named = (plan: FramePlan, position: number): FramePlan => {
    const output = file ?? outputs.ofFrame(capture, plan, position);
    if (plan.header && plan.header.type !== "u8" && /\.bmp$/i.test(output)) {
      run.warn("BMP holds 8 bits, fewer than these frames have; -format=tif keeps them all");
    }
    const source = capture.recorded ? capture.path : metaOfPlan(plan).name;
    if (!inPlace.has(output) && source && isSameFile(output, source)) {
      inPlace.add(output);
    }
    places.push({ input: nameOfPlan(plan, position), output });
    return plan;
  };
  const frames = given.mapPlans(named);
  return { frames: given instanceof Clip ? given : frames, file, places, inPlace };
}

function warnOfSmallCut({ run, preparation: { centres, centring } }: Job, { disk }: Prepared): void {
  const { width = Infinity, height = Infinity, cutWidth = width, cutHeight = height } = centring;
  if (!centres || !disk) return;
  if (2 * disk.radiusX > Math.min(width, cutWidth) || 2 * disk.radiusY > Math.min(height, cutHeight)) {
    run.warn("the planet is larger than the cut-out; raise -cut, or -cutx and -cuty");
  }
}

/** Yields the frames that are not skipped, and notes what became of all. */
async function* goodFrames(
  job: Job,
  { frames, file, places }: Batch,
  edits: ReadonlyMap<string, PlannedEdit>,
): AsyncGenerator<Prepared & { output: string }> {
  const preparationAt = (index: number): Preparation => {
    const { output } = places[index], codec = job.outputs.codecOf(output);
    const encoding = file ? undefined : edits.get(output)?.encoding ?? { codec, settings: WRITING };
    return { ...job.preparation, guards: job.protects && codec.suffixes.includes("fits"), encoding };
  };
  let index = 0, position = 0;
  for await (const prepared of mapBorrowed(job.run, frames, prepareFrame, preparationAt)) {
    const { input, output } = places[index++], { fault, disk, quality } = prepared;
    if (fault) {
      job.outcomes.push({ input, fault });
      say(`marey: skipped ${input}: ${FAULT_REASONS[fault]}`);
      continue;
    }
    warnOfSmallCut(job, prepared);
    job.outcomes.push({ input, output, position: file ? position++ : undefined, disk, quality });
    job.samples = prepared.samples;
    yield { ...prepared, output };
  }
}

/** Studies the files that are to be written over, all before the first is touched. */
async function editsOf({ run, outputs, dropsFrames }: Job, { inPlace }: Batch): Promise<Map<string, PlannedEdit>> {
  const edits = new Map<string, PlannedEdit>();
  for (const path of inPlace) {
    const { planEdit } = await import("../../pipeline/in_place/edit.ts");
    edits.set(
      path,
      await planEdit(run, path, { codec: outputs.codecOf(path), settings: WRITING }, { ...TOLD, frames: dropsFrames }),
    );
  }
  return edits;
}

async function writeFile({ outputs }: Job, path: string, edit: PlannedEdit | undefined, fill: Fill): Promise<void> {
  if (edit) {
    using staged = await edit.stage(fill);
    return staged.commit();
  }
  using output = await outputs.create(path);
  await fill(output);
  output.commit();
}

/** Processes and writes one capture. A capture with no good frame leaves no file. */
export async function writeBatch(job: Job, batch: Batch): Promise<void> {
  const edits = await editsOf(job, batch), good = goodFrames(job, batch, edits);
  if (!batch.file) {
    for await (const { output, bytes } of good) {
      await writeFile(job, output, edits.get(output), async (sink) => await sink.write(bytes!));
      job.show?.(output);
    }
    return;
  }
  const first = await good.next();
  if (first.done) return;
  const frames = async function* (): AsyncGenerator<Frame> {
    for (const part of [[first.value], good]) {
      for await (const { frame } of part) {
        job.show?.(frame!);
        yield frame!;
      }
    }
  };
  const edit = edits.get(batch.file), codec = job.outputs.codecOf(batch.file);
  await writeFile(
    job,
    batch.file,
    edit,
    async (sink) => await codec.encodeSequence!(frames(), sink, edit?.encoding.settings ?? {}),
  );
}
