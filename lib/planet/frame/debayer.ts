import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame, type Header, headerOf } from "../../core/frame.ts";
import type { BayerPattern } from "../../core/metadata.ts";
import * as parameter from "../../core/parameter_types.ts";
import { convertFrame, toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import * as option from "../../operators/option.ts";
import { BAYER_PATTERNS } from "../parameters.ts";

/** The layout of a mosaic. */
export interface DebayerOptions {
  /** By default the one in the frame's metadata; a frame with none passes unchanged. */
  readonly pattern?: BayerPattern;
}

const MARGIN = 2;

function colourHeader(header: Header, options: DebayerOptions): Header {
  const { bayer, ...meta } = header.meta;
  if (!(options.pattern ?? bayer)) return headerOf(header);
  if (header.width > MARGIN && header.height > MARGIN) return { ...headerOf(header), channels: 3, meta };
  throw new InputError(`expected a mosaic of at least 3x3 pixels, got ${header.width}x${header.height}`);
}

/** The samples with a margin. Mirroring about the outermost pixel keeps each one's colour. */
function padded({ width, height, data }: Frame): Float32Array {
  const stride = width + 2 * MARGIN, out = new Float32Array(stride * (height + 2 * MARGIN));
  for (let y = -MARGIN; y < height + MARGIN; y++) {
    const row = y < height ? Math.abs(y) : 2 * height - 2 - y, start = (y + MARGIN) * stride + MARGIN;
    out.set(data.subarray(row * width, (row + 1) * width), start);
    for (let x = 1, last = start + width - 1; x <= MARGIN; x++) {
      out[start - x] = out[start + x];
      out[last + x] = out[last - x];
    }
  }
  return out;
}

/** Turns a colour mosaic into RGB, by the gradient-corrected interpolation of Malvar, He and Cutler. */
export const debayer: OperatorFunction<DebayerOptions> = defineOperator<DebayerOptions>({
  name: "debayer",
  home: "marey:planet",
  summary: "turn a colour mosaic into RGB",
  parameters: option.declare<DebayerOptions>({
    pattern: parameter.choice({ choices: BAYER_PATTERNS, help: "The colours of the top left pixels" }),
  }),
  header: colourHeader,
  apply(frame, options): Frame {
    const pattern = options.pattern ?? frame.meta.bayer;
    if (!pattern) return frame;
    const header = colourHeader(frame, options), result = createFrame(header, header.meta), out = result.data;
    const { width, height, type } = frame,
      down = width + 2 * MARGIN,
      raw = padded(convertFrame(frame, { channels: 1 }));
    for (let y = 0, o = 0; y < height; y++) {
      const pair = pattern.slice(2 * (y & 1), 2 * (y & 1) + 2), greenAt = pair.indexOf("G");
      const inRow = pair.includes("R") ? 0 : 2, inOtherRows = 2 - inRow;
      for (let x = 0, i = (y + MARGIN) * down + MARGIN; x < width; x++, i++, o += 3) {
        const own = raw[i], beside = raw[i - 1] + raw[i + 1], above = raw[i - down] + raw[i + down];
        const farBeside = raw[i - 2] + raw[i + 2], farAbove = raw[i - 2 * down] + raw[i + 2 * down];
        const corners = raw[i - down - 1] + raw[i - down + 1] + raw[i + down - 1] + raw[i + down + 1];
        if ((x & 1) === greenAt) {
          out[o + 1] = own;
          out[o + inRow] = toSample((5 * own + 4 * beside - corners - farBeside + farAbove / 2) / 8, type);
          out[o + inOtherRows] = toSample((5 * own + 4 * above - corners - farAbove + farBeside / 2) / 8, type);
        } else {
          out[o + inRow] = own;
          out[o + 1] = toSample((4 * own + 2 * (beside + above) - farBeside - farAbove) / 8, type);
          out[o + inOtherRows] = toSample((6 * own + 2 * corners - 1.5 * (farBeside + farAbove)) / 8, type);
        }
      }
    }
    return result;
  },
});

function markedHeader(header: Header, { pattern }: DebayerOptions): Header {
  const { bayer: _earlier, ...meta } = header.meta;
  return pattern
    ? { ...headerOf(header), channels: 1, meta: { ...meta, bayer: pattern } }
    : { ...headerOf(header), meta };
}

/** Declares frames to be a mosaic, or with no pattern to be none. A video holds a mosaic as three equal colours. */
export const markMosaic: OperatorFunction<DebayerOptions> = defineOperator<DebayerOptions>({
  name: "mark-mosaic",
  home: "marey:planet",
  header: markedHeader,
  apply(frame, options): Frame {
    const header = markedHeader(frame, options);
    return { ...header, data: convertFrame(frame, header).data };
  },
});
