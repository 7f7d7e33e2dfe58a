import { concatBytes } from "../../core/bytes.ts";
import { UsageError } from "../../core/errors.ts";
import { didYouMean } from "../../core/suggest.ts";
import type { Run } from "../../engine/run.ts";
import { PROGRAM_OPTIONS, RUN_PARAMETERS, type RunOptions } from "../../engine/run_options.ts";
import { isProgram, type OutsideFormat } from "../../host/delegates/formats.ts";
import { pathOfUrl } from "../../host/file_url.ts";
import { statIfThere } from "../../host/files.ts";
import { guardOf } from "../guard/guard.ts";
import { existingFiles } from "../guard/identity.ts";
import { startRun } from "../start_run.ts";
import { refuseProgram, refuseText } from "../untrusted.ts";
import { type Destination, destinationOf, pathOfFrame, type SaveOptions } from "./destination.ts";
import { asFrames, isSingle, type Saveable, stageTo, writeInto, writeTo } from "./write.ts";

export { fillNumber, isNumbered, numberedName } from "../../host/numbering.ts";
export * from "./destination.ts";
export { stageTo, writeAll, writeTo } from "./write.ts";
export type { StagedFiles } from "./staged_files.ts";

const OPTIONS: readonly string[] = [
  ...["format", "plugins", "strip", "numbered", "firstNumber", "markAsResult"] satisfies (keyof SaveOptions)[],
  ...[
    "quality",
    "depth",
    "compression",
    "interlace",
    "sampling",
    "endian",
    "dither",
    "fps",
    "colourSpace",
    "defines",
  ] satisfies (keyof SaveOptions)[],
  ...[...PROGRAM_OPTIONS, ...Object.keys(RUN_PARAMETERS)],
];

function startSaving(frames: Saveable, options: SaveOptions & RunOptions): Run {
  const [unknown] = Object.entries(options).find(([name, value]) => value !== undefined && !OPTIONS.includes(name)) ??
    [];
  if (unknown) throw new UsageError(`there is no option ${unknown} for writing${didYouMean(unknown, OPTIONS)}`);
  const run = startRun(asFrames(frames).options, options), { plugins, defines } = options;
  for (const [name, value] of Object.entries({ plugins, defines })) refuseText(run.options, name, value);
  run.overall.lastStage = "reading";
  return run;
}

async function allowedDestination(run: Run, path: string, options: SaveOptions): Promise<Destination> {
  const destination = await destinationOf(path, options), { name, writer }: OutsideFormat = destination.codec;
  if (isProgram(writer)) refuseProgram(run.options, name);
  return destination;
}

/**
 * Writes a frame or a sequence to a file, whose suffix or prefix (as in `ppm:-`) names the format.
 * Under a name such as `frame-%05d.png`, each frame of a sequence gets a file.
 * Old files are replaced only once all new ones are whole, so frames can be saved under their own names.
 * That is an edit in place: a file keeps what frames do not carry, such as its sound, or is refused.
 * `.psd`, `.psb`, `.ora` and a name that ends in `/` hold layers: those of a picture, or else one for each frame.
 */
export async function save(
  frames: Saveable,
  name: string | URL,
  options: SaveOptions & RunOptions = {},
): Promise<void> {
  using run = startSaving(frames, options);
  refuseText(run.options, "the output", name);
  const path = name instanceof URL ? pathOfUrl(name) : name;
  const named = await allowedDestination(run, path, { ...options, numbered: options.numbered ?? !isSingle(frames) });
  const guard = guardOf(run), { length } = asFrames(frames);
  const to = { ...named, edits: true, generation: options.markAsResult ? guard.generation : undefined };
  const replaced = to.numbered && length !== undefined
    ? Array.from({ length }, (_, at) => pathOfFrame(to, at)).filter(statIfThere)
    : existingFiles(to);
  const isEdit = replaced.filter((file) => guard.check(file, to.edits)).length > 0 &&
    !statIfThere(to.path)?.isDirectory;
  if (replaced.length === 0) return await writeTo(run, frames, to).then(() => run.complete("writing"));
  // The old files may be what later frames are still to be read from, also by a generator that marey cannot look into.
  const stage = isEdit ? (await import("../in_place/staging.ts")).stageSaved : stageTo;
  using staged = await stage(run, frames, to);
  staged.commit();
  run.complete("writing");
}

async function encodeInto(
  write: (bytes: Uint8Array) => void | Promise<void>,
  frames: Saveable,
  options: SaveOptions & RunOptions,
): Promise<void> {
  using run = startSaving(frames, options);
  await writeInto(run, frames, { write }, await allowedDestination(run, "-", options));
  run.complete("writing");
}

/** The bytes of a file that holds a frame or a sequence. */
export async function encode(
  frames: Saveable,
  format: string,
  options: SaveOptions & RunOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  await encodeInto((bytes) => void pieces.push(new Uint8Array(bytes)), frames, { ...options, format });
  return concatBytes(pieces);
}

/** Like {@linkcode encode}, but the bytes are made as they are read. Cancelling the stream ends the work. */
export function encodeStream(
  frames: Saveable,
  format: string,
  options: SaveOptions & RunOptions = {},
): ReadableStream<Uint8Array> {
  const cancelled = new AbortController(), outer = options.signal ?? asFrames(frames).options.signal;
  const signal = outer ? AbortSignal.any([outer, cancelled.signal]) : cancelled.signal;
  let work: Promise<void> | undefined, wanted = Promise.withResolvers<void>();
  signal.addEventListener("abort", () => wanted.resolve());
  return new ReadableStream({
    pull(controller): void {
      wanted.resolve();
      const write = async (bytes: Uint8Array): Promise<void> => {
        const chunk = new Uint8Array(bytes);
        if (!signal.aborted) await wanted.promise;
        signal.throwIfAborted();
        wanted = Promise.withResolvers();
        controller.enqueue(chunk);
      };
      work ??= encodeInto(write, frames, { ...options, format, signal })
        .then(() => controller.close())
        .catch((error) => controller.error(error));
    },
    async cancel(reason): Promise<void> {
      cancelled.abort(reason);
      await work;
    },
  }, { highWaterMark: 0 });
}
