// Two pictures as pairs of planes that can be compared sample by sample.
import { createFrame, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";

/** The name of a channel in a comparison. */
export type ComparedChannel = "grey" | "red" | "green" | "blue" | "alpha";

/** One channel of both pictures, from 0 to 1, as frames of one size. */
export interface PlanePair {
  readonly name: ComparedChannel;
  readonly one: Frame;
  readonly other: Frame;
}

const NAMES = ["red", "green", "blue", "alpha"] as const;

/** Colour counts as far as it is opaque. Where the frame is smaller than the plane, its edges go on. */
function fillPlane({ width, height, data: plane }: Frame, frame: Frame, channel: number): void {
  const { channels, data } = frame, scale = 1 / SAMPLE_RANGE[frame.type], known = frame.width;
  const alpha = hasAlpha(frame) ? channels - 1 : -1, offset = channels > 2 ? channel : 0;
  for (let y = 0; y < height; y++) {
    const start = y * width, end = start + known;
    let at = Math.min(y, frame.height - 1) * known * channels;
    if (channel === 3 && alpha < 0) plane.fill(1, start, end);
    else if (channel === 3 || alpha < 0) {
      at += channel === 3 ? alpha : offset;
      for (let out = start; out < end; out++, at += channels) plane[out] = data[at] * scale;
    } else {
      for (let out = start; out < end; out++, at += channels) {
        plane[out] = data[at + alpha] * scale * data[at + offset] * scale;
      }
    }
    plane.fill(plane[end - 1], end, start + width);
  }
}

/** The channels out of some letters of `rgba` that either picture has, one after the other in the same memory. */
export function* planePairs(a: Frame, b: Frame, letters = "rgba"): Generator<PlanePair> {
  const width = Math.max(a.width, b.width),
    height = Math.max(a.height, b.height),
    grey = a.channels < 3 && b.channels < 3;
  const colours = [0, 1, 2].filter((channel) => letters.includes("rgb"[channel]));
  const alpha = letters.includes("a") && (hasAlpha(a) || hasAlpha(b) || colours.length === 0);
  const [one, other] = [a, b].map(() => createFrame({ width, height, channels: 1, type: "f32" }));
  for (const channel of [...colours.slice(0, grey ? 1 : 3), ...alpha ? [3] : []]) {
    fillPlane(one, a, channel);
    fillPlane(other, b, channel);
    yield { name: grey && channel < 3 ? "grey" : NAMES[channel], one, other };
  }
}

/** Sets the entry of each pixel that is more than `fuzz` apart, and returns how many those are. */
export function flagDiffering(
  { one: { data: a }, other: { data: b } }: PlanePair,
  fuzz: number,
  flags: Uint8Array,
): number {
  // The allowance is for the rounding of floats, so that a difference of exactly `fuzz` still matches.
  const limit = Math.max(fuzz + 2e-7, Math.SQRT1_2 / 65535);
  let count = 0;
  for (let i = 0; i < a.length; i++) if (Math.abs(a[i] - b[i]) > limit) count += flags[i] = 1;
  return count;
}
