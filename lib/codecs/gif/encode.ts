import { concatBytes, latin1Bytes } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { type Frame, hasAlpha, type Header, headerOf } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { encodeLzw } from "../common/lzw.ts";
import { delayOf, type PartEncoder, partEncoder, withPatching } from "../common/parts.ts";
import { checkSides } from "../common/samples.ts";
import { indexColours } from "../palette/mod.ts";
import {
  APPLICATION,
  COMMENT,
  CONTROL,
  DISPOSALS,
  EXTENSION,
  IMAGE,
  LOOPING,
  PROFILE,
  rowOrder,
  TRAILER,
} from "./blocks.ts";

/** A compressed frame. Its palette has 2 to the power of `bits` colours; with `clear` the first is transparent. */
interface Part {
  readonly header: Header;
  readonly palette: Uint8Array;
  readonly bits: number;
  readonly clear: boolean;
  readonly data: Uint8Array;
}

const LONGEST_SIDE = 65535;

function words(...values: number[]): number[] {
  return values.flatMap((value) => [value & 255, value >> 8 & 255]);
}

/** Bytes as a chain of sub-blocks. */
function chain(bytes: Uint8Array): Uint8Array {
  const chained = new Uint8Array(bytes.length + Math.ceil(bytes.length / 255) + 1);
  for (let from = 0, to = 0; from < bytes.length; from += 255, to += 256) {
    chained[to] = Math.min(255, bytes.length - from);
    chained.set(bytes.subarray(from, from + 255), to + 1);
  }
  return chained;
}

function application(name: string, body: Uint8Array): Uint8Array {
  return concatBytes([[EXTENSION, APPLICATION, name.length], latin1Bytes(name), chain(body)]);
}

/** RGB, with pixels that are either opaque or transparent black. */
function withHardEdges(given: Frame): Frame {
  const frame = convertFrame(given, { type: "u8", channels: hasAlpha(given) ? 4 : 3 });
  if (frame.channels === 3) return frame;
  const data = Uint8Array.from(frame.data), pixels = new Int32Array(data.buffer);
  for (let i = 0; i < pixels.length; i++) pixels[i] = data[4 * i + 3] < 128 ? 0 : pixels[i] | 255 << 24;
  return { ...frame, data };
}

function encodePart(frame: Frame, { dither, interlace }: WriteSettings): Part {
  checkSides(frame, LONGEST_SIDE, "GIF");
  const { palette: { channels, colours }, indices } = indexColours(withHardEdges(frame), 256, dither);
  const bits = Math.max(1, Math.ceil(Math.log2(colours.length / channels))), palette = new Uint8Array(3 << bits);
  palette.set(colours.filter((_, i) => i % channels < 3));
  const { width, height } = frame, rootBits = Math.max(2, bits);
  const symbols = interlace
    ? concatBytes(rowOrder(height, true).map((y) => indices.subarray(y * width, (y + 1) * width)))
    : indices as Uint8Array;
  const data = concatBytes([[rootBits], chain(encodeLzw(symbols, { rootBits, tiffOrder: false }))]);
  return { header: headerOf(frame), palette, bits, clear: channels === 4 && colours[3] === 0, data };
}

/** The size of the screen that a frame needs, and its place there. GIF has no offsets below zero. */
function placeOf({ width, height, meta: { page } }: Header): Rectangle {
  const x = Math.max(0, page?.x ?? 0), y = Math.max(0, page?.y ?? 0);
  const place = { x, y, width: page?.width || x + width, height: page?.height || y + height };
  checkSides({ width: Math.max(place.width, x), height: Math.max(place.height, y) }, LONGEST_SIDE, "GIF");
  return place;
}

/** The palette's colour that is nearest to the frame's background. */
function backgroundIndexOf({ header: { meta: { background = [1, 1, 1, 1] } }, palette, clear }: Part): number {
  if (clear && background[3] < 0.5) return 0;
  const distances = Array.from(
    { length: palette.length / 3 },
    (_, index) =>
      clear && index === 0
        ? Infinity
        : Math.hypot(...[0, 1, 2].map((c) => palette[3 * index + c] - 255 * background[c])),
  );
  return distances.indexOf(Math.min(...distances));
}

function openingOf(part: Part, animated: boolean): Uint8Array {
  const { header: { meta: { loop = 0, icc } }, palette, bits } = part;
  return concatBytes([
    latin1Bytes("GIF89a"),
    [...words(0, 0), 0xf0 | (bits - 1), backgroundIndexOf(part), 0],
    palette,
    animated && loop !== 1 ? application(LOOPING, Uint8Array.of(1, ...words(Math.min(65535, loop && loop - 1)))) : [],
    icc ? application(PROFILE, icc) : [],
  ]);
}

/** Counts delays in hundredths of a second, and carries on what rounding leaves over so that the pace stays true. */
function clock(): (seconds: number) => number {
  let owed = 0;
  return (seconds) => {
    const exact = seconds * 100, whole = Math.round(exact);
    if (Math.abs(exact - whole) < 1e-6) return Math.min(65535, whole);
    // Browsers show a delay below two as ten.
    const ticks = Math.max(2, Math.round(exact + owed));
    owed = Math.max(-1, owed + exact - ticks);
    return Math.min(65535, ticks);
  };
}

function frameBytes(part: Part, first: Part, next: Part | undefined, ticks: number, interlace?: boolean): Uint8Array {
  const { header: { width, height, meta }, palette, bits, clear } = part, { x, y } = placeOf(part.header);
  // A frame that states no disposal is a whole picture, so nothing may show through it.
  const follower = next ?? first, makesWay = follower.clear && !follower.header.meta.dispose;
  const dispose = DISPOSALS.indexOf(meta.dispose ?? (makesWay ? "background" : "none"), 1);
  const own = palette.length !== first.palette.length || palette.some((sample, i) => sample !== first.palette[i]);
  const comment = meta.properties?.comment;
  return concatBytes([
    comment ? concatBytes([[EXTENSION, COMMENT], chain(new TextEncoder().encode(comment))]) : [],
    [EXTENSION, CONTROL, 4, dispose << 2 | +clear, ...words(ticks), 0, 0],
    [IMAGE, ...words(x, y, width, height), (own ? 0x80 | (bits - 1) : 0) | (interlace ? 0x40 : 0)],
    own ? palette : [],
    part.data,
  ]);
}

async function join(parts: AsyncIterable<Part>, sink: Required<ByteSink>, settings: WriteSettings): Promise<void> {
  const ticksOf = clock(), screen = [1, 1];
  let first: Part | undefined, held: Part | undefined;
  const write = async (part: Part, next?: Part): Promise<void> => {
    const animated = first !== undefined || next !== undefined, { width, height } = placeOf(part.header);
    if (!first) await sink.write(openingOf(first = part, animated));
    const ticks = ticksOf(animated ? delayOf(part.header, settings) : part.header.meta.delay ?? 0);
    await sink.write(frameBytes(part, first, next, ticks, settings.interlace));
    [screen[0], screen[1]] = [Math.max(screen[0], width), Math.max(screen[1], height)];
  };
  for await (const part of parts) {
    if (held) await write(held, part);
    held = part;
  }
  if (!held) return;
  await write(held);
  await sink.write(Uint8Array.of(TRAILER));
  sink.patch(6, Uint8Array.from(words(...screen)));
}

/** Writes a GIF. Each frame gets a palette of its own. */
export const encoder: PartEncoder = partEncoder(
  encodePart,
  (parts, output, settings) => withPatching(output, (sink) => join(parts, sink, settings)),
);
