// LZW, as TIFF and GIF use it.
import { FormatError } from "../../core/errors.ts";
import type { Arena } from "../../kernels/arena.ts";
import { compressionKernels } from "../../kernels/compression/mod.ts";
import { type ByteStream, WindowedDecoder } from "./stream.ts";

/** More than the bytes that one byte of LZW can stand for. */
export const LZW_RATIO = 4096;

/** The bits of a symbol, and whether codes are stored as in TIFF (high bit first, widening early) or as in GIF. */
export interface LzwFlavour {
  readonly rootBits: number;
  readonly tiffOrder: boolean;
}

const CODES = 4096, OUTPUT_LIMIT = 32 << 10, HASH_BITS = 14;

/** Decodes LZW codes. */
export class LzwDecoder extends WindowedDecoder {
  readonly #table: Int32Array;
  readonly #flavour: LzwFlavour;

  constructor(arena: Arena, flavour: LzwFlavour) {
    super(arena, OUTPUT_LIMIT + CODES + 16);
    this.#flavour = flavour;
    this.#table = arena.take(Int32Array, CODES);
    for (let symbol = 0; symbol < 1 << flavour.rootBits; symbol++) this.#table[symbol] = 1 << 20 | symbol;
  }

  override start(source: ByteStream): this {
    const { rootBits } = this.#flavour;
    super.start(source).state.set([(1 << rootBits) + 2, rootBits + 1, -1], 2);
    return this;
  }

  protected decode(): void {
    this.topUp(4);
    const { input, state, output } = this, { rootBits, tiffOrder } = this.#flavour, bits = this.inputLength * 8;
    const status = compressionKernels
      .decodeLzw(input, bits, state, this.#table, rootBits, +tiffOrder, output, OUTPUT_LIMIT);
    // Some encoders leave rubbish after the last pixel, so a bad code counts only once its bytes are asked for.
    if (status < 0) this.fault = new FormatError("the compressed data is damaged: a code is impossible");
    this.finished = status !== 0 || (this.inputEnded && state[0] + state[3] > bits);
  }
}

/** Compresses symbols, from a clear code to an end code. */
export function encodeLzw(symbols: Uint8Array, { rootBits, tiffOrder }: LzwFlavour): Uint8Array {
  const clear = 1 << rootBits, early = +tiffOrder, full = CODES - 2 * early;
  // A slot holds `prefix << 20 | symbol << 12 | code`; no code is 0.
  const slots = new Int32Array(1 << HASH_BITS), out = new Uint8Array(Math.ceil(symbols.length * 1.51) + 16);
  let length = 0, held = 0, count = 0, width = rootBits + 1, free = clear + 2;
  const put = (code: number): void => {
    held = tiffOrder ? held << width | code : held | code << count;
    for (count += width; count >= 8; count -= 8) {
      out[length++] = tiffOrder ? held >> (count - 8) : held;
      if (!tiffOrder) held >>= 8;
    }
  };
  put(clear);
  let prefix = symbols[0];
  for (let i = 1; i < symbols.length; i++) {
    const key = prefix << 8 | symbols[i];
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - HASH_BITS), entry = slots[slot];
    while (entry !== 0 && entry >>> 12 !== key) entry = slots[slot = (slot + 1) & (slots.length - 1)];
    if (entry !== 0) {
      prefix = entry & 4095;
      continue;
    }
    put(prefix);
    prefix = symbols[i];
    if (free < full) {
      if (free + early >= 1 << width) width++;
      slots[slot] = key << 12 | free++;
      continue;
    }
    put(clear);
    slots.fill(0);
    width = rootBits + 1;
    free = clear + 2;
  }
  put(prefix);
  if (free + early >= 1 << width && width < 12) width++;
  put(clear + 1);
  if (count > 0) out[length++] = tiffOrder ? held << (8 - count) : held;
  return out.slice(0, length);
}
