// What the options that resize do.
import type { FilterName } from "../../../operators/geometry/filters.ts";
import { resize, resizeNearest, type ResizeOptions } from "../../../operators/geometry/resize.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { parseGeometry, resizedSize, type Size } from "../geometry.ts";
import type { Call, Image } from "../option.ts";
import type { Settings } from "../settings.ts";
import { readNumber, readNumbers } from "../values.ts";

function filtering({ filter, defines }: Settings): ResizeOptions {
  const [blur, lobes, support] = ["blur", "lobes", "support"].map((name) => defines[`filter:${name}`])
    .map((text) => text === undefined ? undefined : readNumber(text, 0));
  return { filter: filter as FilterName | undefined, blur, lobes, support };
}

async function wantedSize({ argument }: Call, { header, expand }: Image): Promise<Size> {
  return resizedSize(parseGeometry(argument.includes("%[") ? await expand(argument) : argument), header);
}

export function resizeImages(call: Call): Promise<void> {
  const options = filtering(call.settings);
  return call.images.each(async (image) => resize(image.clip, { ...await wantedSize(call, image), ...options }));
}

export function thumbnail(call: Call): Promise<void> {
  const options = filtering(call.settings);
  return call.images.each(async (image) => {
    const small = resize(image.clip, { ...await wantedSize(call, image), ...options }), { type, meta } = image.header;
    const depth = type === "u8" ? meta.depth : 8;
    return relabel(small, { exif: undefined, properties: undefined, page: undefined, depth });
  });
}

export function scale(call: Call): Promise<void> {
  return call.images.each(async (image) => resize(image.clip, { ...await wantedSize(call, image), filter: "area" }));
}

export function sample(call: Call): Promise<void> {
  return call.images.each(async (image) => resizeNearest(image.clip, await wantedSize(call, image)));
}

export function resample({ argument, images, settings }: Call): Promise<void> {
  const [x = 72, y = x] = readNumbers(argument, 2).values, options = filtering(settings);
  return images.each(({ clip, header }) => {
    const { resolution } = header.meta;
    const width = Math.max(1, Math.round(header.width * x / (resolution?.x || 72)));
    const height = Math.max(1, Math.round(header.height * y / (resolution?.y || 72)));
    return relabel(resize(clip, { width, height, ...options }), {
      resolution: { x, y, unit: resolution?.unit ?? "none" },
    });
  });
}

export async function magnifyImages({ images }: Call): Promise<void> {
  const { magnify } = await import("../../../operators/geometry/magnify.ts");
  await images.map((frames) => magnify(frames));
}
