import { createFrame, type Frame } from "../../../core/frame.ts";
import { copyInto } from "../../geometry/canvas.ts";
import { blankHeader, type BlankOptions } from "./blank.ts";

/** The area that a picture is repeated over. */
export interface TiledOptions extends Omit<BlankOptions, "type"> {
  /** The column of the tile that comes first. */
  readonly x?: number;
  /** The same for its rows. */
  readonly y?: number;
}

/** The remainder that is never negative. */
export function wrap(position: number, length: number): number {
  return (position % length + length) % length;
}

/** Makes a picture by repeating another, in that one's pixel format. */
export function tiledFrame(tile: Frame, options: TiledOptions): Frame {
  const { width, height } = blankHeader(options), { page: _, ...meta } = tile.meta;
  const frame = createFrame({ ...tile, width, height }, meta), stride = width * tile.channels;
  const top = -wrap(Math.round(options.y ?? 0), tile.height);
  for (let left = -wrap(Math.round(options.x ?? 0), tile.width); left < width; left += tile.width) {
    copyInto(frame, tile, left, top);
    copyInto(frame, tile, left, top + tile.height);
  }
  for (let done = tile.height * stride; done < frame.data.length; done *= 2) frame.data.copyWithin(done, 0, done);
  return frame;
}
