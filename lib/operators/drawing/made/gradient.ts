import { createFrame, type Frame, SAMPLE_RANGE } from "../../../core/frame.ts";
import { LUMA, toSample } from "../../../core/pixel_format.ts";
import { type Colour, type ColourLike, parseColour } from "../../colour/parse.ts";
import { linearShare, mixStops, radialShare } from "../ramp.ts";
import { blankHeader, type BlankOptions } from "./blank.ts";

/** The two colours of a made picture. */
export interface TwoColours {
  /** White by default. */
  readonly from?: ColourLike;
  /** By default black after a light colour, and white after a dark one. */
  readonly to?: ColourLike;
}

/** A passage from one colour to another. */
export interface GradientOptions extends BlankOptions, TwoColours {
  /** Outwards from a centre, rather than along a line. */
  readonly radial?: boolean;
  /** Degrees clockwise: of the line, with 0 for upwards, or of the ellipse. A line runs downwards by default. */
  readonly angle?: number;
  /** Where the line starts and ends, instead of an angle. */
  readonly vector?: readonly [x1: number, y1: number, x2: number, y2: number];
  /** The middle of the picture by default. */
  readonly centre?: readonly [x: number, y: number];
  /** Half of the longer side by default. */
  readonly radii?: readonly [x: number, y: number];
}

/** Both colours, with their defaults. */
export function endsOf(colours: TwoColours): [from: Colour, to: Colour] {
  const from = parseColour(colours.from ?? "white"), light = LUMA[0] * from[0] + LUMA[1] * from[1] + LUMA[2] * from[2];
  return [from, parseColour(colours.to ?? (light > 0.5 ? "black" : "white"))];
}

/** The line through the middle that just reaches the farthest corners. */
function vectorAt(angle: number, right: number, bottom: number): number[] {
  const across = Math.sin(angle * Math.PI / 180), down = -Math.cos(angle * Math.PI / 180);
  const length = Math.abs(right * across) + Math.abs(bottom * down);
  return [-1, 1].flatMap((side) => [(right + side * length * across) / 2, (bottom + side * length * down) / 2]);
}

/**
 * Makes a linear or radial gradient.
 *
 * ```ts
 * import { gradientFrame } from "../../../../mod.ts";
 *
 * gradientFrame({ width: 320, height: 200, from: "navy", to: "orange", angle: 135 });
 * ```
 */
export function gradientFrame(options: GradientOptions): Frame {
  const [from, to] = endsOf(options), frame = createFrame(blankHeader(options, from, to));
  const { width, height, channels, type, data } = frame, { radial, angle, centre, radii } = options;
  const right = width - 1, bottom = height - 1, radius = Math.max(right, bottom) / 2;
  const vector = options.vector ?? vectorAt(angle ?? (height > 1 ? 180 : 90), right, bottom);
  const shareAt = radial
    ? radialShare(centre ?? [right / 2, bottom / 2], radii ?? [radius, radius], angle)
    : linearShare(vector);
  const stops = [{ offset: 0, colour: from }, { offset: 1, colour: to }], colour = new Float64Array(4);
  const range = SAMPLE_RANGE[type], stride = width * channels;
  const computed = !radial && Math.abs(vector[0] - vector[2]) < 1e-9 ? 1 : width;
  for (let y = 0; y < height; y++) {
    const row = y * stride;
    for (let x = 0; x < computed; x++) {
      mixStops(stops, shareAt(x, y), colour);
      for (let c = 0; c < channels; c++) data[row + x * channels + c] = toSample(colour[c] * range, type);
    }
    for (let done = computed * channels; done < stride; done *= 2) {
      data.copyWithin(row + done, row, row + Math.min(done, stride - done));
    }
  }
  return frame;
}
