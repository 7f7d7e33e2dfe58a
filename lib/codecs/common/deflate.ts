import { concatBytes } from "../../core/bytes.ts";
import { STRATEGY, zlib } from "../../host/zlib.ts";

const SAMPLE = 16 << 10, SAMPLES = 6;

/** The zlib level that a quality's tens stand for, as in ImageMagick. */
export function levelOf(quality: number = 75): number {
  return Math.max(1, Math.min(9, Math.floor(quality / 10)));
}

/**
 * A function that compresses predicted samples, or pieces of them, as zlib streams. In a photograph the search for
 * matches takes most of the time and gains little, so a sample of large data decides on the quickest method that comes
 * within 4% of the level's size.
 */
export function deflaterFor(bytes: Uint8Array, level: number): (piece: Uint8Array) => Uint8Array {
  const thorough = { level, strategy: STRATEGY.filtered, memLevel: 9, chunkSize: 1 << 18 };
  if (level === 0) return (piece) => zlib.deflateSync(piece, thorough);
  const methods = [
    { ...thorough, strategy: STRATEGY.runLength },
    { ...thorough, level: Math.min(3, level), strategy: STRATEGY.default },
    thorough,
    { ...thorough, strategy: STRATEGY.default },
  ];
  if (bytes.length <= SAMPLE * SAMPLES) {
    return (piece) =>
      methods.slice(2).map((method) => zlib.deflateSync(piece, method)).sort((a, b) => a.length - b.length)[0];
  }
  const stretch = Math.min(3 * SAMPLE, Math.max(SAMPLE, bytes.length >> 7));
  const sample = concatBytes(Array.from({ length: SAMPLES }, (_, i) => {
    const start = Math.floor((bytes.length - stretch) * (i + 0.5) / SAMPLES);
    return bytes.subarray(start, start + stretch);
  }));
  const sizes = methods.map((method) => zlib.deflateSync(sample, method).length), enough = Math.min(...sizes) * 1.04;
  return (piece) => zlib.deflateSync(piece, methods[sizes.findIndex((size) => size <= enough)]);
}

/** Compresses predicted samples as one zlib stream. */
export function deflate(bytes: Uint8Array, level: number): Uint8Array {
  return deflaterFor(bytes, level)(bytes);
}
