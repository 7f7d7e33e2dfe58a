import { type Channels, createFrame, type Frame, type Header } from "../../core/frame.ts";
import { expandIndices } from "../common/samples.ts";

/** Up to 65,536 colours of 8 bits a sample. */
export interface Palette {
  /** Samples a colour. */
  readonly channels: Channels;
  /** The colours, one after the other. */
  readonly colours: Uint8Array;
}

/** A picture as positions in a palette. */
export interface IndexedPicture {
  /** Its colours. */
  readonly palette: Palette;
  /** One position for each pixel. */
  readonly indices: Uint8Array | Uint16Array;
}

/** Room for a position in a palette of so many colours, for each pixel. */
export function createIndices(colours: number, pixels: number): Uint8Array | Uint16Array {
  return colours > 256 ? new Uint16Array(pixels) : new Uint8Array(pixels);
}

/** The positions of a palette's colours, sorted by alpha and then by brightness. */
export function brightnessOrder({ channels, colours }: Palette): number[] {
  const rank = (at: number): number =>
    (channels % 2 ? 0 : colours[at + channels - 1] << 12) +
    (channels < 3 ? colours[at] : 2 * colours[at] + 5 * colours[at + 1] + colours[at + 2]);
  return Array.from({ length: colours.length / channels }, (_, index) => index)
    .sort((a, b) => rank(a * channels) - rank(b * channels));
}

/** The palette with its colours in another order. */
export function reordered({ channels, colours }: Palette, order: readonly number[]): Palette {
  const picked = new Uint8Array(order.length * channels);
  expandIndices(order, colours, channels, picked);
  return { channels, colours: picked };
}

/** The 8-bit frame that indices stand for, with the size and metadata of another. */
export function paintIndices({ palette, indices }: IndexedPicture, like: Header): Frame {
  const frame = createFrame({ ...like, channels: palette.channels, type: "u8" }, like.meta);
  expandIndices(indices, palette.colours, palette.channels, frame.data);
  return frame;
}
