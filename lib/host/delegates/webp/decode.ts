import { readExactly, viewOf } from "../../../core/bytes.ts";
import type { ByteSource, Picture, ReadContext, RowReader } from "../../../core/codec.ts";
import {
  type AnimationLocator,
  canvasShows,
  checkCanvas,
  composeFrame,
  locatorsOf,
  type StoredFrame,
} from "../../../codecs/common/animation.ts";
import { FormatError } from "../../../core/errors.ts";
import type { Header } from "../../../core/frame.ts";
import { checkFrameCount, checkSize } from "../../../core/limits.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import { frameRows } from "../../../core/rows.ts";
import { refuseCutOff } from "../cut_off.ts";
import { orOtherPrograms } from "../own_codecs.ts";
import {
  chunksOf,
  CLEARS_AREA,
  FRAME_HEAD,
  metadataOfWebp,
  pictureIn,
  REPLACES_AREA,
  RIFF_BYTES,
  type StoredPicture,
  tripleAt,
  webpFile,
} from "./container.ts";
import { loadDecoder } from "./libwebp.ts";

/** A frame's `offset` is its number. */
type AnimationFrame = StoredFrame & { readonly picture: StoredPicture; readonly delay?: number };

function frameOf(body: Uint8Array, offset: number, { limits }: ReadContext): AnimationFrame {
  const picture = pictureIn(chunksOf(body, FRAME_HEAD)), flags = body[FRAME_HEAD - 1], { width, height } = picture;
  checkSize(width, height, limits);
  return {
    area: { x: 2 * tripleAt(body, 0), y: 2 * tripleAt(body, 3), width, height },
    delay: tripleAt(body, 12) / 1000,
    dispose: flags & CLEARS_AREA ? "background" : "none",
    blends: picture.hasAlpha && !(flags & REPLACES_AREA),
    offset,
    picture,
  };
}

function structureOf(source: ByteSource, context: ReadContext): { header: Header; frames: AnimationFrame[] } {
  const whole = readExactly(source, 0, source.size);
  refuseCutOff("webp", whole);
  const file = whole.subarray(0, 8 + viewOf(whole).getUint32(4, true)), chunks = chunksOf(file, RIFF_BYTES);
  const bodyOf = (wanted: string): Uint8Array | undefined => chunks.find(({ name }) => name === wanted)?.body;
  const stored = chunks.filter(({ name }) => name === "ANMF"), meta = metadataOfWebp(file);
  if (stored.length === 0) {
    const picture = pictureIn(chunks), { width, height } = picture;
    checkSize(width, height, context.limits);
    const header = { width, height, channels: picture.hasAlpha ? 4 : 3, type: "u8", meta } as const;
    return {
      header,
      frames: [{ area: { x: 0, y: 0, width, height }, dispose: "none", blends: false, offset: 0, picture }],
    };
  }
  const features = bodyOf("VP8X"), animation = bodyOf("ANIM");
  if (!features || features.length < 10 || !animation) throw new FormatError("the WebP animation lacks its header");
  const canvas = { width: tripleAt(features, 4) + 1, height: tripleAt(features, 7) + 1 };
  checkSize(canvas.width, canvas.height, context.limits);
  checkCanvas(canvas, file.length);
  checkFrameCount(stored.length, context.limits);
  const frames = stored.map(({ body }, number) => frameOf(body, number, context));
  const alpha = canvasShows(frames, canvas) || frames.some(({ picture, blends }) => picture.hasAlpha && !blends);
  const loop = animation[4] | animation[5] << 8;
  return { header: { ...canvas, channels: alpha ? 4 : 3, type: "u8", meta: { ...meta, loop } }, frames };
}

function headerOfFrame(header: Header, { delay }: AnimationFrame): Header {
  return delay === undefined ? header : { ...header, meta: { ...header.meta, delay } };
}

/** The still picture, or the frames of the animation as they are seen. */
export async function probe(source: ByteSource, context: ReadContext): Promise<Picture[]> {
  const { header, frames } = structureOf(source, context);
  await orOtherPrograms(loadDecoder());
  return locatorsOf(frames, header).map((locator, i) => ({
    header: headerOfFrame(header, frames[i]),
    streams: false,
    locator,
  }));
}

/** Decodes one of them; by default the first. */
export async function open(source: ByteSource, given: unknown, context: ReadContext): Promise<RowReader> {
  const { header, frames } = structureOf(source, context), decode = await loadDecoder();
  const locator = given as AnimationLocator ?? locatorsOf(frames, header)[0],
    own = headerOfFrame(header, frames[locator.offset]);
  const pixelsOf = ({ picture }: AnimationFrame) => decode(webpFile(picture, picture.chunks));
  if (frames[0].delay === undefined) return frameRows({ ...convertFrame(pixelsOf(frames[0]), own), meta: own.meta });
  return frameRows(composeFrame(own, locator, (at) => ({ ...frames[at], pixels: pixelsOf(frames[at]), next: at + 1 })));
}
