// The chunks that a PNG is made of: length, name, body, checksum.
import { concatBytes, cutOff, hasSignature, latin1Bytes, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import type { ByteStream } from "../common/stream.ts";

/** Where a chunk lies. */
export interface Chunk {
  readonly name: string;
  readonly offset: number;
  /** The bytes of its body. */
  readonly length: number;
  /** The offset of the next chunk. */
  readonly end: number;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ value >>> 1 : value >>> 1;
  return value;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ crc >>> 8;
  return ~crc;
}

/** The error for a PNG that breaks the format's rules. */
export function damaged(what: string): FormatError {
  return new FormatError(`the PNG is damaged: ${what}`);
}

/** The chunk at an offset. Undefined at the end of the file. */
export function chunkAt(source: ByteSource, offset: number): Chunk | undefined {
  const head = readUpTo(source, offset, 8);
  if (head.length < 8) return undefined;
  const length = viewOf(head).getUint32(0);
  return { name: String.fromCharCode(head[4], head[5], head[6], head[7]), offset, length, end: offset + 12 + length };
}

/** A chunk's body. Undefined if its checksum is wrong. */
export function soundBody(source: ByteSource, { offset, length }: Chunk): Uint8Array | undefined {
  const bytes = readExactly(source, offset + 4, length + 8);
  return crc32(bytes.subarray(0, -4)) === viewOf(bytes).getInt32(length + 4) ? bytes.slice(4, -4) : undefined;
}

/** The body of a chunk that the picture cannot do without. */
export function requiredBody(source: ByteSource, chunk: Chunk, least = 0): Uint8Array {
  const body = soundBody(source, chunk);
  if (!body || body.length < least) throw damaged(`its ${chunk.name} chunk is wrong`);
  return body;
}

/** The offset after a run of chunks of one name and length. Encoders write thousands, so it is found by halving. */
export function skipEqualChunks(source: ByteSource, { name, offset, length, end }: Chunk): number {
  const size = end - offset;
  let known = 0, beyond = Math.floor((source.size - offset) / size);
  for (
    let guess = 1;
    known + 1 < beyond;
    guess = known === 1 && beyond > guess + 1 ? beyond - 1 : (known + beyond) >> 1
  ) {
    const chunk = chunkAt(source, offset + guess * size);
    if (chunk?.name === name && chunk.length === length) known = guess;
    else beyond = guess;
  }
  return end + known * size;
}

/** The joined bodies of the IDAT or fdAT chunks from an offset on. */
export function imageData(source: ByteSource, offset: number): ByteStream {
  const name = chunkAt(source, offset)?.name === "fdAT" ? "fdAT" : "IDAT", joint = name === "fdAT" ? 16 : 12;
  let left = 0, ended = false;
  offset -= 4;
  /** Steps over a chunk's checksum and the next one's head. */
  function enter(bytes: Uint8Array): void {
    ended = bytes.length < joint || !hasSignature(bytes, name, 8);
    if (!ended) left = Math.max(0, viewOf(bytes).getUint32(4) - (joint - 12));
    offset += joint;
  }
  return {
    read(into: Uint8Array): number {
      let done = 0;
      // One read serves many small chunks; their joints are then closed up in place.
      while (done < into.length && !ended) {
        if (left === 0) enter(readUpTo(source, offset, joint));
        if (ended || left === 0) continue;
        const rest = into.subarray(done, done + Math.max(0, source.size - offset));
        const end = done + (rest.length && source.read(offset, rest));
        if (end === done) throw cutOff();
        for (let at = done; at < end && !ended;) {
          const count = Math.min(left, end - at);
          if (at > done) into.copyWithin(done, at, at + count);
          [at, done, offset, left] = [at + count, done + count, offset + count, left - count];
          if (at + joint > end) break;
          enter(into.subarray(at, at += joint));
        }
      }
      return done;
    },
  };
}

/** Numbers as 32 bits each, high byte first. */
export function longs(...values: number[]): number[] {
  return values.flatMap((value) => [value >>> 24, value >>> 16 & 255, value >>> 8 & 255, value & 255]);
}

/** A whole chunk with a body of these pieces. */
export function makeChunk(name: string, ...pieces: ArrayLike<number>[]): Uint8Array {
  const chunk = concatBytes([longs(0), latin1Bytes(name), ...pieces, longs(0)]), view = viewOf(chunk);
  view.setUint32(0, chunk.length - 12);
  view.setInt32(chunk.length - 4, crc32(chunk.subarray(4, -4)));
  return chunk;
}
