// What the operators that look at a pixel's neighbours have in common.
import type { Spec } from "../../core/definition.ts";
import type { Frame } from "../../core/frame.ts";
import type { Operator } from "../../core/operator.ts";
import { type ChannelOptions, restoreChannels, widened, widenedHeader } from "../colour/channels.ts";
import { defineOperator, type OperatorFunction } from "../define.ts";
import type { Outside } from "../geometry/outside.ts";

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

/** Defines one that keeps the shape. `filter` makes a new frame, of which only the chosen channels are used. */
export function defineFilter<Options extends ChannelOptions>(
  name: string,
  summary: string,
  usualChannels: string,
  filter: (frame: Frame, options: Options & { readonly channels: string }) => Frame,
): OperatorFunction<Options> {
  return defineNeighbourOperator<Options>({
    name,
    summary,
    header: widenedHeader,
    apply(given, options): Frame {
      const frame = widened(given, options), { channels = usualChannels } = options;
      return restoreChannels({ ...filter(frame, { ...options, channels }), meta: frame.meta }, frame, channels);
    },
  });
}
