// Files of kinds that no encoder here writes, built byte by byte.
import { concatBytes, latin1Bytes } from "../../lib/core/bytes.ts";

type Piece = string | ArrayLike<number>;

interface Picture {
  readonly width: number;
  readonly height: number;
  readonly bits?: number;
}

export function joined(...pieces: Piece[]): Uint8Array {
  return concatBytes(pieces.map((piece) => typeof piece === "string" ? latin1Bytes(piece) : piece));
}

export function littleLongs(...values: number[]): Uint8Array {
  return new Uint8Array(Int32Array.from(values).buffer);
}

function riffChunk(name: string, ...pieces: Piece[]): Uint8Array {
  const body = joined(...pieces);
  return joined(name, littleLongs(body.length), body, new Uint8Array(body.length % 2));
}

/** An AVI at 25 frames a second, with a stream of sound before its video. */
export function aviFile(
  { width, height, bits = 24, tag = "\0\0\0\0" }: Picture & { tag?: string },
  frames: Piece[],
): Uint8Array {
  const stream = (kind: string, ...format: Piece[]): Uint8Array =>
    riffChunk(
      "LIST",
      "strl",
      riffChunk("strh", kind, littleLongs(0, 0, 0, 0, 1, 25, 0, 0)),
      riffChunk("strf", ...format),
    );
  const video = stream("vids", littleLongs(40, width, height, bits << 16 | 1), tag, littleLongs(0, 0, 0, 0, 0));
  const data = frames.flatMap((bytes) => [riffChunk("00wb", "odd"), riffChunk("01dc", bytes)]);
  return riffChunk(
    "RIFF",
    "AVI ",
    riffChunk("LIST", "hdrl", stream("auds", "sound"), video),
    riffChunk("LIST", "movi", ...data),
  );
}

/** A BMP of run lengths with a palette of black, red and blue. */
export function runLengthBmp({ width, height, bits = 8 }: Picture, runs: Piece): Uint8Array {
  const info = littleLongs(40, width, height, bits << 16 | 1, bits === 8 ? 1 : 2, 0, 0, 0, 3, 0, 0, 0xff0000, 0xff);
  return joined("BM", littleLongs(0, 0, 14 + info.length), info, runs);
}

/** A little-endian TIFF whose data begins at offset 8. Each tag has one value. With `loops` its page follows itself. */
export function tiffFile(tags: Record<number, number>, data: ArrayLike<number>, loops = false): Uint8Array {
  const start = 8 + data.length;
  const entries = Object.entries(tags).map(([tag, value]) => littleLongs(4 << 16 | Number(tag), 1, value));
  return joined("II*\0", littleLongs(start), data, [entries.length, 0], ...entries, littleLongs(loops ? start : 0));
}

/** The header of a SER capture. */
export function serHeader(
  { width, height, bits = 8, count, colour = 0 }: Picture & { count: number; colour?: number },
): Uint8Array {
  return joined("LUCAM-RECORDER", littleLongs(0, colour, 0, width, height, bits, count), new Uint8Array(136));
}

/** A unit of a FITS file, whose values are written as given. It is the primary one unless it has `XTENSION`. */
export function fitsUnit(
  cards: Record<string, string | number>,
  axes: number[],
  data: ArrayLike<number> = [],
): Uint8Array {
  const sizes = Object.fromEntries(axes.map((length, i) => [`NAXIS${i + 1}`, length]));
  const all = { ..."XTENSION" in cards ? {} : { SIMPLE: "T" }, ...cards, NAXIS: axes.length, ...sizes };
  const text = Object.entries(all).map(([key, value]) => `${key.padEnd(8)}= ${value}`.padEnd(80)).join("");
  return joined(`${text}END`.padEnd(2880), data, new Uint8Array((2880 - data.length % 2880) % 2880));
}
