// Transfer curves: between samples from 0 to 1 and linear light, in which white is 1.
import { hasSignature, viewOf } from "../core/bytes.ts";
import type { RgbSpace } from "../core/metadata.ts";

/** A rising curve. Those of HDR are only read. */
export interface Curve {
  toLight(sample: number): number;
  fromLight?(light: number): number;
}

/** The power, the gain and offset before it, and the slope and end of the straight foot, in ICC's order. */
export const SRGB_PARAMETERS: readonly number[] = [2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045];

/** In cd/m², by ITU-R BT.2408: the white of a sheet of paper in HDR, and the peak of the display that HLG is shown on. */
const REFERENCE_WHITE = 203, HLG_PEAK = 1000, PQ_PEAK = 10000;
const HLG_SYSTEM_GAMMA = 1.2;

function parametric(
  [power, gain = 1, offset = 0, slope = 0, foot = 0, lift = 0, footLift = 0]: readonly number[],
): Curve {
  const upper = (sample: number): number => Math.max(0, gain * sample + offset) ** power + lift, joint = upper(foot);
  return {
    toLight: (sample) => sample >= foot ? upper(sample) : slope * sample + footLift,
    fromLight: (light) =>
      light >= joint ? ((light - lift) ** (1 / power) - offset) / gain : slope && (light - footLift) / slope,
  };
}

function sampled(table: readonly number[]): Curve {
  const last = table.length - 1;
  return {
    toLight(sample): number {
      const place = Math.max(0, Math.min(1, sample)) * last, below = Math.min(last - 1, Math.floor(place));
      return table[below] + (place - below) * (table[below + 1] - table[below]);
    },
    fromLight(light): number {
      let low = 0;
      for (let high = last; high - low > 1;) {
        const middle = (low + high) >> 1;
        if (table[middle] < light) low = middle;
        else high = middle;
      }
      return (low + Math.max(0, Math.min(1, (light - table[low]) / (table[low + 1] - table[low]) || 0))) / last;
    },
  };
}

/** SMPTE ST 2084. */
function perceptualQuantiser(sample: number): number {
  const root = Math.max(0, Math.min(1, sample)) ** (32 / 2523);
  const share = (Math.max(0, root - 107 / 128) / (2413 / 128 - 2392 / 128 * root)) ** (8192 / 1305);
  return share * PQ_PEAK / REFERENCE_WHITE;
}

/** ITU-R BT.2100. The display's gamma acts on each channel, as in ffmpeg's `zscale`, and not on luminance. */
function hybridLogGamma(sample: number): number {
  const scene = sample <= 0.5
    ? Math.max(0, sample) ** 2 / 3
    : (Math.exp((sample - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  return scene ** HLG_SYSTEM_GAMMA * HLG_PEAK / REFERENCE_WHITE;
}

/** The curve of a declared space. */
export function curveOfTransfer(transfer: RgbSpace["transfer"]): Curve {
  if (transfer === "pq") return { toLight: perceptualQuantiser };
  if (transfer === "hlg") return { toLight: hybridLogGamma };
  return parametric(transfer === "srgb" ? SRGB_PARAMETERS : [transfer]);
}

/** How many numbers each type of ICC's parametric curves has. */
const PARAMETER_COUNTS: readonly number[] = [1, 3, 4, 5, 7];

/** The curve in a profile's tag, if that is sound. */
export function curveOfTag(tag: Uint8Array | undefined): Curve | undefined {
  if (!tag || tag.length < 12) return undefined;
  const view = viewOf(tag);
  if (hasSignature(tag, "curv")) {
    const length = view.getUint32(8);
    if (12 + 2 * length > tag.length) return undefined;
    if (length < 2) return parametric([length && view.getUint16(12) / 256 || 1]);
    return sampled(Array.from({ length }, (_, i) => view.getUint16(12 + 2 * i) / 65535));
  }
  const type = view.getUint16(8), length = PARAMETER_COUNTS[type];
  if (!hasSignature(tag, "para") || !(12 + 4 * length <= tag.length)) return undefined;
  const values = Array.from({ length }, (_, i) => view.getInt32(12 + 4 * i) / 65536),
    [power, gain = 1, offset, lift] = values;
  if (!(power > 0 && gain > 0)) return undefined;
  return parametric(type === 2 ? [power, gain, offset, 0, -offset / gain, lift, lift] : values);
}

/** In the square root of light, which is near to how the eye judges: one level of 255. */
const SAME_TONE = 1 / 255, COMPARED_TONES = 32;

/** Whether two curves give the same tones. */
export function sameCurve(a: Curve, b: Curve): boolean {
  return Array.from({ length: COMPARED_TONES + 1 }, (_, i) => i / COMPARED_TONES)
    .every((sample) => Math.abs(Math.sqrt(a.toLight(sample)) - Math.sqrt(b.toLight(sample))) < SAME_TONE);
}
