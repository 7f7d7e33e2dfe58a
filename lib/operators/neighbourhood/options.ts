// What the operators that look at a pixel's neighbours have in common.
import type { Spec } from "../../core/definition.ts";
import type { Frame, Header } from "../../core/frame.ts";
import type { Operator } from "../../core/operator.ts";
import type { Parameters } from "../../core/parameters.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type ChannelOptions, channelsOption, restoreChannels, widenedHeader } from "../colour/channels.ts";
import { channelsFor } from "../colour/samples.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import { type Outside, outsideColour, outsideOption } from "../geometry/outside.ts";
import * as option from "../option.ts";

/** Which channels to change, and what their neighbours beyond the edges are. */
export interface NeighbourOptions extends ChannelOptions {
  /** `edge` by default. */
  readonly outside?: Outside;
}

/** The same for a weighted sum of the neighbours. All channels are changed by default. */
export interface WeighingOptions extends NeighbourOptions {
  /** Whether colours count by their alpha. By default they do if alpha is among the channels. */
  readonly weighted?: boolean;
}

/** Declares `channels` and `outside`. */
export function neighbourOptions(usualChannels: string): option.Declarations<NeighbourOptions> {
  return { channels: channelsOption(usualChannels), outside: outsideOption() };
}

/** Declares the options of a weighted sum. */
export const WEIGHING: option.Declarations<WeighingOptions> = {
  ...neighbourOptions("rgba"),
  weighted: option.flag("Whether colours count by their alpha; they do if alpha is among the channels", {}),
};

/** Whether these options have colours count by their alpha. */
export function isWeighted({ channels = "rgba", weighted = channels.includes("a") }: WeighingOptions): boolean {
  return weighted;
}

/** Defines an operator of this folder. */
export function defineNeighbourOperator<Options>(
  spec: Omit<Spec<Operator<Options>>, "home">,
): OperatorFunction<Options> {
  return defineOperator<Options>({ ...spec, home: "marey:neighbourhood" });
}

/** The header with the channels that the choice needs, and that what lies outside needs. */
export function filteredHeader(header: Header, options: NeighbourOptions): Header {
  const wide = widenedHeader(header, options), colour = outsideColour(options.outside ?? "edge");
  return colour ? { ...wide, channels: channelsFor(wide, colour) } : wide;
}

/** Defines one that keeps the size. `filter` makes a new frame, of which only the chosen channels are used. */
export function defineFilter<Options extends NeighbourOptions>(
  name: string,
  summary: string,
  parameters: Parameters,
  filter: (frame: Frame, options: Options & { readonly channels: string }) => Frame,
): OperatorFunction<Options> {
  const usualChannels = parameters.channels.default!;
  return defineNeighbourOperator<Options>({
    name,
    summary,
    parameters,
    header: filteredHeader,
    apply(given, options): Frame {
      const frame = convertFrame(given, filteredHeader(given, options)), { channels = usualChannels } = options;
      return restoreChannels({ ...filter(frame, { ...options, channels }), meta: frame.meta }, frame, channels);
    },
  });
}
