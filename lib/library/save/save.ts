import { concatBytes } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import { type Frame, isFrame } from "../../core/frame.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameters } from "../../core/parameters.ts";
import { type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { type Encoding, writeFrames } from "../../engine/write.ts";
import { checkWritable, createOutput } from "../../io/output.ts";
import { codecForWriting, codecsWith, splitPrefix } from "../formats.ts";
import { loadPlugin, type Plugin } from "../plugins.ts";
import { startRun } from "../start_run.ts";

/** How frames are written. */
export interface SaveOptions extends WriteSettings {
  /** The format, where the name's prefix or suffix does not tell. */
  readonly format?: string;
  /** Plug-ins whose codecs may write it. */
  readonly plugins?: readonly Plugin[];
}

/** The declarations of the options for writing that a user can type. */
export const SAVE_PARAMETERS: Parameters = {
  quality: parameter.integer({ short: "q", min: 1, max: 100, default: 95, help: "The quality of JPEG output" }),
};

/** Where and how to write: a path, or `-` for stdout. */
export interface Destination extends Encoding {
  /** The path without its format prefix. */
  readonly path: string;
}

async function destinationOf(name: string, { plugins = [], format, ...rest }: SaveOptions): Promise<Destination> {
  const codecs = codecsWith((await Promise.all(plugins.map(loadPlugin))).flat()), named = splitPrefix(codecs, name);
  const codec = codecForWriting(codecs, named.path, format ?? named.format ?? (named.path === "-" ? "pam" : undefined));
  const { quality, depth, compression, interlace, sampling, endian, dither, fps, defines } = rest;
  return {
    path: named.path,
    codec,
    settings: { quality, depth, compression, interlace, sampling, endian, dither, fps, defines },
  };
}

/** Works out the format of an output, and fails now if it could not be written later. */
export async function checkDestination(name: string, options: SaveOptions = {}): Promise<Destination> {
  const destination = await destinationOf(name, options);
  checkWritable(destination.path);
  return destination;
}

function asFrames(frames: Frame | FramesLike): Frames {
  return toFrames(isFrame(frames) ? [frames] : frames);
}

/** Writes frames within a run. An existing file is replaced only once the new one is whole. */
export async function writeTo(run: Run, frames: Frame | FramesLike, destination: Destination): Promise<void> {
  using output = createOutput(destination.path);
  await writeFrames(run, asFrames(frames), output, destination);
  output.commit();
}

/** Writes a frame or a sequence to a file, whose suffix or prefix (as in `ppm:-`) names the format. */
export async function save(
  frames: Frame | FramesLike,
  name: string,
  options: SaveOptions & RunOptions = {},
): Promise<void> {
  const sequence = asFrames(frames);
  using run = startRun(sequence.options, options);
  await writeTo(run, sequence, await destinationOf(name, options));
}

/** The bytes of a file that holds a frame or a sequence. */
export async function encode(
  frames: Frame | FramesLike,
  format: string,
  options: SaveOptions & RunOptions = {},
): Promise<Uint8Array> {
  const sequence = asFrames(frames), pieces: Uint8Array[] = [];
  using run = startRun(sequence.options, options);
  await writeFrames(
    run,
    sequence,
    { write: (bytes) => void pieces.push(bytes) },
    await destinationOf("-", { ...options, format }),
  );
  return concatBytes(pieces);
}
