// Defining the operators that change each pixel by itself, and so can work on rows as they come.
import { type Frame, type Header, headerOf } from "../../core/frame.ts";
import type { Parameters } from "../../core/parameters.ts";
import { type ChannelOptions, chosenChannels, widened, widenedHeader } from "../colour/channels.ts";
import type { OperatorFunction } from "../define.ts";
import { changeRows, type ColourChange, type Curve, mapColours, mapSamples } from "./pixels.ts";
import { defineToneOperator } from "./precision.ts";

/** What an operator makes of frames with one header. Either `band` or `colour` does the work. */
export type Pointwise =
  & Partial<Pick<Header, "channels" | "meta">>
  & (
    | { band(band: Frame): Frame }
    | { colour: ColourChange }
  );

/** Defines one. `prepare` also checks the options, so it must be cheap. */
export function definePointwise<Options>(
  name: string,
  summary: string,
  parameters: Parameters,
  prepare: (header: Header, options: Options) => Pointwise,
): OperatorFunction<Options> {
  const start = (from: Header, options: Options): [Header, (band: Frame) => Frame] => {
    const work = prepare(from, options), { channels = from.channels, meta = from.meta } = work;
    const header = { ...headerOf(from), channels, meta };
    return [header, (band) => "band" in work ? { ...work.band(band), meta } : mapColours(band, header, work.colour)];
  };
  return defineToneOperator<Options>({
    name,
    summary,
    parameters,
    header: (header, options) => start(header, options)[0],
    apply: (frame, options) => start(frame, options)[1](frame),
    rows: (reader, options) => changeRows(reader, ...start(reader.header, options)),
  });
}

/** One curve on the chosen channels, by default the colours. */
export function onChannels(header: Header, options: ChannelOptions, curve: Curve): Pointwise {
  const wide = widenedHeader(header, options), chosen = chosenChannels(wide, options.channels ?? "rgb");
  const curves = Array.from({ length: wide.channels }, (_, channel) => chosen.includes(channel) ? curve : undefined);
  return { channels: wide.channels, band: (band) => mapSamples(widened(band, options), curves) };
}

/** Defines an operator that is one curve. */
export function defineCurve<Options extends ChannelOptions>(
  name: string,
  summary: string,
  parameters: Parameters,
  curveOf: (options: Options) => Curve,
): OperatorFunction<Options> {
  return definePointwise(name, summary, parameters, (header, options) => onChannels(header, options, curveOf(options)));
}
