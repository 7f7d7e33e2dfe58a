// The first video stream of an AVI, from a walk over its chunks. The indices are not needed, so a capture that was cut
// short or is longer than one RIFF list reads like any other.
import { buffered, partOf, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource, ReadContext } from "../../core/codec.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { type Bitmap, readBitmap } from "../bmp/header.ts";

interface Chunk {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
}

/** A stored frame. `tick` counts the dropped ones too. */
export interface FrameChunk {
  readonly offset: number;
  readonly length: number;
  readonly tick: number;
}

/** What the headers say of the stream. */
export interface VideoStream {
  readonly bitmap: Bitmap;
  /** The four characters that name its codec; empty for plain bitmaps. */
  readonly tag: string;
  /** Seconds a frame. */
  readonly delay?: number;
  /** How the names of its chunks begin. */
  readonly prefix: string;
}

/** Every chunk, with lists entered. */
function* chunksOf(file: ByteSource): Generator<Chunk> {
  const source = buffered(file, 512);
  for (let at = 0, head; (head = readUpTo(source, at, 8)).length === 8;) {
    const name = String.fromCharCode(...head.subarray(0, 4)), length = viewOf(head).getUint32(4, true);
    if (!/^[ -~]{4}$/.test(name)) return;
    const isList = name === "RIFF" || name === "LIST";
    if (!isList) yield { name, offset: at + 8, length };
    at += isList ? 12 : 8 + length + length % 2;
  }
}

/** Finds the first video stream. */
export function readStream(source: ByteSource): VideoStream {
  let streams = 0, video: DataView | undefined;
  for (const { name, offset, length } of chunksOf(source)) {
    if (name === "strh") {
      const body = readUpTo(source, offset, 28), isVideo = String.fromCharCode(...body.subarray(0, 4)) === "vids";
      video = isVideo && body.length === 28 ? viewOf(body) : undefined;
      streams++;
    }
    if (/^\d\d/.test(name)) break;
    if (name !== "strf" || !video) continue;
    const format = partOf(source, offset, length), delay = video.getUint32(20, true) / video.getUint32(24, true);
    const tag = String.fromCharCode(...readUpTo(format, 16, 4)).replace(/^[^ -~]\0{3}$/, "");
    if (tag && !/^[ -~]{4}$/.test(tag)) break;
    const prefix = `${streams - 1}`.padStart(2, "0");
    // Codecs put data of their own after the header, and count it in the header's size.
    const bitmap = readBitmap(format, 0, format.size, tag !== "");
    return { bitmap, tag, prefix, ...delay > 0 && delay < Infinity && { delay } };
  }
  throw new UnsupportedError("AVI without a known video stream is not supported");
}

/** The frames that are there whole. A dropped frame is an empty chunk, and is not doubled. */
export function readFrames(source: ByteSource, { prefix }: VideoStream, { limits, warn }: ReadContext): FrameChunk[] {
  const frames: FrameChunk[] = [];
  let tick = 0, cut = false;
  for (const { name, offset, length } of chunksOf(source)) {
    if (name === `${prefix}pc`) throw new UnsupportedError("AVI with a changing palette is not supported");
    if (name !== `${prefix}db` && name !== `${prefix}dc`) continue;
    cut = offset + length > source.size;
    if (length > 0 && !cut) checkFrameCount(frames.push({ offset, length, tick }), limits);
    tick++;
  }
  if (frames.length === 0) throw new FormatError(cut ? "the file is cut off" : "the video has no frame");
  if (cut) warn(`the file is cut off; its first ${frames.length} frames are read`);
  return frames;
}
