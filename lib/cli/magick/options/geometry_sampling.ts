// The settings that say how pixels are read, as operators take them.
import { UsageError } from "../../../core/errors.ts";
import type { Outside } from "../../../operators/geometry/outside.ts";
import type { Interpolation } from "../../../operators/geometry/sampler.ts";
import type { Settings } from "../settings.ts";

/** What `-virtual-pixel` puts beyond the edges. */
export function outsideOf({ virtualPixel, background }: Settings): Outside {
  if (virtualPixel === "background" || virtualPixel === "constant") return background;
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
