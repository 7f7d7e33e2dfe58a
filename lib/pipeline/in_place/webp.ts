// A WebP stays lossless if it was, and keeps its animation and the chunks that marey does not write.
import { concatBytes, latin1Bytes, viewOf } from "../../core/bytes.ts";
import {
  chunk,
  chunksOf,
  HAS_ALPHA,
  IS_ANIMATED,
  RIFF_BYTES,
  type WebpChunk,
} from "../../host/delegates/webp_metadata.ts";
import { isMark } from "../guard/mark.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps, loss } from "./keeper.ts";

const PICTURE = /^(VP8[ L]|ALPH)$/, KNOWN = /^(VP8[ LX]|ALPH|ANIM|ANMF|ICCP|EXIF|XMP )$/;
/** A frame's chunk: offset, size, duration and flags, then its picture. */
const DURATION_AT = 12, FRAME_HEAD = 16, REPLACES_CANVAS = 2;

function named(chunks: readonly WebpChunk[], pattern: RegExp): Uint8Array[] {
  return chunks.filter(({ name }) => pattern.test(name)).map(({ name, body }) => chunk(name, body));
}

/** The chunks of each of the files that follow each other. */
function stillsOf(files: Uint8Array): WebpChunk[][] {
  const stills: WebpChunk[][] = [];
  for (let at = 0; at < files.length;) {
    stills.push(chunksOf(files.subarray(at, at += 8 + viewOf(files).getUint32(at + 4, true)), RIFF_BYTES));
  }
  return stills;
}

/** The width and height less one, in three bytes each. */
function sizeOf(still: readonly WebpChunk[]): number[] {
  const { name, body } = still.find(({ name }) => /^VP8[ L]$/.test(name))!, view = viewOf(body);
  const sides = name === "VP8L"
    ? [view.getUint32(1, true), view.getUint32(1, true) >> 14]
    : [view.getUint16(6, true) - 1, view.getUint16(8, true) - 1];
  return sides.flatMap((side) => [side & 255, side >> 8 & 63, 0]);
}

function hasAlpha(still: readonly WebpChunk[]): boolean {
  return still.some(({ name, body }) => name === "ALPH" || (name === "VP8L" && (body[4] & 16) !== 0));
}

function animationOf(stills: readonly WebpChunk[][], before: readonly WebpChunk[]): Uint8Array[] {
  const frames = before.filter(({ name }) => name === "ANMF"), size = sizeOf(stills[0]);
  if (stills.length !== frames.length || stills.some((still) => `${sizeOf(still)}` !== `${size}`)) {
    throw loss("its animation, which needs as many frames as before, all of one size");
  }
  const heads = frames.map(({ body }) => [0, 0, 0, 0, 0, 0, ...size, ...body.subarray(DURATION_AT, FRAME_HEAD - 1)]);
  return [
    ...named(before, /ANIM/),
    ...stills.map((still, at) => chunk("ANMF", concatBytes([heads[at], [REPLACES_CANVAS], ...named(still, PICTURE)]))),
  ];
}

/** Keeps a WebP's. */
export function keepWebp({ original, told, settings }: Edit): Keeping {
  const before = chunksOf(contentsOf(original), RIFF_BYTES), frames = before.filter(({ name }) => name === "ANMF");
  const unknown = keeps(told, "other")
    ? named(before.filter(({ name, body }) => !KNOWN.test(name) && !isMark(body)), /./)
    : [];
  const pictures = [...before, ...frames.flatMap(({ body }) => chunksOf(body, FRAME_HEAD))];
  const isLossless = pictures.some(({ name }) => name === "VP8L") && settings.quality === undefined;
  if (frames.length > 0 && told.timing) throw loss("its animation, whose timing marey cannot change");
  return {
    settings: isLossless ? { defines: { "webp:lossless": "true" } } : {},
    joinsFrames: frames.length > 0,
    write: amending((edited) => {
      const stills = stillsOf(edited), [first] = stills;
      const isAnimated = frames.length > 0 && !(told.frames && stills.length === 1);
      if (!isAnimated && unknown.length === 0) return edited;
      const flags = (first[0].name === "VP8X" ? first[0].body[0] : 0) | (isAnimated ? IS_ANIMATED : 0) |
        (stills.some(hasAlpha) ? HAS_ALPHA : 0);
      return chunk(
        "RIFF",
        concatBytes([
          latin1Bytes("WEBP"),
          chunk("VP8X", new Uint8Array([flags, 0, 0, 0, ...sizeOf(first)])),
          ...named(first, /ICCP/),
          ...isAnimated ? animationOf(stills, before) : named(first, PICTURE),
          ...named(first, /EXIF|XMP /),
          ...unknown,
        ]),
      );
    }),
  };
}
