import type { Channels, Frame } from "../../core/frame.ts";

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

/** An 8-bit frame as indices, if it has no more than `most` colours. They are sorted by alpha, then by brightness. */
export function indexExactly({ data, channels, width, height }: Frame, most: number): IndexedPicture | undefined {
  const bits = 34 - Math.clz32(most), slots = new Int32Array(1 << bits).fill(-1), found = new Int32Array(most);
  const indices = createIndices(most, width * height);
  let count = 0;
  for (let pixel = 0, at = 0; pixel < indices.length; pixel++) {
    let colour = 0;
    for (let c = 0; c < channels; c++) colour |= data[at++] << (8 * c);
    let slot = Math.imul(colour, 0x9e3779b1) >>> (32 - bits);
    while (slots[slot] >= 0 && found[slots[slot]] !== colour) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) {
      if (count === most) return undefined;
      found[slots[slot] = count++] = colour;
    }
    indices[pixel] = slots[slot];
  }
  const sample = (index: number, c: number): number => found[index] >>> (8 * c) & 255;
  const rank = (index: number): number =>
    (channels % 2 ? 0 : sample(index, channels - 1) << 12) +
    (channels < 3 ? sample(index, 0) : 2 * sample(index, 0) + 5 * sample(index, 1) + sample(index, 2));
  const order = Array.from({ length: count }, (_, index) => index).sort((a, b) => rank(a) - rank(b));
  const places = new Uint16Array(count), colours = new Uint8Array(count * channels);
  order.forEach((index, place) => {
    places[index] = place;
    for (let c = 0; c < channels; c++) colours[place * channels + c] = sample(index, c);
  });
  for (let pixel = 0; pixel < indices.length; pixel++) indices[pixel] = places[indices[pixel]];
  return { palette: { channels, colours }, indices };
}
