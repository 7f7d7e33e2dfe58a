// Expressions over pixels, as a picture and as one number.
import { createFrame, type Frame, type Header, headerOf, SAMPLE_RANGE } from "../../../core/frame.ts";
import { convertPixels, toSample } from "../../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, chosenChannels, widenedHeader } from "../../colour/channels.ts";
import type { OperatorFunction } from "../../define.ts";
import { type Outside, outsideOption } from "../../geometry/outside.ts";
import * as option from "../../option.ts";
import { defineToneOperator } from "../precision.ts";
import { compileExpression } from "./compile.ts";
import { parseExpression } from "./parse.ts";
import { type Compiled, OVERALL, type Scope } from "./symbols.ts";

/** An expression in the language of ImageMagick's `-fx`. */
export interface FxOptions extends ChannelOptions {
  /** Such as `(u + v) / 2` or `p[-1,0].r > 0.5 ? navy : u`. */
  readonly expression: string;
  /** The pictures after the frame itself: `v` or `u[1]`, `u[2]` and so on. */
  readonly others?: readonly Frame[];
  /** What `p` reads beyond the edges; `edge` by default. */
  readonly outside?: Outside;
  /** Have `p` read the nearest pixel, where it would blend four. */
  readonly nearest?: boolean;
  /** The seed of `rand()`. */
  readonly seed?: number;
  /** The most levels of nesting; 100 by default. */
  readonly nesting?: number;
}

/** Where one value is computed. */
export interface FxPlace extends Omit<FxOptions, "expression" | "others" | "channels"> {
  /** The position of the current image. */
  readonly index?: number;
  /** The length of the list, if not all of it is given. */
  readonly count?: number;
  /** From 0 (red) to 3 (alpha). Without it a pixel is its luma, and a statistic is of all colours. */
  readonly channel?: number;
}

function prepare(expression: string, images: Scope["images"], place: FxPlace): [Compiled, Scope] {
  const { index = 0, count = images.length, outside = "edge", nearest = false, channel = OVERALL } = place;
  const scope: Scope = { images, index, count, outside, nearest, needs: new Set(), x: 0, y: 0, channel };
  return [compileExpression(parseExpression(expression, place.nesting), scope, place.seed), scope];
}

/** Whether an expression reads pixels. If not, headers can stand for the images. */
export function fxNeedsPixels(expression: string, nesting?: number): boolean {
  return prepare(expression, [], { nesting })[1].needs.has("pixels");
}

/** The value of an expression at the top left pixel. */
export function fxValue(expression: string, images: readonly (Frame | Header)[], place: FxPlace = {}): number {
  return prepare(expression, images, place)[0]();
}

function resultHeader(header: Header, options: FxOptions): Header {
  const { others = [] } = options, [, { needs }] = prepare(options.expression, [], options);
  const coloured = needs.has("colour") || others.some(({ channels }) => channels > 2);
  return widenedHeader(headerOf(header), coloured ? { channels: "r" } : options);
}

/**
 * Computes each sample from an expression. The text is parsed, and never run as code.
 *
 * ```ts
 * import { createFrame, fx } from "../../../../mod.ts";
 * fx(createFrame({ width: 64, height: 8, channels: 1, type: "u8" }), { expression: "i / (w - 1)" }); // a ramp
 * ```
 */
export const fx: OperatorFunction<FxOptions> = defineToneOperator<FxOptions>({
  name: "fx",
  summary: "compute each sample from an expression",
  parameters: option.declare<FxOptions>({
    expression: option.text("Such as `(u + v) / 2`", { required: true }),
    others: option.list("The frames after the frame itself: `v` or `u[1]`, `u[2]` and so on"),
    outside: outsideOption(),
    nearest: option.flag("Have `p` read the nearest pixel, where it would blend four"),
    seed: option.anyNumber("The seed of `rand()`", { default: 0 }),
    nesting: option.anyNumber("The most levels of nesting", { default: 100 }),
    channels: channelsOption("rgb"),
  }),
  header: resultHeader,
  apply(frame, options): Frame {
    const result = createFrame(resultHeader(frame, options), frame.meta),
      { width, height, channels, type, data } = result;
    const [value, scope] = prepare(options.expression, [frame, ...options.others ?? []], options),
      range = SAMPLE_RANGE[type];
    const chosen = chosenChannels(result, options.channels ?? "rgb");
    convertPixels(frame.data, frame, data, result);
    for (let y = 0, at = 0; y < height; y++) {
      scope.y = y;
      for (let x = 0; x < width; x++, at += channels) {
        scope.x = x;
        for (const channel of chosen) {
          scope.channel = channels === 2 ? 3 * channel : channel;
          data[at + channel] = toSample(value() * range, type);
        }
      }
    }
    return result;
  },
});
