import { colourChannels, type Frame, headerOf, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { toSample } from "../../core/pixel_format.ts";
import { defineOperator, type OperatorFunction } from "../../operators/define.ts";
import type { Band } from "./detect.ts";
import { axisOf, eachNear } from "./lines.ts";

/** A pixel darker than this share of the sky beside it is a branch or a wire, and stays. */
const SILHOUETTE = 0.7;
/** A star's peak is up to so many times the height that it has after smoothing. */
const UNSMOOTHED = 1.6;

function eraseBand(frame: Frame, band: Band, covered: Uint8Array, out: Samples): void {
  const { width, height, channels, type, data } = frame, colours = colourChannels(frame), axis = axisOf(band);
  const level = (p: number): number => {
    const i = p * channels;
    return colours === 3 ? data[i] + data[i + 1] + data[i + 2] : data[i];
  };
  const moved = (p: number, along: number, aside: number): number | undefined => {
    const x = Math.round(p % width + along * axis.cos - aside * axis.sin);
    const y = Math.round(Math.floor(p / width) + along * axis.sin + aside * axis.cos);
    return x >= 0 && y >= 0 && x < width && y < height ? y * width + x : undefined;
  };
  const beside = (p: number, sign: number): number | undefined => {
    for (let aside = sign;; aside += sign) {
      const q = moved(p, 0, aside);
      if (q === undefined || !covered[q]) return q;
    }
  };
  const darker = (a?: number, b?: number): number | undefined =>
    a === undefined || (b !== undefined && level(b) < level(a)) ? b : a;
  eachNear(axis, [0, axis.length], band.half, frame, (p) => {
    // The darker side, since a star may lie on the other, and would be drawn across the band.
    const sky = darker(beside(p, 1), beside(p, -1));
    if (sky === undefined || level(p) < SILHOUETTE * level(sky)) return;
    let room = 0, streak = p;
    for (const { x, y, radius, height: peak } of band.stars) {
      const square = ((p % width - x) ** 2 + (Math.floor(p / width) - y) ** 2) / (radius + 1) ** 2;
      const own = UNSMOOTHED * peak * SAMPLE_RANGE[type] * (1 - square);
      if (own > room) [room, streak] = [own, darker(moved(p, 2 * radius + 1, 0), moved(p, -2 * radius - 1, 0)) ?? sky];
    }
    for (let c = 0; c < colours; c++) {
      const starlight = Math.max(0, Math.min(room, data[p * channels + c] - data[streak * channels + c]));
      out[p * channels + c] = toSample(data[sky * channels + c] + starlight, type);
    }
  });
}

/** Paints the sky over some bands, and keeps the stars in them. */
export const eraseBands: OperatorFunction<{ bands: readonly Band[] }> = defineOperator<{ bands: readonly Band[] }>({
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
