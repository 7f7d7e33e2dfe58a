// A PNG keeps its animation, and the chunks that marey does not write.
import { chunkAt, makeChunk } from "../../codecs/png/chunks.ts";
import { SIGNATURE } from "../../codecs/png/signature.ts";
import { XMP_KEYWORD } from "../../codecs/png/metadata.ts";
import { concatBytes, memorySource } from "../../core/bytes.ts";
import { haveSameTags } from "../../core/colour_space.ts";
import type { Metadata } from "../../core/metadata.ts";
import { codecNamed, codecsWith } from "../formats.ts";
import { isMark } from "../guard/mark.ts";
import { checkHeaders, headersOf, oddDepthOf } from "./headers.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps, loss, type Profile } from "./keeper.ts";

/** A whole chunk. A text has a keyword. */
interface Piece {
  readonly name: string;
  readonly keyword?: string;
  readonly bytes: Uint8Array;
}

/** A file's chunks, with the metadata that marey reads in them. */
interface Contents {
  readonly pieces: readonly Piece[];
  readonly meta: Metadata;
}

/** The chunks that the encoder decides on, and those that describe only the old compressed data or palette. */
const REWRITTEN = /^([A-Z]...|tRNS|bKGD|iCCP|caNv|oFFs|acTL|fcTL|fdAT|hIST|iDOT)$/;
/** These say what the samples mean, as a profile does. */
const COLOUR_SPACE = /^(gAMA|cHRM|sRGB|cICP|mDC[Vv]|cLL[Ii])$/;
/** Where a chunk holds IHDR's bits and colour type, and fcTL's way of blending. */
const LAYOUT_AT = 16, BLEND_AT = 33, PALETTE_TYPE = 3;

function piecesOf(file: Uint8Array): { pieces: Piece[]; trailer: Uint8Array } {
  const pieces: Piece[] = [], source = memorySource(file);
  let at = SIGNATURE.length;
  for (let chunk; pieces.at(-1)?.name !== "IEND" && (chunk = chunkAt(source, at)); at = chunk.end) {
    const { name } = chunk, bytes = file.subarray(at, chunk.end);
    const keyword = /^(tE|zT|iT)Xt$/.test(name)
      ? String.fromCharCode(...bytes.subarray(8, 88)).split("\0")[0].replace(
        /^(comment|label)$/i,
        (word) => word.toLowerCase(),
      )
      : undefined;
    pieces.push({ name, keyword, bytes });
  }
  return { pieces, trailer: file.subarray(at) };
}

function profileOf({ name, keyword = "" }: Piece): Profile | undefined {
  if (name === "eXIf" || /^Raw profile type (exif|APP1)$/.test(keyword)) return "exif";
  if (keyword === XMP_KEYWORD || keyword === "Raw profile type xmp") return "xmp";
  return keyword === "Raw profile type iptc" ? "iptc" : undefined;
}

function layoutOf({ pieces }: Contents): string {
  return pieces[0].bytes.subarray(LAYOUT_AT, LAYOUT_AT + 2).join();
}

/** What is unchanged stays as it was stored: a text with its translations, a resolution though EXIF states another. */
function isUnchanged({ name, keyword }: Piece, before: Contents, after: Contents): boolean {
  if (name === "pHYs") return JSON.stringify(before.meta.resolution) === JSON.stringify(after.meta.resolution);
  const text = keyword === undefined ? undefined : before.meta.properties?.[keyword];
  return text !== undefined && text === after.meta.properties?.[keyword!];
}

function keepsColours(before: Contents, after: Contents, { told, settings: { colourSpace = "keep" } }: Edit): boolean {
  const hasNewProfile = after.meta.icc && !haveSameTags(before.meta, after.meta);
  return !told.strip && !told.colours && colourSpace === "keep" && !hasNewProfile;
}

function isCarried(piece: Piece, before: Contents, after: Contents, edit: Edit): boolean {
  const { name, keyword } = piece, profile = profileOf(piece), { told } = edit;
  // Code points outrank a profile, which the frames then do not carry.
  if (name === "iCCP") return !before.meta.icc && keeps(told, "icc") && keepsColours(before, after, edit);
  if (REWRITTEN.test(name) || isMark(piece.bytes)) return false;
  if (name === "pHYs") return isUnchanged(piece, before, after);
  if (profile) return keeps(told, profile) && !after.meta[profile];
  if (keyword === "Raw profile type 8bim") return keeps(told, "iptc");
  if (COLOUR_SPACE.test(name)) return keepsColours(before, after, edit);
  if (name === "sBIT") return layoutOf(before) === layoutOf(after);
  if (keyword !== undefined && before.meta.properties?.[keyword] !== undefined) {
    return isUnchanged(piece, before, after);
  }
  return keeps(told, "other") && !(keyword && after.meta.properties?.[keyword]);
}

/** Frames carry no word on blending, so the encoder draws every stored one over the last. */
function withOldBlending(before: readonly Piece[], after: readonly Piece[]): Piece[] {
  const controls = before.filter(({ name }) => name === "fcTL");
  return after.map((piece) => {
    if (piece.name !== "fcTL" || controls.shift()?.bytes[BLEND_AT] !== 0) return piece;
    return { ...piece, bytes: makeChunk("fcTL", piece.bytes.subarray(8, BLEND_AT), [0]) };
  });
}

/** Keeps a PNG's. */
export async function keepPng(edit: Edit): Promise<Keeping> {
  const { told, codec } = edit, headers = await headersOf(edit, edit.original);
  const { pieces, trailer } = piecesOf(contentsOf(edit.original)), before = { pieces, meta: headers[0].meta };
  const [control, data] = ["fcTL", "IDAT"].map((name) => pieces.findIndex((piece) => piece.name === name));
  const isAnimated = control >= 0 && !(told.frames && told.format && headers.length === 1);
  if (control > data && !told.frames) throw loss("the still picture that it holds beside its animation");
  // The mark of a result must end the file.
  if (trailer.length > 0 && keeps(told, "other") && pieces.some(({ bytes }) => isMark(bytes))) {
    throw loss("the bytes after its end", "-strip");
  }
  const isPlain = codec.name === "png" && !isAnimated && edit.settings.depth === undefined;
  const keepsPalette = isPlain && pieces[0].bytes[LAYOUT_AT + 1] === PALETTE_TYPE && !told.samples && !told.colours &&
    !told.frames && !Object.keys(edit.settings.defines ?? {}).some((name) => name.startsWith("png:"));
  return {
    codec: isAnimated && codec.name === "png" ? codecNamed(codecsWith(), "apng") : codec,
    settings: {
      interlace: before.meta.storage?.interlaced,
      depth: oddDepthOf(edit, headers),
      defines: keepsPalette ? { "png:color-type": `${PALETTE_TYPE}` } : {},
    },
    write: amending(async (edited) => {
      const [{ meta }] = await headersOf(edit, memorySource(edited)), after = { ...piecesOf(edited), meta };
      const [header, ...rest] = told.frames ? after.pieces : withOldBlending(pieces, after.pieces);
      const all = [
        header,
        ...pieces.filter((piece) => isCarried(piece, before, after, edit)),
        ...rest.filter((piece) => !isUnchanged(piece, before, after)),
      ].map(({ bytes }) => bytes);
      const file = concatBytes([edited.subarray(0, SIGNATURE.length), ...all, keeps(told, "other") ? trailer : []]);
      return /\d/.test(codec.name) ? file : await checkHeaders(edit, headers, file);
    }),
  };
}
