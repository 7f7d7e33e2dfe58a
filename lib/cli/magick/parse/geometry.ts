// ImageMagick's geometry strings, such as `640x480>`, `50%` and `100x80+10-20`.
import type { Size } from "../../../core/geometry.ts";
import { UsageError } from "../../../core/errors.ts";
import type { Rectangle } from "../../../core/metadata.ts";
import { type Gravity, place } from "../../../operators/composing/gravity.ts";

/** A geometry taken apart. A number that was not typed is absent. */
export interface Geometry {
  readonly width?: number;
  readonly height?: number;
  readonly x?: number;
  readonly y?: number;
  /** Whether an `x` was typed: `100x` leaves the height open, where `100` may stand for both. */
  readonly cross: boolean;
  /** `%` */
  readonly percent: boolean;
  /** `!` */
  readonly exact: boolean;
  /** `>` */
  readonly shrinkOnly: boolean;
  /** `<` */
  readonly enlargeOnly: boolean;
  /** `^` */
  readonly cover: boolean;
  /** `@` */
  readonly area: boolean;
}

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const OFFSET = `([-+]{1,2}${NUMBER})?`;
const GEOMETRY = new RegExp(`^(${NUMBER})?(?:([x,])(${NUMBER})?)?${OFFSET}${OFFSET}$`, "i");

function signed(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text.replace(/^\+|^--/, "").replace("-+", "-"));
}

/** Reads `WIDTHxHEIGHT+X+Y`, of which any part may be missing, with flags anywhere. */
export function parseGeometry(text: string): Geometry {
  const [found, width, cross, height, x, y] = GEOMETRY.exec(text.replace(/[%!<>^@\s]/g, "")) ?? [];
  if (!found || (width ?? height ?? x) === undefined) {
    throw new UsageError(`expected a geometry such as 640x480, 50% or 100x80+10+20, got "${text}"`);
  }
  return {
    width: signed(width),
    height: signed(height),
    x: signed(x),
    y: signed(y),
    cross: cross !== undefined,
    percent: text.includes("%"),
    exact: text.includes("!"),
    shrinkOnly: text.includes(">"),
    enlargeOnly: text.includes("<"),
    cover: text.includes("^"),
    area: text.includes("@"),
  };
}

function atLeastOne(width: number, height: number): Size {
  return { width: Math.max(1, Math.floor(width + 0.5)), height: Math.max(1, Math.floor(height + 0.5)) };
}

function scaledToFit(geometry: Geometry, from: Size): Size {
  const { width, height } = geometry;
  if (geometry.percent) {
    const across = width ?? 100;
    return atLeastOne(from.width * across / 100, from.height * (height ?? across) / 100);
  }
  if (geometry.area) {
    const scale = Math.sqrt((width ?? 1) * (height ?? 1) / (from.width * from.height));
    return atLeastOne(Math.floor(from.width * scale), Math.floor(from.height * scale));
  }
  if (geometry.exact) return atLeastOne(width || from.width, height || from.height);
  const scales = [width && Math.round(width) / from.width, height && Math.round(height) / from.height];
  const given = scales.filter((scale): scale is number => Boolean(scale));
  const scale = given.length === 0 ? 1 : geometry.cover ? Math.max(...given) : Math.min(...given);
  return atLeastOne(from.width * scale, from.height * scale);
}

/** The size that `-resize` and its like give an image. */
export function resizedSize(geometry: Geometry, from: Size): Size {
  let { width, height } = scaledToFit(geometry, from);
  if (geometry.shrinkOnly) [width, height] = [Math.min(width, from.width), Math.min(height, from.height)];
  if (geometry.enlargeOnly) [width, height] = [Math.max(width, from.width), Math.max(height, from.height)];
  return { width, height };
}

/** The rectangle that `-crop`, `-region` and their like mean in an image. A missing or zero side is the image's. */
export function regionOf(geometry: Geometry, within: Size, gravity?: Gravity): Rectangle {
  const { percent, cross } = geometry;
  const across = geometry.width ?? (percent ? geometry.height : undefined);
  const down = geometry.height ?? (percent || !cross ? across : undefined);
  const side = (given: number | undefined, whole: number): number =>
    given ? Math.floor((percent ? given * whole / 100 : given) + 0.5) : whole;
  const size = { width: side(across, within.width), height: side(down, within.height) };
  const offset = { x: Math.round(geometry.x ?? 0), y: Math.round(geometry.y ?? 0) };
  return { ...size, ...place(within, size, gravity, offset) };
}
