// What the options that keep a part of an image do.
import { InputError } from "../../../core/errors.ts";
import { type Header, pageOf, shareFrame } from "../../../core/frame.ts";
import { checkFrameCount, type Limits } from "../../../core/limits.ts";
import type { Rectangle } from "../../../core/metadata.ts";
import { Clip } from "../../../engine/frames.ts";
import { planOfFrame } from "../../../engine/plan.ts";
import { type Gravity, place } from "../../../operators/composing/gravity.ts";
import { chop } from "../../../operators/geometry/bands.ts";
import { clipRectangle } from "../../../operators/geometry/canvas.ts";
import { crop } from "../../../operators/geometry/crop.ts";
import { repage } from "../../../operators/geometry/page.ts";
import { emptyPicture, trim } from "../../../operators/geometry/trim.ts";
import { type Geometry, regionOf } from "../parse/geometry.ts";
import { readPage } from "../parse/labels.ts";
import type { Call } from "./option.ts";
import { geometryFor, sidesOf, thicknessOf } from "./operator_arguments.ts";

/** The start and length of each of `count` parts of a side, which overlap, or leave gaps if that is negative. */
function equalParts(whole: number, count: number, overlap: number, atEdges: boolean): [number, number][] {
  const span = whole + Math.abs(overlap) * (atEdges ? 1 : -1), step = Math.max(1, span / (count || 1));
  const before = atEdges ? Math.max(0, overlap) : Math.min(0, overlap), after = overlap - before;
  return Array.from({ length: Math.max(0, Math.ceil(span / step - 1e-9)) }, (_, part) => {
    const start = Math.round(part * step - before);
    return [start, Math.round((part + 1) * step + after) - start];
  });
}

/** The rectangles that a `-crop` means, on the image's page. */
function cropAreas(geometry: Geometry, header: Header, gravity: Gravity | undefined, limits: Limits): Rectangle[] {
  const page = pageOf(header),
    region = regionOf({ ...geometry, cross: true }, header, gravity),
    { x, y, exact } = geometry;
  const typed = sidesOf(geometry, header), width = typed.width || page.width, height = typed.height || page.height;
  const grid = (columns: number[][], rows: number[][], { x, y } = { x: 0, y: 0 }): Rectangle[] => {
    checkFrameCount(columns.length * rows.length, limits);
    return rows.flatMap(([top, height]) =>
      columns.map(([left, width]) => ({ x: x + left, y: y + top, width, height }))
    );
  };
  if (geometry.area) {
    const columns = equalParts(header.width, typed.width, x ?? 0, exact);
    return grid(columns, equalParts(header.height, typed.height, y ?? 0, exact), page);
  }
  if (x !== undefined || (geometry.percent && gravity) || !(typed.width || typed.height)) {
    return [{ ...region, width, height }];
  }
  if (header.width <= width && header.height <= height) {
    return [{ ...page, width: header.width, height: header.height }];
  }
  const steps = (whole: number, step: number): number[][] =>
    Array.from({ length: Math.ceil(whole / step) }, (_, i) => [i * step, step]);
  return grid(steps(page.width, width), steps(page.height, height));
}

export function cropImages({ argument, images, settings, run }: Call): Promise<void> {
  return images.each(async (image) => {
    const geometry = await geometryFor(argument, image), { header } = image, page = pageOf(header);
    const areas = cropAreas(geometry, header, settings.gravity, run.limits);
    // Otherwise every tile would decode the image again.
    const clip = areas.length > 2 ? new Clip([planOfFrame(shareFrame(await image.pixels()))]) : image.clip;
    return new Clip(areas.flatMap((area) => {
      const kept = clipRectangle({ ...area, x: area.x - page.x, y: area.y - page.y }, header);
      if (!kept) {
        run.warn(`-crop ${argument} misses ${header.meta.name ?? "the image"}, and leaves one transparent pixel`);
        return [planOfFrame(emptyPicture(header))];
      }
      const part = crop(clip, { ...kept, keepPage: true });
      if (!geometry.exact || geometry.area || geometry.x === undefined) return part.items;
      return repage(part, { page: { ...area, x: page.x + kept.x - area.x, y: page.y + kept.y - area.y } }).items;
    }));
  });
}

export function shave({ argument, images }: Call): Promise<void> {
  return images.each(async (image) => {
    const { header } = image, { width: x, height: y } = thicknessOf(await geometryFor(argument, image), header);
    const width = header.width - 2 * x, height = header.height - 2 * y, page = pageOf(header);
    if (width < 1 || height < 1) {
      throw new InputError(`-shave ${argument} would leave nothing of ${header.width}x${header.height}`);
    }
    const shaved = { ...page, width: page.width - 2 * x, height: page.height - 2 * y };
    return repage(crop(image.clip, { x, y, width, height }), { page: shaved });
  });
}

export function chopImages({ argument, images, settings }: Call): Promise<void> {
  return images.each(async (image) => {
    const geometry = await geometryFor(argument, image), size = sidesOf(geometry, image.header);
    const offset = { x: Math.round(geometry.x ?? 0), y: Math.round(geometry.y ?? 0) };
    return chop(image.clip, { ...size, ...place(image.header, size, settings.gravity, offset) });
  });
}

export function trimImages({ images, settings: { fuzz } }: Call): Promise<void> {
  return images.map((frames) => trim(frames, { fuzz }));
}

export function repageImages({ argument, plus, images }: Call): Promise<void> {
  if (plus) return images.map((frames) => repage(frames));
  return images.each(async ({ clip, header, expand }) => {
    const { width, height = width, x, y, exact } = readPage(await expand(argument));
    const earlier = header.meta.page ?? { x: 0, y: 0, width: header.width, height: header.height };
    const offset = (given: number | undefined, present: number): number =>
      Math.round(exact ? present + (given ?? 0) : given ?? present);
    const page = { x: offset(x, earlier.x), y: offset(y, earlier.y) };
    // A canvas of no size grows to hold the image.
    const side = (given: number, offset: number, own: number): number =>
      Math.round(given) || (offset > 0 && !exact ? own + offset : 0);
    return repage(clip, {
      page: {
        ...page,
        width: side(width ?? earlier.width, page.x, header.width),
        height: side(height ?? earlier.height, page.y, header.height),
      },
    });
  });
}
