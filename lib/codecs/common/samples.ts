// Between the samples of a frame and the ways in which files store them.
import { swapBytes } from "../../core/bytes.ts";
import { UsageError } from "../../core/errors.ts";
import { bytesOf, createSamples, type Frame, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { rowKernels } from "../../kernels/row_filters/mod.ts";
import type { Metadata } from "../../core/metadata.ts";

const SWAP_STRETCH = 1 << 18;

/** What a resolution in each unit is multiplied by, for the formats that count in metres. */
export const PIXELS_PER_METRE = { inch: 100 / 2.54, centimetre: 100, none: 1 } as const;

/** Changes the byte order of words of `size` bytes, in place. */
export function swapWords(bytes: Uint8Array, size: number): void {
  if (size !== 2) return swapBytes(bytes, size);
  for (let at = 0; at < bytes.length; at += SWAP_STRETCH) {
    const stretch = bytes.subarray(at, at + SWAP_STRETCH);
    rowKernels.swapPairs(stretch, stretch.length);
  }
}

/** Fills `into` with numbers of up to 32 bits each, stored high bit first. */
export function unpackBits(packed: Uint8Array, bits: number, into: Samples | Uint32Array): void {
  if (bits === 8) return into.set(packed.subarray(0, into.length));
  const mask = (1 << bits) - 1;
  for (let i = 0, at = 0, held = 0, count = 0; i < into.length; i++) {
    if (bits <= 24) {
      for (; count < bits; count += 8) held = held << 8 | packed[at++];
      into[i] = held >> (count -= bits) & mask;
    } else {
      for (held %= 1 << count; count < bits; count += 8) held = held * 256 + packed[at++];
      into[i] = Math.floor(held / (1 << (count -= bits)));
    }
  }
}

/** Stores rows of numbers of up to 16 bits each, high bit first. Each row begins on a byte. */
export function packBits(samples: Samples, rowLength: number, bits: number): Uint8Array {
  if (bits === 8) return bytesOf(samples);
  if (bits === 16) return storedBytes(samples, "big");
  const packed = new Uint8Array(Math.ceil(rowLength * bits / 8) * (samples.length / rowLength));
  for (let i = 0, at = 0; i < samples.length;) {
    let held = 0, count = 0;
    for (const end = i + rowLength; i < end; i++) {
      held = held << bits | samples[i];
      for (count += bits; count >= 8;) packed[at++] = held >> (count -= 8);
    }
    if (count > 0) packed[at++] = held << (8 - count);
  }
  return packed;
}

/** The bytes of samples in a byte order. They are a copy only where they have to be. */
export function storedBytes(samples: ArrayBufferView & { BYTES_PER_ELEMENT: number }, endian?: string): Uint8Array {
  if (endian !== "big" || samples.BYTES_PER_ELEMENT === 1) return bytesOf(samples);
  const copy = bytesOf(samples).slice();
  swapWords(copy, samples.BYTES_PER_ELEMENT);
  return copy;
}

/** Stretches samples of fewer bits over their array's whole range, in place. */
export function stretchSamples(samples: Samples, bits: number): void {
  const range = 2 ** (samples.BYTES_PER_ELEMENT * 8) - 1, scale = range / (2 ** bits - 1);
  if (scale !== 1) { for (let i = 0; i < samples.length; i++) samples[i] = Math.min(range, samples[i] * scale + 0.5); }
}

/** A frame's samples as whole numbers of 1 to 16 bits. */
export function samplesOfDepth(frame: Frame, bits: number): Samples {
  const type = bits > 8 ? "u16" : "u8", most = 2 ** bits - 1, { data } = frame;
  if (most === SAMPLE_RANGE[type]) return convertFrame(frame, { type }).data;
  const scaled = createSamples(type, data.length), scale = most / SAMPLE_RANGE[frame.type];
  for (let i = 0; i < scaled.length; i++) scaled[i] = Math.min(most, Math.max(0, data[i] * scale + 0.5));
  return scaled;
}

/** The first of a format's rising depths that holds the wanted one, or its greatest. */
export function nearestDepth(wanted: number, offered: readonly number[]): number {
  return offered.find((depth) => depth >= wanted) ?? offered.at(-1)!;
}

/** Looks indices up in a palette of `channels` samples an entry. An index past its end gives zeros. */
export function expandIndices(indices: ArrayLike<number>, palette: Samples, channels: number, into: Samples): void {
  for (let i = 0, to = 0; i < indices.length; i++, to += channels) {
    const from = indices[i] * channels;
    if (from >= palette.length) into.fill(0, to, to + channels);
    else {
      into[to] = palette[from];
      if (channels > 1) into[to + 1] = palette[from + 1];
      if (channels > 2) into[to + 2] = palette[from + 2];
      if (channels > 3) into[to + 3] = palette[from + 3];
    }
  }
}

/** Turns RGB into BGR and back, in place. */
export function swapRedAndBlue(samples: Samples, channels: number): void {
  for (let i = 0; i + 2 < samples.length; i += channels) {
    const first = samples[i];
    samples[i] = samples[i + 2];
    samples[i + 2] = first;
  }
}

/** Puts the rows of some bytes in the opposite order, in place. */
export function reverseRows(bytes: Uint8Array, rowBytes: number): void {
  const spare = new Uint8Array(rowBytes);
  for (let top = 0, bottom = bytes.length - rowBytes; top < bottom; top += rowBytes, bottom -= rowBytes) {
    spare.set(bytes.subarray(top, top + rowBytes));
    bytes.copyWithin(top, bottom, bottom + rowBytes);
    bytes.set(spare, bottom);
  }
}

/** Refuses a frame whose sides do not fit a format's header. */
export function checkSides({ width, height }: { width: number; height: number }, most: number, format: string): void {
  if (Math.max(width, height) <= most) return;
  throw new UsageError(`expected at most ${most} pixels a side for ${format}, got ${width}x${height}`);
}

/** Text that is UTF-8 where it can be, and Latin-1 otherwise, up to its first zero. */
export function textOf(bytes: Uint8Array): string {
  const text = bytes.slice(0, bytes.includes(0) ? bytes.indexOf(0) : bytes.length);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(text);
  } catch {
    return new TextDecoder("latin1").decode(text);
  }
}

/** The metadata for a file's background colour, from 0 to 1. White, which is the default, has none. */
export function backgroundMeta([red, green, blue, alpha = 1]: readonly number[]): Metadata {
  return blue === undefined || red + green + blue + alpha === 4 ? {} : { background: [red, green, blue, alpha] };
}
