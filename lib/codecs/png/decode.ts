import { buffered, cutOff } from "../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../core/codec.ts";
import { colourChannels, type Frame, hasAlpha, type Header } from "../../core/frame.ts";
import { checkFrameCount } from "../../core/limits.ts";
import { frameRows } from "../../core/rows.ts";
import { type AnimationLocator, canvasShows, composeFrame, locatorsOf } from "../common/animation.ts";
import { imageData } from "./chunks.ts";
import { formatOf } from "./layout.ts";
import { PngReader } from "./rows.ts";
import { type AnimationFrame, frameAt, readStructure, type Structure } from "./structure.ts";

/** `alpha` says that the canvas shows through at some time. */
type Locator = AnimationLocator & { readonly alpha: boolean };

function stillHeader({ layout, meta }: Structure): Header {
  return { width: layout.width, height: layout.height, ...formatOf(layout), meta };
}

function frameHeader(
  still: Header,
  { area, delay, dispose }: AnimationFrame,
  alpha: boolean,
  asStored = false,
): Header {
  const { width, height } = still, meta = { ...still.meta, delay };
  if (!asStored) return { ...still, channels: alpha ? colourChannels(still) + 1 as 2 | 4 : still.channels, meta };
  const page = { ...area, width, height };
  return { ...still, width: area.width, height: area.height, meta: { ...meta, dispose, page } };
}

/** The still picture, or the frames of the animation. */
export function probe(file: ByteSource, { limits, asStored }: ReadContext): Picture[] {
  const structure = readStructure(file, limits), { layout } = structure, still = stillHeader(structure);
  const frames: AnimationFrame[] = [], source = buffered(file, 256);
  for (let frame; structure.animated && (frame = frameAt(source, frames.at(-1)?.next ?? 8, layout));) {
    checkFrameCount(frames.push(frame), limits);
  }
  if (frames.length === 0) return [{ header: still, streams: !layout.interlaced }];
  const alpha = hasAlpha(still) || canvasShows(frames.map((frame) => ({ ...frame, blends: false })), still);
  return locatorsOf(frames, still).map((locator, i) => (
    { header: frameHeader(still, frames[i], alpha, asStored), streams: false, locator: { ...locator, alpha } }
  ));
}

function readFrame(file: ByteSource, structure: Structure, locator: Locator, asStored?: boolean): Frame {
  const { layout } = structure, source = buffered(file, 256);
  const frameFrom = (offset: number): AnimationFrame => {
    const frame = frameAt(source, offset, layout);
    if (!frame) throw cutOff();
    return frame;
  };
  const pixelsOf = ({ area: { width, height }, data }: AnimationFrame): Frame =>
    new PngReader(imageData(file, data), { ...layout, width, height }, {}).readWhole();
  const wanted = frameFrom(locator.offset),
    header = frameHeader(stillHeader(structure), wanted, locator.alpha, asStored);
  if (asStored) return { ...pixelsOf(wanted), meta: header.meta };
  return composeFrame(header, locator, (offset) => {
    const frame = frameFrom(offset);
    return { ...frame, pixels: pixelsOf(frame) };
  });
}

/** Starts on the still picture, or on the frame that a locator names. */
export function open(source: ByteSource, locator: unknown, { limits, asStored }: ReadContext): RowReader {
  const structure = readStructure(source, limits);
  if (locator) return frameRows(readFrame(source, structure, locator as Locator, asStored));
  const reader = new PngReader(imageData(source, structure.data), structure.layout, structure.meta);
  return structure.layout.interlaced ? frameRows(reader.readWhole()) : reader;
}
