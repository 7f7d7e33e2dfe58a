// Draws each star's way between two exposures, so that trails close without getting wider.
import { colourChannels, type Frame, type Samples } from "../core/frame.ts";
import { toSample } from "../core/pixel_format.ts";
import type { SkyMotion } from "./sky_motion.ts";
import type { Starlight } from "./starlight.ts";

/** A shorter step, in pixels, leaves no gap. */
const SHORTEST_STEP = 1.5;
/** Where the starless scene is darker than this share of the sky, less a few levels of noise, something stands before it. */
const SILHOUETTE = 0.6, SILHOUETTE_NOISE = 4;

/** One channel between four pixels. The place must lie within the picture. */
function between(data: Samples, width: number, channels: number, x: number, y: number, channel = 0): number {
  const left = Math.floor(x), top = Math.floor(y), u = x - left, v = y - top;
  const i = (top * width + left) * channels + channel,
    right = u > 0 ? channels : 0,
    down = v > 0 ? width * channels : 0;
  const upper = data[i] + (data[i + right] - data[i]) * u;
  return upper + (data[i + down] + (data[i + down + right] - data[i + down]) * u - upper) * v;
}

/**
 * The picture with its gaps filled. A lit pixel is joined to the place that the sky carries it to, if the next frame
 * lit that place; so noise, aircraft and cloud are left alone. Filled pixels get the earlier frame in `source`.
 */
export function fillGaps(picture: Frame, sky: Starlight, motion: SkyMotion, source: Samples): Frame {
  const { width, height, channels, type, data } = picture, { levels, darkest, light, winner } = sky;
  const filled = data.slice(), reached = levels.slice(), colours = colourChannels(picture);
  const inside = (x: number, y: number): boolean => x >= 0 && y >= 0 && x <= width - 1 && y <= height - 1;

  function join(p: number, x: number, y: number, interval: number): void {
    const [startX, startY] = motion.velocity(x, y);
    const [meanX, meanY] = motion.velocity(x + startX * interval / 2, y + startY * interval / 2);
    const wayX = meanX * interval, wayY = meanY * interval, length = Math.hypot(wayX, wayY);
    if (length < SHORTEST_STEP || !inside(x + wayX, y + wayY)) return;
    const end = Math.round(y + wayY) * width + Math.round(x + wayX);
    if (light[end] === 0 || winner[end] !== winner[p] + 1) return;
    const leastSky = SILHOUETTE * Math.min(darkest[p], darkest[end]) - SILHOUETTE_NOISE;
    for (let k = 1, steps = Math.ceil(length * 1.5); k < steps; k++) {
      const share = k / steps, time = share * interval;
      const goneX = time * (startX + (meanX - startX) * share), goneY = time * (startY + (meanY - startY) * share);
      const atX = Math.round(x + goneX), atY = Math.round(y + goneY), q = atY * width + atX;
      if (!inside(atX, atY) || reached[q] >= levels[p] || darkest[q] < leastSky) continue;
      // The same way, moved sideways to pass through this pixel's centre, keeps the trail's soft edges.
      const fromX = atX - goneX, fromY = atY - goneY, toX = fromX + wayX, toY = fromY + wayY;
      if (!inside(fromX, fromY) || !inside(toX, toY)) continue;
      const before = between(levels, width, 1, fromX, fromY), after = between(levels, width, 1, toX, toY);
      if (!(Math.min(before, after) > reached[q])) continue;
      reached[q] = Math.min(before, after);
      source[q] = winner[p];
      const dimmerX = before < after ? fromX : toX, dimmerY = before < after ? fromY : toY;
      for (let c = 0; c < colours; c++) {
        filled[q * channels + c] = toSample(between(data, width, channels, dimmerX, dimmerY, c), type);
      }
    }
  }

  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0; x < width; x++, p++) {
      if (light[p] > 0 && winner[p] < motion.intervals.length) join(p, x, y, motion.intervals[winner[p]]);
    }
  }
  return { ...picture, data: filled };
}
