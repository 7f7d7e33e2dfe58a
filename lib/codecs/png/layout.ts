// How a PNG's pixels are stored.
import type { Channels, PixelFormat } from "../../core/frame.ts";

/** The fields of the IHDR chunk, with the chunks that give its samples their colours. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  /** 0 grey, 2 RGB, 3 palette, 4 grey and alpha, 6 RGB and alpha. */
  readonly colourType: number;
  readonly interlaced: boolean;
  /** The body of PLTE. */
  readonly palette?: Uint8Array;
  /** The body of tRNS: the palette's alphas, or the one colour that is transparent. */
  readonly transparency?: Uint8Array;
}

/** What each colour type allows. */
export const COLOUR_TYPES: Readonly<Record<number, { channels: Channels; depths: readonly number[] }>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  3: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};

/** The pixels that one pass sends: from `x` and `y`, every `across` and `down`. */
export interface Pass {
  readonly x: number;
  readonly y: number;
  readonly across: number;
  readonly down: number;
  readonly width: number;
  readonly height: number;
}

const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** The passes of an interlaced picture that hold any pixel. */
export function passesOf({ width, height }: Layout): Pass[] {
  return ADAM7.map(([x, y, across, down]) => {
    return { x, y, across, down, width: Math.ceil((width - x) / across), height: Math.ceil((height - y) / down) };
  }).filter((pass) => pass.width > 0 && pass.height > 0);
}

/** The bytes that so many pixels take. */
export function bytesFor({ colourType, depth }: Layout, pixels: number): number {
  return Math.ceil(pixels * COLOUR_TYPES[colourType].channels * depth / 8);
}

/** The pixels that reading gives. */
export function formatOf({ colourType, depth, transparency }: Layout): PixelFormat {
  const channels = (colourType === 3 ? 3 : COLOUR_TYPES[colourType].channels) + (transparency ? 1 : 0);
  return { channels: channels as Channels, type: depth === 16 ? "u16" : "u8" };
}
