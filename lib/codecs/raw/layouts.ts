// Samples with no header, whose size and depth the user gives.
import type { ReadContext } from "../../core/codec.ts";
import type { Channels } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";

/** The channels of each format. */
export const RAW_CHANNELS = { gray: 1, graya: 2, rgb: 3, rgba: 4, bgr: 3, bgra: 4 } as const satisfies Record<
  string,
  Channels
>;

/** The name of one. */
export type RawLayout = keyof typeof RAW_CHANNELS;

/** The bytes of a frame, where the settings tell. */
export function rawFrameLength(layout: RawLayout, { size, depth, offset, limits }: ReadContext): number | "unknown" {
  if (!size || !depth || offset) return "unknown";
  checkSize(size.width, size.height, limits);
  return Math.ceil(size.width * RAW_CHANNELS[layout] * depth / 8) * size.height;
}
