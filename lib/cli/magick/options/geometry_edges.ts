// What the options that add edges and bands do.
import { GRAVITIES } from "../../../operators/composing/gravity.ts";
import { splice } from "../../../operators/geometry/bands.ts";
import { bevelledFrame, border, raise } from "../../../operators/geometry/border.ts";
import { type BackingOptions, extent } from "../../../operators/geometry/extent.ts";
import { regionOf } from "../parse/geometry.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { backgroundOf } from "./geometry_sampling.ts";
import { geometryFor, sidesOf, thicknessOf } from "./operator_arguments.ts";

function backing({ compose }: Settings): BackingOptions {
  return { compose: compose as BackingOptions["compose"] };
}

export function spliceImages(
  { argument, images, settings }: Call,
): Promise<void> {
  const index = GRAVITIES.indexOf(settings.gravity ?? "northwest");
  const along = (side: number, whole: number, offset = 0): number =>
    side === 2 ? whole - Math.round(offset) : side * Math.floor(whole / 2) + Math.round(offset);
  return images.each(async (image) => {
    const geometry = await geometryFor(argument, image), { header } = image;
    const x = along(index % 3, header.width, geometry.x), y = along(Math.floor(index / 3), header.height, geometry.y);
    return splice(image.clip, { ...sidesOf(geometry, header), x, y, background: backgroundOf(settings, header) });
  });
}

export function extendImages({ argument, images, settings }: Call): Promise<void> {
  return images.each(async (image) => {
    const area = regionOf({ ...await geometryFor(argument, image), cross: true }, image.header, settings.gravity);
    return extent(image.clip, { ...area, background: backgroundOf(settings, image.header), ...backing(settings) });
  });
}

export function addBorder({ argument, images, settings }: Call): Promise<void> {
  return images.each(async (image) => {
    const size = thicknessOf(await geometryFor(argument, image), image.header);
    return border(image.clip, { ...size, colour: settings.borderColour, ...backing(settings) });
  });
}

export function addFrame({ argument, images, settings }: Call): Promise<void> {
  return images.each(async (image) => {
    const geometry = await geometryFor(argument, image);
    return bevelledFrame(image.clip, {
      ...thicknessOf(geometry, image.header),
      outerBevel: Math.round(geometry.x ?? 0),
      innerBevel: Math.round(geometry.y ?? 0),
      colour: settings.matteColour,
      background: settings.borderColour,
      ...backing(settings),
    });
  });
}

export function raiseEdges({ argument, images, plus }: Call): Promise<void> {
  return images.each(async (image) => {
    return raise(image.clip, { ...thicknessOf(await geometryFor(argument, image), image.header), sunken: plus });
  });
}
