// Carries out a frame's plan on the current thread.
import { memorySource, release } from "../core/bytes.ts";
import type { RowReader } from "../core/codec.ts";
import { blameDefinition, guarded, pluginFault } from "../core/definition.ts";
import { blame } from "../core/errors.ts";
import { type Frame, type Header, isFrame, type Samples } from "../core/frame.ts";
import { allowingPixels } from "../core/limits.ts";
import { frameRows, hasWholeFrame, readAllRows } from "../core/rows.ts";
import { fileSource } from "../host/files.ts";
import { isInWorker } from "../host/threads.ts";
import { type FramePlan, type FrameSource, nameOfPlan, type Step } from "./plan.ts";
import type { Run } from "./run.ts";
import type { TaskContext } from "./task.ts";

async function openSource(source: FrameSource, context: TaskContext): Promise<RowReader> {
  // No worker can be given a video, and on the calling thread the context is the run.
  if (source.kind === "video") {
    const { frameCacheOf } = await import("./frame_cache.ts");
    source = (await frameCacheOf(context as Run).one(source)).source;
  }
  if (source.kind === "pixels") return frameRows(source.frame);
  if (source.kind === "made") {
    return frameRows(await guarded(source.task, () => source.task.run(source.input, context)));
  }
  const { codec } = source;
  const bytes = source.kind === "file" ? fileSource(source.path, source.size) : memorySource(source.bytes);
  const reading = { ...source.settings, limits: context.limits, warn: context.warn };
  const reader = await guarded(codec, () => codec.open?.(bytes, source.locator, reading));
  if (typeof reader?.read !== "function") throw pluginFault(codec, "returned no row reader from open()");
  return reader;
}

function explain(error: unknown, plan: FramePlan): unknown {
  return blame("codec" in plan.source ? blameDefinition(error, plan.source.codec) : error, nameOfPlan(plan));
}

async function loadFor(header: Header, { operator, options }: Step, { warn }: TaskContext): Promise<void> {
  await guarded(operator, () => operator.load!(header, options, warn));
}

/** Applies one operator, and checks what it returns. */
export function applyStep(frame: Frame, { operator, options }: Step): Frame {
  const result = guarded(operator, () => operator.apply(frame, options));
  if (!isFrame(result)) throw pluginFault(operator, "returned no frame with width × height × channels samples");
  return result.meta ? result : { ...result, meta: frame.meta };
}

/** Frees the bytes that were moved to a worker for one frame. On the calling thread, they may be read again. */
function releaseSource(source: FrameSource): void {
  if (source.kind === "bytes" && source.disposable && isInWorker()) release(source.bytes);
}

/** Frees what a frame was decoded from and into. Left to the collector, a long stream's would take hundreds of megabytes. */
function releaseSpent({ source, steps }: FramePlan, decoded: Frame, result: Frame): void {
  releaseSource(source);
  // A plug-in may keep the frame that it was given.
  const builtIn = steps.every(({ operator }) => operator.home?.startsWith("marey:"));
  if (builtIn && result.data.buffer !== decoded.data.buffer) release(decoded.data);
}

/** Makes the whole frame. */
export async function evaluate(plan: FramePlan, context: TaskContext): Promise<Frame> {
  let frame: Frame, reader: RowReader;
  try {
    frame = await readAllRows(reader = await openSource(plan.source, context));
  } catch (error) {
    throw explain(error, plan);
  }
  let result = plan.labels ? { ...frame, meta: { ...frame.meta, ...plan.labels } } : frame;
  for (const step of plan.steps) {
    if (step.operator.load) await loadFor(result, step, context);
    result = allowingPixels(context.limits.pixels, () => applyStep(result, step));
  }
  if (!hasWholeFrame(reader)) releaseSpent(plan, frame, result);
  return result;
}

/** Starts on the frame's rows. A plan that does not stream is made whole first. */
export async function openRows(plan: FramePlan, context: TaskContext): Promise<RowReader> {
  if (!plan.streams) return frameRows(await evaluate(plan, context));
  const fail = (error: unknown): never => {
    throw explain(error, plan);
  };
  const source = await openSource(plan.source, context).catch(fail);
  let reader: RowReader = {
    header: { ...source.header, meta: { ...source.header.meta, ...plan.labels } },
    async read(into: Samples, rows: number): Promise<void> {
      try {
        await source.read(into, rows);
      } catch (error) {
        fail(error);
      }
    },
    close(): void {
      source.close?.();
      releaseSource(plan.source);
    },
  };
  for (const step of plan.steps) {
    const { operator, options } = step;
    if (operator.load) await loadFor(reader.header, step, context);
    reader = allowingPixels(context.limits.pixels, () => guarded(operator, () => operator.rows!(reader, options)));
  }
  return reader;
}
