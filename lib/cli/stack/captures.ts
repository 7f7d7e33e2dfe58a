// Sorts the inputs of `stack` and `ninox` into captures, and opens them.
import { FileError } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { compareNaturally, fileName, joinPath, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { codecNamed, codecsWith, formatSuffix, isVideo } from "../../pipeline/formats.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { metaOfPlan, withLabels } from "../../pipeline/labels.ts";
import { filesNamed, type NamedFile } from "../../pipeline/open/names.ts";
import { openInputs, type OpenOptions } from "../../pipeline/open/open.ts";
import { earlierResults, sidecars } from "../../pipeline/open/sift.ts";
import { upright } from "../../pipeline/open/upright.ts";
import { readCaptureName } from "../../planet/capture_name.ts";

/** One recording, or stills that belong together. */
export interface Capture {
  /** The recording's path, or the folder of the stills. */
  readonly path: string;
  /** Its name without folder and ending. */
  readonly stem: string;
  /** Whether it is one file. */
  readonly recorded: boolean;
  readonly files: readonly NamedFile[];
}

/** The property under which frames carry the name of their filter. */
export const FILTER_PROPERTY = "fits:FILTER";

function isRecording({ path, format = formatSuffix(path) }: NamedFile): boolean {
  const codec = codecNamed(codecsWith(), format);
  return path === "-" || (codec !== undefined && (isVideo(codec) || ["ser", "avi"].includes(codec.name)));
}

function recordingOf(file: NamedFile): Capture {
  const stem = file.path === "-" ? "stdin" : splitPath(file.path.replace(/\.gz$/i, "")).stem;
  return { path: file.path, stem, recorded: true, files: [file] };
}

function stillsOf(files: readonly NamedFile[]): Capture[] {
  if (files.length === 0) return [];
  const path = splitPath(files[0].path).folder || ".";
  return [{ path, stem: fileName(system.realPathSync(path)) || "frames", recorded: false, files }];
}

function recordingsIn(folder: string): NamedFile[] {
  const names = listFolder(folder).filter(({ name, isDirectory }) => !isDirectory && !name.startsWith("."));
  return names.map(({ name }) => name).sort(compareNaturally)
    .map((name) => ({ path: joinPath(folder, name) })).filter(isRecording);
}

/** Says whether a still that was found in a folder is a frame, given the recordings beside it. */
export type StillTest = (path: string, recordings: readonly Capture[]) => boolean;

/** Each recording is a capture, and so are the stills of each folder, and all stills that are named by themselves. */
export function findCaptures(run: Run, inputs: readonly string[], isFrame: StillTest): Capture[] {
  const captures: Capture[] = [], loose: NamedFile[] = [];
  for (const input of inputs) {
    const named = filesNamed(input, codecsWith(), () => {}), isFolder = statIfThere(input)?.isDirectory;
    const recorded = isFolder ? recordingsIn(input) : named.filter(isRecording), beside = recorded.map(recordingOf);
    const found = named.filter((file) => !isRecording(file) && (!isFolder || isFrame(file.path, beside)));
    const noPictures = sidecars(found), pictures = [...recorded, ...found.filter((file) => !noPictures.has(file))];
    const results = earlierResults([pictures], guardOf(run), { warn: run.warn });
    const stills = found.filter((file) => !results.has(file));
    if (stills[0]?.found) stills.sort((a, b) => compareNaturally(a.path, b.path));
    captures.push(
      ...recorded.filter((file) => !results.has(file)).map(recordingOf),
      ...isFolder ? stillsOf(stills) : [],
    );
    for (const still of isFolder ? [] : stills) loose.push(still);
  }
  if (captures.length + loose.length === 0) throw new FileError(`${inputs.join(", ")}: there are no frames in it`);
  return [...captures, ...stillsOf(loose)];
}

/** Leaves out what the run is about to replace with a new result, and tells the guard of all other files. */
export function declareCaptures(run: Run, captures: readonly Capture[]): Capture[] {
  const guard = guardOf(run), named = captures.flatMap(({ files }) => files.map(({ path }) => ({ path })));
  const own = earlierResults([named], guard, { keepsResults: true, warn: run.warn });
  const leftOut = new Set(own.keys().map(({ path }) => path));
  guard.reads(named.map(({ path }) => path).filter((path) => !leftOut.has(path)));
  return captures.map((capture) => ({ ...capture, files: capture.files.filter(({ path }) => !leftOut.has(path)) }))
    .filter(({ files }) => files.length > 0);
}

/** Gives frames the time and the filter that the capture's name holds, where they have none of their own. */
function withNameLabels(frames: Frames, { stem }: Capture): Frames {
  const named = readCaptureName(stem);
  if (!named) return frames;
  return frames.mapPlans((plan) => {
    const { taken, time = 0, properties } = metaOfPlan(plan);
    const labels: Metadata = {
      taken: taken ?? named.time + (named.marks === "start" ? 1000 * time : 0),
      ...named.filter && { properties: { [FILTER_PROPERTY]: named.filter, ...properties } },
    };
    return withLabels(plan, labels);
  });
}

/** A capture's frames, upright. */
export async function openCapture(run: Run, capture: Capture, options: OpenOptions): Promise<Frames> {
  const names = capture.files.map(({ path, format }) => format ? `${format}:${path}` : path);
  const frames = await openInputs(run, names, { ...options, readsInOrder: true });
  return withNameLabels(frames instanceof Clip ? await upright(run, frames) : frames, capture);
}
