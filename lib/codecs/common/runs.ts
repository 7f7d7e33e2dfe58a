// Pixels that are stored as runs.
import { cutOff, readUpTo } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";

/** A stretch of pixels of `size` bytes each, at `at` in a window of the file. With `repeats`, one stands for all. */
export interface Run {
  at: number;
  count: number;
  repeats: boolean;
}

/** Fills in the run that begins at a place in a window, and returns where the next one begins. */
export type RunParser = (window: Uint8Array, at: number, run: Run) => number;

const WINDOW = 64 << 10;
/** More bytes than any run takes. */
const LONGEST_RUN = 1024;

/** Unpacks `pixels` pixels of `size` bytes into an array, if there is one, and returns the offset of what follows. */
export function readRuns(
  source: ByteSource,
  offset: number,
  { pixels, size }: { pixels: number; size: number },
  parse: RunParser,
  into?: Uint8Array,
): number {
  const run = { at: 0, count: 0, repeats: false };
  let window: Uint8Array = new Uint8Array(0), at = 0;
  for (let done = 0; done < pixels; done += run.count) {
    if (at + LONGEST_RUN > window.length && offset + window.length < source.size) {
      [window, at] = [readUpTo(source, offset += at, WINDOW), 0];
    }
    if (at >= window.length || (at = parse(window, at, run)) > window.length) throw cutOff();
    if (!into) continue;
    const to = done * size, length = Math.min(run.count, pixels - done) * size, fresh = run.repeats ? size : length;
    for (let i = 0; i < fresh; i++) into[to + i] = window[run.at + i];
    for (let i = fresh; i < length; i++) into[to + i] = into[to + i - size];
  }
  return offset + at;
}
