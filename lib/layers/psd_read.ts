// The whole file is parsed once, to list its layers. Opening one then reads only its own channels.
import { cutOff, readExactly, viewOf } from "../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../core/codec.ts";
import { FormatError, MareyError, messageOf, UnsupportedError } from "../core/errors.ts";
import { type Channels, createFrame, type Frame, type Header, SAMPLE_RANGE, type Shape } from "../core/frame.ts";
import { checkSize } from "../core/limits.ts";
import type { Metadata } from "../core/metadata.ts";
import { convertFrame } from "../core/pixel_format.ts";
import { frameRows } from "../core/rows.ts";
import { copyInto } from "../operators/geometry/canvas.ts";
import {
  agPsd,
  CHANNEL,
  COLOUR_MODE,
  COMPRESSION,
  type Psd,
  type PsdBounds,
  type PsdLayer,
  type PsdPixels,
  type PsdResources,
} from "./ag_psd.ts";
import { listPictures, type Located, placeLayer, type Stored } from "./placing.ts";
import { annotationsOfPsd } from "./psd_resources.ts";
import { withCover } from "./frames.ts";

type Span = readonly [offset: number, length: number];

/** A layer or the document as the package describes it, with spans of the file in place of its bytes. */
type Where =
  & { readonly shape: Shape }
  & ({ readonly layer: PsdLayer; readonly spans: readonly Span[] } | { readonly document: Psd; readonly span: Span });

/** Run-length coding makes 128 bytes of two, and deflate about a thousand of one. */
const MOST_EXPANSION = 1100;

function damaged<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof MareyError) throw error;
    const reason = messageOf(error);
    if (/not supported/i.test(reason)) throw new UnsupportedError(`marey does not read this kind of PSD: ${reason}`);
    throw new FormatError(`the PSD is damaged or cut off: ${reason}`, { cause: error });
  }
}

function spanOf(bytes: Uint8Array | undefined): Span {
  return [bytes?.byteOffset ?? 0, bytes?.length ?? 0];
}

function sizeOf({ left = 0, top = 0, right = 0, bottom = 0 }: PsdBounds): Pick<Shape, "width" | "height"> {
  return { width: right - left, height: bottom - top };
}

function headerOf(psd: Psd, size: Pick<Shape, "width" | "height">, alpha: boolean, meta: Metadata = {}): Header {
  const isGrey = psd.colorMode === COLOUR_MODE.grey || psd.colorMode === COLOUR_MODE.bitmap;
  const type = psd.bitsPerChannel === 32 ? "f32" : psd.bitsPerChannel === 16 ? "u16" : "u8";
  return { width: size.width, height: size.height, channels: (isGrey ? 1 : 3) + +alpha as Channels, type, meta };
}

function flattenedOf(psd: Psd, annotations: Metadata): Stored<Where> {
  const { children: _, rawCompositeData, imageResources: { iccProfile, resolutionInfo, ...resources } = {} } = psd;
  const [x, y] = [resolutionInfo?.horizontalResolution, resolutionInfo?.verticalResolution].map(Number);
  const header = headerOf(psd, psd, psd.rawCompositeDataInfo?.globalAlpha ?? false, {
    ...annotations,
    icc: psd.colorMode === COLOUR_MODE.cmyk ? undefined : iccProfile?.slice(),
    resolution: x > 0 && y > 0 ? { x, y, unit: "inch" } : undefined,
  });
  const kept = Object.entries(psd).filter(([key]) =>
    /^(width|height|channels|bits|colorMode|palette|raw.*Info)/.test(key)
  );
  const document = { ...Object.fromEntries(kept), imageResources: resources } as Psd;
  return { header, where: { shape: { ...header, meta: {} } as Shape, document, span: spanOf(rawCompositeData) } };
}

/** The layers that have pixels, with what their groups say of them. */
function* layersIn(psd: Psd, group: PsdLayer, opacity = 1, hidden = false): Generator<Stored<Where>> {
  for (const child of group.children ?? []) {
    const own = { opacity: opacity * (child.opacity ?? 1), hidden: hidden || child.hidden };
    const { name, left, top, right, bottom, rawData } = child, size = sizeOf(child);
    if (child.children) yield* layersIn(psd, child, own.opacity, own.hidden);
    if (child.children || !rawData || size.width <= 0 || size.height <= 0) continue;
    const mask = child.mask?.disabled ? undefined : child.mask;
    const header = headerOf(
      psd,
      size,
      mask !== undefined || rawData.channels.some(({ id }) => id === CHANNEL.transparency),
    );
    const channels = rawData.channels.map((channel) => ({ ...channel, data: undefined }));
    const layer = { left, top, right, bottom, mask, rawData: { ...rawData, channels } };
    const spans = rawData.channels.map(({ data }) => spanOf(data));
    yield { header, name, x: left, y: top, ...own, where: { shape: header, layer, spans } };
  }
}

/** The package fills in what a file lacks. The flattened picture comes last, so if that is whole, all is. */
function checkWhole(
  { width, height, channels = 0, bitsPerChannel = 8, rawCompositeData, rawCompositeDataInfo }: Psd,
): void {
  const view = viewOf(rawCompositeData!), rows = channels * height, field = rawCompositeDataInfo?.large ? 4 : 2;
  const { raw, runLength } = COMPRESSION, method = view.byteLength < 2 ? raw : view.getUint16(0);
  let needed = 2 + rows * (method === raw ? Math.ceil(width * bitsPerChannel / 8) : method === runLength ? field : 0);
  for (let row = 0; method === runLength && row < rows && needed <= view.byteLength; row++) {
    needed += field === 4 ? view.getUint32(2 + 4 * row) : view.getUint16(2 + 2 * row);
  }
  if (needed > view.byteLength) throw cutOff();
}

/** Lists the layers. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  const { readPsd } = await agPsd(), bytes = readExactly(source, 0, source.size);
  const imageResourcesWhitelist = ["iccProfile", "resolutionInfo"] satisfies (keyof PsdResources)[];
  return damaged(() => {
    const psd = readPsd(bytes, { useRawData: true, skipLinkedFilesData: true, imageResourcesWhitelist });
    checkWhole(psd);
    return listPictures(flattenedOf(psd, annotationsOfPsd(bytes)), [...layersIn(psd, psd)], context);
  });
}

function frameOf(pixels: PsdPixels | undefined, shape: Shape): Frame {
  if (!pixels) throw new Error("its pixels are missing");
  const { width, height, channels, type } = shape, data = pixels.data as Frame["data"];
  return convertFrame({ width, height, channels: 4, type, data, meta: {} }, { channels });
}

/** Refuses a size that so few bytes cannot fill, before the package allocates it. */
function checkRoom({ width, height }: Pick<Shape, "width" | "height">, bytes: number, { limits }: ReadContext): void {
  checkSize(width, height, limits);
  if (width * height > 8 * MOST_EXPANSION * bytes) throw new FormatError("the PSD is cut off");
}

async function decode(source: ByteSource, where: Where, context: ReadContext): Promise<Frame> {
  const library = await agPsd(), { shape } = where;
  if ("document" in where) {
    checkRoom(shape, where.span[1], context);
    const document = { ...where.document, rawCompositeData: readExactly(source, ...where.span) };
    return damaged(() => frameOf(library.getCompositeImageData(document), shape));
  }
  const { spans, layer: { rawData, mask } } = where, stored = spans.reduce((sum, [, length]) => sum + length, 0);
  const channels = rawData!.channels.map((channel, at) => ({
    ...channel,
    data: spans[at][1] > 0 ? readExactly(source, ...spans[at]) : undefined,
  }));
  const layer = { ...where.layer, rawData: { ...rawData!, channels } };
  checkRoom(shape, stored, context);
  const frame = damaged(() => frameOf(library.getLayerImageData(layer), shape));
  if (!mask) return frame;
  const cover = createFrame({ ...shape, channels: 1 }), size = sizeOf(mask);
  cover.data.fill(mask.defaultColor ? SAMPLE_RANGE[shape.type] : 0);
  if (size.width > 0 && size.height > 0) checkRoom(size, stored, context);
  const painted = damaged(() => library.getLayerMaskImageData(layer));
  const [x, y] = [(mask.left ?? 0) - (layer.left ?? 0), (mask.top ?? 0) - (layer.top ?? 0)];
  if (painted) copyInto(cover, frameOf(painted, { ...cover, ...size }), x, y);
  return withCover(frame, cover);
}

/** Reads a layer under its mask, or the flattened picture. */
export async function open(source: ByteSource, locator: unknown, context: ReadContext): Promise<RowReader> {
  const { where, placing } = locator as Located<Where>;
  return frameRows(placeLayer.apply(await decode(source, where, context), placing));
}
