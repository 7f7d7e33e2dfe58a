import { InputError } from "../../core/errors.ts";
import { colourChannels, createFrame, type Frame, type Header, headerOf, SAMPLE_RANGE } from "../../core/frame.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";

/** Pictures of the camera's own faults, as large as the frames. Share them with `shareFrame` to spare copies. */
export interface CalibrationFrames {
  /** What the camera gives with no light; it is subtracted. */
  readonly dark?: Frame;
  /** What it gives in even light; each pixel is scaled by the flat's mean over its own value there. */
  readonly flat?: Frame;
}

function checkedHeader(header: Header, { dark, flat }: CalibrationFrames): Header {
  for (const [kind, one] of Object.entries({ dark, flat })) {
    if (!one || (one.width === header.width && one.height === header.height)) continue;
    throw new InputError(
      `expected a ${kind} of ${header.width}x${header.height} like the frames, got ${one.width}x${one.height}`,
    );
  }
  return headerOf(header);
}

/** Calls back with the first sample, the step and the end of each row of one colour. A mosaic has four colours. */
function eachColour(frame: Frame, visit: (rows: [first: number, step: number, end: number][]) => void): void {
  const { width, height, channels } = frame, period = frame.meta.bayer ? 2 : 1;
  for (let site = 0; site < period * period; site++) {
    for (let channel = 0; channel < colourChannels(frame); channel++) {
      const rows: [number, number, number][] = [];
      for (let y = site >> 1; y < height; y += period) {
        rows.push([(y * width + (site & 1)) * channels + channel, period * channels, (y + 1) * width * channels]);
      }
      visit(rows);
    }
  }
}

/** Subtracts a dark frame and divides by a flat field, each colour by itself. */
export const calibrate: OperatorFunction<CalibrationFrames> = defineOperator<CalibrationFrames>({
  name: "calibrate",
  home: "marey:calibration",
  summary: "subtract a dark frame and divide by a flat field",
  parameters: option.declare<CalibrationFrames>({
    dark: option.frame("What the camera gives with no light; it is subtracted"),
    flat: option.frame("What it gives in even light; it is divided out"),
  }),
  header: checkedHeader,
  apply(frame, options): Frame {
    const { channels, type, data } = frame, result = createFrame(checkedHeader(frame, options), frame.meta);
    const [dark, flat] = [options.dark, options.flat].map((one) => one && convertFrame(one, { channels }).data);
    const darkScale = SAMPLE_RANGE[type] / SAMPLE_RANGE[options.dark?.type ?? type], out = result.data;
    out.set(data);
    eachColour(frame, (rows) => {
      let sum = 0, count = 0;
      for (const [first, step, end] of flat ? rows : []) {
        for (let i = first; i < end; i += step, count++) sum += flat![i];
      }
      for (const [first, step, end] of rows) {
        for (let i = first; i < end; i += step) {
          const light = dark ? data[i] - dark[i] * darkScale : data[i];
          out[i] = toSample(flat && flat[i] > 0 ? light * sum / (count * flat[i]) : light, type);
        }
      }
    });
    return result;
  },
});
