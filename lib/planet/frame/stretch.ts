import { colourChannels, type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import * as parameter from "../../core/parameter_types.ts";
import { toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import * as option from "../../operators/option.ts";
import { sameHeader } from "./filters.ts";

/** Where {@linkcode stretchPeak} puts the brightest part. */
export interface StretchPeakOptions {
  /** From 0 to 1; 0.9 by default. */
  readonly peak?: number;
}

/** The brightest sample that is no hot pixel, which would be over twice as bright as all its neighbours. */
function brightestPart(frame: Frame): number {
  const { width, channels, data } = frame, across = channels * (frame.meta.bayer ? 2 : 1), down = across * width;
  let peak = 0;
  for (let channel = 0; channel < colourChannels(frame); channel++) {
    for (let i = channel; i < data.length; i += channels) {
      if (!(data[i] > peak)) continue;
      const half = data[i] / 2;
      if ([i - across, i + across, i - down, i + down].some((near) => data[near] >= half)) peak = data[i];
    }
  }
  return peak;
}

/** Scales all colours alike so that the brightest part, hot pixels aside, has a given value. Black stays black. */
export const stretchPeak: OperatorFunction<StretchPeakOptions> = defineOperator<StretchPeakOptions>({
  name: "stretch-peak",
  home: "marey:planet",
  summary: "scale the brightest part to a given value",
  parameters: option.declare<StretchPeakOptions>({
    peak: parameter.number({ min: 0, max: 1, default: 0.9, help: "The value of the brightest part" }),
  }),
  header: sameHeader,
  apply(frame, { peak }): Frame {
    const { channels, type } = frame, brightest = brightestPart(frame);
    if (brightest === 0) return frame;
    const gain = peak! * SAMPLE_RANGE[type] / brightest, data = frame.data.slice();
    for (let channel = 0; channel < colourChannels(frame); channel++) {
      for (let i = channel; i < data.length; i += channels) data[i] = toSample(data[i] * gain, type);
    }
    return { ...frame, data };
  },
});

/** Puts a black and a white pixel into the bottom left corner, so that other programs do not stretch the picture. */
export const guardPixels: OperatorFunction<Record<never, never>> = defineOperator<Record<never, never>>({
  name: "guard-pixels",
  home: "marey:planet",
  summary: "put a black and a white pixel into the bottom left corner",
  parameters: option.declare({}),
  header: sameHeader,
  apply(frame): Frame {
    const { width, height, channels, type } = frame,
      corner = (height - 1) * width * channels,
      white = SAMPLE_RANGE[type];
    const data = frame.data.slice().fill(white, corner, corner + 2 * channels);
    return { ...frame, data: data.fill(0, corner, corner + channels - (hasAlpha(frame) ? 1 : 0)) };
  },
});
