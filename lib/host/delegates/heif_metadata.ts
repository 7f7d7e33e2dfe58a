// Adds to a HEIC or AVIF file the profile, EXIF and XMP that ImageMagick has left out, as its version 6 does.
import { xmpForWriting } from "../../codecs/annotations/xmp.ts";
import { exifForWriting } from "../../codecs/exif/write.ts";
import { concatBytes, hasSignature, latin1Bytes, viewOf } from "../../core/bytes.ts";
import { ToolError } from "../../core/errors.ts";
import type { Header } from "../../core/frame.ts";

interface Box {
  readonly name: string;
  readonly body: Uint8Array;
}

/** Where an item's bytes lie: in the file if `method` is 0. */
interface Location {
  readonly id: number;
  readonly method: number;
  readonly extents: readonly (readonly [offset: number, length: number])[];
}

const BOX_HEAD = 8, VERSION_BYTES = 4;

function boxesIn(bytes: Uint8Array): Box[] {
  const boxes: Box[] = [];
  for (let at = 0, length; at + BOX_HEAD <= bytes.length; at += length) {
    length = viewOf(bytes).getUint32(at) || bytes.length - at;
    if (length < BOX_HEAD) throw new ToolError("ImageMagick has written a file that is too large to take metadata");
    boxes.push({
      name: String.fromCharCode(...bytes.subarray(at + 4, at + 8)),
      body: bytes.subarray(at + 8, at + length),
    });
  }
  return boxes;
}

function numbers(size: 2 | 4, ...values: number[]): number[] {
  return values.flatMap((value) => [value >>> 24, value >> 16 & 255, value >> 8 & 255, value & 255].slice(4 - size));
}

function box(name: string, ...pieces: ArrayLike<number>[]): Uint8Array {
  const body = concatBytes(pieces);
  return concatBytes([numbers(4, BOX_HEAD + body.length), latin1Bytes(name), body]);
}

function bodyOf(boxes: readonly Box[], wanted: string): Uint8Array {
  return boxes.find(({ name }) => name === wanted)?.body ?? new Uint8Array(0);
}

function locationsIn(iloc: Uint8Array): Location[] {
  let at = VERSION_BYTES + 2;
  const next = (size: number): number => iloc.subarray(at, at += size).reduce((value, byte) => 256 * value + byte, 0);
  const [version] = iloc, idBytes = version < 2 ? 2 : 4;
  return Array.from({ length: next(idBytes) }, () => {
    const id = next(idBytes), method = version > 0 ? next(2) : 0;
    next(2);
    const base = next(iloc[5] >> 4);
    const extents = Array.from({ length: next(2) }, () => {
      next(version > 0 ? iloc[5] & 15 : 0);
      return [base + next(iloc[4] >> 4), next(iloc[4] & 15)] as const;
    });
    return { id, method, extents };
  });
}

/** The locations, with all that lies in the file moved by `shift`. */
function locationBox(locations: readonly Location[], shift: number): Uint8Array {
  const entries = locations.flatMap(({ id, method, extents }) => [
    numbers(2, id, method, 0, extents.length),
    ...extents.map(([offset, length]) => numbers(4, offset + (method === 0 ? shift : 0), length)),
  ]);
  return box("iloc", [1, 0, 0, 0, 0x44, 0], numbers(2, locations.length), ...entries);
}

/** The properties of all items, with a profile among those of one. */
function withProfile(iprp: Uint8Array, item: number, icc: Uint8Array): Uint8Array {
  const boxes = boxesIn(iprp), ipco = bodyOf(boxes, "ipco"), ipma = bodyOf(boxes, "ipma"), properties = boxesIn(ipco);
  if (properties.some(({ name, body }) => name === "colr" && !hasSignature(body, "nclx"))) return iprp;
  const idBytes = ipma[0] > 0 ? 4 : 2, linkBytes = ipma[3] & 1 ? 2 : 1;
  let at = VERSION_BYTES + 4 + idBytes;
  while (viewOf(ipma).getUint16(at - 2) !== item) at += 1 + ipma[at] * linkBytes + idBytes;
  // What describes a picture stands before what turns or crops it.
  const links = [
    ipma.subarray(0, at),
    [ipma[at] + 1],
    numbers(2, properties.length + 1).slice(-linkBytes),
    ipma.subarray(at + 1),
  ];
  return concatBytes([box("ipco", ipco, box("colr", latin1Bytes("prof"), icc)), box("ipma", ...links)]);
}

/** The file of one picture, with that picture's metadata. */
export function withHeifMetadata(file: Uint8Array, header: Header): Uint8Array {
  const top = boxesIn(file), meta = bodyOf(top, "meta"), boxes = boxesIn(meta.subarray(VERSION_BYTES));
  const [iinf, iref, pitm] = ["iinf", "iref", "pitm"].map((name) => bodyOf(boxes, name));
  const exif = exifForWriting(header), { icc } = header.meta, listed = String.fromCharCode(...iinf);
  const items = Object.entries({
    "Exif\0": exif && concatBytes([numbers(4, 0), exif]),
    "mime\0application/rdf+xml\0": xmpForWriting(header.meta),
  })
    .flatMap(([type, bytes]) => bytes && !listed.includes(type.slice(0, 4)) ? { type, bytes } : []);
  if (!icc && items.length === 0) return file;
  if (iinf[0] || iref[0] || pitm[0] || top[1].name !== "meta") {
    throw new ToolError("ImageMagick has written a file whose layout marey cannot add metadata to");
  }
  const main = viewOf(pitm).getUint16(VERSION_BYTES), locations = locationsIn(bodyOf(boxes, "iloc"));
  const entries: Uint8Array[] = [], references: Uint8Array[] = [];
  let end = file.length + BOX_HEAD;
  for (const { type, bytes } of items) {
    const id = Math.max(...locations.map(({ id }) => id)) + 1;
    locations.push({ id, method: 0, extents: [[end, bytes.length]] });
    entries.push(box("infe", [2, 0, 0, 1], numbers(2, id, 0), latin1Bytes(type)));
    references.push(box("cdsc", numbers(2, id, 1, main)));
    end += bytes.length;
  }
  const metaBox = (shift: number): Uint8Array =>
    box(
      "meta",
      meta.subarray(0, VERSION_BYTES),
      ...boxes.filter(({ name }) => name !== "iref").map(({ name, body }) => {
        if (name === "iloc") return locationBox(locations, shift);
        if (name === "iinf") {
          return box(
            name,
            numbers(2, 0, 0, viewOf(body).getUint16(VERSION_BYTES) + items.length),
            body.subarray(VERSION_BYTES + 2),
            ...entries,
          );
        }
        return box(name, name === "iprp" && icc ? withProfile(body, main, icc) : body);
      }),
      iref.length + references.length > 0
        ? box("iref", numbers(4, 0), iref.subarray(VERSION_BYTES), ...references)
        : [],
    );
  const grown = metaBox(metaBox(0).length - BOX_HEAD - meta.length);
  const added = items.length > 0 ? box("mdat", ...items.map(({ bytes }) => bytes)) : [];
  return concatBytes([...top.map(({ name, body }) => name === "meta" ? grown : box(name, body)), added]);
}

/** Whether a file has a second picture that is the first one's alpha. */
export function hasHeifAlpha(file: Uint8Array): boolean {
  const iref = bodyOf(boxesIn(bodyOf(boxesIn(file), "meta").subarray(VERSION_BYTES)), "iref");
  return boxesIn(iref.subarray(VERSION_BYTES)).some(({ name }) => name === "auxl");
}
