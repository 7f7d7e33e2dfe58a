// CMYK by plain arithmetic, with no profile.
import { createFrame, type Frame, SAMPLE_RANGE } from "./frame.ts";
import { toSample } from "./pixel_format.ts";

/** How much cyan, magenta or yellow a colour needs once black has taken what it can; at -1, that black. */
export function inkOf(pixel: ArrayLike<number>, position: number): number {
  const lightest = Math.max(pixel[0], pixel[1], pixel[2]);
  return position < 0 ? 1 - lightest : lightest > 0 ? 1 - pixel[position] / lightest : 0;
}

/** Whether a frame is to be stored as inks, by a format that can. Those have no room for alpha. */
export function wantsInks({ channels, meta }: Frame): boolean {
  return meta.colourSpace === "cmyk" && channels === 3;
}

/** An RGB frame as four channels of cyan, magenta, yellow and black. A profile for RGB no longer describes it. */
export function inksOf(frame: Frame): Frame {
  const { data, type, meta: { icc, ...meta } } = frame, range = SAMPLE_RANGE[type], pixel = [0, 0, 0];
  const fits = icc && String.fromCharCode(...icc.subarray(16, 20)) === "CMYK";
  const inks = createFrame({ ...frame, channels: 4 }, fits ? frame.meta : meta);
  for (let from = 0, to = 0; from < data.length; from += 3) {
    for (let c = 0; c < 3; c++) pixel[c] = data[from + c] / range;
    for (let c = 0; c < 4; c++) inks.data[to++] = toSample(inkOf(pixel, c < 3 ? c : -1) * range, type);
  }
  return inks;
}
