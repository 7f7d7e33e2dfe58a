import { type Frame, hasAlpha, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Triple } from "../colour/hue.ts";
import { foldIndex, type Outside, outsideColour } from "./outside.ts";

/**
 * Reads single points of a frame, blending the four pixels around each. The function fills in the colour, from 0 to 1,
 * and returns the alpha. For whole rows of points `sampleFrame` is far quicker.
 */
export function pointReader(
  frame: Frame,
  outside: Outside,
  nearest = false,
): (x: number, y: number, pixel: Triple) => number {
  const { width, height, channels, data } = frame, scale = 1 / SAMPLE_RANGE[frame.type], step = channels > 2 ? 1 : 0;
  const beyond = outsideColour(outside) ?? [0, 0, 0, 0], transparent = hasAlpha(frame);
  return (x, y, pixel) => {
    if (!Number.isFinite(x + y)) x = y = 0;
    const left = Math.floor(nearest ? x + 0.5 : x), top = Math.floor(nearest ? y + 0.5 : y);
    const across = nearest ? 0 : x - left, down = nearest ? 0 : y - top;
    let red = 0, green = 0, blue = 0, total = 0, cover = 0;
    for (let corner = 0; corner < 4; corner++) {
      const share = (corner & 1 ? across : 1 - across) * (corner & 2 ? down : 1 - down);
      if (share === 0) continue;
      const column = foldIndex(left + (corner & 1), width, outside),
        row = foldIndex(top + (corner >> 1), height, outside);
      const off = column < 0 || row < 0, at = (row * width + column) * channels;
      const alpha = off ? beyond[3] : transparent ? data[at + channels - 1] * scale : 1;
      // A wholly transparent pixel still has a colour, which shows where no other counts.
      const weight = share * (alpha || 1e-12);
      red += weight * (off ? beyond[0] : data[at] * scale);
      green += weight * (off ? beyond[1] : data[at + step] * scale);
      blue += weight * (off ? beyond[2] : data[at + 2 * step] * scale);
      total += weight;
      cover += share * alpha;
    }
    pixel[0] = red / total;
    pixel[1] = green / total;
    pixel[2] = blue / total;
    return cover;
  };
}
