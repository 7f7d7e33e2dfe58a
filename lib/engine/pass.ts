import { guarded, pluginFault } from "../core/definition.ts";
import {
  createFrame,
  type Frame,
  frameBytes,
  isFrame,
  SAMPLE_BYTES,
  type Samples,
  type Shape,
  viewSamples,
} from "../core/frame.ts";
import { Arena } from "../kernels/arena.ts";
import { bandBudget } from "./budget.ts";
import { warnAboutPixels } from "./inner_run.ts";
import type { ModeResult } from "./mode.ts";
import { type BandPlace, endPass, type PassStep, type PassWork, stepPass } from "./pass_tasks.ts";
import { forWorker, type FramePlan } from "./plan.ts";
import type { Team } from "./pool.ts";
import type { Run } from "./run.ts";

/** A band this large makes the barrier after it cheap, and still fits the last cache. */
const BAND_BYTES = 8 << 20;
/** A slice this large stays in a core's own cache while a mode works on it. */
const SLICE_BYTES = 192 << 10;
/** JPEG is decoded in strips of up to this many rows. */
const STRIP_ROWS = 16;
/** A band may be this large to hold two strips. Each decoder then takes half as many turns, which saves a tenth. */
const LARGE_BAND_BYTES = 20 << 20;
const MOST_BUFFERS = 3;

/** The rows of a band of `count` frames: what the run asks for, or what suits the caches and the memory. */
export function bandRows(run: Run, shape: Shape, count: number): number {
  const { slice } = run.settings, rowBytes = frameBytes({ ...shape, height: 1 }) * count;
  const asked = slice &&
    { rows: slice.amount, pixels: slice.amount / shape.width, count: shape.height / slice.amount }[slice.unit];
  const stripBytes = STRIP_ROWS * rowBytes, fewest = 2 * stripBytes <= LARGE_BAND_BYTES ? 2 : 1;
  const rows = asked ? Math.ceil(asked) : Math.max(fewest, Math.floor(BAND_BYTES / stripBytes)) * STRIP_ROWS;
  return Math.max(1, Math.min(rows, shape.height, Math.floor(bandBudget(run) / rowBytes)));
}

/** Keeps a failure from counting as unhandled before its turn has come. */
function awaitedLater(step: Promise<void>): Promise<void> {
  step.catch(() => {});
  return step;
}

let nextId = 0;

/** Moves bands of rows from frames through a team's memory, and through a mode if it is given one. */
export class Pass implements AsyncDisposable {
  readonly #id = nextId++;
  readonly #run: Run;
  readonly #team: Team;
  readonly #shape: Shape;
  readonly #arena: Arena;
  readonly #counters: Int32Array;
  readonly #work?: PassWork;
  #begun = false;
  #added = 0;

  /** `sample` holds plans like those to come; it decides, with the work, whether workers can take part. */
  constructor(
    run: Run,
    shape: Shape,
    sample: readonly FramePlan[],
    work?: Pick<PassWork, "mode" | "job" | "prepared">,
  ) {
    this.#run = run;
    this.#shape = shape;
    this.#team = run.teamFor([work, sample.map(forWorker)]);
    const formats = work && { picture: shape, ...guarded(work.mode, () => work.mode.planes?.(work.job)) };
    this.#arena = new Arena(this.#team.heap);
    this.#counters = this.#arena.take(Int32Array, MOST_BUFFERS);
    if (!work) return;
    const planes = Object.entries(formats!).map(([name, { channels, type }]) => {
      const address = this.#arena.take(Uint8Array, frameBytes({ ...shape, channels, type })).fill(0).byteOffset;
      return [name, { channels, type, address }] as const;
    });
    const pixelBytes = frameBytes({ ...shape, width: 1, height: 1 }) * Math.max(1, sample.length);
    const maxPixels = Math.min(64, Math.ceil(SLICE_BYTES / pixelBytes / 64)) * 64;
    this.#work = { ...work, maxPixels, planes: Object.fromEntries(planes) };
  }

  /** Has every thread take a step. All are waited for, so that none still writes to memory that is then freed. */
  async #step(step: Omit<PassStep, "id" | "open">, plans: readonly FramePlan[] = []): Promise<void> {
    const { executors } = this.#team, begin = this.#begun ? undefined : { shape: this.#shape, work: this.#work };
    this.#begun = true;
    const slots = plans.map((plan, slot) => ({ plan: forWorker(plan), slot }));
    const outcomes = await Promise.allSettled(executors.map((executor, thread) => {
      const open = slots.filter(({ slot }) => slot % executors.length === thread);
      return executor.call(stepPass, { ...step, id: this.#id, begin, open });
    }));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }

  /** Has the mode work on a band. Bands that are in work together need different counters. */
  async #reduce(place: BandPlace, counter: number, finish = false): Promise<void> {
    if (!this.#work) return;
    Atomics.store(this.#counters, counter, 0);
    await this.#step({ reduce: { ...place, counter: this.#counters.byteOffset + 4 * counter, finish } });
  }

  /**
   * Reads the frames band by band, and yields each band once it is read. The mode works one band behind.
   * With a third buffer every thread has its next step in hand, so that none waits for this thread or for a slower one.
   */
  async *bands(plans: readonly FramePlan[], rows: number): AsyncGenerator<BandPlace, void> {
    const { height, type } = this.#shape, count = plans.length, first = this.#added, bands = Math.ceil(height / rows);
    // An odd number of cache lines from frame to frame keeps one pixel's values out of a single cache set.
    const strideBytes = (Math.ceil(frameBytes({ ...this.#shape, height: rows }) / 64) | 1) * 64;
    const isSmall = strideBytes * count <= Math.min(LARGE_BAND_BYTES, bandBudget(this.#run) * 2 / 3);
    using arena = new Arena(this.#team.heap);
    const length = Math.min(bands, isSmall && this.#team.executors.length > 1 ? MOST_BUFFERS : 2);
    const buffers = Array.from({ length }, () => arena.reserve(strideBytes * count));
    const placeOf = (band: number): BandPlace => ({
      address: buffers[band % length],
      stride: strideBytes / SAMPLE_BYTES[type],
      top: band * rows,
      rows: Math.min(rows, height - band * rows),
      first,
      count,
    });
    const filled: Promise<void>[] = [], reduced: Promise<void>[] = [];
    try {
      await this.#step({ fill: placeOf(0) }, plans);
      for (let band = 0; band < bands; band++) {
        await reduced[band + 1 - length];
        if (band + 1 < bands) filled[band + 1] = awaitedLater(this.#step({ fill: placeOf(band + 1) }));
        await filled[band];
        reduced[band] = awaitedLater(this.#reduce(placeOf(band), band % length));
        yield placeOf(band);
      }
      await Promise.all(reduced.slice(-length));
    } finally {
      await Promise.allSettled([...filled.slice(-length), ...reduced.slice(-length)]);
    }
    this.#added += count;
  }

  /** Puts frames through the mode: all of them, or for a fold the next few. */
  async add(plans: readonly FramePlan[], onBand?: (share: number) => void): Promise<void> {
    for await (const { top, rows } of this.bands(plans, bandRows(this.#run, this.#shape, plans.length))) {
      this.#run.options.signal?.throwIfAborted();
      onBand?.((top + rows) / this.#shape.height);
    }
  }

  /** Views samples in the team's memory. */
  samplesAt(address: number, length: number, type = this.#shape.type): Samples {
    return viewSamples(type, this.#team.heap.bufferUpTo(address + length * SAMPLE_BYTES[type]), address, length);
  }

  /** The mode's result for the frames so far, copied out. A fold can go on afterwards. */
  async result(): Promise<ModeResult> {
    const { mode, job, planes } = this.#work!;
    if (mode.works === "fold") {
      const whole = { address: 0, stride: 0, top: 0, rows: this.#shape.height, first: this.#added, count: 0 };
      await this.#reduce(whole, 0, true);
    }
    const frames: Record<string, Frame> = {};
    for (const [name, { channels, type, address }] of Object.entries(planes)) {
      if (!mode.assemble && name !== "picture" && !job.wanted.includes(name)) continue;
      const { data } = frames[name] = createFrame({ ...this.#shape, channels, type });
      data.set(this.samplesAt(address, data.length, type));
    }
    const { picture, ...pictures } = frames;
    const result = mode.assemble ? await guarded(mode, () => mode.assemble!(frames, job)) : { picture, pictures };
    if (!isFrame(result?.picture)) throw pluginFault(mode, "returned no picture from assemble()");
    return result;
  }

  /** Frees the pass on every thread, and gives the warnings about pixels. */
  async [Symbol.asyncDispose](): Promise<void> {
    const outcomes = await Promise.allSettled(this.#team.executors.map((executor) => executor.call(endPass, this.#id)));
    this.#arena[Symbol.dispose]();
    const totals = new Map<string, number>();
    for (const outcome of outcomes) {
      if (outcome.status === "rejected") continue;
      for (const [message, pixels] of Object.entries(outcome.value)) {
        totals.set(message, (totals.get(message) ?? 0) + pixels);
      }
    }
    for (const [message, pixels] of totals) warnAboutPixels(this.#run, message, pixels);
  }
}
