// Cuts the frames of an animation down to what changes.
import { InputError } from "../../core/errors.ts";
import { createFrame, type Frame } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type Frames, type FramesLike, toFrames } from "../../engine/frames.ts";
import { readFrames } from "../../engine/map.ts";
import type { Run } from "../../engine/run.ts";
import { composeInto } from "../composing/composite.ts";
import { withPage } from "../geometry/canvas.ts";
import { crop } from "../geometry/crop.ts";
import { cleared, computed, seenFrames } from "./coalesce.ts";

/** What counts as a change. */
export interface ChangeOptions {
  /** How far apart two colours may be and still match, from 0 to 1. */
  readonly fuzz?: number;
}

/** How an animation is made smaller. Both ways are used by default. */
export interface OptimiseOptions extends ChangeOptions {
  /** Crops each frame to what has changed. */
  readonly crop?: boolean;
  /** Makes the pixels that have not changed transparent. */
  readonly holes?: boolean;
}

/** Tests a pixel, by its number, of two RGBA pictures of one size. */
type PixelTest = (pixel: number) => boolean;

function asRgba(frame: Frame): Frame {
  return convertFrame(frame, { channels: 4, type: frame.type === "u8" ? "u8" : "u16" });
}

function whiteOf({ type }: Frame): number {
  return type === "u8" ? 255 : 65535;
}

function differs(one: Frame, other: Frame, fuzz: number): PixelTest {
  const a = convertFrame(one, other).data, b = other.data, white = whiteOf(other), limit = (fuzz * white) ** 2;
  return (pixel) => {
    const i = 4 * pixel, colour = (a[i] - b[i]) ** 2 + (a[i + 1] - b[i + 1]) ** 2 + (a[i + 2] - b[i + 2]) ** 2;
    return (a[i + 3] - b[i + 3]) ** 2 + colour * (a[i + 3] / white) * (b[i + 3] / white) / 3 > limit;
  };
}

/** Painting cannot make a pixel transparent; only disposal can. */
function needsClearing(canvas: Frame, next: Frame): PixelTest {
  const before = whiteOf(canvas) / 2, after = whiteOf(next) / 2;
  return (pixel) => canvas.data[4 * pixel + 3] > before && next.data[4 * pixel + 3] < after;
}

function boundsWhere({ width, height }: Frame, test: PixelTest): Rectangle | null {
  let left = width, right = -1, top = -1, bottom = -1;
  for (let y = 0; y < height; y++) {
    let first = 0, last = width - 1;
    while (first < width && !test(y * width + first)) first++;
    if (first === width) continue;
    while (last > right && last > first && !test(y * width + last)) last--;
    [left, right, top, bottom] = [Math.min(left, first), Math.max(right, last), top < 0 ? y : top, y];
  }
  return top < 0 ? null : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

function union(a: Rectangle | null, b: Rectangle | null): Rectangle | null {
  if (!a || !b) return a ?? b;
  const x = Math.min(a.x, b.x), y = Math.min(a.y, b.y);
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** A part of a picture on its page. No part at all is one transparent pixel. */
function partOf(picture: Frame, area: Rectangle | null): Frame {
  const { width, height, type, meta } = picture;
  const part = area ? crop(picture, area) : createFrame({ width: 1, height: 1, channels: 4, type }, meta);
  return withPage(part, { width, height, x: area?.x ?? 0, y: area?.y ?? 0 });
}

/** Whether two pictures look the same. */
export function looksSame(one: Frame, other: Frame, fuzz: number): boolean {
  if (one.width !== other.width || one.height !== other.height) return false;
  return boundsWhere(one, differs(asRgba(one), asRgba(other), fuzz)) === null;
}

/** Crops each frame after the first to the rectangle in which it differs from the one before. */
export function deconstruct(input: FramesLike, { fuzz = 0 }: ChangeOptions = {}): Frames {
  const frames = toFrames(input);
  return computed(frames, async function* (run: Run): AsyncGenerator<Frame> {
    let earlier: Frame | undefined;
    for await (const frame of readFrames(run, frames)) {
      const pixels = asRgba(frame);
      if (earlier && (earlier.width !== frame.width || earlier.height !== frame.height)) {
        throw new InputError(
          `expected frames of one size, got ${earlier.width}x${earlier.height} and ${frame.width}x${frame.height}; ` +
            "coalesce them first",
        );
      }
      yield earlier ? partOf(frame, boundsWhere(pixels, differs(earlier, pixels, fuzz))) : frame;
      earlier = pixels;
    }
  }, frames.length);
}

/** A frame whose disposal is still open. */
interface Pending {
  readonly picture: Frame;
  /** The canvas that it is painted on. */
  readonly canvas: Frame;
  readonly area: Rectangle | null;
}

/** What is stored of a frame, and the canvas once that has been painted. */
function paint({ picture, canvas, area }: Pending, fuzz: number, holes: boolean): { stored: Frame; after: Frame } {
  const after = cleared(convertFrame(canvas, picture), null);
  const changed = differs(canvas, picture, fuzz), stored = partOf(picture, area), { x = 0, y = 0 } = area ?? {};
  for (let row = 0; holes && area && row < area.height; row++) {
    for (let column = 0, at = 4 * row * area.width + 3; column < area.width; column++, at += 4) {
      if (!changed((y + row) * picture.width + x + column)) stored.data[at] = 0;
    }
  }
  composeInto(after, stored, x, y);
  return { stored, after };
}

/**
 * Stores an animation in fewer pixels, with `meta.page` and `meta.dispose` to play it by.
 *
 * ```ts
 * import { coalesce, open, optimise, take } from "../../../mod.ts";
 *
 * for await (const frame of coalesce(optimise(take(await open("demo:"), 3), { fuzz: 0.05 }))) console.log(frame.width);
 * ```
 */
export function optimise(input: FramesLike, { fuzz = 0, crop = true, holes = true }: OptimiseOptions = {}): Frames {
  const frames = toFrames(input);
  const finish = (pending: Pending, next: Frame): { stored: Frame; canvas: Frame } => {
    const vanishing = boundsWhere(next, needsClearing(pending.picture, next)), area = union(pending.area, vanishing);
    const { stored, after } = paint({ ...pending, area }, fuzz, holes);
    const meta = { ...stored.meta, dispose: vanishing ? "background" : "none" } as const;
    return { stored: { ...stored, meta }, canvas: vanishing ? cleared(after, area) : after };
  };
  return computed(frames, async function* (run: Run): AsyncGenerator<Frame> {
    let first: Frame | undefined, pending: Pending | undefined;
    for await (const seen of seenFrames(run, frames)) {
      const picture = asRgba(seen), whole = { x: 0, y: 0, width: seen.width, height: seen.height };
      const { stored, canvas } = pending
        ? finish(pending, picture)
        : { stored: undefined, canvas: createFrame(picture) };
      if (stored) yield stored;
      // Measured against the canvas, so that changes too small to count cannot add up unseen.
      pending = { picture, canvas, area: crop ? boundsWhere(picture, differs(canvas, picture, fuzz)) : whole };
      first ??= picture;
    }
    if (pending) yield finish(pending, first!).stored;
  }, frames.length);
}

/** Merges each run of frames that look the same into one, which is shown as long as they all were. */
export function dropRepeats(input: FramesLike, { fuzz = 0 }: ChangeOptions = {}): Frames {
  const frames = toFrames(input);
  return computed(frames, async function* (run: Run): AsyncGenerator<Frame> {
    let kept: Frame | undefined;
    for await (const frame of readFrames(run, frames)) {
      const { x = 0, y = 0 } = frame.meta.page ?? {}, page = kept?.meta.page ?? { x: 0, y: 0 };
      if (kept && page.x === x && page.y === y && looksSame(kept, frame, fuzz)) {
        const delay: number = (kept.meta.delay ?? 0) + (frame.meta.delay ?? 0);
        kept = { ...kept, meta: { ...kept.meta, delay, dispose: frame.meta.dispose } };
        continue;
      }
      if (kept) yield kept;
      kept = frame;
    }
    if (kept) yield kept;
  });
}
