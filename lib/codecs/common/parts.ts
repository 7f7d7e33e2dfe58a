// Formats whose frames can be compressed apart, on any thread, and then joined into one file.
import { concatBytes } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import type { Frame, Header } from "../../core/frame.ts";

/** A format's two steps, with the ordinary ways of writing that follow from them. */
export interface PartEncoder<Part> {
  encodePart(frame: Frame, settings: WriteSettings): Part;
  joinParts(parts: AsyncIterable<Part> | Iterable<Part>, sink: ByteSink, settings: WriteSettings): Promise<void>;
  encode(frame: Frame, settings: WriteSettings): Promise<Uint8Array>;
  encodeSequence(frames: AsyncIterable<Frame>, sink: ByteSink, settings: WriteSettings): Promise<void>;
}

/** Completes an encoder from its two steps. */
export function partEncoder<Part>(
  encodePart: PartEncoder<Part>["encodePart"],
  joinParts: PartEncoder<Part>["joinParts"],
): PartEncoder<Part> {
  return {
    encodePart,
    joinParts,
    async encode(frame: Frame, settings: WriteSettings): Promise<Uint8Array> {
      const pieces: Uint8Array[] = [];
      await joinParts([encodePart(frame, settings)], { write: (bytes) => void pieces.push(bytes) }, settings);
      return concatBytes(pieces);
    },
    encodeSequence(frames: AsyncIterable<Frame>, sink: ByteSink, settings: WriteSettings): Promise<void> {
      const parts = async function* (): AsyncGenerator<Part> {
        for await (const frame of frames) yield encodePart(frame, settings);
      };
      return joinParts(parts(), sink, settings);
    },
  };
}

/** Each item with its number, and whether it is the last. */
export async function* numbered<Item>(
  items: AsyncIterable<Item> | Iterable<Item>,
): AsyncGenerator<{ item: Item; index: number; last: boolean }> {
  let held: { item: Item; index: number } | undefined;
  for await (const item of items) {
    if (held) yield { ...held, last: false };
    held = { item, index: held ? held.index + 1 : 0 };
  }
  if (held) yield { ...held, last: true };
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
