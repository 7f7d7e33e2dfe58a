// From files, bytes and pipes to plans.
import { memorySource, readUpTo } from "../../core/bytes.ts";
import type { ByteSource, Codec, ReadContext, ReadSettings } from "../../core/codec.ts";
import { guarded, pluginFault } from "../../core/definition.ts";
import { blame } from "../../core/errors.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { fileSource } from "../../io/files.ts";
import type { PipeReader } from "../../io/pipe.ts";
import { codecForReading } from "../formats.ts";

/** What reading needs. */
export interface Reading {
  readonly run: Run;
  readonly codecs: readonly Codec[];
  readonly settings?: ReadSettings;
}

type Place = { kind: "file"; path: string; size: number } | { kind: "bytes"; bytes: Uint8Array; disposable?: boolean };

/** The bytes that a codec is shown to recognise a file. */
const HEAD = 512;

function contextOf({ run, settings }: Reading, name: string): ReadContext {
  return { ...settings, limits: run.limits, warn: (message) => run.warn(`${name}: ${message}`) };
}

async function plansAt(
  reading: Reading,
  place: Place,
  bytes: ByteSource,
  name: string,
  format?: string,
): Promise<FramePlan[]> {
  try {
    const codec = codecForReading(reading.codecs, readUpTo(bytes, 0, HEAD), name, format);
    const pictures = await guarded(codec, () => codec.probe!(bytes, contextOf(reading, name)));
    if (!Array.isArray(pictures) || !pictures.every((picture) => picture?.header)) {
      throw pluginFault(codec, "returned no list of { header } from probe()");
    }
    return pictures.map(({ header, streams, locator }, index) => {
      const labels = { name, format: codec.name, ...pictures.length > 1 && { index } };
      const source = { ...place, codec, locator, settings: reading.settings };
      return { source, labels, steps: [], streams, header: { ...header, meta: { ...header.meta, ...labels } } };
    });
  } catch (error) {
    throw blame(error, name);
  }
}

/** The plans of the pictures in a file. */
export function plansOfFile(reading: Reading, path: string, format?: string): Promise<FramePlan[]> {
  const source = fileSource(path);
  return plansAt(reading, { kind: "file", path, size: source.size }, source, path, format);
}

/** The plans of the pictures in some bytes, which are copied once into shared memory. */
export function plansOfBytes(reading: Reading, given: Uint8Array, name: string, format?: string): Promise<FramePlan[]> {
  const bytes = new Uint8Array(new SharedArrayBuffer(given.length));
  bytes.set(given);
  return plansAt(reading, { kind: "bytes", bytes }, memorySource(bytes), name, format);
}

/** The length of the next frame on a pipe, where its format tells; 0 if only white space is left. */
async function nextLength(codec: Codec, pipe: PipeReader, context: ReadContext): Promise<number | "unknown"> {
  for (let wanted = 1;;) {
    const head = await pipe.peek(wanted);
    if (head.length < wanted) return head.every((byte) => byte <= 32) ? 0 : "unknown";
    const length = guarded(codec, () => codec.frameLength?.(head, context)) ?? "unknown";
    if (length !== "more") return length;
    wanted = head.length + 1;
  }
}

/** The plans of the frames on a pipe, each as soon as its last byte has come. */
export async function* plansOfPipe(
  reading: Reading,
  pipe: PipeReader,
  name: string,
  format?: string,
): AsyncGenerator<FramePlan> {
  try {
    const codec = codecForReading(reading.codecs, await pipe.peek(16), name, format),
      context = contextOf(reading, name);
    for (let index = 0, length; (length = await nextLength(codec, pipe, context)) !== 0; index++) {
      if (length === "unknown") return yield* await plansOfBytes(reading, await pipe.takeRest(), name, format);
      const bytes = await pipe.take(length), place = { kind: "bytes", bytes, disposable: true } as const;
      yield* await plansAt(reading, place, memorySource(bytes), `${name}[${index}]`, codec.name);
    }
  } catch (error) {
    throw blame(error, name);
  }
}
