// What the 16-bit words of a capture really are. Programs disagree on the byte order's flag, and misstate the depth.
import { readExactly } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";

/** Frames that are looked at, and the bytes from the middle of each. */
const FRAMES = 8, STRETCH = 128 << 10;

/** Where the frames lie. `step` is the words from a sample to the next of its colour. */
export interface Words {
  readonly offset: number;
  readonly frameBytes: number;
  readonly count: number;
  readonly step: number;
}

/** The byte order that gives the smoother picture, unless one is given, and the greatest word seen in that order. */
export function surveyWords(
  source: ByteSource,
  { offset, frameBytes, count, step }: Words,
  given?: "little" | "big",
): { endian: "little" | "big"; greatest: number } {
  const length = Math.min(frameBytes, STRETCH), start = offset + 2 * Math.floor((frameBytes - length) / 4);
  const roughness = [0, 0], greatest = [0, 0], looks = Math.min(FRAMES, count), back = 2 * step;
  for (let look = 0; look < looks; look++) {
    const bytes = readExactly(source, start + Math.floor((look + 0.5) * count / looks) * frameBytes, length);
    for (const low of [0, 1]) {
      const wordAt = (at: number): number => bytes[at + low] | bytes[at + 1 - low] << 8;
      for (let at = 0; at < length; at += 2) {
        greatest[low] = Math.max(greatest[low], wordAt(at));
        if (at >= back) roughness[low] += Math.abs(wordAt(at) - wordAt(at - back));
      }
    }
  }
  // The wrong order is many times rougher, so a near tie is only noise.
  const smoother = roughness[1] < 0.75 * roughness[0];
  // Where one byte is always zero, both orders give the same picture, one 256 times darker. Most programs write little.
  const oneByte = Math.min(...greatest) < 256, endian = given ?? (smoother && !oneByte ? "big" : "little");
  return { endian, greatest: greatest[endian === "big" ? 1 : 0] };
}
