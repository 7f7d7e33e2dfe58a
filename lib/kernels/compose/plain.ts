// Laying pixels over each other. A run of pixels is floats from 0 to 1: red, green, blue and straight alpha.
import type { Samples } from "../../core/frame.ts";
import { LUMA } from "../../core/pixel_format.ts";

const f = Math.fround;

/** Less cover than this has no colour. */
const CLEAR = f(1e-10);

function whiteOf(bytes: number): number {
  return bytes === 1 ? 255 : bytes === 2 ? 65535 : 1;
}

/** Turns samples of so many bytes into a run, with alpha times `opacity`. */
export function unpackPixels(
  samples: Samples,
  bytes: number,
  channels: number,
  count: number,
  opacity: number,
  out: Float32Array,
): void {
  const white = whiteOf(bytes), step = channels > 2 ? 1 : 0;
  for (let p = 0, at = 0; p < count; p++, at += channels) {
    for (let c = 0; c < 3; c++) out[4 * p + c] = samples[at + c * step] / white;
    out[4 * p + 3] = (channels % 2 ? 1 : f(samples[at + channels - 1] / white)) * f(opacity);
  }
}

/** Turns a run into samples. Grey is taken from red. */
export function packPixels(run: Float32Array, count: number, bytes: number, channels: number, out: Samples): void {
  const white = whiteOf(bytes);
  for (let p = 0, at = 0; p < count; p++) {
    for (let c = 0; c < channels; c++) {
      const value = run[4 * p + (channels === 2 && c === 1 ? 3 : c)];
      out[at++] = bytes === 4 ? value : Math.min(white, Math.max(0, Math.trunc(f(f(value * white) + 0.5)) || 0));
    }
  }
}

function hardLight(s: number, d: number): number {
  return s < 0.5 ? f(f(s + s) * d) : 1 - f(f(f(1 - s) * 2) * f(1 - d));
}

/** The blends of one channel, by their numbers. `s` is the overlay's value and `d` the base's. */
const BLENDS: readonly ((s: number, d: number) => number)[] = [
  (s, d) => s * d,
  (s, d) => f(s + d) - f(s * d),
  (s, d) => d < s ? d : s,
  (s, d) => s < d ? d : s,
  (s, d) => Math.abs(s - d),
  (s, d) => f(s + d) * 0.5,
  (s, d) => s + d,
  (s, d) => s - d,
  (s, d) => d - s,
  hardLight,
  (s, d) => hardLight(d, s),
];

/**
 * The colour where both runs cover. By `blend`: 0 multiply, 1 screen, 2 darken, 3 lighten, 4 difference, 5 mean,
 * 6 sum, 7 overlay less base, 8 base less overlay, 9 hard light, 10 overlay.
 */
export function blendColours(
  blend: number,
  overlay: Float32Array,
  base: Float32Array,
  count: number,
  out: Float32Array,
): void {
  for (let i = 0; i < 4 * count; i++) out[i] = BLENDS[blend](overlay[i], base[i]);
}

/**
 * Porter and Duff's sum, into `base`. Each pixel has three parts: where both cover, with the colour `shared`;
 * where only the overlay does; and where only the base does. The last three arguments weigh them.
 */
export function mixPixels(
  overlay: Float32Array,
  base: Float32Array,
  shared: Float32Array,
  count: number,
  both: number,
  overlayOnly: number,
  baseOnly: number,
): void {
  for (let at = 0; at < 4 * count; at += 4) {
    const s = overlay[at + 3], d = base[at + 3], common = f(s * d);
    const x = f(common * both), y = f(f(s - common) * overlayOnly), z = f(f(d - common) * baseOnly);
    const alpha = Math.min(1, f(f(x + y) + z)), cover = Math.max(CLEAR, alpha);
    for (let i = at; i < at + 3; i++) base[i] = f(f(f(shared[i] * x) + f(overlay[i] * y)) + f(base[i] * z)) / cover;
    base[at + 3] = alpha;
  }
}

/**
 * For each pixel of a slice, the frame in the middle when they are put in falling order of 16-bit luma; equal ones keep
 * their order. `keys` is scratch of four entries a frame, and `out` has room for a multiple of four pixels.
 */
export function findMiddlePixels(
  data: Samples,
  bytes: number,
  stride: number,
  count: number,
  pixels: number,
  channels: number,
  keys: Int32Array,
  out: Int32Array,
): void {
  const step = channels > 2 ? 1 : 0, scale = 65535 / whiteOf(bytes);
  for (let p = 0; p < pixels; p++) {
    for (let frame = 0, at = p * channels; frame < count; frame++, at += stride) {
      const red = f(data[at] * scale), green = f(data[at + step] * scale), blue = f(data[at + 2 * step] * scale);
      const luma = LUMA[0] * red + LUMA[1] * green + LUMA[2] * blue;
      keys[frame] = Math.min(2 ** 31 - 1, Math.max(0, luma));
    }
    out[p] = Array.from({ length: count }, (_, frame) => frame).sort((a, b) => keys[b] - keys[a])[count >> 1];
  }
}
