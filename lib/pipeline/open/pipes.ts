// From stdin, named pipes and streams to plans.
import type { Codec, ReadContext } from "../../core/codec.ts";
import { guarded } from "../../core/definition.ts";
import { blame } from "../../core/errors.ts";
import { Frames, oneShot } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import { fileError } from "../../host/files.ts";
import { abortable, PipeReader } from "../../host/pipe.ts";
import { system } from "../../host/system.ts";
import { codecForReading, codecMatching, isVideo } from "../formats.ts";
import { framesAt, framesOfBytes, HEAD, isGzip } from "./probe.ts";
import { contextOf, type Reading } from "./reading.ts";

/** Past this length, a frame's end is looked for only each time a fourth more has come. */
const LONG_FRAME = 1 << 20;

/** The length of the next frame on a pipe, where its format tells; 0 if only white space is left. */
async function nextLength(codec: Codec, pipe: PipeReader, context: ReadContext): Promise<number | "unknown"> {
  for (let wanted = 1;;) {
    const head = await pipe.peek(wanted), ended = head.length < wanted;
    if (ended && head.every((byte) => byte <= 32)) return 0;
    const length = guarded(codec, () => codec.frameLength?.(head, context)) ?? "unknown";
    if (length !== "more") return length;
    if (ended) return "unknown";
    wanted = head.length + (head.length > LONG_FRAME ? head.length >> 2 : 1);
  }
}

/** Whether what follows a frame is only data that trails it, as the video in a phone's photo does. */
async function isTrailer(codec: Codec, pipe: PipeReader): Promise<boolean> {
  if (codec.concatenates || !codec.matches) return false;
  const head = await pipe.peek(8);
  return !guarded(codec, () => codec.matches!(head));
}

/** How a camera's JPEG begins, and how many bytes are searched for that at once. */
const PHOTO_START = /\xff\xd8\xff(\xe0..JFIF|\xe1..Exif)\0/s, SEARCHED = 1 << 14, OVERLAP = 16;

/** Passes over a trailer, and says whether another photo follows it. */
async function skipToNextPhoto(codec: Codec, pipe: PipeReader): Promise<boolean> {
  for (;;) {
    const head = (await pipe.peek(SEARCHED)).subarray(0, SEARCHED);
    const at = codec.name === "jpeg" ? String.fromCharCode(...head).search(PHOTO_START) : -1;
    await pipe.take(at >= 0 ? at : head.length < SEARCHED ? head.length : SEARCHED - OVERLAP);
    if (at >= 0 || head.length < SEARCHED) return at >= 0;
  }
}

/** The plans of the frames on a pipe, each as soon as its last byte has come. */
export async function* plansOfPipe(
  reading: Reading,
  pipe: PipeReader,
  name: string,
  format?: string,
): AsyncGenerator<FramePlan> {
  const { run, codecs } = reading;
  const rest = async (): Promise<Frames> => framesOfBytes(reading, await pipe.takeRest(), name, format);
  try {
    // A tiny first frame must not wait for the ones after it.
    const start = await pipe.peek(8), head = format || codecMatching(codecs, start) ? start : await pipe.peek(HEAD);
    if (isGzip(head)) return yield* (await rest()).plans(run);
    const codec = codecForReading(codecs, head, name, format), context = contextOf(reading, name);
    if (isVideo(codec) && (format || isVideo(codecForReading(codecs, await pipe.peek(HEAD), name)))) {
      return yield* (await import("./video.ts")).plansOfVideo(reading, pipe, name, codec.name);
    }
    for (let index = 0, length; (length = await nextLength(codec, pipe, context)) !== 0; index++) {
      if (length === "unknown") return yield* (await rest()).plans(run);
      const place = { kind: "bytes", bytes: await pipe.take(length), disposable: true } as const;
      yield* (await framesAt(reading, place, `${name}[${index}]`, codec.name)).plans(run);
      if (await isTrailer(codec, pipe) && !await skipToNextPhoto(codec, pipe)) return;
    }
  } catch (error) {
    throw blame(error, name);
  }
}

/** The frames on a stream of bytes, which is cancelled when they are left. */
export function framesOfStream(reading: Reading, stream: ReadableStream<Uint8Array>): Frames {
  return new Frames(oneShot(async function* (run): AsyncGenerator<FramePlan> {
    const reader = stream.getReader(), cancel = (): void => void reader.cancel().catch(() => {});
    using cancelling = new DisposableStack();
    cancelling.defer(cancel);
    run.signal.addEventListener("abort", cancel);
    // Cancelling ends a read that is waiting, which must not pass for the stream's end.
    const next = () => reader.read().finally(() => run.signal.throwIfAborted()) as Promise<IteratorResult<Uint8Array>>;
    yield* plansOfPipe({ ...reading, run }, PipeReader.ofChunks({ next }), "the stream");
  }));
}

/** The frames on stdin (`-`), or on a named pipe such as a shell makes for `<(command)`. */
export function framesOfPipe(reading: Reading, path: string, format?: string): Frames {
  return new Frames(oneShot(async function* (run): AsyncGenerator<FramePlan> {
    using file = path === "-" ? undefined : await system.open(path).catch((error) => {
      throw fileError(error, "read", path);
    });
    const pipe = new PipeReader(abortable((into) => (file ?? system.stdin).read(into), run.signal));
    yield* plansOfPipe({ ...reading, run }, pipe, file ? path : "stdin", format);
  }));
}
