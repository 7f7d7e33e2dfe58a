import { hasSignature, memorySource, viewOf } from "../../core/bytes.ts";
import type { Codec, CodecFunctions } from "../../core/codec.ts";
import { TagReader } from "../exif/directory.ts";
import { lazyCodec } from "../lazy.ts";

const MP_ENTRIES = 0xb002, MP_ENTRY_BYTES = 16;

/** Where the further pictures lie that a multi-picture index lists: gain maps, previews and second views. */
function listedPictures(index: Uint8Array): { offset: number; length: number }[] | undefined {
  const tags = new TagReader(memorySource(index)), entry = tags.directory().entries.get(MP_ENTRIES);
  if (!entry) return undefined;
  const word = (i: number, at: number): number =>
    viewOf(index).getUint32(entry.start + i * MP_ENTRY_BYTES + at, tags.little);
  return Array.from({ length: entry.length / MP_ENTRY_BYTES }, (_, i) => ({ length: word(i, 4), offset: word(i, 8) }))
    .filter(({ offset }) => offset > 0);
}

/** A JPEG ends with the first end marker outside its segments, or with the last picture that it lists. */
function frameLength(head: Uint8Array): number | "more" | "unknown" {
  let index: { at: number; bytes: Uint8Array } | undefined;
  for (let at = 2; (at = head.indexOf(0xff, at)) >= 0 && at + 1 < head.length;) {
    const marker = head[at + 1], isSegment = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd9);
    const next = at + (isSegment ? 2 + (head[at + 2] << 8 | head[at + 3]) : 1);
    if (marker === 0xe2 && hasSignature(head, "MPF\0", at + 4)) {
      index = { at: at + 8, bytes: head.subarray(at + 8, next) };
    }
    if (marker === 0xd9) return index ? lengthWithListed(head, at + 2, index.at, index.bytes) : at + 2;
    at = next;
  }
  return "more";
}

/** An editor may have cut the listed pictures off and left the index. What follows is then the next frame. */
function lengthWithListed(
  head: Uint8Array,
  ownEnd: number,
  base: number,
  index: Uint8Array,
): number | "more" | "unknown" {
  const listed = listedPictures(index);
  if (!listed) return "unknown";
  let end = ownEnd;
  for (const { offset, length } of listed) {
    const start = base + offset, stop = start + length;
    if (stop > head.length) return "more";
    const last = head.subarray(start, stop).findLastIndex((byte) => byte !== 0);
    if (hasSignature(head, "\xff\xd8", start) && hasSignature(head, "\xff\xd9", start + last - 1)) {
      end = Math.max(end, stop);
    }
  }
  return end;
}

/** JPEG, with the MPO files of stereo cameras. */
export const jpegCodec: Codec = lazyCodec({
  name: "jpeg",
  summary: "JPEG and MPO: baseline and progressive; grey, YCbCr, RGB, CMYK and YCCK",
  suffixes: ["jpg", "jpeg", "jpe", "jfif", "mpo"],
  matches: (head) => head[0] === 0xff && head[1] === 0xd8 && head[2] === 0xff,
  frameLength,
}, {
  probe: (): Promise<CodecFunctions> => import("./probe.ts"),
  open: (): Promise<CodecFunctions> => import("./decode.ts"),
  encode: (): Promise<CodecFunctions> => import("./encode.ts"),
});
