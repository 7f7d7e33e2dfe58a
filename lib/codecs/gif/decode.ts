import { buffered, cutOff, readExactly } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { createFrame, type Frame, type Header } from "../../core/frame.ts";
import { checkFrameCount, checkPlausible, checkSize } from "../../core/limits.ts";
import { frameRows } from "../../core/rows.ts";
import { Arena } from "../../kernels/arena.ts";
import { type AnimationLocator, canvasShows, checkCanvas, composeFrame, locatorsOf } from "../common/animation.ts";
import { LZW_RATIO, LzwDecoder } from "../common/lzw.ts";
import { backgroundMeta, expandIndices } from "../common/samples.ts";
import { fill } from "../common/stream.ts";
import { chainStream, damaged, frameAt, type GifFrame, readScreen, rowOrder, type Screen } from "./blocks.ts";

type Locator = AnimationLocator & { readonly header: Header; readonly ground?: readonly number[] };

const WINDOW = 64 << 10;

function storedShape({ area: { width, height }, blends }: GifFrame): Omit<Header, "meta"> {
  return { width, height, channels: blends ? 4 : 3, type: "u8" };
}

function framesOf(source: ByteSource, screen: Screen, { limits }: ReadContext): GifFrame[] {
  const frames: GifFrame[] = [];
  for (let frame; (frame = frameAt(source, frames.at(-1)?.next ?? screen.next));) {
    const { width, height } = frame.area;
    checkSize(width, height, limits);
    checkPlausible(width * height, frame.next - frame.data, LZW_RATIO);
    checkFrameCount(frames.push(frame), limits);
  }
  if (frames.length === 0) throw cutOff();
  return frames;
}

/** The screen's background, for a frame that uses the screen's palette. It may be the frame's transparent colour. */
function backgroundOf({ palette, clear }: GifFrame, { background, backgroundIndex }: Screen): number[] {
  if (palette) return [];
  return [...background.slice(0, 3).map((sample) => sample / 255), backgroundIndex === clear ? 0 : 1];
}

/** Lists the frames: as they are seen, or with `asStored` as the patches that the file holds. */
export function probe(file: ByteSource, context: ReadContext): Picture[] {
  const source = buffered(file, WINDOW), screen = readScreen(source), frames = framesOf(source, screen, context);
  // As in browsers, a screen that is too small for the first frame grows.
  const [{ area, meta: { icc, loop = 1 } }] = frames;
  const size = { width: Math.max(screen.width, area.width), height: Math.max(screen.height, area.height) };
  checkSize(size.width, size.height, context.limits);
  checkCanvas(size, file.size);
  // A first frame with no transparency lies on the background colour, which browsers ignore.
  const isBare = frames[0].blends || context.defines?.["gif:background"] === "none";
  const canvas = { ...size, channels: canvasShows(frames, size, isBare) ? 4 : 3, type: "u8" } as const;
  return locatorsOf(frames, size).map((place, i) => {
    const frame = frames[i], { interlaced, dispose, palette = screen.palette } = frame;
    const storage = { compression: "lzw", interlaced, colours: (palette?.length ?? 0) / 3 };
    const background = backgroundMeta(backgroundOf(frame, screen));
    const meta = { ...icc && { icc }, ...frames.length > 1 && { loop }, ...frame.meta, ...background, storage };
    const header = context.asStored
      ? { ...storedShape(frame), meta: { ...meta, dispose, page: { ...frame.area, ...size } } }
      : { ...canvas, meta };
    const ground = place.keyOffset === screen.next && !isBare ? screen.background : undefined;
    return { header, streams: false, locator: { ...place, header, ground } };
  });
}

/** A frame's palette with every index filled in. Without any, the indices stand for greys. */
function coloursOf({ palette, clear, blends }: GifFrame, screen: Screen): Uint8Array {
  const stored = palette ?? screen.palette, channels = blends ? 4 : 3;
  return Uint8Array.from({ length: 256 * channels }, (_, i) => {
    const index = Math.floor(i / channels), c = i % channels;
    return c === 3 ? (index === clear ? 0 : 255) : stored ? stored[3 * index + c] ?? 0 : index;
  });
}

function pixelsOf(source: ByteSource, screen: Screen, frame: GifFrame): Frame {
  using arena = new Arena();
  const [rootBits] = readExactly(source, frame.data, 1);
  if (rootBits < 1 || rootBits > 8) throw damaged(`its codes cannot begin with ${rootBits} bits`);
  const decoder = new LzwDecoder(arena, { rootBits, tiffOrder: false }).start(chainStream(source, frame.data + 1));
  const pixels = createFrame(storedShape(frame)), { width, channels } = pixels;
  const colours = coloursOf(frame, screen), indices = arena.take(Uint8Array, width);
  for (const y of rowOrder(pixels.height, frame.interlaced)) {
    fill(decoder, indices);
    expandIndices(indices, colours, channels, pixels.data.subarray(y * width * channels));
  }
  return pixels;
}

/** Starts on the frame that a locator names; by default the first. */
export function open(file: ByteSource, locator: unknown, context: ReadContext): RowReader {
  const { header, ground, ...place } = (locator ?? probe(file, context)[0].locator) as Locator;
  const source = buffered(file, WINDOW), screen = readScreen(source);
  const decodeAt = (offset: number): GifFrame & { pixels: Frame } => {
    const frame = frameAt(source, offset);
    if (!frame) throw cutOff();
    return { ...frame, pixels: pixelsOf(source, screen, frame) };
  };
  return frameRows(
    context.asStored
      ? { ...decodeAt(place.offset).pixels, meta: header.meta }
      : composeFrame(header, place, decodeAt, ground),
  );
}
