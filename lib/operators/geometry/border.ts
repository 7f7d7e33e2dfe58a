// Plain and bevelled edges.
import { InputError, UsageError } from "../../core/errors.ts";
import { colourChannels, type Frame, type Header, headerOf, pageOf, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { toSample } from "../../core/pixel_format.ts";
import { type Colour, type ColourLike, parseColour } from "../colour/parse.ts";
import { channelsFor, filledFrame, fillRectangle } from "../colour/samples.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import * as option from "../option.ts";
import { resized, withMosaic } from "./canvas.ts";
import { BACKING, type BackingOptions, layOn } from "./extent.ts";

/** How thick an edge is. */
export interface Thickness {
  /** Pixels at the left and at the right. */
  readonly width: number;
  /** Pixels at the top and at the bottom; `width` by default. */
  readonly height?: number;
}

/** A plain edge. */
export interface BorderOptions extends Thickness, BackingOptions {
  /** Light grey by default. */
  readonly colour?: ColourLike;
}

/** An edge like a picture frame's. The bevels are part of its thickness. */
export interface BevelledFrameOptions extends BorderOptions {
  /** Pixels that slope outwards. */
  readonly outerBevel?: number;
  /** Pixels that slope towards the picture. */
  readonly innerBevel?: number;
  /** More pixels at the bottom, as room for a caption. */
  readonly below?: number;
  /** What lies behind a transparent picture. Light grey by default. */
  readonly background?: ColourLike;
}

/** A lit edge within the picture. */
export interface RaiseOptions extends Thickness {
  /** Light it as a hollow, not as a button. */
  readonly sunken?: boolean;
}

const BORDER = "#dfdfdf", MOULDING = "#bdbdbd";

const THICKNESS: option.Declarations<Thickness> = {
  width: option.anyNumber("Pixels at the left and at the right", { required: true }),
  height: option.anyNumber("Pixels at the top and at the bottom, if not `width`"),
};

function edged(header: Header, { width, height = width }: Thickness, ...colours: ColourLike[]): Header {
  if (width < 0 || height < 0) throw new UsageError(`expected an edge of at least 0x0, got ${width}x${height}`);
  const channels = channelsFor(header, ...colours.map(parseColour));
  const page = pageOf(header), grown = { ...page, width: page.width + 2 * width, height: page.height + 2 * height };
  return { ...resized(withMosaic(header), header.width + 2 * width, header.height + 2 * height, grown), channels };
}

/** Adds an edge of one colour. */
export const border: OperatorFunction<BorderOptions> = defineOperator<BorderOptions>({
  name: "border",
  home: "marey:geometry",
  summary: "add an edge of one colour",
  parameters: option.declare<BorderOptions>({
    ...THICKNESS,
    colour: option.colour("The edge's colour", { default: BORDER }),
    ...BACKING,
  }),
  header: (header, options) => edged(header, options, options.colour ?? BORDER),
  apply(frame, options): Frame {
    const { width, height = width, colour = BORDER } = options;
    return layOn(filledFrame(edged(frame, options, colour), parseColour(colour)), frame, width, height, options);
  },
});

function framedHeader(header: Header, options: BevelledFrameOptions): Header {
  const { width, height = width, outerBevel = 0, innerBevel = 0, colour = MOULDING, background = BORDER } = options;
  if (Math.min(outerBevel, innerBevel) < 0 || outerBevel + innerBevel > Math.min(width, height)) {
    throw new UsageError(`expected bevels that fit a frame of ${width}x${height}, got ${outerBevel} and ${innerBevel}`);
  }
  const framed = edged(header, options, colour, background), below = Math.max(0, options.below ?? 0);
  return below === 0 ? framed : resized(framed, framed.width, framed.height + below, undefined);
}

function drawBevel(frame: Frame, area: Rectangle, depth: number, [top, left, right, bottom]: Colour[]): void {
  const { x, y, width, height } = area;
  fillRectangle(frame, { x, y, width: depth, height }, left);
  fillRectangle(frame, { x: x + width - depth, y, width: depth, height }, right);
  for (let step = 0; step < depth; step++) {
    const row = { x: x + step, width: width - 2 * step, height: 1 };
    fillRectangle(frame, { ...row, y: y + step }, top);
    fillRectangle(frame, { ...row, y: y + height - 1 - step }, bottom);
  }
}

/** Adds an edge with lit and shaded bevels. */
export const bevelledFrame: OperatorFunction<BevelledFrameOptions> = defineOperator<BevelledFrameOptions>({
  name: "bevelled-frame",
  home: "marey:geometry",
  summary: "add an edge with bevels",
  parameters: option.declare<BevelledFrameOptions>({
    ...THICKNESS,
    colour: option.colour("The edge's colour", { default: MOULDING }),
    outerBevel: option.anyNumber("Pixels that slope outwards", { default: 0 }),
    innerBevel: option.anyNumber("Pixels that slope towards the picture", { default: 0 }),
    below: option.anyNumber("More pixels at the bottom, as room for a caption", { default: 0 }),
    background: option.colour("What lies behind a transparent picture", { default: BORDER }),
    ...BACKING,
  }),
  header: framedHeader,
  apply(frame, options): Frame {
    const { width: x, height: y = x, outerBevel = 0, innerBevel: inner = 0 } = options, { width, height } = frame;
    const colour = parseColour(options.colour ?? MOULDING), base = filledFrame(framedHeader(frame, options), colour);
    const toned = (share: number, white: number): Colour =>
      colour.map((value, c) => c < 3 ? (value * share + white) / 255 : value) as unknown as Colour;
    const lit = toned(175, 80), bright = toned(130, 125), shaded = toned(135, 0), dark = toned(110, 0);
    drawBevel(base, { x: 0, y: 0, width: base.width, height: base.height }, outerBevel, [lit, bright, shaded, dark]);
    const opening = { x: x - inner, y: y - inner, width: width + 2 * inner, height: height + 2 * inner };
    drawBevel(base, opening, inner, [dark, shaded, bright, lit]);
    fillRectangle(base, { x, y, width, height }, parseColour(options.background ?? BORDER));
    return layOn(base, frame, x, y, options);
  },
});

/** Lightens the top and left edges and darkens the others, like a button's. */
export const raise: OperatorFunction<RaiseOptions> = defineOperator<RaiseOptions>({
  name: "raise",
  home: "marey:geometry",
  summary: "light the edges like a button's",
  parameters: option.declare<RaiseOptions>({ ...THICKNESS, sunken: option.flag("Light it as a hollow") }),
  header: headerOf,
  apply(frame, { width: across, height: down = across, sunken }): Frame {
    const { width, height, channels, type } = frame, data = frame.data.slice(), colours = colourChannels(frame);
    if (width <= 2 * across || height <= 2 * down) {
      throw new InputError(`expected a picture larger than its two ${across}x${down} edges, got ${width}x${height}`);
    }
    for (let y = 0; y < height; y++) {
      const top = y < down, middle = !top && y < height - down, side = middle ? across : top ? y : height - y;
      for (let x = 0; x < width; x++) {
        const between = x >= side && x < width - side;
        if (between && middle) continue;
        const light = (x < side || (between && top)) !== Boolean(sunken), kept = (between ? 135 : 190) / 255;
        for (let i = (y * width + x) * channels, c = 0; c < colours; c++, i++) {
          data[i] = toSample(data[i] * kept + (light ? SAMPLE_RANGE[type] * (1 - kept) : 0), type);
        }
      }
    }
    return { ...frame, data };
  },
});
