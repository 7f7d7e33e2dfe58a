// Sums up the colours of pictures as a few thousand weighted points.
import type { Channels, Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { premultiply } from "./search.ts";

/** Colours, four numbers each, and how much each matters. */
export interface Points {
  readonly colours: Float32Array;
  readonly weights: Float32Array;
}

const MOST_SAMPLES = 1 << 18;
/** Below 1, a small thing of its own colour, such as a red ball on a lawn, gets more than its area's share. */
const WEIGHT_POWER = 0.8;

/** Some pixels from all over the frames, premultiplied, each as a word. Fully transparent ones are left out. */
export function sampleColours(frames: readonly Frame[], channels: Channels): Int32Array {
  const total = frames.reduce((sum, { width, height }) => sum + width * height, 0);
  const stride = Math.ceil(total / MOST_SAMPLES), words = new Int32Array(Math.ceil(total / stride) + frames.length);
  const pixel = new Uint8Array(channels), withAlpha = channels % 2 === 0;
  let count = 0;
  for (const frame of frames) {
    const { data } = convertFrame(frame, { channels, type: "u8" }), pixels = frame.width * frame.height;
    for (let start = 0; start < pixels; start += stride) {
      // An even stride would see only one colour of a regular pattern.
      const at = Math.min(pixels - 1, start + (Math.imul(start, 0x9e3779b1) >>> 8) % stride) * channels;
      if (withAlpha && data[at + channels - 1] === 0) continue;
      for (let c = 0; c < channels; c++) pixel[c] = data[at + c];
      if (withAlpha) premultiply(pixel, channels);
      for (let c = 0; c < channels; c++) words[count] |= pixel[c] << (8 * c);
      count++;
    }
  }
  return words.subarray(0, count);
}

/** The mean of each group of words that agree in the bits of a mask, unless there are more than `most` groups. */
function group(words: Int32Array, mask: number, most: number): Points | undefined {
  const bits = 33 - Math.clz32(most), slots = new Int32Array(1 << bits).fill(-1), keys = new Int32Array(most);
  const sums = new Int32Array(4 * most), counts = new Int32Array(most);
  let groups = 0;
  for (let i = 0; i < words.length; i++) {
    const word = words[i], key = word & mask;
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - bits);
    while (slots[slot] >= 0 && keys[slots[slot]] !== key) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) {
      if (groups === most) return undefined;
      keys[slots[slot] = groups++] = key;
    }
    const found = slots[slot];
    counts[found]++;
    for (let c = 0; c < 4; c++) sums[4 * found + c] += word >>> (8 * c) & 255;
  }
  const colours = new Float32Array(4 * groups), weights = new Float32Array(groups);
  for (let i = 0; i < colours.length; i++) colours[i] = sums[i] / counts[i >> 2];
  for (let i = 0; i < groups; i++) weights[i] = counts[i] ** WEIGHT_POWER;
  return { colours, weights };
}

/** Merges near colours until no more than `most` points are left. */
export function pointsOf(words: Int32Array, most: number): Points {
  for (let dropped = 0;; dropped++) {
    const points = group(words, Math.imul(255 << dropped & 255, 0x01010101), most);
    if (points) return points;
  }
}
