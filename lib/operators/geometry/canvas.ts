// Sizes, pages and pixel moving that the operators share.
import { UsageError } from "../../core/errors.ts";
import { type Frame, type Header, headerOf, type Shape } from "../../core/frame.ts";
import { checkResultSize } from "../../core/limits.ts";
import type { BayerPattern, Rectangle } from "../../core/metadata.ts";

/** The header with another size, which must be whole and within the limit, and with the given page. */
export function resized(header: Header, width: number, height: number, page: Rectangle | undefined): Header {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new UsageError(`expected a size of whole pixels and at least 1x1, got ${width}x${height}`);
  }
  checkResultSize(width, height, header.width * header.height);
  return withPage({ ...headerOf(header), width, height }, page);
}

/** The header with another size, and its page scaled alike. */
export function rescaled(header: Header, width: number, height: number): Header {
  const { page } = header.meta, across = width / header.width, down = height / header.height;
  return resized(
    withMosaic(header),
    width,
    height,
    page && {
      x: Math.ceil(page.x * across - 0.5),
      y: Math.ceil(page.y * down - 0.5),
      width: Math.round(page.width * across),
      height: Math.round(page.height * down),
    },
  );
}

/** The header once the mosaic's pixel `x`, `y` comes from `sourceOf(x, y)`. Without that it is no mosaic any more. */
export function withMosaic(header: Header, sourceOf?: (x: number, y: number) => [number, number]): Header {
  const { bayer, ...meta } = header.meta;
  if (!bayer) return header;
  const corners = sourceOf && [sourceOf(0, 0), sourceOf(1, 0), sourceOf(0, 1), sourceOf(1, 1)];
  const pattern = corners?.map(([x, y]) => bayer[(x & 1) + 2 * (y & 1)]).join("") as BayerPattern | undefined;
  return { ...headerOf(header), meta: pattern ? { ...meta, bayer: pattern } : meta };
}

/** The same frame or header on another page. A page that is just the frame itself is left out. */
export function withPage<Subject extends Header>(subject: Subject, page: Rectangle | undefined): Subject {
  const { page: _earlier, ...meta } = subject.meta;
  const plain = !page || (!page.x && !page.y && (page.width || subject.width) === subject.width &&
    (page.height || subject.height) === subject.height);
  return { ...subject, meta: plain ? meta : { ...meta, page: { ...page, x: page.x || 0, y: page.y || 0 } } };
}

/** The part of a rectangle that lies on a picture, if any. */
export function clipRectangle(area: Rectangle, { width, height }: Pick<Shape, "width" | "height">): Rectangle | null {
  const x = Math.max(0, area.x), y = Math.max(0, area.y);
  const right = Math.min(width, area.x + area.width), bottom = Math.min(height, area.y + area.height);
  return right > x && bottom > y ? { x, y, width: right - x, height: bottom - y } : null;
}

/** Copies a frame into one of the same pixel format, with its top left at `x`, `y`. What sticks out is left off. */
export function copyInto(target: Frame, source: Frame, x: number, y: number): void {
  const area = clipRectangle({ x, y, width: source.width, height: source.height }, target), { channels } = target;
  for (let row = 0; area && row < area.height; row++) {
    const from = ((area.y - y + row) * source.width + area.x - x) * channels;
    const to = ((area.y + row) * target.width + area.x) * channels;
    target.data.set(source.data.subarray(from, from + area.width * channels), to);
  }
}

/** Fills `target` so that its pixel `x`, `y` is the source's pixel number `columns[x] + rows[y]`. */
export function gatherPixels(target: Frame, source: Frame, columns: Int32Array, rows: Int32Array): Frame {
  const { channels, data: out } = target, { data } = source, length = columns.length * channels;
  for (let y = 0, o = 0; y < rows.length; y++) {
    const row = rows[y];
    if (y > 0 && row === rows[y - 1]) {
      out.copyWithin(o, o - length, o);
      o += length;
    } else if (channels === 3) {
      for (let x = 0; x < columns.length; x++, o += 3) {
        const i = (row + columns[x]) * 3;
        out[o] = data[i];
        out[o + 1] = data[i + 1];
        out[o + 2] = data[i + 2];
      }
    } else {
      for (let x = 0; x < columns.length; x++) {
        for (let i = (row + columns[x]) * channels, end = i + channels; i < end;) out[o++] = data[i++];
      }
    }
  }
  return target;
}

/** A table of whole numbers. */
export function tabulate(length: number, valueAt: (index: number) => number): Int32Array {
  const table = new Int32Array(length);
  for (let index = 0; index < length; index++) table[index] = valueAt(index);
  return table;
}
