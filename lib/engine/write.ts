import type { ByteSink, Codec, WriteSettings } from "../core/codec.ts";
import { guarded, pluginFault } from "../core/definition.ts";
import { InputError, UsageError } from "../core/errors.ts";
import type { Frames } from "./frames.ts";
import { mapFrames, readFrames } from "./map.ts";
import type { Run } from "./run.ts";
import { defineTask, type FrameJob, type Task } from "./task.ts";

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
  async run({ frame, options: { codec, settings } }, { warn }): Promise<Uint8Array> {
    const bytes = await guarded(codec, () => codec.encode?.(frame, settings, warn));
    if (!(bytes instanceof Uint8Array)) throw pluginFault(codec, "returned no Uint8Array from encode()");
    return bytes;
  },
});

/** Makes one frame's part of a file. */
export const encodePart: Task<FrameJob<Encoding>> = defineTask({
  name: "encoding",
  home: "marey:engine",
  run: ({ frame, options: { codec, settings } }) => guarded(codec, () => codec.encodePart?.(frame, settings)),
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
  async function* counted<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item> {
    for await (const item of items) {
      count++;
      yield item;
    }
    if (count === 0) throw new InputError("expected at least one frame to write, got none");
  }
  if (codec.encodeSequence && !(frames.length === 1 && codec.encode)) {
    await guarded(
      codec,
      () =>
        codec.joinParts
          ? codec.joinParts(counted(mapFrames(run, frames, encodePart, encoding)), sink, settings)
          : codec.encodeSequence!(counted(readFrames(run, frames)), sink, settings, run.warn),
    );
    return count;
  }
  for await (const bytes of counted(mapFrames(run, frames, encodeFrame, encoding))) {
    if (count > 1 && !codec.concatenates && sink.patch) {
      throw new UsageError(`a ${codec.name} file holds one frame; put a number such as %05d into the name`);
    }
    await sink.write(bytes);
  }
  return count;
}
