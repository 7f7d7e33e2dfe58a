// Formats whose frames can be compressed apart, on any thread, and then joined into one file.
import { concatBytes } from "../../core/bytes.ts";
import type { ByteSink, CodecFunctions, WriteSettings } from "../../core/codec.ts";
import type { Frame, Header } from "../../core/frame.ts";

/** The ways of writing that follow from a format's two steps. */
export type PartEncoder = Required<Pick<CodecFunctions, "encode" | "encodeSequence" | "encodePart" | "joinParts">>;

/** Completes an encoder from its two steps. */
export function partEncoder<Part>(
  encodePart: (frame: Frame, settings: WriteSettings) => Part | Promise<Part>,
  joinParts: (parts: AsyncIterable<Part>, sink: ByteSink, settings: WriteSettings) => Promise<void>,
): PartEncoder {
  function encodeSequence(
    frames: AsyncIterable<Frame> | Frame[],
    sink: ByteSink,
    settings: WriteSettings,
  ): Promise<void> {
    const parts = async function* (): AsyncGenerator<Part> {
      for await (const frame of frames) yield await encodePart(frame, settings);
    };
    return joinParts(parts(), sink, settings);
  }
  return {
    encodePart,
    encodeSequence,
    joinParts: (parts, sink, settings) => joinParts(parts as AsyncIterable<Part>, sink, settings),
    async encode(frame: Frame, settings: WriteSettings): Promise<Uint8Array> {
      const pieces: Uint8Array[] = [];
      await encodeSequence([frame], { write: (bytes) => void pieces.push(bytes) }, settings);
      return concatBytes(pieces);
    },
  };
}

/** Runs writing that needs to overwrite its header. For a pipe, which cannot, the file is held back until it is whole. */
export async function withPatching(sink: ByteSink, write: (sink: Required<ByteSink>) => Promise<void>): Promise<void> {
  if (sink.patch) return await write(sink as Required<ByteSink>);
  const pieces: Uint8Array[] = [];
  await write({
    write: (bytes) => void pieces.push(bytes),
    patch: (offset, bytes) => pieces[0].set(bytes, offset),
  });
  for (const piece of pieces) await sink.write(piece);
}

/** The seconds that an animation shows a frame. */
export function delayOf({ meta }: Header, { fps }: WriteSettings): number {
  return Math.max(0, meta.delay ?? 1 / (fps ?? 10));
}
