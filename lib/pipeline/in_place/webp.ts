// A WebP stays lossless if it was, and keeps the chunks that marey does not write.
import {
  chunksOf,
  FRAME_HEAD,
  pictureIn,
  RIFF_BYTES,
  type WebpChunk,
  webpFile,
} from "../../host/delegates/webp/container.ts";
import { isMark } from "../guard/mark.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps } from "./keeper.ts";

const KNOWN = /^(VP8[ LX]|ALPH|ANIM|ANMF|ICCP|EXIF|XMP )$/;
/** The bytes of `ANIM` before its count of loops. */
const BACKGROUND_BYTES = 4;

/** The chunks of each picture: the frames of an animation, or the still. */
function picturesOf(chunks: readonly WebpChunk[]): (readonly WebpChunk[])[] {
  const frames = chunks.filter(({ name }) => name === "ANMF");
  return frames.length > 0 ? frames.map(({ body }) => chunksOf(body, FRAME_HEAD)) : [chunks];
}

/** Keeps a WebP's. */
export function keepWebp({ original, told, settings }: Edit): Keeping {
  const before = chunksOf(contentsOf(original), RIFF_BYTES);
  const unknown = before.filter(({ name, body }) => keeps(told, "other") && !KNOWN.test(name) && !isMark(body));
  const isLossless = picturesOf(before).flat().some(({ name }) => name === "VP8L") && settings.quality === undefined;
  return {
    settings: isLossless ? { defines: { "webp:lossless": "true" } } : {},
    write: amending((edited) => {
      const after = chunksOf(edited, RIFF_BYTES), pictures = picturesOf(after).map(pictureIn);
      const [old, fresh] = [before, after].map((chunks) => chunks.find(({ name }) => name === "ANIM")?.body);
      if (old) fresh?.set(old.subarray(0, BACKGROUND_BYTES));
      const canvas = { ...pictures[0], hasAlpha: pictures.some(({ hasAlpha }) => hasAlpha) };
      return webpFile(canvas, [...after.filter(({ name }) => name !== "VP8X"), ...unknown]);
    }),
  };
}
