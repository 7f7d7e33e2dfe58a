import { delayOf, type PartEncoder, partEncoder } from "../../../codecs/common/parts.ts";
import { concatBytes } from "../../../core/bytes.ts";
import type { WriteSettings } from "../../../core/codec.ts";
import { FormatError, InputError } from "../../../core/errors.ts";
import { type Frame, type Header, headerOf } from "../../../core/frame.ts";
import {
  chunk,
  chunksOf,
  metadataChunks,
  pictureIn,
  REPLACES_AREA,
  RIFF_BYTES,
  type StoredPicture,
  triple,
  type WebpChunk,
  webpFile,
} from "./container.ts";
import { compress } from "./libwebp.ts";

const LONGEST_SIDE = 16383, DEFAULT_QUALITY = 92, LONGEST_MILLISECONDS = 0xffffff;

interface Part {
  readonly header: Header;
  readonly picture: StoredPicture;
}

async function encodePart(frame: Frame, { quality = DEFAULT_QUALITY, defines }: WriteSettings): Promise<Part> {
  if (Math.max(frame.width, frame.height) > LONGEST_SIDE) {
    throw new FormatError(`WebP holds up to ${LONGEST_SIDE} pixels a side, got ${frame.width}x${frame.height}`);
  }
  const lossless = quality === 100 || defines?.["webp:lossless"] === "true";
  const file = await compress(frame, lossless ? undefined : quality);
  return { header: headerOf(frame), picture: pictureIn(chunksOf(file, RIFF_BYTES)) };
}

/** A frame that states its disposal is a stored one, drawn over the last. Any other is the whole picture. */
function frameChunk({ header, picture }: Part, canvas: Header, settings: WriteSettings): WebpChunk {
  const { width, height, meta: { page, dispose } } = header,
    isWhole = width === canvas.width && height === canvas.height;
  const { x, y } = page && !isWhole ? page : { x: 0, y: 0 };
  if (
    x < 0 || y < 0 || x % 2 || y % 2 || x + width > canvas.width || y + height > canvas.height || dispose === "previous"
  ) {
    throw new InputError(
      `expected WebP frames at even places within the first one's ${canvas.width}x${canvas.height}, ` +
        `got ${width}x${height} at ${x},${y}; -coalesce makes whole frames`,
    );
  }
  const milliseconds = Math.min(LONGEST_MILLISECONDS, Math.round(1000 * delayOf(header, settings)));
  const head = [x / 2, y / 2, width - 1, height - 1, milliseconds].flatMap(triple);
  const flags = dispose ? Number(dispose === "background") : REPLACES_AREA;
  return {
    name: "ANMF",
    body: concatBytes([head, [flags], ...picture.chunks.map(({ name, body }) => chunk(name, body))]),
  };
}

/** Writes a still of one frame, and an animation of more. Both are lossless at quality 100. */
export const encoder: PartEncoder = partEncoder(encodePart, async (given, sink, settings) => {
  const parts = await Array.fromAsync(given), [{ header, picture }] = parts, { loop = 0 } = header.meta;
  const pictures = parts.length === 1 ? picture.chunks : [
    { name: "ANIM", body: new Uint8Array([255, 255, 255, 0, loop & 255, loop >> 8]) },
    ...parts.map((part) => frameChunk(part, header, settings)),
  ];
  const canvas = { ...picture, hasAlpha: parts.some(({ picture }) => picture.hasAlpha) };
  await sink.write(webpFile(canvas, [...pictures, ...metadataChunks(header)]));
});
