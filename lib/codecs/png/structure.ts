// What a PNG holds, from a walk over its chunks.
import { buffered, cutOff, hasSignature, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError } from "../../core/errors.ts";
import { checkPlausible, checkSize, type Limits } from "../../core/limits.ts";
import type { Metadata } from "../../core/metadata.ts";
import type { StoredFrame } from "../common/animation.ts";
import { DEFLATE_RATIO } from "../common/inflate.ts";
import { backgroundMeta } from "../common/samples.ts";
import { type Chunk, chunkAt, damaged, requiredBody, skipEqualChunks, soundBody } from "./chunks.ts";
import { bytesFor, COLOUR_TYPES, type Layout } from "./layout.ts";
import { METADATA_CHUNKS, MetadataReader } from "./metadata.ts";
import { SIGNATURE } from "./signature.ts";

/** A PNG's still picture, and where its animation begins. */
export interface Structure {
  readonly layout: Layout;
  readonly meta: Metadata;
  /** The offset of the first IDAT chunk. */
  readonly data: number;
  readonly animated: boolean;
}

/** A frame of an animation. */
export interface AnimationFrame extends StoredFrame {
  readonly delay: number;
  readonly data: number;
  /** The offset of the next frame's fcTL chunk, or the file's size. */
  readonly next: number;
}

/** The disposal methods, by their numbers. */
export const DISPOSALS: readonly StoredFrame["dispose"][] = ["none", "background", "previous"];

function readLayout(source: ByteSource, limits: Limits): Layout {
  if (!hasSignature(readUpTo(source, 0, 8), SIGNATURE)) throw new FormatError("it does not begin as a PNG does");
  const chunk = chunkAt(source, 8);
  if (!chunk) throw cutOff();
  if (chunk.name !== "IHDR") throw damaged("it does not begin with an IHDR chunk");
  const body = requiredBody(source, chunk, 13), [depth, colourType, method, filtering, interlace] = body.subarray(8);
  const width = viewOf(body).getUint32(0), height = viewOf(body).getUint32(4);
  checkSize(width, height, limits);
  if (!COLOUR_TYPES[colourType]?.depths.includes(depth) || method || filtering || interlace > 1) {
    throw damaged(`there is no colour type ${colourType} with ${depth} bits and these methods`);
  }
  const layout = { width, height, depth, colourType, interlaced: interlace === 1 };
  checkPlausible(bytesFor(layout, width) * height, source.size, DEFLATE_RATIO);
  return layout;
}

function* chunksFrom(source: ByteSource, offset: number, skipsRuns: boolean): Generator<Chunk> {
  for (let chunk; (chunk = chunkAt(source, offset)) && chunk.name !== "IEND";) {
    if (chunk.end > source.size) throw cutOff();
    yield chunk;
    offset = skipsRuns && chunk.name === "IDAT" ? skipEqualChunks(source, chunk) : chunk.end;
  }
}

/** The colour of a bKGD chunk, which is stored as a pixel is. It has fewer than three numbers if it is damaged. */
function colourOf(body: Uint8Array, { palette, colourType, depth }: Layout): number[] {
  if (palette) return Array.from(palette.subarray(3 * body[0], 3 * body[0] + 3), (sample) => sample / 255);
  const offsets = colourType & 2 ? [0, 2, 4] : [0, 0, 0];
  return offsets.filter((at) => at + 2 <= body.length)
    .map((at) => Math.min(1, viewOf(body).getUint16(at) / (2 ** depth - 1)));
}

/** Reads all but the pixels. The chunks of an animation's frames are left to `frameAt`. */
export function readStructure(file: ByteSource, limits: Limits): Structure {
  const source = buffered(file, 1024);
  let layout = readLayout(source, limits), data = 0, loop: number | undefined;
  let ground: Uint8Array | undefined;
  const metadata = new MetadataReader(layout.width, layout.height), { colourType, depth } = layout;
  for (const chunk of chunksFrom(source, 8, true)) {
    const { name } = chunk, body = METADATA_CHUNKS.includes(name) && soundBody(source, chunk);
    if (body) metadata.add(name, body);
    else if (name === "bKGD") ground = soundBody(source, chunk);
    else if (name === "IDAT") data ||= chunk.offset;
    else if (name === "PLTE" && colourType === 3) layout = { ...layout, palette: requiredBody(source, chunk, 3) };
    else if (name === "tRNS" && chunk.length >= [2, 0, 6, 1][colourType]) {
      layout = { ...layout, transparency: requiredBody(source, chunk) };
    } else if (name === "acTL" && !data) loop = viewOf(requiredBody(source, chunk, 8)).getUint32(4);
    if (data && loop !== undefined) break;
  }
  if (!data) throw cutOff();
  if (colourType === 3 && !layout.palette) throw damaged("it has no palette");
  const { interlaced, palette } = layout;
  const storage = { compression: "zip", interlaced, ...palette && { colours: Math.floor(palette.length / 3) } };
  const meta = {
    ...metadata.meta,
    storage,
    ...ground && backgroundMeta(colourOf(ground, layout)),
    ...depth < 8 && colourType === 0 && { depth },
    ...loop !== undefined && { loop },
  };
  return { layout, meta, data, animated: loop !== undefined };
}

/** The first frame of an animation from an offset on. */
export function frameAt(source: ByteSource, start: number, canvas: Layout): AnimationFrame | undefined {
  let control: Chunk | undefined, data = 0, next = source.size;
  for (const chunk of chunksFrom(source, start, false)) {
    if (chunk.name === "fcTL" && control) {
      next = chunk.offset;
      break;
    }
    if (chunk.name === "fcTL") control = chunk;
    else if (control && (chunk.name === "IDAT" || chunk.name === "fdAT")) data ||= chunk.offset;
  }
  if (!control) return undefined;
  if (!data) throw cutOff();
  const body = requiredBody(source, control, 26), view = viewOf(body);
  const [width, height, x, y] = [4, 8, 12, 16].map((at) => view.getUint32(at));
  if (!width || !height || x + width > canvas.width || y + height > canvas.height) {
    throw damaged("a frame lies outside the canvas");
  }
  const delay = view.getUint16(20) / (view.getUint16(22) || 100), dispose = DISPOSALS[body[24]] ?? "none";
  return { area: { x, y, width, height }, dispose, blends: body[25] === 1, offset: control.offset, delay, data, next };
}
