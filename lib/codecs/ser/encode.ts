import type { WriteSettings } from "../../core/codec.ts";
import { InputError } from "../../core/errors.ts";
import { bytesOf, colourChannels, type Frame, type Header, headerOf } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { type PartEncoder, partEncoder, withPatching } from "../common/parts.ts";
import { samplesOfDepth } from "../common/samples.ts";
import { headerBytes, MONO, PATTERNS, RGB, timeBytes } from "./header.ts";

function storable(frame: Frame, { depth }: WriteSettings): Frame {
  const wide = depth === undefined ? frame.type !== "u8" : depth > 8;
  const converted = convertFrame(frame, { channels: colourChannels(frame), type: wide ? "u16" : "u8" });
  const isShallow = depth !== undefined && depth > 8 && depth < 16,
    meta = { ...frame.meta, depth: isShallow ? depth : undefined };
  return { ...converted, meta, data: isShallow ? samplesOfDepth(converted, depth) : converted.data };
}

function openingOf({ width, height, channels, type, meta }: Header, count: number): Uint8Array {
  const colour = channels === 3 ? RGB : meta.bayer ? 8 + PATTERNS.indexOf(meta.bayer) : MONO;
  const { taken, properties } = meta;
  return headerBytes({ colour, width, height, bits: meta.depth ?? (type === "u8" ? 8 : 16), count, taken, properties });
}

function checkLikeFirst(frame: Header, first: Header): void {
  const describe = ({ width, height, meta }: Header): string =>
    `${width}x${height}${meta.bayer ? ` ${meta.bayer}` : ""}`;
  if (describe(frame) === describe(first)) return;
  throw new InputError(`expected every frame of a SER to be ${describe(first)} like the first, got ${describe(frame)}`);
}

/** Writes each frame as it comes, in the first one's pixel format, and then their times. Alpha is dropped. */
export const encoder: PartEncoder = partEncoder(storable, (frames, output) =>
  withPatching(output, async (sink) => {
    const times: (number | undefined)[] = [];
    let first: Header | undefined;
    for await (const frame of frames) {
      if (!first) await sink.write(openingOf(first = headerOf(frame), 0));
      checkLikeFirst(frame, first);
      await sink.write(bytesOf(convertFrame(frame, first).data));
      times.push(frame.meta.taken);
    }
    if (times.some((time) => time !== undefined)) await sink.write(timeBytes(times));
    if (first) sink.patch(0, openingOf(first, times.length));
  }));
