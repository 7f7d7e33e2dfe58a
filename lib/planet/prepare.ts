// All that ninox does to one frame, in one task, so that only the finished file leaves the thread that decoded it.
import type { Frame } from "../core/frame.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { applyStep } from "../engine/evaluate.ts";
import type { Step } from "../engine/plan.ts";
import { defineTask, type FrameJob, type Task } from "../engine/task.ts";
import { encodeFrame, type Encoding } from "../engine/write.ts";
import { Arena } from "../kernels/arena.ts";
import { windowOf } from "../vision/plane.ts";
import { brightness } from "./brightness.ts";
import { centreOn, type CentreOptions, cutOutAround, middleOf } from "./frame/centre.ts";
import { faultOfDisk, findTear, type FrameFault } from "./frame/faults.ts";
import { findDisk, type PlanetDisk } from "./frame/locate.ts";
import { planeQuality, type QualityOptions, reductions } from "./frame/quality.ts";
import { guardPixels } from "./frame/stretch.ts";

/** What to do to a frame, in order. */
export interface Preparation {
  readonly dropsTorn: boolean;
  readonly before: readonly Step[];
  /** Without `centres`, the middle of the frame stays the middle, and no planet is needed. */
  readonly centres: boolean;
  readonly centring: CentreOptions;
  /** With `samples`, the reduced pictures are handed back too. */
  readonly quality?: QualityOptions & { readonly samples: boolean };
  readonly after: readonly Step[];
  readonly guards: boolean;
  /** Without it, the frame itself is handed back. */
  readonly encoding?: Encoding;
}

/** What has become of a frame: a fault, or a result. */
export interface Prepared {
  readonly fault?: FrameFault;
  readonly disk?: PlanetDisk;
  readonly quality?: number;
  readonly samples?: readonly Frame[];
  readonly frame?: Frame;
  readonly bytes?: Uint8Array;
}

function measure(frame: Frame, { centres, centring, quality }: Preparation): Prepared {
  if (!centres && !quality) return {};
  using arena = new Arena();
  const plane = brightness(frame, arena), disk = findDisk(plane, centring);
  const fault = centres ? faultOfDisk(disk) : undefined;
  if (fault || !quality) return { fault, disk };
  // The window continues the frame's edges, so that the drift does not change how much sky counts.
  const window = windowOf(plane, cutOutAround(frame, centres ? disk! : middleOf(frame), centring), arena);
  const small = quality.samples ? reductions(arena, window, quality.divisors) : undefined;
  const samples = small?.map((sample) => convertFrame(sample, { type: "u8" }));
  return { disk, quality: planeQuality(window, quality), samples };
}

/** Checks, centres, ranks and encodes one frame. */
export const prepareFrame: Task<FrameJob<Preparation>, Prepared> = defineTask({
  name: "centring",
  home: "marey:planet",
  async run({ frame: given, index, options }, context): Promise<Prepared> {
    const { dropsTorn, before, centres, centring, after, guards, encoding } = options;
    if (dropsTorn && findTear(given) !== undefined) return { fault: "torn" };
    const read = before.reduce(applyStep, given), measured = measure(read, options);
    if (measured.fault) return measured;
    const done = after.reduce(applyStep, centreOn(read, centres ? measured.disk! : middleOf(read), centring));
    const frame = guards ? guardPixels(done) : done;
    if (!encoding) return { ...measured, frame };
    return { ...measured, bytes: await encodeFrame.run({ frame, index, options: encoding }, context) };
  },
});
