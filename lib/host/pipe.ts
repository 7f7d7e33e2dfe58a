import { concatBytes } from "../core/bytes.ts";
import type { ByteSource } from "../core/codec.ts";

/** Fills the start of an array with the next bytes, and says how many; `null` at the end. */
export type ReadSome = (into: Uint8Array) => Promise<number | null>;

/** The same reading, but one that waits for bytes fails as soon as the signal fires. */
export function abortable(readSome: ReadSome, signal: AbortSignal): ReadSome {
  let fail = (_reason: unknown): void => {};
  signal.addEventListener("abort", () => fail(signal.reason), { once: true });
  return (into) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      fail = reject;
      readSome(into).then(resolve, reject);
    });
}

/** Reads a one-way stream of bytes, with a look ahead. */
export class PipeReader {
  readonly #readSome: ReadSome;
  #ahead: Uint8Array = new Uint8Array(0);

  /** Reads with the given function, such as `Deno.stdin.read`. */
  constructor(readSome: ReadSome) {
    this.#readSome = readSome;
  }

  /** Reads a stream of chunks, such as a `ReadableStream`'s iterator. The caller ends the iterator. */
  static ofChunks(chunks: AsyncIterator<Uint8Array>): PipeReader {
    let rest: Uint8Array = new Uint8Array(0);
    return new PipeReader(async (into) => {
      while (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) return null;
        rest = next.value;
      }
      const part = rest.subarray(0, into.length);
      into.set(part);
      rest = rest.subarray(part.length);
      return part.length;
    });
  }

  /** Reads a source from its start. */
  static ofSource(source: ByteSource): PipeReader {
    let offset = 0;
    return new PipeReader((into) => {
      const got = source.read(offset, into);
      offset += got;
      return Promise.resolve(got || null);
    });
  }

  /** The coming bytes, which stay unread: at least `length` of them, unless the stream ends before. */
  async peek(length: number): Promise<Uint8Array> {
    if (this.#ahead.length >= length) return this.#ahead;
    let filled = this.#ahead.length;
    const bytes = new Uint8Array(Math.max(length, filled + Math.max(4096, Math.min(filled, 1 << 18))));
    bytes.set(this.#ahead);
    for (let got; filled < length && (got = await this.#readSome(bytes.subarray(filled))) !== null;) filled += got;
    this.#ahead = bytes.subarray(0, filled);
    return this.#ahead;
  }

  /** The next `length` bytes in a buffer of their own; fewer if the stream ends before. */
  async take(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    let filled = Math.min(length, this.#ahead.length);
    bytes.set(this.#ahead.subarray(0, filled));
    this.#ahead = this.#ahead.subarray(filled);
    for (let got; filled < length && (got = await this.#readSome(bytes.subarray(filled))) !== null;) filled += got;
    return filled < length ? bytes.slice(0, filled) : bytes;
  }

  /** Whatever comes next, up to `most` bytes, without waiting for more; none at the end. */
  async takeSome(most: number): Promise<Uint8Array> {
    if (this.#ahead.length > 0) return await this.take(Math.min(most, this.#ahead.length));
    const bytes = new Uint8Array(most), got = await this.#readSome(bytes) ?? 0;
    return got < most / 2 ? bytes.slice(0, got) : bytes.subarray(0, got);
  }

  /** Everything up to the end. */
  async takeRest(): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (let piece; (piece = await this.take(1 << 20)).length > 0;) pieces.push(piece);
    return concatBytes(pieces);
  }
}
