// Reducing a picture to a palette, for the formats that need one and for the operators that ask for one.
import type { Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { choosePalette } from "./choose.ts";
import { indexExactly } from "./exact.ts";
import { mapToPalette } from "./map.ts";
import type { IndexedPicture } from "./palette.ts";

export { type IndexedPicture, paintIndices, type Palette } from "./palette.ts";
export { choosePalette, indexExactly, mapToPalette };

/** A frame as up to `most` 8-bit colours: its own if they are few enough, otherwise ones chosen for it. */
export function indexColours(frame: Frame, most: number, dither = true): IndexedPicture {
  const bytes = convertFrame(frame, { type: "u8" }), size = Math.max(1, Math.min(1 << 16, Math.floor(most)));
  return indexExactly(bytes, size) ?? mapToPalette(bytes, choosePalette([bytes], size), dither);
}
