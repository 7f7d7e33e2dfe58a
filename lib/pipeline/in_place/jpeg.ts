// A JPEG keeps the segments that marey does not write, and what follows its picture: previews, a gain map, a video.
import { RESOURCE, resourcesIn } from "../../codecs/annotations/resources.ts";
import { TagReader } from "../../codecs/exif/directory.ts";
import { EXIF, ICC, PHOTOSHOP, photoshopSegments, XMP } from "../../codecs/jpeg/metadata.ts";
import { readHeaders } from "../../codecs/jpeg/segments.ts";
import { concatBytes, hasSignature, memorySource, viewOf } from "../../core/bytes.ts";
import { isMark } from "../guard/mark.ts";
import { headersOf, refuseInks } from "./headers.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps, loss, type Profile, type Told } from "./keeper.ts";

type Kind = Profile | "coding" | "comment" | "extended xmp" | "index" | "other";

/** An application or comment segment, with its marker and length. */
interface Segment {
  readonly kind: Kind;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

const SEGMENT_HEAD = 4, COMMENT = 0xfe, END_OF_IMAGE = 0xd9;
/** The index of the Multi-Picture Format: its signature, the tag of its list, and the bytes of an entry there. */
const INDEX = "MPF\0", INDEX_TAG = 0xb002, INDEX_ENTRY = 16;

const SIGNATURES: readonly (readonly [Kind, string])[] = [
  ["coding", "JFIF\0"],
  ["coding", "Adobe\0"],
  ["exif", EXIF],
  ["icc", ICC],
  ["xmp", XMP],
  ["extended xmp", "http://ns.adobe.com/xmp/extension/\0"],
  ["iptc", PHOTOSHOP],
  ["index", INDEX],
];

/** How Google, Apple and ISO 21496 mark a second picture that must lie exactly over the first. */
const OVERLAY = /hdr-gain-map|hdrgainmap|iso:ts:21496|photos\/1\.0\/depthmap|photos\/dd\/1\.0|apple\.com\/depthData/i;

function segmentsOf(file: Uint8Array): Segment[] {
  return readHeaders(memorySource(file)).segments.extras.map(({ marker, offset, length }) => {
    const known = SIGNATURES.find(([, signature]) => hasSignature(file, signature, offset));
    const kind = marker === COMMENT ? "comment" : known?.[0] ?? "other";
    return { kind, offset: offset - SEGMENT_HEAD, bytes: file.subarray(offset - SEGMENT_HEAD, offset + length) };
  });
}

function endOfPicture(file: Uint8Array): number {
  for (let at = readHeaders(memorySource(file)).scan.offset; (at = file.indexOf(0xff, at)) >= 0;) {
    const marker = file[at + 1];
    if (marker === END_OF_IMAGE) return at + 2;
    const hasLength = marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8);
    at += hasLength ? 2 + (file[at + 2] << 8 | file[at + 3]) : 1;
  }
  return file.length;
}

/** Photoshop's other resources, such as a clipping path, lie in one list with the IPTC records. */
function mergedResources(
  before: readonly Segment[],
  after: readonly Segment[],
  told: Told,
  rescaled: boolean,
): Uint8Array[] {
  const [old, fresh] = [before, after].map((segments) =>
    resourcesIn(concatBytes(
      segments.filter(({ kind }) => kind === "iptc").map(({ bytes }) =>
        bytes.subarray(SEGMENT_HEAD + PHOTOSHOP.length)
      ),
    ))
  );
  const others = keeps(told, "iptc")
    ? old.filter(({ id }) => id !== RESOURCE.iptc && !(rescaled && id === RESOURCE.resolution))
    : [];
  return photoshopSegments(concatBytes([...fresh, ...others].map(({ bytes }) => bytes)));
}

/** The index states the first picture's length, and counts the others' offsets from its own place. */
function updateIndex(segment: Uint8Array, firstLength: number, shift: number): void {
  const block = segment.subarray(SEGMENT_HEAD + INDEX.length), tags = new TagReader(memorySource(block));
  const { start = 0, length = 0 } = tags.directory().entries.get(INDEX_TAG) ?? {}, view = viewOf(block);
  for (let at = start; at + INDEX_ENTRY <= start + length; at += INDEX_ENTRY) {
    const offset = view.getUint32(at + 8, tags.little);
    if (offset === 0) view.setUint32(at + 4, firstLength, tags.little);
    else view.setUint32(at + 8, offset + shift, tags.little);
  }
}

function carried(original: Uint8Array, edited: Uint8Array, told: Told, rescaled: boolean): Uint8Array {
  const before = segmentsOf(original), after = segmentsOf(edited), end = endOfPicture(original);
  const has = (kind: Kind): boolean => after.some((segment) => segment.kind === kind);
  const firstComment = before.find(({ kind }) => kind === "comment");
  const kept = before.filter((segment) => {
    const { kind } = segment;
    if (kind === "comment") return segment !== firstComment && has("comment");
    if (kind === "extended xmp") return has("xmp");
    // EXIF that is too long for one segment goes on in others.
    if (kind === "exif") return segment !== before.find((one) => one.kind === kind) && has(kind);
    return (kind === "index" || kind === "other") && keeps(told, "other") && !isMark(segment.bytes);
  });
  for (const kind of ["exif", "xmp"] as const) {
    const isLost = keeps(told, kind) && !has(kind) && before.some((segment) => segment.kind === kind);
    if (isLost && !told.frames) throw loss(`its ${kind.toUpperCase()}`, `+profile ${kind}`);
  }
  const last = after.at(-1)!, body = edited.subarray(last.offset + last.bytes.length);
  const head = [
    edited.subarray(0, 2),
    ...after.filter(({ kind }) => kind !== "iptc").map(({ bytes }) => bytes),
    ...mergedResources(before, after, told, rescaled),
    ...kept.map(({ bytes }) => bytes),
  ];
  const trailer = original.subarray(keeps(told, "other") ? end : original.length);
  const file = concatBytes([...head, body, trailer]), index = kept.find(({ kind }) => kind === "index");
  if (index) {
    const at = head.slice(0, head.indexOf(index.bytes)).reduce((sum, { length }) => sum + length, 0);
    const length = file.length - trailer.length;
    updateIndex(file.subarray(at, at + index.bytes.length), length, length - at - (end - index.offset));
  }
  return file;
}

/** Keeps a JPEG's. */
export async function keepJpeg(edit: Edit): Promise<Keeping> {
  const { told } = edit, headers = await headersOf(edit, edit.original), original = contentsOf(edit.original);
  refuseInks(edit, headers);
  if (told.moves && keeps(told, "other")) {
    const parts = [...segmentsOf(original).map(({ bytes }) => bytes), original.subarray(endOfPicture(original))];
    const hasOverlay = parts.some((bytes) => OVERLAY.test(new TextDecoder("latin1").decode(bytes)));
    if (hasOverlay && (parts.at(-1)!.length > 0 || segmentsOf(original).some(({ kind }) => kind === "extended xmp"))) {
      throw loss("the fit of its HDR gain map or depth map", "-strip");
    }
  }
  const { interlaced, quality, sampling } = headers[0].meta.storage ?? {};
  return {
    settings: { interlace: interlaced, quality, sampling },
    write: amending(async (edited) => {
      const [{ meta }] = await headersOf(edit, memorySource(edited));
      return carried(
        original,
        edited,
        told,
        JSON.stringify(meta.resolution) !== JSON.stringify(headers[0].meta.resolution),
      );
    }),
  };
}
