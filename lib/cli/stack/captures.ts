// Sorts the inputs of `stack` and `ninox` into captures, and opens them.
import { FileError } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";
import { Clip, type Frames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { compareNaturally, fileName, joinPath, splitPath } from "../../host/paths.ts";
import { codecNamed, codecsWith, formatSuffix, isVideo } from "../../pipeline/formats.ts";
import { metaOfPlan, withLabels } from "../../pipeline/labels.ts";
import { filesNamed, type NamedFile } from "../../pipeline/open/names.ts";
import { openInputs, type OpenOptions } from "../../pipeline/open/open.ts";
import { earlierOutputs } from "../../pipeline/open/sift.ts";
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
  return [{ path, stem: fileName(Deno.realPathSync(path)) || "frames", recorded: false, files }];
}

function recordingsIn(folder: string): NamedFile[] {
  const names = listFolder(folder).filter(({ name, isDirectory }) => !isDirectory && !name.startsWith("."));
  return names.map(({ name }) => name).sort(compareNaturally)
    .map((name) => ({ path: joinPath(folder, name) })).filter(isRecording);
}

/** Says whether a still that was found in a folder is a frame, given the recordings beside it. */
export type StillTest = (path: string, recordings: readonly Capture[]) => boolean;

/** Each recording is a capture, and so are the stills of each folder, and all stills that are named by themselves. */
export function findCaptures(inputs: readonly string[], isFrame: StillTest): Capture[] {
  const captures: Capture[] = [], loose: NamedFile[] = [];
  for (const input of inputs) {
    const files = filesNamed(input, codecsWith(), () => {}), stills = files.filter((file) => !isRecording(file));
    if (stills[0]?.found) stills.sort((a, b) => compareNaturally(a.path, b.path));
    if (statIfThere(input)?.isDirectory) {
      const recordings = recordingsIn(input).map(recordingOf);
      captures.push(...recordings, ...stillsOf(stills.filter(({ path }) => isFrame(path, recordings))));
    } else {
      captures.push(...files.filter(isRecording).map(recordingOf));
      for (const still of stills) loose.push(still);
    }
  }
  if (captures.length + loose.length === 0) throw new FileError(`${inputs.join(", ")}: there are no frames in it`);
  return [...captures, ...stillsOf(loose)];
}

/** Leaves out the stills that an earlier run wrote under these names, and refuses to replace one that is a frame. */
export function withoutEarlierOutputs(
  capture: Capture,
  outputs: readonly string[],
  warn: (message: string) => void,
): Capture {
  const earlier = earlierOutputs(capture.files, outputs, warn);
  return { ...capture, files: capture.files.filter((file) => !earlier.has(file)) };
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
