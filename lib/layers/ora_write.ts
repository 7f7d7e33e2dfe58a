import type { WriteSettings } from "../core/codec.ts";
import type { Frame } from "../core/frame.ts";
import type { LayeredPicture } from "../core/layer.ts";
import { xmlAttributes } from "../host/xml.ts";
import { resize } from "../operators/geometry/resize.ts";
import { pngOf, pngOfLayer } from "./pngs.ts";
import { perInch } from "./resolution.ts";
import { zip } from "./zip.ts";

const THUMBNAIL_SIDE = 256;

function stackXml({ picture, layers }: LayeredPicture): string {
  const inches = perInch(picture.meta.resolution);
  const size = {
    w: picture.width,
    h: picture.height,
    xres: inches && Math.round(inches.x),
    yres: inches && Math.round(inches.y),
  };
  const elements = layers.map(({ name, x, y, opacity }, at) =>
    `    <layer ${xmlAttributes({ name, src: `data/${at}.png`, x, y, opacity: opacity.toFixed(4) })}/>\n`
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<image ${xmlAttributes({ version: "0.0.5", ...size })}>\n` +
    `  <stack>\n${elements.reverse().join("")}  </stack>\n</image>\n`;
}

function thumbnailOf(picture: Frame): Frame {
  const scale = Math.min(1, THUMBNAIL_SIDE / Math.max(picture.width, picture.height));
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  return resize(picture, { width, height });
}

/** Writes OpenRaster. It has no masks, so each becomes its layer's alpha. */
export async function encodeLayers(layered: LayeredPicture, settings: WriteSettings): Promise<Uint8Array> {
  const { picture, layers } = layered, text = new TextEncoder();
  const files = new Map<string, Uint8Array>([
    ["mimetype", text.encode("image/openraster")],
    ["stack.xml", text.encode(stackXml(layered))],
    ["mergedimage.png", await pngOf(picture, picture, settings)],
    ["Thumbnails/thumbnail.png", await pngOf(thumbnailOf(picture), picture, { depth: 8 })],
  ]);
  for (const [at, layer] of layers.entries()) files.set(`data/${at}.png`, await pngOfLayer(layer, picture, settings));
  return await zip(files);
}
