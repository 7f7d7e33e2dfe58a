import { colourChannels, type Frame, headerOf, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import type { Band } from "./detect.ts";
import { axisOf, eachNear } from "./lines.ts";

/** A band in a frame's own pixels. Its stars are still in those of a copy that was so many times smaller. */
export interface PlacedBand extends Band {
  readonly reduction: number;
}

/** A pixel darker than this share of the sky beside it is a branch or a wire, and stays. */
const SILHOUETTE = 0.7;
/** A star may be so many times as bright as the neighbours show it, since those are smoothed, and stars twinkle. */
const UNSMOOTHED = 1.4;

function eraseBand(frame: Frame, band: PlacedBand, covered: Uint8Array, out: Samples): void {
  const { width, height, channels, type, data } = frame, colours = colourChannels(frame), axis = axisOf(band);
  const { reduction, starPixels, starlight } = band,
    stars = new Map(Array.from(starPixels, (p, i) => [p, starlight[i]]));
  const level = (p: number): number => {
    const i = p * channels;
    return colours === 3 ? data[i] + data[i + 1] + data[i + 2] : data[i];
  };
  const beside = (x: number, y: number, sign: number): number | undefined => {
    for (let aside = sign;; aside += sign) {
      const u = Math.round(x - aside * axis.sin), v = Math.round(y + aside * axis.cos);
      if (u < 0 || v < 0 || u >= width || v >= height) return undefined;
      if (!covered[v * width + u]) return v * width + u;
    }
  };
  eachNear(axis, [0, axis.length], band.half, frame, (p) => {
    const x = p % width, y = (p - x) / width, left = beside(x, y, -1), right = beside(x, y, 1);
    // The darker side, since a star may lie on the other, and would be drawn across the band.
    const sky = left === undefined || (right !== undefined && level(right) < level(left)) ? right : left;
    if (sky === undefined || level(p) < SILHOUETTE * level(sky)) return;
    const star = stars.get(Math.floor(y / reduction) * Math.floor(width / reduction) + Math.floor(x / reduction)) ?? 0;
    const room = UNSMOOTHED * star * SAMPLE_RANGE[type];
    for (let c = 0; c < colours; c++) {
      out[p * channels + c] = toSample(Math.min(data[p * channels + c], data[sky * channels + c] + room), type);
    }
  });
}

/** Paints the sky over some bands, and keeps the stars in them. */
export const eraseBands: OperatorFunction<{ bands: readonly PlacedBand[] }> = defineOperator<
  { bands: readonly PlacedBand[] }
>({
  name: "erase-bands",
  home: "marey:sky",
  header: headerOf,
  apply(frame, { bands }): Frame {
    const covered = new Uint8Array(frame.width * frame.height), data = frame.data.slice();
    for (const band of bands) eachNear(axisOf(band), [0, axisOf(band).length], band.half, frame, (p) => covered[p] = 1);
    for (const band of bands) eraseBand(frame, band, covered, data);
    return { ...frame, data };
  },
});
