// Layers as PNG files, which OpenRaster and a folder of layers are both made of.
import { encode } from "../codecs/png/encode.ts";
import type { WriteSettings } from "../core/codec.ts";
import { type Channels, colourChannels, type Frame, hasAlpha } from "../core/frame.ts";
import type { Layer } from "../core/layer.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { storedType, withCover } from "./frames.ts";

const COLOUR_TYPES = { 1: "0", 2: "4", 3: "2", 4: "6" };

/** A PNG with the picture's colours, depth, profile and resolution, and no palette, which some editors would keep. */
export function pngOf(frame: Frame, picture: Frame, settings: WriteSettings): Promise<Uint8Array> {
  const channels = colourChannels(picture) + Number(hasAlpha(frame)) as Channels, type = storedType(picture, settings);
  const depth = type === "u8" ? 8 : 16, { icc, resolution } = picture.meta;
  const defines = { "png:color-type": COLOUR_TYPES[channels], "png:bit-depth": String(depth) };
  return encode({ ...convertFrame(frame, { channels, type }), meta: { icc, resolution } }, { depth, defines });
}

/** A layer's PNG, with its mask as alpha. The colours stay under the transparent parts. */
export function pngOfLayer({ frame, mask }: Layer, picture: Frame, settings: WriteSettings): Promise<Uint8Array> {
  return pngOf(mask ? withCover(frame, mask) : frame, picture, settings);
}
