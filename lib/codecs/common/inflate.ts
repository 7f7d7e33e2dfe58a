// A zlib decoder that hands out its bytes piecemeal and synchronously, which `node:zlib` has no public way to do.
import { concatBytes, cutOff, memorySource } from "../../core/bytes.ts";
import { FormatError } from "../../core/errors.ts";
import { Arena } from "../../kernels/arena.ts";
import { compressionKernels } from "../../kernels/compression/mod.ts";
import { type Alphabet, buildTable, CODE_LENGTHS, DISTANCES, LITERALS } from "./deflate_tables.ts";
import { type ByteStream, streamOf, WindowedDecoder } from "./stream.ts";

/** The most bytes that one byte of deflate can stand for. */
export const DEFLATE_RATIO = 1032;

const HISTORY = 32 << 10, OUTPUT_LIMIT = 3 * HISTORY, OVERSHOOT = 288;
/** More than the header of any block. */
const BLOCK_HEADER = 1024;
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const FIXED_LENGTHS = new Uint8Array(320).fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);

function damaged(what: string): FormatError {
  return new FormatError(`the compressed data is damaged: ${what}`);
}

/** Decodes a zlib stream. */
export class Inflater extends WindowedDecoder {
  readonly #literals: Int32Array;
  readonly #distances: Int32Array;
  #next: "stream" | "block" | "stored" | "symbols" = "stream";
  #lastBlock = false;
  #holdsFixedCodes = false;
  #storedLeft = 0;
  #checksum = 1;

  constructor(arena: Arena) {
    super(arena, OUTPUT_LIMIT + OVERSHOOT);
    this.#literals = arena.take(Int32Array, LITERALS.tableSize);
    this.#distances = arena.take(Int32Array, DISTANCES.tableSize);
  }

  override start(source: ByteStream): this {
    this.#next = "stream";
    this.#lastBlock = false;
    this.#checksum = 1;
    return super.start(source);
  }

  /** Tests the checksum, if the stream ends within a few bytes. What goes on for longer is left unread. */
  verify(): void {
    this.read(new Uint8Array(64));
  }

  #peek(count: number): number {
    const { input, state } = this, at = state[0] >> 3;
    return (input[at] | input[at + 1] << 8 | input[at + 2] << 16) >> (state[0] & 7) & ((1 << count) - 1);
  }

  #take(count: number): number {
    const bits = this.#peek(count);
    if ((this.state[0] += count) > this.inputLength * 8) throw cutOff();
    return bits;
  }

  #build(alphabet: Alphabet, lengths: Uint8Array, table: Int32Array): void {
    if (!buildTable(alphabet, lengths, table)) throw damaged("a Huffman table is impossible");
  }

  #readCodeLengths(count: number): Uint8Array {
    const lengths = new Uint8Array(count), short = new Uint8Array(19), table = this.#distances;
    for (let i = 0, sent = this.#take(4) + 4; i < sent; i++) short[LENGTH_ORDER[i]] = this.#take(3);
    this.#build(CODE_LENGTHS, short, table);
    for (let at = 0; at < count;) {
      const entry = table[this.#peek(7)], symbol = entry >>> 16;
      this.#take(entry & 63);
      const run = symbol < 16 ? 1 : symbol < 18 ? 3 + this.#take(symbol - 14) : 11 + this.#take(7);
      if (entry === 0 || at + run > count || (symbol === 16 && at === 0)) throw damaged("a Huffman table is wrong");
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
      for (const end = at + run; at < end;) lengths[at++] = length;
    }
    return lengths;
  }

  #beginBlock(): void {
    this.#lastBlock = this.#take(1) === 1;
    const kind = this.#take(2);
    if (kind === 3) throw damaged("a block is of no known kind");
    this.#next = kind === 0 ? "stored" : "symbols";
    if (kind === 0) {
      this.#take(-this.state[0] & 7);
      this.#storedLeft = this.#take(16);
      if (this.#storedLeft + this.#take(16) !== 0xffff) throw damaged("a block's length is wrong");
    } else if (kind === 2 || !this.#holdsFixedCodes) {
      this.#holdsFixedCodes = kind === 1;
      const literals = kind === 1 ? 288 : this.#take(5) + 257;
      const lengths = kind === 1 ? FIXED_LENGTHS : this.#readCodeLengths(literals + this.#take(5) + 1);
      this.#build(LITERALS, lengths.subarray(0, literals), this.#literals);
      this.#build(DISTANCES, lengths.subarray(literals), this.#distances);
    }
  }

  #endStream(): void {
    this.finished = true;
    const at = (this.state[0] + 7) >> 3, { input } = this;
    const stated = input[at] << 24 | input[at + 1] << 16 | input[at + 2] << 8 | input[at + 3];
    if (at + 4 <= this.inputLength && stated !== this.#checksum) throw damaged("its checksum is wrong");
  }

  #copyStored(limit: number): void {
    const { state } = this, at = state[0] >> 3;
    const count = Math.min(this.#storedLeft, limit - state[1], this.inputLength - at);
    if (count === 0 && this.#storedLeft > 0) throw cutOff();
    this.output.set(this.input.subarray(at, at + count), state[1]);
    state[0] += count * 8;
    state[1] += count;
    if ((this.#storedLeft -= count) === 0) this.#next = "block";
  }

  #decodeSymbols(limit: number): void {
    const { input, state, output } = this, bits = this.inputLength * 8, bitLimit = bits + (this.inputEnded ? 1 : -64);
    const status = compressionKernels
      .inflateSymbols(input, bitLimit, state, this.#literals, this.#distances, output, limit);
    if (state[0] > bits) throw cutOff();
    if (status < 0) throw damaged("a code is impossible");
    if (status > 0) this.#next = "block";
  }

  protected override makeRoom(): void {
    if (this.state[1] < OUTPUT_LIMIT) return;
    this.output.copyWithin(0, this.state[1] - HISTORY, this.state[1]);
    this.state[1] = HISTORY;
  }

  protected decode(): void {
    this.topUp(BLOCK_HEADER);
    if (this.#next === "block") return this.#lastBlock ? this.#endStream() : this.#beginBlock();
    if (this.#next === "stream") {
      const header = this.#take(8) << 8 | this.#take(8);
      if ((header & 0x0f20) !== 0x0800 || header % 31 !== 0) throw damaged("it does not begin as zlib data does");
      this.#next = "block";
      return;
    }
    const start = this.state[1];
    if (this.#next === "stored") this.#copyStored(OUTPUT_LIMIT);
    else this.#decodeSymbols(OUTPUT_LIMIT);
    this.#checksum = compressionKernels.adler32(this.#checksum, this.output.subarray(start), this.state[1] - start);
  }
}

/** Inflates data of unknown length. Undefined if it is damaged or gives more than `most` bytes. */
export function inflateUpTo(packed: Uint8Array, most: number): Uint8Array | undefined {
  using arena = new Arena();
  const inflater = new Inflater(arena).start(streamOf(memorySource(packed))), pieces: Uint8Array[] = [];
  try {
    for (let total = 0; total <= most;) {
      const piece = new Uint8Array(Math.max(1024, Math.min(total, 1 << 20))), count = inflater.read(piece);
      pieces.push(piece.subarray(0, count));
      if ((total += count) <= most && count < piece.length) return concatBytes(pieces);
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
  }
}
