// Bytes that are read once, in order: what a decompressor takes and gives.
import { cutOff } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import type { Arena } from "../../kernels/arena.ts";

/** Bytes in order. */
export interface ByteStream {
  /** Fills `into`, and returns how many bytes that was: fewer only at the end. */
  read(into: Uint8Array): number;
}

/** A stretch of a source as a stream. */
export function streamOf(source: ByteSource, offset = 0, length: number = source.size): ByteStream {
  const end = Math.min(source.size, offset + length);
  return {
    read(into: Uint8Array): number {
      const count = offset < end ? source.read(offset, into.subarray(0, end - offset)) : 0;
      offset += count;
      return count;
    },
  };
}

/** Fills all of `into` from a stream. */
export function fill(stream: ByteStream, into: Uint8Array): void {
  if (stream.read(into) < into.length) throw cutOff();
}

/** Fills all of `into` from an offset of a source. */
export function fillFrom(source: ByteSource, offset: number, into: Uint8Array): void {
  if (offset + into.length > source.size || source.read(offset, into) < into.length) throw cutOff();
}

/**
 * The bytes of pieces that each begin with a head of so many bytes, without those heads.
 * `lengthAt` gives the length of the piece whose head is at an offset, or undefined after the last.
 */
export function streamOfPieces(
  source: ByteSource,
  offset: number,
  headBytes: number,
  lengthAt: (offset: number) => number | undefined,
): ByteStream {
  let left = 0;
  return {
    read(into: Uint8Array): number {
      let done = 0;
      while (done < into.length) {
        if (left === 0) {
          const length = lengthAt(offset);
          if (length === undefined) break;
          [left, offset] = [length, offset + headBytes];
        }
        const count = Math.min(left, into.length - done);
        fillFrom(source, offset, into.subarray(done, done += count));
        offset += count;
        left -= count;
      }
      return done;
    },
  };
}

const INPUT_WINDOW = 48 << 10;
/** Zeros after the input, so that a code may be looked up before it is known to be whole. */
const PADDING = 16;

/** A decompressor that works from a window of its input into a window of its output, and can be stopped anywhere. */
export abstract class WindowedDecoder implements ByteStream {
  /** The bit to read next, the byte to write next, and three numbers for the subclass. */
  protected readonly state: Int32Array;
  protected readonly input: Uint8Array;
  protected readonly output: Uint8Array;
  protected inputLength = 0;
  protected inputEnded = false;
  protected finished = false;
  /** What is thrown when more is asked for than came before the decoder finished. */
  protected fault?: Error;
  #source: ByteStream = { read: () => 0 };
  #handedOut = 0;

  protected constructor(arena: Arena, outputSize: number) {
    this.state = arena.take(Int32Array, 5);
    this.input = arena.take(Uint8Array, INPUT_WINDOW + PADDING);
    this.output = arena.take(Uint8Array, outputSize);
  }

  /** Begins on other data, with the same memory. */
  start(source: ByteStream): this {
    this.#source = source;
    this.state.fill(0);
    this.inputLength = this.#handedOut = 0;
    this.inputEnded = this.finished = false;
    this.fault = undefined;
    return this;
  }

  /** Makes sure that the window holds so many unread bytes, unless the input ends before. */
  protected topUp(bytes: number): void {
    const used = this.state[0] >> 3, left = this.inputLength - used;
    if (left >= bytes || this.inputEnded) return;
    this.input.copyWithin(0, used, this.inputLength);
    this.state[0] &= 7;
    this.inputLength = left + this.#source.read(this.input.subarray(left, INPUT_WINDOW));
    this.inputEnded = this.inputLength < INPUT_WINDOW;
    this.input.fill(0, this.inputLength, this.inputLength + PADDING);
  }

  /** Frees the output, all of which has been handed out, by lowering `state[1]`. */
  protected makeRoom(): void {
    this.state[1] = 0;
  }

  /** Takes a step towards more output, or sets `finished`. */
  protected abstract decode(): void;

  read(into: Uint8Array): number {
    let done = 0;
    while (done < into.length) {
      const count = Math.min(into.length - done, this.state[1] - this.#handedOut);
      if (count > 0) {
        into.set(this.output.subarray(this.#handedOut, this.#handedOut += count), done);
        done += count;
        continue;
      }
      if (this.fault) throw this.fault;
      if (this.finished) break;
      this.makeRoom();
      this.#handedOut = this.state[1];
      this.decode();
    }
    return done;
  }
}
