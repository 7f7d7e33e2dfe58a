// The one way to have a source decode less than its whole picture.
import { frameBytes, type Header } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import type { Rectangle } from "../core/metadata.ts";
import type { FramePlan, Step } from "./plan.ts";

/** A picture that shows whether a step can swap the sides: it is oblong, and tagged as lying on its side. */
const OBLONG: Header = { width: 2, height: 1, channels: 3, type: "u8", meta: { orientation: 6 } };

function maySwapSides({ operator, options }: Step): boolean {
  return operator.header?.(OBLONG, options).width !== OBLONG.width;
}

/** The least size of the stored picture from which a plan's steps make one of at least `size`. */
function storedSizeFor({ steps, header }: FramePlan, size: Size, stored?: Size): Size {
  if (!steps.some(maySwapSides)) return size;
  const longest = Math.max(size.width, size.height);
  if (!header) return { width: longest, height: longest };
  // The shorter side is the same however the frame is turned.
  const side = Math.min(header.width, header.height), { width, height } = stored ?? { width: side, height: side };
  const scaled = (pixels: number): number =>
    Math.max(pixels * size.width / header.width, pixels * size.height / header.height);
  return { width: scaled(width), height: scaled(height) };
}

/**
 * Lets a plan's source decode a smaller picture, if all its steps work at any size. The result is then at least `size`:
 * a video's frame is averaged down to just that, and a JPEG by 2, 4 or 8. The header stays that of the whole picture,
 * so the next step must be one that gives a size of its own.
 */
export function decodingSmaller(plan: FramePlan, size: Size): FramePlan {
  const { source, steps } = plan;
  if (!steps.every(({ operator }) => operator.anySize)) return plan;
  if (source.kind === "video") {
    const stored = source.size ?? source.area ?? source.video.shape, least = storedSizeFor(plan, size, stored);
    const [width, height] = [least.width, least.height].map(Math.ceil);
    const isSmaller = width <= stored.width && height <= stored.height && width * height < stored.width * stored.height;
    return isSmaller ? { ...plan, source: { ...source, size: { width, height } } } : plan;
  }
  if (!("codec" in source) || source.settings?.atLeast) return plan;
  return { ...plan, source: { ...source, settings: { ...source.settings, atLeast: storedSizeFor(plan, size) } } };
}

/**
 * The plan of a part of a frame, if its source can cut that out itself. Unlike a step that crops, this leaves the frame
 * open to {@linkcode decodingSmaller}. A video's colour is stored for pairs of pixels, so the part starts at a pair.
 */
export function decodingPart(plan: FramePlan, { x, y, width, height }: Rectangle): FramePlan | undefined {
  const { source, steps, header } = plan;
  if (source.kind !== "video" || source.size || steps.length > 0 || x % 2 || y % 2) return undefined;
  const area = { x: x + (source.area?.x ?? 0), y: y + (source.area?.y ?? 0), width, height };
  return { ...plan, source: { ...source, area }, header: { ...header!, width, height } };
}

/** The most pixels of the copies that frames are aligned on. No analysis needs more. */
export const WORKING_PIXELS = 300_000;
/** So many bytes of them fit into the frame cache of a run with the usual memory. */
const KEPT_BYTES = 90e6;

/** A size, halved until it has no more than the working pixels. */
export function workingSize({ width, height }: Size): Size {
  const factor = 2 ** Math.max(0, Math.ceil(Math.log2(width * height / WORKING_PIXELS) / 2));
  return { width: Math.ceil(width / factor), height: Math.ceil(height / factor) };
}

/** A short video gives all small copies at one size, so that the steps of an analysis share one pass of the decoder. */
export function sharedSize({ source, steps }: FramePlan, size: Size): Size {
  if (source.kind !== "video" || source.size || steps.some(maySwapSides)) return size;
  const working = workingSize(source.area ?? source.video.shape);
  const isShort = source.video.length * frameBytes({ ...source.video.shape, ...working }) <= KEPT_BYTES;
  return isShort && size.width <= working.width && size.height <= working.height ? working : size;
}
