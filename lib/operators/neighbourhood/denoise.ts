// Two filters that smooth noise and keep edges.
import { createFrame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { Arena } from "../../kernels/arena.ts";
import { neighbourKernels } from "../../kernels/neighbours/mod.ts";
import { type ChannelOptions, channelsOption, chosenChannels } from "../colour/channels.ts";
import type { OperatorFunction } from "../define.ts";
import { padded } from "../geometry/float_rows.ts";
import { withMargin } from "../geometry/outside.ts";
import * as option from "../option.ts";
import { defineFilter, type NeighbourOptions, neighbourOptions } from "./options.ts";

/** Black rows above and below a plane. The first pixel's top left neighbour ends the row two above it. */
const TOP = 2;

/** Runs Crimmins' filter on a plane whose `stride` leaves at least one black sample around each row. */
function removeSpeckles(
  plane: Float32Array,
  spare: Float32Array,
  width: number,
  height: number,
  stride: number,
  unit: number,
): void {
  const nudge = (from: Float32Array, far: number, near: number, step: number, to: Float32Array): void => {
    neighbourKernels.nudgeRow(from, TOP * stride, height * stride, far, near, step, to);
    for (let y = TOP; y < TOP + height; y++) to.fill(0, y * stride + width, (y + 1) * stride);
  };
  for (const way of [stride, 1, stride + 1, stride - 1]) {
    for (const [offset, step] of [[way, unit], [-way, unit], [-way, -unit], [way, -unit]]) {
      nudge(plane, offset, offset, step, spare);
      nudge(spare, -offset, offset, step, plane);
    }
  }
}

/** Wears down single light and dark pixels, by up to 16 levels of 255 each way. */
export const despeckle: OperatorFunction<ChannelOptions> = defineFilter<ChannelOptions>(
  "despeckle",
  "wear down speckles",
  option.declare<ChannelOptions>({ channels: channelsOption("rgba") }),
  (frame, options) => {
    using arena = new Arena();
    const { width, height, channels, type, data } = frame, stride = padded(width), result = createFrame(frame);

    const takePlane = (): Float32Array => arena.take(Float32Array, (height + 2 * TOP) * stride).fill(0);
    const plane = takePlane(), spare = takePlane(), range = SAMPLE_RANGE[type];
    for (const channel of chosenChannels(frame, options.channels)) {
      // Alpha is filtered as transparency, so that nothing but opaque lies beyond the edges.
      const [base, sign] = hasAlpha(frame) && channel === channels - 1 ? [range, -1] : [0, 1];
      for (let y = TOP, at = channel; y < TOP + height; y++) {
        for (let x = 0; x < width; x++, at += channels) plane[y * stride + x] = base + sign * data[at];
      }
      removeSpeckles(plane, spare, width, height, stride, range / 255);
      for (let y = TOP, at = channel; y < TOP + height; y++) {
        for (let x = 0; x < width; x++, at += channels) result.data[at] = base + sign * plane[y * stride + x];
      }
    }
    return result;
  },
);

const NEARNESS = [5, 8, 10, 8, 5, 8, 20, 40, 20, 8, 10, 40, 80, 40, 10, 8, 20, 40, 20, 8, 5, 8, 10, 8, 5];
/** The squared distance up to which a neighbour's colour counts as alike. */
const ALIKE = 0.069;

/** Averages each pixel with those of its 5 by 5 neighbours that have a like colour. */
export const enhance: OperatorFunction<NeighbourOptions> = defineFilter<NeighbourOptions>(
  "enhance",
  "average with like neighbours",
  option.declare<NeighbourOptions>(neighbourOptions("rgba")),
  (frame, { outside }) => {
    const { width, height, channels, type } = frame,
      range = SAMPLE_RANGE[type],
      half = 0.5 / range,
      limit = ALIKE * range * range;
    const { data } = withMargin(frame, 2, 2, outside),
      stride = (width + 4) * channels,
      result = createFrame(frame),
      out = result.data;
    const offsets = Int32Array.from(NEARNESS, (_, k) => (Math.floor(k / 5) - 2) * stride + (k % 5 - 2) * channels);
    const step = channels > 2 ? 1 : 0, last = hasAlpha(frame) ? channels - 1 : -1;
    for (let y = 0, o = 0; y < height; y++) {
      for (let x = 0, at = (y + 2) * stride + 2 * channels; x < width; x++, at += channels, o += channels) {
        const red = data[at],
          green = data[at + step],
          blue = data[at + 2 * step],
          alpha = last < 0 ? 0 : data[at + last];
        let reds = 0, greens = 0, blues = 0, alphas = 0, total = 0;
        for (let k = 0; k < 25; k++) {
          const from = at + offsets[k], r = data[from], g = data[from + step], b = data[from + 2 * step];
          const a = last < 0 ? 0 : data[from + last];
          const distance = (4 + (r + red) * half) * (r - red) * (r - red) +
            (7 - (g + green) * half) * (g - green) * (g - green) +
            (5 - (b + blue) * half) * (b - blue) * (b - blue) + (4 + (a + alpha) * half) * (a - alpha) * (a - alpha);
          const weight = NEARNESS[k] * Number(distance < limit);
          reds += weight * r;
          greens += weight * g;
          blues += weight * b;
          alphas += weight * a;
          total += weight;
        }
        out[o] = toSample(reds / total, type);
        out[o + step] = toSample(greens / total, type);
        out[o + 2 * step] = toSample(blues / total, type);
        if (last >= 0) out[o + last] = toSample(alphas / total, type);
      }
    }
    return result;
  },
);
