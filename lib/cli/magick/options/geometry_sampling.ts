// The settings that say how pixels are read, as operators take them.
import { UsageError } from "../../../core/errors.ts";
import type { Header } from "../../../core/frame.ts";
import type { ColourLike } from "../../../operators/colour/parse.ts";
import type { FilterName, FilterTuning } from "../../../operators/geometry/filters.ts";
import type { Outside } from "../../../operators/geometry/outside.ts";
import type { Interpolation } from "../../../operators/geometry/sampler.ts";
import type { Settings } from "../settings.ts";
import { readNumber } from "../parse/values.ts";

/** The colour of an image's new areas: that of `-background`, or else the one that its file suggests, or else white. */
export function backgroundOf({ background }: Settings, header?: Header): ColourLike {
  return background ?? header?.meta.background ?? "white";
}

/** What `-filter` and the `filter:` defines ask for. */
export function filterOf({ filter, defines }: Settings): FilterTuning & { readonly filter?: FilterName } {
  const [blur, lobes, support, sigma, b, c] = ["blur", "lobes", "support", "sigma", "b", "c"]
    .map((name) => defines[`filter:${name}`]).map((text) => text === undefined ? undefined : readNumber(text));
  const window = defines["filter:window"]?.toLowerCase() as FilterName | undefined;
  return { filter: filter as FilterName | undefined, blur, lobes, support, sigma, b, c, window };
}

/** What `-virtual-pixel` puts beyond the edges. */
export function outsideOf(settings: Settings, header?: Header): Outside {
  const { virtualPixel } = settings;
  if (virtualPixel === "background" || virtualPixel === "constant") return backgroundOf(settings, header);
  if (virtualPixel === "gray") return [0.5, 0.5, 0.5, 1];
  if (/^(edge|tile|mirror|transparent|none|black|white)$/.test(virtualPixel)) return virtualPixel;
  throw new UsageError(`-virtual-pixel ${virtualPixel} is not supported; use edge, tile, mirror or background`);
}

/** How `-interpolate` reads between pixels. */
export function interpolationOf({ interpolate = "bilinear" }: Settings): Interpolation {
  if (/^(nearest|integer)/.test(interpolate)) return "nearest";
  if (interpolate === "bicubic" || interpolate === "catrom") return "bicubic";
  return interpolate === "spline" ? "spline" : "bilinear";
}

/** The letters of `-channel`, or the operator's own where none were chosen. */
export function channelsOf({ channel }: Settings, usual = "rgb"): string {
  if (!channel) return usual;
  return [channel.red && "r", channel.green && "g", channel.blue && "b", channel.alpha && "a"].filter(Boolean).join("");
}
