import type { PixelFormat } from "../core/frame.ts";

/** The format of the side picture `source`, whose samples are the numbers of the frames that the pixels came from. */
export const SOURCE_FORMAT: PixelFormat = { channels: 1, type: "u16" };

/** The sample of a `source` picture where no single frame shows, or one whose number does not fit. */
export const NO_SOURCE = 65535;

/** The sample of a `source` picture for a frame's position, where -1 stands for none. */
export function sourceSample(position: number, offset: number): number {
  return position < 0 ? NO_SOURCE : Math.min(NO_SOURCE, position + offset);
}
