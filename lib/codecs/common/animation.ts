// Composes the stored frames of a GIF or APNG into the pictures that are seen.
import type { Size } from "../../core/geometry.ts";
import { createFrame, type Frame, hasAlpha, type Header, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { checkPlausible } from "../../core/limits.ts";
import type { Metadata, Rectangle } from "../../core/metadata.ts";

/** One stored frame of an animation. */
export interface StoredFrame {
  readonly area: Rectangle;
  readonly dispose: NonNullable<Metadata["dispose"]>;
  /** Whether its transparent pixels let the canvas show, rather than replace it. */
  readonly blends: boolean;
  /** Where it begins in the file. */
  readonly offset: number;
}

/** How to find a frame again. */
export interface AnimationLocator {
  /** Tells this reading of the file from every other. */
  readonly id: string;
  readonly offset: number;
  /** The latest frame up to this one that does not depend on those before it. */
  readonly keyOffset: number;
}

/** A stored frame with its pixels, and the offset of the one after it. */
export type DecodedFrame = StoredFrame & { readonly pixels: Frame; readonly next: number };

/** Canvases that are ready for the frame at `offset`, the latest last. They spare reading from the start each time. */
const canvases: { id: string; offset: number; data: Samples }[] = [];
const KEPT_BYTES = 32 << 20;
/** A canvas of more pixels than this must be backed by data. */
const FREE_CANVAS = 16e6;

/** Refuses a tiny file that declares a huge canvas. */
export function checkCanvas({ width, height }: Size, fileSize: number): void {
  checkPlausible(width * height - FREE_CANVAS, fileSize, 4096);
}

function covers({ x, y, width, height }: Rectangle, canvas: Size): boolean {
  return x === 0 && y === 0 && width >= canvas.width && height >= canvas.height;
}

/** Whether the transparent canvas may be seen around or through any frame. Unless `bare`, it starts painted. */
export function canvasShows(frames: readonly StoredFrame[], canvas: Size, bare = true): boolean {
  return frames.some(({ area, dispose, blends }) => {
    if (bare && (blends || !covers(area, canvas))) return true;
    if (dispose !== "previous") bare = dispose === "background";
    return false;
  });
}

/** A locator for each of an animation's frames. */
export function locatorsOf(frames: readonly StoredFrame[], canvas: Size): AnimationLocator[] {
  const id = crypto.randomUUID();
  let keyOffset = frames[0].offset, cleared = false;
  return frames.map(({ area, dispose, blends, offset }) => {
    const whole = covers(area, canvas), alone = cleared || (whole && !blends);
    const locator = { id, offset, keyOffset: alone ? offset : keyOffset };
    if (cleared || dispose !== "previous") keyOffset = locator.keyOffset;
    cleared = whole && dispose === "background";
    return locator;
  });
}

function drawRow(from: Samples, { channels, type }: Frame, blends: boolean, to: Samples, toChannels: number): void {
  if (!blends && channels === toChannels) return to.set(from);
  const opaque = SAMPLE_RANGE[type], colours = channels < 3 ? 1 : 3;
  for (let i = 0, o = 0; i < from.length; i += channels, o += toChannels) {
    const alpha = channels > colours ? from[i + colours] : opaque;
    if (blends && alpha === 0) continue;
    const below = !blends ? 0 : (toChannels > colours ? to[o + colours] : opaque) * (1 - alpha / opaque);
    for (let c = 0; c < colours; c++) {
      to[o + c] = below === 0 ? from[i + c] : (from[i + c] * alpha + to[o + c] * below) / (alpha + below) + 0.5;
    }
    if (toChannels > colours) to[o + colours] = alpha + below + 0.5;
  }
}

function eachRow(area: Rectangle, canvas: Frame, visit: (row: Samples, y: number, width: number) => void): void {
  const width = Math.min(area.width, canvas.width - area.x), height = Math.min(area.height, canvas.height - area.y);
  for (let y = 0; y < height && width > 0; y++) {
    const start = ((area.y + y) * canvas.width + area.x) * canvas.channels;
    visit(canvas.data.subarray(start, start + width * canvas.channels), y, width);
  }
}

function keep(id: string, offset: number, data: Samples): void {
  canvases.push({ id, offset, data });
  let bytes = canvases.reduce((sum, kept) => sum + kept.data.byteLength, 0);
  while (canvases.length > 1 && (bytes > KEPT_BYTES || canvases.length > 256)) {
    bytes -= canvases.shift()!.data.byteLength;
  }
}

function painted(header: Header, colour: readonly number[]): Samples {
  const { data, channels } = createFrame(header);
  data.set(colour.slice(0, channels));
  for (let filled = channels; filled < data.length; filled *= 2) data.copyWithin(filled, 0, filled);
  return data;
}

/** The picture that is seen at a frame. The canvas at the key frame is transparent, or of the colour `ground`. */
export function composeFrame(
  header: Header,
  { id, offset: target, keyOffset }: AnimationLocator,
  decodeAt: (offset: number) => DecodedFrame,
  ground?: readonly number[],
): Frame {
  const [nearest] = canvases.filter((kept) => kept.id === id && kept.offset >= keyOffset && kept.offset <= target)
    .sort((a, b) => b.offset - a.offset);
  let before = nearest?.data ?? (ground && painted(header, ground));
  for (let offset = nearest?.offset ?? keyOffset;;) {
    const { area, dispose, blends, pixels, next } = decodeAt(offset), canvas = createFrame(header, header.meta);
    if (before) canvas.data.set(before);
    eachRow(area, canvas, (row, y, width) => {
      const start = y * pixels.width * pixels.channels,
        from = pixels.data.subarray(start, start + width * pixels.channels);
      drawRow(from, pixels, blends && hasAlpha(pixels), row, canvas.channels);
    });
    if (dispose !== "previous") {
      before = offset >= target ? canvas.data.slice() : canvas.data;
      if (dispose === "background") eachRow(area, { ...canvas, data: before }, (row) => row.fill(0));
    }
    if (before) keep(id, next, before);
    if (offset >= target) return canvas;
    offset = next;
  }
}
