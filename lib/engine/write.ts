import type { ByteSink, Codec, WriteSettings } from "../core/codec.ts";
import { guarded, pluginFault } from "../core/definition.ts";
import { InputError, UsageError } from "../core/errors.ts";
import type { Frames } from "./frames.ts";
import { mapFrames, readFrames } from "./map.ts";
import type { Run } from "./run.ts";
import { defineTask, type FrameJob, type Task } from "./task.ts";
import type { Frame } from "../core/frame.ts";

/** A format, with what steers it. */
export interface Encoding {
  /** The format. */
  readonly codec: Codec;
  /** What steers it. */
  readonly settings: WriteSettings;
}

/** Makes a whole file of one frame. */
export const encodeFrame: Task<FrameJob<Encoding>, Uint8Array> = defineTask({
  name: "writing",
  home: "marey:engine",
  async run({ frame, options: { codec, settings } }): Promise<Uint8Array> {
    const bytes = await guarded(codec, () => codec.encode?.(frame, settings));
    if (!(bytes instanceof Uint8Array)) throw pluginFault(codec, "returned no Uint8Array from encode()");
    return bytes;
  },
});

/** Whether one file of a format can hold several frames. */
export function holdsSequences(codec: Codec): boolean {
  return codec.concatenates === true || codec.encodeSequence !== undefined;
}

/**
 * Writes frames into one sink, each as soon as it is done, and returns how many they were.
 * On a pipe, files of a format that holds one frame follow each other.
 */
export async function writeFrames(run: Run, frames: Frames, sink: ByteSink, encoding: Encoding): Promise<number> {
  const { codec, settings } = encoding;
  let count = 0;
  if (codec.encodeSequence && !(frames.length === 1 && codec.encode)) {
    const counted = async function* (): AsyncGenerator<Frame> {
      for await (const frame of readFrames(run, frames)) {
        count++;
        yield frame;
      }
      if (count === 0) throw new InputError("expected at least one frame to write, got none");
    };
    await guarded(codec, () => codec.encodeSequence!(counted(), sink, settings));
    return count;
  }
  for await (const bytes of mapFrames(run, frames, encodeFrame, encoding)) {
    if (count++ > 0 && !codec.concatenates && sink.patch) {
      throw new UsageError(`a ${codec.name} file holds one frame; put a number such as %05d into the name`);
    }
    await sink.write(bytes);
  }
  if (count === 0) throw new InputError("expected at least one frame to write, got none");
  return count;
}
