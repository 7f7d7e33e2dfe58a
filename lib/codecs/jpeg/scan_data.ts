import { cutOff } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { Arena } from "../../kernels/arena.ts";
import { peekBits } from "../../kernels/jpeg_decode/entropy.ts";
import { jpegDecodeKernels } from "../../kernels/jpeg_decode/mod.ts";
import { damaged } from "./segments.ts";

/** The most bytes that one block can take: 64 codes of 16 bits with values of 15. */
export const BLOCK_BYTES = 248;
/** A decoder may read one block, and a word, beyond the data before it notices. */
const MARGIN = BLOCK_BYTES + 40;

/** A window on the entropy-coded data of a scan, without its stuffing, running backwards from `end`. */
export class ScanData {
  readonly bytes: Uint8Array;
  readonly end: number;
  /** The next bit, counted from `end`. */
  position = 0;
  readonly #source: ByteSource;
  #offset = 0;
  #filled = 0;
  #stop?: "marker" | "end of file";

  constructor(source: ByteSource, capacity: number, arena: Arena) {
    this.#source = source;
    this.bytes = arena.take(Uint8Array, this.end = capacity + MARGIN);
  }

  /** Begins with the data at an offset of the file. */
  start(offset: number): void {
    this.#offset = offset;
    this.position = this.#filled = 0;
    this.#stop = undefined;
  }

  /** The bit after the last one in the window. */
  get limit(): number {
    return this.#filled * 8;
  }

  /** Whether the window reaches to the end of the scan. */
  get complete(): boolean {
    return this.#stop !== undefined;
  }

  /** Where in the file the window ends. */
  get offset(): number {
    return this.#offset;
  }

  /** Makes sure that so many bytes lie ahead, unless the scan ends before. */
  ensure(wanted: number): void {
    while (!this.#stop && this.#filled - (this.position >>> 3) < wanted) this.#refill();
  }

  #refill(): void {
    const { bytes, end } = this, used = this.position >>> 3;
    bytes.copyWithin(end - (this.#filled - used), end - this.#filled, end - used);
    this.#filled -= used;
    this.position &= 7;
    using arena = new Arena();
    const raw = arena.take(Uint8Array, end - MARGIN - this.#filled), progress = arena.take(Int32Array, 3);
    const length = this.#source.read(this.#offset, raw);
    jpegDecodeKernels.unstuff(raw, length, bytes, end - this.#filled, progress);
    this.#offset += progress[0];
    this.#filled += progress[1];
    this.#stop = progress[2] ? "marker" : length < raw.length ? "end of file" : undefined;
    bytes.fill(0, end - this.#filled - MARGIN, end - this.#filled);
  }

  /** Fails if decoding has gone past the data. */
  check(): void {
    if (this.position <= this.limit) return;
    throw this.#stop === "marker" ? damaged("a scan ends too early") : cutOff();
  }

  /** The error for a code that means nothing. In a file with no end, the cause is most likely that. */
  badCode(): Error {
    return this.#stop === "end of file" ? cutOff() : damaged("a bad Huffman code");
  }

  /** The next 16 bits. */
  peek(): number {
    return peekBits(this.bytes, this.end, this.position);
  }

  /** Takes up to 16 bits. */
  take(count: number): number {
    const bits = this.peek() >>> (16 - count);
    this.position += count;
    return bits;
  }

  /** Moves past the restart marker with this number, and past the padding that some encoders leave before it. */
  restart(number: number): void {
    this.ensure(BLOCK_BYTES);
    this.position = (this.position + 7) & ~7;
    for (let skipped = 0; skipped < 64; skipped++, this.position += 8) {
      if (this.peek() !== 0xffd0 + number % 8) continue;
      this.position += 16;
      return this.check();
    }
    this.check();
    throw damaged("a restart marker is missing");
  }
}
