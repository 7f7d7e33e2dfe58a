import type { ReadSettings } from "../../core/codec.ts";
import { checkFrameCount } from "../../core/limits.ts";
import type { Parameters } from "../../core/parameters.ts";
import { demoPlans } from "../../demo/clip.ts";
import { Clip, Frames, type FramesLike, oneShot, toFrames } from "../../engine/frames.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { PipeReader } from "../../io/pipe.ts";
import { codecsWith } from "../formats.ts";
import { loadPlugin, type Plugin } from "../plugins.ts";
import { startRun } from "../start_run.ts";
import { filesNamed } from "./names.ts";
import { plansOfBytes, plansOfFile, plansOfPipe, type Reading } from "./probe.ts";

/** A file, folder or pattern, `-` for stdin, `demo:`, the bytes of a file, a stream of them, or frames. */
export type Input = string | Uint8Array | ReadableStream<Uint8Array> | FramesLike;

/** How inputs are read. */
export interface OpenOptions {
  /** Plug-ins whose codecs may read them. */
  readonly plugins?: readonly Plugin[];
  /** What steers the codecs. */
  readonly settings?: ReadSettings;
  /** The files that the caller is about to write. They are never read as inputs. */
  readonly outputs?: readonly string[];
}

/** The declarations of the options for reading that a user can type. */
export const OPEN_PARAMETERS: Parameters = {};

async function* plansOfStream(reading: Reading, stream: ReadableStream<Uint8Array>): AsyncGenerator<FramePlan> {
  const chunks = stream.values();
  try {
    yield* plansOfPipe(reading, PipeReader.ofChunks(chunks), "the stream");
  } finally {
    await chunks.return?.();
  }
}

async function partsOf(reading: Reading, input: Input): Promise<Frames[]> {
  if (input === "demo:") return [new Clip(demoPlans())];
  if (input instanceof Uint8Array) return [new Clip(await plansOfBytes(reading, input, "the bytes"))];
  if (input instanceof ReadableStream) return [new Frames(oneShot((run) => plansOfStream({ ...reading, run }, input)))];
  if (typeof input !== "string") return [toFrames(input)];
  const parts: Frames[] = [];
  for (const { path, format } of filesNamed(input, reading.codecs, reading.run.warn)) {
    const fromStdin = (run: Run): AsyncGenerator<FramePlan> =>
      plansOfPipe({ ...reading, run }, new PipeReader((into) => Deno.stdin.read(into)), "stdin", format);
    parts.push(path === "-" ? new Frames(oneShot(fromStdin)) : new Clip(await plansOfFile(reading, path, format)));
  }
  return parts;
}

/** Opens inputs within a run, one after another as a single sequence. Every file's header is read and checked. */
export async function openInputs(run: Run, inputs: readonly Input[], options: OpenOptions = {}): Promise<Frames> {
  const definitions = (await Promise.all((options.plugins ?? []).map(loadPlugin))).flat();
  const reading = { run, codecs: codecsWith(definitions), settings: options.settings };
  let parts: Frames[] = [];
  for (const input of inputs) parts = parts.concat(await partsOf(reading, input));
  if (parts.every((part) => part instanceof Clip)) {
    const plans = parts.flatMap((part) => part.items);
    checkFrameCount(plans.length, run.limits);
    return new Clip(plans, run.options);
  }
  return new Frames(async function* (run: Run): AsyncGenerator<FramePlan> {
    for (const part of parts) yield* part.plans(run);
  }, run.options);
}

/** Opens an input, or several as one sequence. Files and bytes give a {@linkcode Clip}; only headers are read yet. */
export async function open(input: Input | readonly Input[], options: OpenOptions & RunOptions = {}): Promise<Frames> {
  using run = startRun(options);
  const several = Array.isArray(input) && !input.some((item) => typeof item === "object" && "data" in item);
  return await openInputs(run, several ? input : [input as Input], options);
}
