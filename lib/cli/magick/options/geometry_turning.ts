// What the options that mirror, turn and distort do.
import { UsageError } from "../../../core/errors.ts";
import { hasAlpha, type Header, pageOf } from "../../../core/frame.ts";
import { chain, fromAffine, type Matrix, scaling, shifting, turning } from "../../../core/matrix.ts";
import type { Orientation } from "../../../core/metadata.ts";
import { roll } from "../../../operators/geometry/bands.ts";
import { fitProjection } from "../../../operators/geometry/control_points.ts";
import { distort, type DistortOptions } from "../../../operators/geometry/distort.ts";
import { autoOrient, orient } from "../../../operators/geometry/orient.ts";
import { rotate, shear } from "../../../operators/geometry/rotate.ts";
import { parseGeometry, regionOf, resizedSize } from "../parse/geometry.ts";
import { DISTORTIONS } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { readChoice, readNumber, readNumbers } from "../parse/values.ts";
import { backgroundOf, filterOf, interpolationOf, outsideOf } from "./geometry_sampling.ts";
import { geometryFor } from "./operator_arguments.ts";

const MIRRORS: Readonly<Record<string, Orientation>> = { flop: 2, flip: 4, transpose: 5, transverse: 7 };

export function mirror({ name, images }: Call): Promise<void> {
  return images.map((frames) => orient(frames, { orientation: MIRRORS[name] }));
}

export function standUpright({ images }: Call): Promise<void> {
  return images.map((frames) => autoOrient(frames));
}

function smoothing(settings: Settings): Partial<DistortOptions> {
  return settings.filter === "point" ? { interpolation: interpolationOf(settings) } : filterOf(settings);
}

export function rotateImages({ argument, images, settings }: Call): Promise<void> {
  return images.each(async ({ clip, header, expand }) => {
    const { width, height } = header;
    const degrees = readNumbers(argument.includes("%[") ? await expand(argument) : argument, 1).values[0]!;
    if ((argument.endsWith(">") && width <= height) || (argument.endsWith("<") && width >= height)) return clip;
    return rotate(clip, { degrees, background: backgroundOf(settings, header), ...smoothing(settings) });
  });
}

export async function shearImages({ argument, images, settings }: Call): Promise<void> {
  const [x = 0, y = x] = readNumbers(argument, 2).values;

  const { changeAlpha } = await import("../../../operators/tone/alpha.ts");
  // As in ImageMagick, an image without alpha gets none.
  await images.each(({ clip, header }) => {
    const slanted = shear(clip, { x, y, background: backgroundOf(settings, header) });
    return hasAlpha(header) ? slanted : changeAlpha(slanted, { method: "off" });
  });
}

export function rollImages({ argument, images }: Call): Promise<void> {
  return images.each(async ({ clip, header, expand }) => {
    const { x = 0, y = 0, percent } = parseGeometry(argument.includes("%[") ? await expand(argument) : argument);
    return roll(clip, percent ? { x: x * header.width / 100, y: y * header.height / 100 } : { x, y });
  });
}

export function transform({ images, settings }: Call): Promise<void> {
  const matrix = fromAffine(settings.affine ?? [1, 0, 0, 1]);
  return images.each(({ clip, header }) =>
    distort(clip, { matrix, fit: true, outside: outsideOf(settings, header), ...smoothing(settings) })
  );
}

/** The numbers are `[X,Y] [SCALE[,SCALE]] ANGLE [NEW_X,NEW_Y]`; their count tells which are there. */
function scaleRotateTranslate(numbers: readonly number[], centre: readonly number[]): Matrix {
  if (numbers.length > 7) throw new UsageError(`expected 1 to 7 numbers for SRT, got ${numbers.length}`);
  const rest = [...numbers], [x, y] = rest.length > 2 ? rest.splice(0, 2) : centre;
  const [newX, newY] = numbers.length > 5 ? rest.splice(-2) : [x, y];
  const degrees = rest.pop()!, [across = 1, down = across] = rest;
  return chain(shifting(newX, newY), turning(degrees), scaling(across, down), shifting(-x, -y));
}

function projectionOf(method: typeof DISTORTIONS[number], numbers: number[], header: Header): Matrix {
  const expect = (fits: boolean, what: string): void => {
    if (!fits) throw new UsageError(`expected ${what} for ${method}, got ${numbers.length}`);
  };
  if (method === "AffineProjection") {
    expect(numbers.length === 6, "6 numbers");
    return fromAffine(numbers);
  }
  if (method === "PerspectiveProjection") {
    expect(numbers.length === 8, "8 numbers");
    return [...numbers, 1];
  }
  if (method === "Affine" || method === "Perspective") {
    expect(numbers.length % 4 === 0, "4 numbers a control point");
    const pairs = Array.from({ length: numbers.length / 4 }, (_, i) => numbers.slice(4 * i, 4 * i + 4));
    return fitProjection(pairs, method === "Perspective");
  }
  const { x, y } = pageOf(header);
  return scaleRotateTranslate(numbers, [x + header.width / 2, y + header.height / 2]);
}

/** `-distort Resize`, which is resizing by ellipses. */
async function resizeRoundly({ args, images, settings }: Call): Promise<void> {
  const { changeAlpha } = await import("../../../operators/tone/alpha.ts");
  await images.each(async (image) => {
    const { clip, header } = image, size = resizedSize(await geometryFor(args[1], image), header);
    const matrix = scaling(size.width / header.width, size.height / header.height);
    const options = { matrix, viewport: { ...size, x: 0, y: 0 }, ...smoothing(settings) };
    // What is transparent has no weight, so only the picture's own pixels count at its edges.
    return hasAlpha(header)
      ? distort(clip, options)
      : changeAlpha(distort(clip, { ...options, outside: "transparent" }), { method: "off" });
  });
}

export function distortImages(call: Call): Promise<void> {
  const { args, plus: fit, images, settings } = call, method = readChoice(args[0], DISTORTIONS), { defines } = settings;
  if (method === "Resize") return resizeRoundly(call);
  const scale = readNumber(defines["distort:scale"] ?? "1", 0.1), shown = defines["distort:viewport"];
  return images.each(async ({ clip, header, expand }) => {
    const numbers = readNumbers(await expand(args[1])).values.filter((value) => value !== undefined);
    const matrix = chain(scaling(scale, scale), projectionOf(method, numbers, header));
    const area = shown || !fit ? regionOf(parseGeometry(await expand(shown ?? "+0+0")), header) : undefined;
    const [x, y, width, height] = area
      ? [area.x, area.y, area.width, area.height].map((n) => Math.round(n * scale))
      : [];
    const viewport = area && { x, y, width, height }, outside = outsideOf(settings, header);
    return distort(clip, { matrix, fit, viewport, outside, sky: settings.matteColour, ...smoothing(settings) });
  });
}
