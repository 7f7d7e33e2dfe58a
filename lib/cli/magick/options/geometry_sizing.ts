// What the options that resize do.
import { depthOf } from "../../../core/frame.ts";
import type { Size } from "../../../core/geometry.ts";
import { resize, resizeNearest, type ResizeOptions } from "../../../operators/geometry/resize.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { resizedSize } from "../parse/geometry.ts";
import type { Call, Image } from "./option.ts";
import type { Settings } from "../settings.ts";
import { readNumbers } from "../parse/values.ts";
import { filterOf, interpolationOf } from "./geometry_sampling.ts";
import { geometryFor } from "./operator_arguments.ts";

/** The steps after which ImageMagick still holds an image as a palette. */
const KEEP_PALETTE =
  /^(relabel|widen|retype|repage|crop|orient|auto-orient|negate|gamma|level|contrast-stretch|modulate)$/;

/** Whether ImageMagick would hold the image as a palette, as it does 8-bit grey PNG and JPEG files too. */
function hasPalette({ clip, header }: Image): boolean {
  const last = clip.items[0].steps.findLast(({ operator }) => !KEEP_PALETTE.test(operator.name));
  if (last) return last.operator.home === "marey:palette";
  const { format = "", storage } = header.meta;
  return storage?.colours !== undefined ||
    (header.channels === 1 && depthOf(header) <= 8 && /^(png|jpeg)$/.test(format));
}

function filtering(settings: Settings, image: Image): ResizeOptions {
  return { ...filterOf(settings), soft: hasPalette(image) };
}

async function wantedSize({ argument }: Call, image: Image): Promise<Size> {
  const geometry = await geometryFor(argument, image), isRatio = /^[\d.]+:/.test(argument);
  return resizedSize({ ...geometry, exact: geometry.exact || isRatio }, image.header);
}

export function resizeImages(call: Call): Promise<void> {
  return call.images.each(async (image) =>
    resize(image.clip, { ...await wantedSize(call, image), ...filtering(call.settings, image) })
  );
}

export function thumbnail(call: Call): Promise<void> {
  return call.images.each(async (image) => {
    const small = resize(image.clip, { ...await wantedSize(call, image), ...filtering(call.settings, image) }),
      { type, meta } = image.header;
    const depth = type === "u8" ? meta.depth : 8;
    return relabel(small, {
      exif: undefined,
      xmp: undefined,
      iptc: undefined,
      properties: undefined,
      page: undefined,
      depth,
    });
  });
}

export function scale(call: Call): Promise<void> {
  return call.images.each(async (image) => resize(image.clip, { ...await wantedSize(call, image), filter: "area" }));
}

export function sample(call: Call): Promise<void> {
  const [x = 50, y = x] = readNumbers(call.settings.defines["sample:offset"] ?? "50", 2).values;
  const at = [x / 100, y / 100] as const;
  return call.images.each(async (image) => resizeNearest(image.clip, { ...await wantedSize(call, image), at }));
}

export async function interpolate(call: Call): Promise<void> {
  const { warp } = await import("../../../operators/geometry/warp.ts");
  const sampling = { filter: interpolationOf(call.settings), outside: "edge" } as const;
  await call.images.each(async (image) => {
    const size = await wantedSize(call, image),
      across = image.header.width / size.width,
      down = image.header.height / size.height;
    return warp(image.clip, {
      ...size,
      ...sampling,
      matrix: [across, 0, (across - 1) / 2, 0, down, (down - 1) / 2, 0, 0, 1],
    });
  });
}

export function resample({ argument, images, settings }: Call): Promise<void> {
  const [x = 72, y = x] = readNumbers(argument, 2).values;
  return images.each((image) => {
    const { clip, header } = image, { resolution } = header.meta;
    const width = Math.max(1, Math.round(header.width * x / (resolution?.x || 72)));
    const height = Math.max(1, Math.round(header.height * y / (resolution?.y || 72)));
    return relabel(resize(clip, { width, height, ...filtering(settings, image) }), {
      resolution: { x, y, unit: resolution?.unit ?? "none" },
    });
  });
}

export async function magnifyImages({ images }: Call): Promise<void> {
  const { magnify } = await import("../../../operators/geometry/magnify.ts");
  await images.map((frames) => magnify(frames));
}
