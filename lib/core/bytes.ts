import type { ByteSource } from "./codec.ts";
import { FormatError } from "./errors.ts";

/** Bytes in memory as a source. */
export function memorySource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read(offset: number, into: Uint8Array): number {
      const part = bytes.subarray(offset, offset + into.length);
      into.set(part);
      return part.length;
    },
  };
}

/** A stretch of a source as a source of its own. */
export function partOf(source: ByteSource, start: number, length: number): ByteSource {
  const size = Math.max(0, Math.min(length, source.size - start));
  return {
    size,
    read: (offset, into) => offset >= size ? 0 : source.read(start + offset, into.subarray(0, size - offset)),
  };
}

/** The error for a file that ends too early. */
export function cutOff(): FormatError {
  return new FormatError("the file is cut off");
}

/** Up to `length` bytes from an offset: fewer at the end of the source. */
export function readUpTo(source: ByteSource, offset: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  return bytes.length ? bytes.subarray(0, source.read(offset, bytes)) : bytes;
}

/** Exactly `length` bytes from an offset. The range is checked before anything is allocated. */
export function readExactly(source: ByteSource, offset: number, length: number): Uint8Array {
  if (!(offset >= 0 && length >= 0 && offset + length <= source.size)) throw cutOff();
  const bytes = readUpTo(source, offset, length);
  if (bytes.length < length) throw cutOff();
  return bytes;
}

/** A source that serves small reads from a window, for headers that are parsed a few bytes at a time. */
export function buffered(source: ByteSource, windowSize = 4096): ByteSource {
  let start = 0, window: Uint8Array = new Uint8Array(0);
  return {
    size: source.size,
    read(offset: number, into: Uint8Array): number {
      if (into.length >= windowSize) return source.read(offset, into);
      if (offset < start || offset + into.length > start + window.length) {
        window = readUpTo(source, start = offset, windowSize);
      }
      return memorySource(window).read(offset - start, into);
    },
  };
}

/** A `DataView` of the same bytes. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Joins pieces into one array. */
export function concatBytes(pieces: readonly ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}

/** Text with one byte a character. */
export function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** Whether the bytes at an offset spell a text of one byte a character. */
export function hasSignature(bytes: Uint8Array, text: string, offset = 0): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[offset + i] !== text.charCodeAt(i)) return false;
  return true;
}

/** Reverses the bytes of each word of `size` bytes, in place. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let low = 0, high = size - 1; low < high; low++, high--) {
    for (let word = 0; word + size <= bytes.length; word += size) {
      const byte = bytes[word + low];
      bytes[word + low] = bytes[word + high];
      bytes[word + high] = byte;
    }
  }
}

/** Frees an array that has a buffer to itself, and that nothing will use again. The collector takes far longer. */
export function release({ buffer, byteLength }: ArrayBufferView): void {
  if (buffer instanceof ArrayBuffer && !buffer.detached && buffer.byteLength === byteLength) buffer.transfer(0);
}
