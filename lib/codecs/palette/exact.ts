import type { Frame } from "../../core/frame.ts";
import { brightnessOrder, createIndices, type IndexedPicture, reordered } from "./palette.ts";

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
  const colours = Uint8Array.from(
    { length: count * channels },
    (_, i) => found[i / channels | 0] >>> (i % channels * 8),
  );
  const order = brightnessOrder({ channels, colours }), places = new Uint16Array(count);
  order.forEach((index, place) => places[index] = place);
  for (let pixel = 0; pixel < indices.length; pixel++) indices[pixel] = places[indices[pixel]];
  return { palette: reordered({ channels, colours }, order), indices };
}
