import * as png from "../codecs/png/decode.ts";
import { readExactly } from "../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../core/codec.ts";
import { FormatError } from "../core/errors.ts";
import { createFrame, type Header } from "../core/frame.ts";
import { frameRows, readAllRows } from "../core/rows.ts";
import { parseXml, type XmlElement } from "../host/xml.ts";
import { composeInto } from "../operators/composing/composite.ts";
import { listPictures, type Located, placeLayer, type Stored } from "./placing.ts";
import { zipEntries, type ZipEntry, zipSource } from "./zip.ts";

/** A PNG in the archive; or, for a file with no flattened picture, the layers that make one. */
type Where =
  | { readonly entry: ZipEntry; readonly locator: unknown }
  | { readonly header: Header; readonly layers: readonly Located<Where>[] };

/** What the list of layers may unpack to. */
export const MOST_XML_BYTES = 32 << 20;

/** A PNG is compressed already, so one that unpacks to many times its stored size is no picture. */
function pngIn(source: ByteSource, entry: ZipEntry): ByteSource {
  return zipSource(source, entry, (64 << 20) + 8 * entry.packedSize);
}

function numberOr(fallback: number, text: string | undefined): number {
  return text?.trim() && Number.isFinite(Number(text)) ? Number(text) : fallback;
}

/** The `layer` elements from the bottom, with what their stacks say of them. */
function* layersIn(stack: XmlElement, outer: Omit<Stored<string>, "header" | "where">): Generator<
  Omit<Stored<string>, "header">
> {
  for (const child of stack.children.toReversed()) {
    const { name, src, x, y, opacity, visibility } = child.attributes;
    const own = {
      // A layer's offset counts from the picture's corner; the format has readers ignore that of a stack.
      x: Math.round(numberOr(0, x)),
      y: Math.round(numberOr(0, y)),
      opacity: (outer.opacity ?? 1) * Math.min(1, Math.max(0, numberOr(1, opacity))),
      hidden: outer.hidden || visibility === "hidden",
    };
    if (child.name === "stack") yield* layersIn(child, own);
    else if (child.name === "layer" && !/\.svg$/i.test(src)) yield { ...own, name, where: src };
  }
}

/** Lists the layers. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  const entries = zipEntries(source);
  function entryOf(name: string): ZipEntry {
    if (!entries.has(name)) throw new FormatError(`the OpenRaster file has no ${name}`);
    return entries.get(name)!;
  }
  function stored(name: string): Stored<Where> {
    const entry = entryOf(name), [{ header, locator }] = png.probe(pngIn(source, entry), context);
    return { header, where: { entry, locator } };
  }
  const xml = zipSource(source, entryOf("stack.xml"), MOST_XML_BYTES);
  const image = await parseXml(new TextDecoder().decode(readExactly(xml, 0, xml.size)), context.limits);
  const [width, height, x, y] = ["w", "h", "xres", "yres"].map((name) =>
    Math.round(numberOr(0, image.attributes[name]))
  );
  const layers = Array.from(layersIn(image, {}), (layer) => ({ ...layer, ...stored(layer.where) }));
  const meta = {
    icc: layers[0]?.header.meta.icc,
    colours: layers[0]?.header.meta.colours,
    resolution: x > 0 && y > 0 ? { x, y, unit: "inch" as const } : undefined,
  };
  const merged = entries.has("mergedimage.png") ? stored("mergedimage.png") : undefined;
  if (merged?.header.width === width && merged.header.height === height) {
    return listPictures(
      { ...merged, header: { ...merged.header, meta: { ...meta, ...merged.header.meta } } },
      layers,
      context,
    );
  }
  if (layers.every(({ hidden }) => hidden)) throw new FormatError("the OpenRaster file has no visible layer");
  const header = { width, height, channels: 4, type: layers[0].header.type, meta } as const;
  const parts = listPictures({ header, where: layers[0].where }, layers, {
    ...context,
    asStored: true,
    byNumber: false,
  });
  return listPictures({ header, where: { header, layers: parts.map(({ locator }) => locator) } }, layers, context);
}

/** Reads a layer, or the flattened picture. */
export async function open(source: ByteSource, locator: unknown, context: ReadContext): Promise<RowReader> {
  const { where, placing } = locator as Located<Where>;
  if ("entry" in where) {
    const frame = await readAllRows(png.open(pngIn(source, where.entry), where.locator, context));
    return frameRows(placeLayer.apply(frame, placing));
  }
  const picture = createFrame(where.header);
  for (const layer of where.layers) {
    const { x, y } = layer.placing.page;
    composeInto(picture, await readAllRows(await open(source, layer, context)), x, y);
  }
  return frameRows(placeLayer.apply(picture, placing));
}
