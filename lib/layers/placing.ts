// What reading is like in every format of layers: which pictures a file lists, and how a layer lies on its canvas.
import type { Picture, ReadContext } from "../core/codec.ts";
import { API_VERSION } from "../core/definition.ts";
import { type Channels, colourChannels, createFrame, type Frame, type Header, headerOf } from "../core/frame.ts";
import { checkFrameCount, checkSize } from "../core/limits.ts";
import type { Metadata, Rectangle } from "../core/metadata.ts";
import type { Operator } from "../core/operator.ts";
import { copyInto, withPage } from "../operators/geometry/canvas.ts";
import { withCover } from "./frames.ts";

/** How a stored layer becomes a frame. */
export interface Placing {
  /** The canvas, and the layer's offset on it. */
  readonly page: Rectangle;
  readonly opacity: number;
  /** Whether it is laid on the whole canvas, so that all layers have one size. Otherwise it gets a page. */
  readonly onCanvas: boolean;
  readonly meta: Metadata;
}

function fills({ width, height }: Header, page: Rectangle): boolean {
  return page.x === 0 && page.y === 0 && page.width === width && page.height === height;
}

function placedHeader(header: Header, { page, opacity, onCanvas, meta }: Placing): Header {
  const channels = opacity < 1 || (onCanvas && !fills(header, page))
    ? colourChannels(header) + 1 as Channels
    : header.channels;
  const own = { ...headerOf(header), channels, meta: { ...header.meta, ...meta, page: undefined } };
  return onCanvas ? { ...own, width: page.width, height: page.height } : withPage(own, page);
}

/** Gives a stored layer its opacity and its place. */
export const placeLayer: Operator<Placing> = {
  apiVersion: API_VERSION,
  kind: "operator",
  name: "place-layer",
  home: "marey:layers",
  header: placedHeader,
  apply(frame, placing): Frame {
    const header = placedHeader(frame, placing), { page, opacity, onCanvas } = placing;
    const pixels = opacity < 1 || header.channels !== frame.channels ? withCover(frame, undefined, opacity) : frame;
    if (!onCanvas || fills(frame, page)) return { ...header, data: pixels.data };
    const canvas = createFrame(header, header.meta);
    copyInto(canvas, pixels, page.x, page.y);
    return canvas;
  },
};

/** A layer or the flattened picture, as a file describes it. `where` lets its format find the pixels again. */
export interface Stored<Where> {
  readonly header: Header;
  readonly where: Where;
  readonly name?: string;
  readonly x?: number;
  readonly y?: number;
  readonly opacity?: number;
  readonly hidden?: boolean;
}

/** What `open` is given for a picture of a layered file. */
export interface Located<Where> {
  readonly where: Where;
  readonly placing: Placing;
}

/** The visible layers from the bottom, or the flattened picture if there are none. By number, that and every layer. */
export function listPictures<Where>(
  flattened: Stored<Where>,
  layers: readonly Stored<Where>[],
  { limits, asStored, byNumber }: ReadContext,
): (Picture & { readonly locator: Located<Where> })[] {
  const { width, height, meta: { icc, colours, resolution, exif, xmp, iptc, taken } } = flattened.header,
    visible = layers.filter(({ hidden }) => !hidden);
  const listed = byNumber ? [flattened, ...layers] : visible.length > 0 ? visible : [flattened];
  const shared: Metadata = Object.fromEntries(
    Object.entries({ icc, colours, resolution, exif, xmp, iptc, taken }).filter(([, value]) => value),
  );
  checkSize(width, height, limits);
  checkFrameCount(listed.length, limits);
  return listed.map((stored) => {
    const { header, where, name, x = 0, y = 0, opacity = 1 } = stored;
    checkSize(header.width, header.height, limits);
    const meta = { ...shared, ...name && { properties: { label: name } } };
    // Messages then name a layer by the number that selects it.
    const index = layers.length > 0 ? layers.indexOf(stored) + 1 : undefined;
    const placing = { page: { x, y, width, height }, opacity, onCanvas: !asStored, meta: { ...meta, index } };
    return { header: placedHeader(header, placing), streams: false, locator: { where, placing } };
  });
}
