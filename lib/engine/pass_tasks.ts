// A thread's part in a pass over slices: it reads bands of its own frames, then works on whichever pixels are left.
import type { RowReader } from "../core/codec.ts";
import { guarded, pluginFault } from "../core/definition.ts";
import { InputError } from "../core/errors.ts";
import { frameBytes, type PixelFormat, SAMPLE_BYTES, type Samples, type Shape, viewSamples } from "../core/frame.ts";
import type { Parameters, Values } from "../core/parameters.ts";
import { Arena } from "../kernels/arena.ts";
import { threadHeap } from "../kernels/heap.ts";
import { isSmallerThanDecoder } from "./budget.ts";
import { openRows } from "./evaluate.ts";
import type { FoldMode, ModeJob, SliceMode, SliceWork } from "./mode.ts";
import { type FramePlan, nameOfPlan } from "./plan.ts";
import { defineTask, type Task, type TaskContext } from "./task.ts";

/** A mode's work in a pass, with its planes in the team's memory. */
export interface PassWork {
  readonly mode: SliceMode | FoldMode;
  readonly job: ModeJob<Values<Parameters>>;
  readonly prepared: unknown;
  readonly maxPixels: number;
  readonly planes: Readonly<Record<string, PixelFormat & { readonly address: number }>>;
}

/** Rows of `count` frames in the team's memory. */
export interface BandPlace {
  readonly address: number;
  readonly stride: number;
  readonly top: number;
  readonly rows: number;
  readonly first: number;
  readonly count: number;
}

/** What one thread is to do next, in this order. */
export interface PassStep {
  readonly id: number;
  readonly begin?: { readonly shape: Shape; readonly work?: PassWork };
  /** Frames that this thread reads from now on, with their places in the band. */
  readonly open?: readonly { readonly plan: FramePlan; readonly slot: number }[];
  readonly fill?: BandPlace;
  /** `counter` is the address at which the threads count off the band's slices. */
  readonly reduce?: BandPlace & { readonly counter: number; readonly finish: boolean };
}

function samplesAt(format: PixelFormat, address: number, length: number): Samples {
  return viewSamples(
    format.type,
    threadHeap().bufferUpTo(address + length * SAMPLE_BYTES[format.type]),
    address,
    length,
  );
}

class PassThread implements Disposable {
  readonly pixelWarnings: Record<string, number> = {};
  /** Steps arrive ahead of time. Each waits for the one before it, and fails with it. */
  lastStep: Promise<void> = Promise.resolve();
  readonly #shape: Shape;
  readonly #arena = new Arena();
  readonly #readers = new Map<number, RowReader>();
  #work?: PassWork & { add: SliceWork; finish?: SliceWork };

  constructor(shape: Shape) {
    this.#shape = shape;
  }

  start(work: PassWork): void {
    const { mode, job, prepared, maxPixels } = work;
    const warnAboutPixel = (message: string): void => {
      this.pixelWarnings[message] = (this.pixelWarnings[message] ?? 0) + 1;
    };
    const started = guarded(
      mode,
      () => mode.start({ ...job, prepared, maxPixels, arena: this.#arena, warnAboutPixel }),
    );
    const functions = typeof started === "function" ? { add: started } : started;
    if (typeof functions?.add !== "function") throw pluginFault(mode, "returned no function from start()");
    this.#work = { ...work, ...functions };
  }

  async open(plan: FramePlan, slot: number, context: TaskContext): Promise<void> {
    const atOnce = isSmallerThanDecoder(plan, this.#shape);
    const reader = await openRows(atOnce ? { ...plan, streams: false } : plan, context), { header } = reader;
    this.#readers.set(slot, reader);
    if (
      header.width !== this.#shape.width || header.type !== this.#shape.type ||
      frameBytes(header) !== frameBytes(this.#shape)
    ) {
      throw new InputError(`${nameOfPlan(plan, slot)}: its size or depth is not what its header promised`);
    }
  }

  async fill({ address, stride, top, rows, count }: BandPlace): Promise<void> {
    const { width, height, channels } = this.#shape, band = samplesAt(this.#shape, address, stride * count);
    for (const [slot, reader] of this.#readers) {
      await reader.read(band.subarray(slot * stride, slot * stride + rows * width * channels), rows);
      if (top + rows < height) continue;
      reader.close?.();
      this.#readers.delete(slot);
    }
  }

  reduce({ address, stride, top, rows, first, count, counter, finish }: NonNullable<PassStep["reduce"]>): void {
    const { mode, maxPixels, planes } = this.#work!, work = finish ? this.#work!.finish : this.#work!.add;
    if (!work) return;
    const { width, height, channels, type } = this.#shape, band = samplesAt(this.#shape, address, stride * count);
    const next = new Int32Array(threadHeap().bufferUpTo(counter + 4), counter, 1);
    const wholePlanes = Object.entries(planes).map(([name, plane]) =>
      [name, samplesAt(plane, plane.address, width * height * plane.channels), plane.channels] as const
    );
    for (let offset; (offset = Atomics.add(next, 0, maxPixels)) < rows * width;) {
      const start = top * width + offset, pixels = Math.min(maxPixels, rows * width - offset);
      const parts: Record<string, Samples> = {};
      for (const [name, whole, size] of wholePlanes) {
        parts[name] = whole.subarray(start * size, (start + pixels) * size);
      }
      const data = band.subarray(offset * channels);
      guarded(mode, () => work({ width, height, channels, type, start, pixels, first, count, stride, data }, parts));
    }
  }

  [Symbol.dispose](): void {
    for (const reader of this.#readers.values()) reader.close?.();
    this.#arena[Symbol.dispose]();
  }
}

const passes = new Map<number, PassThread>();

/** Takes one step of a pass. */
export const stepPass: Task<PassStep, void> = defineTask({
  name: "step-pass",
  home: "marey:engine",
  run({ id, begin, open = [], fill, reduce }, context): Promise<void> {
    if (begin) passes.set(id, new PassThread(begin.shape));
    const pass = passes.get(id)!;
    return pass.lastStep = pass.lastStep.then(async () => {
      if (begin?.work) pass.start(begin.work);
      for (const { plan, slot } of open) await pass.open(plan, slot, context);
      if (fill) await pass.fill(fill);
      if (reduce) pass.reduce(reduce);
    });
  },
});

/** Frees what a pass holds on this thread, and returns how many pixels each warning was given for. */
export const endPass: Task<number, Record<string, number>> = defineTask({
  name: "end-pass",
  home: "marey:engine",
  run(id): Record<string, number> {
    using pass = passes.get(id);
    passes.delete(id);
    return pass?.pixelWarnings ?? {};
  },
});
