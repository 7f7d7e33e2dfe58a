import { InputError, type MareyError, UsageError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { resolveParameters } from "../../core/parameters.ts";
import { isInVideo } from "../../engine/fetch.ts";
import { Clip, Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { inOrder } from "../../engine/in_order.ts";
import type { FramePlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { cameraRaw } from "../../host/delegates/formats.ts";
import { pathOfUrl } from "../../host/file_url.ts";
import { statIfThere } from "../../host/files.ts";
import { isNumbered } from "../../host/numbering.ts";
import { compareCodePoints, compareNaturally } from "../../host/paths.ts";
import { codecsWith } from "../formats.ts";
import { guardOf } from "../guard/guard.ts";
import { metaOfPlan } from "../labels.ts";
import { loadPlugin } from "../plugins.ts";
import { refuseText } from "../untrusted.ts";
import { filesNamed, type NamedFile } from "./names.ts";
import { isFaultOfFile, offenderOf, offendersError, skipWarning, wrongSizes } from "./offenders.ts";
import { type InputOptions, OPEN_PARAMETERS, type OpenedOptions, type OpenOptions, type Skipped } from "./options.ts";
import { orderWarning } from "./order.ts";
import { framesOfBytes, framesOfFile } from "./probe.ts";
import type { Reading } from "./reading.ts";
import { declaredOutputs, earlierResults, type LeftOut, secondHalves, sidecars } from "./sift.ts";
import type { Orienting } from "./upright.ts";

export { OPEN_PARAMETERS, type OpenOptions } from "./options.ts";

/**
 * A file, folder or pattern, also as a `file:` URL; `-` for stdin, `demo:` or `x:root`; the bytes of a file, or a stream
 * of them; or frames.
 */
export type Input = string | URL | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | FramesLike;

/** An input with its names expanded. */
type Item = { readonly file: NamedFile } | { readonly file?: undefined; readonly given: Exclude<Input, URL> };

interface Part {
  readonly frames: Frames;
  readonly path?: string;
}

/** On Windows, `x:` before a slash or a backslash is a drive. */
function isScreen(name: string): boolean {
  return /^x:(?![\\/])/i.test(name) && !statIfThere(name);
}

function itemsOf(
  { run, codecs }: Reading,
  inputs: readonly Exclude<Input, URL>[],
  options: OpenOptions,
  skipped: Skipped[],
): Item[] {
  const warn = options.sort || options.literal ? (): void => {} : run.warn;
  const { outputs = [], literal, keepsResults = literal } = options, guard = guardOf(run);
  for (const path of outputs) guard.writes({ path, numbered: isNumbered(path) && !statIfThere(path) });
  const groups = inputs.map((given): Item[] =>
    typeof given === "string" && given !== "demo:" && !isScreen(given)
      ? filesNamed(given, codecs, warn, !keepsResults).map((file) => ({ file }))
      : [{ given }]
  );
  const items = groups.flat(), files = new Set(items.flatMap(({ file }) => file ?? []));
  const ownOutputs = (files: NamedFile[]): LeftOut => declaredOutputs(files, outputs, run.warn);
  const results = (): LeftOut => {
    const remaining = groups.map((group) => group.flatMap(({ file }) => file && files.has(file) ? file : []));
    return earlierResults(remaining, guard, { keepsResults, warn: run.warn });
  };
  for (const sieve of literal ? [ownOutputs, results] : [sidecars, ownOutputs, results, secondHalves]) {
    for (const [file, reason] of sieve([...files], run.warn)) {
      files.delete(file);
      skipped.push({ file: file.path, reason });
    }
  }
  guard.reads([...files].map(({ path }) => path));
  for (const { path, found } of files) if (found) guard.found.add(path);
  return items.filter(({ file }) => !file || files.has(file));
}

async function framesOfItem(reading: Reading, item: Item): Promise<Frames> {
  if (item.file) {
    if (item.file.format === "layers") {
      return (await import("./layer_folder.ts")).framesOfLayerFolder(reading, item.file.path);
    }
    const { path, format } = item.file, piped = path === "-" || statIfThere(path)?.isFile === false;
    return piped
      ? (await import("./pipes.ts")).framesOfPipe(reading, path, format)
      : framesOfFile(reading, path, format);
  }
  const { given } = item;
  if (given === "demo:") return new Clip((await import("../../demo/clip.ts")).demoPlans());
  if (typeof given === "string") return (await import("./screen.ts")).framesOfScreen(reading, given.slice(2));
  if (given instanceof Uint8Array) return framesOfBytes(reading, given, "the bytes");
  if (given instanceof ArrayBuffer) return framesOfBytes(reading, new Uint8Array(given), "the bytes");
  if (given instanceof Blob) {
    return framesOfBytes(reading, await given.bytes(), given instanceof File ? given.name : "the bytes");
  }
  if (given instanceof ReadableStream) return (await import("./pipes.ts")).framesOfStream(reading, given);
  return toFrames(given);
}

function plansIn(parts: readonly Part[]): FramePlan[] {
  return parts.flatMap(({ frames }) => frames instanceof Clip ? frames.items : []);
}

/** Reads every header, and lists all files at fault together. */
async function partsOf(reading: Reading, items: Item[], options: OpenOptions, skipped: Skipped[]): Promise<Part[]> {
  const { run } = reading, parts: Part[] = [], faults: (MareyError & { subject: string })[] = [];
  const read = (item: Item): Promise<Part | MareyError & { subject: string }> =>
    framesOfItem(reading, item).then((frames) => ({ frames, path: item.file?.path }), (error) => {
      if (items.length > 1 && isFaultOfFile(error)) return error;
      throw error;
    });
  for await (const outcome of inOrder(items, run.threads, read)) {
    if (outcome instanceof Error) faults.push(outcome);
    else parts.push(outcome);
    run.progress("opening", parts.length + faults.length, items.length);
  }
  const offenders = faults.map(offenderOf);
  if (offenders.length > 0 && !(options.skipBad && parts.length > 0)) {
    const sizes = options.literal ? [] : wrongSizes(plansIn(parts)).values();
    const kind = faults[0].constructor as typeof InputError;
    throw offendersError([...offenders, ...sizes], parts.length > 0 && !options.literal, kind);
  }
  for (const offender of offenders) {
    run.warn(skipWarning(offender));
    skipped.push(offender);
  }
  return parts;
}

function sorted(parts: Part[], order: OpenOptions["sort"]): Part[] {
  if (!order) return parts;
  const timeOf = (part: Part): number => {
    const [first] = plansIn([part]);
    return (first && metaOfPlan(first).taken) ?? statIfThere(part.path!)?.mtime?.getTime() ?? 0;
  };
  const compare = order === "name" ? compareCodePoints : compareNaturally;
  const files = parts.filter(({ path }) => path !== undefined)
    .map((part) => ({ part, time: order === "time" ? timeOf(part) : 0 }))
    .sort((a, b) => a.time - b.time || compare(a.part.path!, b.part.path!)).values();
  return parts.map((part) => part.path === undefined ? part : files.next().value!.part);
}

function warnOfOrder(run: Run, parts: readonly Part[]): void {
  const shots = parts.flatMap(({ path, frames }) =>
    path && frames instanceof Clip && frames.items[0] ? { path, taken: metaOfPlan(frames.items[0]).taken } : []
  );
  const warning = orderWarning(shots);
  if (warning) run.warn(warning);
}

/** Videos are trimmed as they are opened; this trims the recordings that are read here. */
function withinTimes({ run, from, to }: Reading, plans: readonly FramePlan[]): readonly FramePlan[] {
  if (from === undefined && to === undefined) return plans;
  let clock = 0;
  const kept = plans.filter((plan) => {
    if (isInVideo(plan)) return true;
    const { delay, time = delay === undefined ? undefined : clock } = metaOfPlan(plan);
    clock += delay ?? 0;
    if (time === undefined) run.warn("--from and --to have no effect on frames without a time; use --frames");
    return time === undefined || (time + 1e-6 >= (from ?? 0) && time + 1e-6 < (to ?? Infinity));
  });
  if (kept.length === 0) throw new InputError(`--from and --to leave none of the ${plans.length} frames`);
  return kept;
}

/** Opens inputs within a run as one sequence, with the frames as they are stored. Every header is read and checked. */
export async function openInputs(run: Run, inputs: readonly Input[], options: InputOptions = {}): Promise<Frames> {
  const { sort, from, to, skipBad } = resolveParameters("open", OPEN_PARAMETERS, {
    sort: options.sort,
    from: options.from,
    to: options.to,
    skipBad: options.skipBad,
  });
  if (to !== undefined && to <= (from ?? 0)) {
    throw new UsageError(`--to: expected a time after ${from ?? 0} s, got ${to}`);
  }
  const definitions = (await Promise.all((options.plugins ?? []).map(loadPlugin))).flat(), skipped: Skipped[] = [];
  // Only an index makes a seek exact.
  const streamsVideo = options.readsInOrder && !from;
  const reading = { run, codecs: codecsWith(definitions), settings: options.settings, from, to, streamsVideo };
  const named: Exclude<Input, URL>[] = [];
  for (const input of inputs) named.push(input instanceof URL ? pathOfUrl(input) : input);
  const items = itemsOf(reading, named, options, skipped);
  const parts = sorted(await partsOf(reading, items, options, skipped), sort);
  if (!sort && !options.literal) warnOfOrder(run, parts);
  const carried: OpenedOptions = { ...run.options, skipBad, skipped };
  if (!parts.every(({ frames }) => frames instanceof Clip)) {
    const sources = parts.map(({ frames }) =>
      frames instanceof Clip ? new Clip(withinTimes(reading, frames.items)) : frames
    );
    return new Frames(async function* (run: Run): AsyncGenerator<FramePlan> {
      for (const frames of sources) yield* frames.plans(run);
    }, carried);
  }
  const plans = withinTimes(reading, plansIn(parts));
  checkFrameCount(plans.length, run.limits);
  const hasRaw = plans.some(({ labels }) => labels?.format === cameraRaw.name);
  return new Clip(hasRaw ? (await import("./outside.ts")).withOneBalance(plans) : plans, carried);
}

/** The options of {@linkcode open}. Those of the run also hold for whatever is later done with the frames. */
export interface OpenSettings extends OpenOptions, RunOptions {
  /** How EXIF orientation is applied: the commonest tag to all frames (`auto`), each frame's own, or none. */
  readonly orient?: Orienting;
}

/** A name that is sure to give a {@linkcode Clip}: the demo, or one that ends like a picture's or a video's. */
export type PictureName =
  | "demo:"
  | `${string}.${"jpg" | "jpeg" | "png" | "tif" | "tiff" | "gif" | "bmp" | "webp" | "heic" | "dng" | "fits" | "ser"}`
  | `${string}.${"JPG" | "JPEG" | "PNG" | "TIF" | "HEIC" | "DNG" | "ppm" | "pgm" | "pam" | "pnm"}`
  | `${string}.${"mp4" | "mov" | "m4v" | "mkv" | "webm" | "avi" | "mts" | "MP4" | "MOV" | "AVI" | "MTS"}`;

/** Opens pictures as one sequence of upright frames. Only their headers are read yet. */
export function open(
  input: PictureName | Clip | readonly Frame[] | readonly (PictureName | Clip)[],
  options?: OpenSettings,
): Promise<Clip>;
/**
 * Opens an input, or several as one sequence. Files, folders and the bytes of pictures give a {@linkcode Clip};
 * pipes, streams and the bytes of a video give {@linkcode Frames} that are decoded as they are read.
 *
 * ```ts
 * import { encode, open } from "../../../mod.ts";
 *
 * const bytes = await encode(await (await open("demo:")).at(0), "ppm");
 * for await (const frame of await open(bytes)) console.log(frame.width, frame.height);
 * ```
 */
export function open(input: Input | readonly Input[], options?: OpenSettings): Promise<Frames>;
export async function open(input: Input | readonly Input[], options: OpenSettings = {}): Promise<Frames> {
  // The ImageMagick-style tools need only the rest of this file, and start sooner without these.
  const [{ startRun }, { upright }] = await Promise.all([import("../start_run.ts"), import("./upright.ts")]);
  using run = startRun(options);
  const { plugins, outputs, settings } = options;
  for (const [name, value] of Object.entries({ plugins, outputs, settings })) refuseText(run.options, name, value);
  if (input !== "demo:") refuseText(run.options, "the input", input);
  run.overall.lastStage = "opening";
  const several = Array.isArray(input) && !input.some((item) => typeof item === "object" && "data" in item);
  return await upright(run, await openInputs(run, several ? input : [input as Input], options), options.orient);
}
