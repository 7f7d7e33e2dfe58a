// What a frame's numbers mean as light. `lib/colour` converts between such spaces, and is loaded only for that.
import { hasSignature, viewOf } from "./bytes.ts";
import type { ColourSpaceName, RgbSpace } from "./metadata.ts";

/** The fields of a frame's metadata that state its colour space. With neither, that is sRGB. */
export interface ColourTags {
  /** The ICC profile. */
  readonly icc?: Uint8Array;
  /** The colour space that the file declares in another way. A profile comes before it. */
  readonly colours?: RgbSpace;
}

/** As much of a header as a conversion changes. */
interface Tagged {
  readonly channels: number;
  readonly meta: ColourTags & { readonly inkProfile?: Uint8Array; readonly colourSpace?: string };
}

/** What each name stands for. Rec. 2020 has sRGB's curve, with which all video without HDR is shown. */
export const NAMED_SPACES: Readonly<Record<ColourSpaceName, RgbSpace>> = {
  "srgb": { primaries: "srgb", transfer: "srgb" },
  "display-p3": { primaries: "display-p3", transfer: "srgb" },
  "adobe-rgb": { primaries: "adobe-rgb", transfer: 563 / 256 },
  "prophoto": { primaries: "prophoto", transfer: 1.8 },
  "rec2020": { primaries: "rec2020", transfer: "srgb" },
};

/** By the code points of ITU-T H.273. Those of standard definition are near sRGB's, and often stated in error. */
const PRIMARIES: Readonly<Record<number, RgbSpace["primaries"]>> = {
  9: "rec2020",
  10: [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3],
  11: [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.314, 0.351],
  12: "display-p3",
};
const TRANSFERS: Readonly<Record<number, RgbSpace["transfer"]>> = { 8: 1, 16: "pq", 17: 2.6, 18: "hlg" };
const UNSPECIFIED = 2;

/** The space of the code points in cICP, nclx and video; `undefined` for sRGB. */
export function spaceOfCodePoints(primariesCode: number, transferCode: number): RgbSpace | undefined {
  const transfer = TRANSFERS[transferCode] ?? "srgb", isHdr = transfer === "pq" || transfer === "hlg";
  const primaries = PRIMARIES[primariesCode] ?? (isHdr && primariesCode === UNSPECIFIED ? "rec2020" : "srgb");
  return primaries === "srgb" && transfer === "srgb" ? undefined : { primaries, transfer };
}

/** The length of a profile's header, which holds a date that may differ between equal profiles. */
export const PROFILE_HEADER = 128;

/** What a profile describes: `RGB `, `GRAY`, `CMYK` and so on; `undefined` if the bytes are no profile. */
export function modelOfProfile(icc: Uint8Array | undefined): string | undefined {
  const isProfile = icc && icc.length >= PROFILE_HEADER + 4 && hasSignature(icc, "acsp", 36);
  return isProfile ? String.fromCharCode(...icc.subarray(16, 20)) : undefined;
}

/** The metadata of CMYK that a profile turns into sRGB as it is read. */
export function inkTags(icc: Uint8Array | undefined): Tagged["meta"] {
  return modelOfProfile(icc) === "CMYK" ? { colours: NAMED_SPACES.srgb, inkProfile: icc } : {};
}

/** The contents of one of a profile's tags. */
export function tagOfProfile(icc: Uint8Array, name: string): Uint8Array | undefined {
  if (!modelOfProfile(icc)) return undefined;
  const view = viewOf(icc), first = PROFILE_HEADER + 4;
  const end = Math.min(icc.length - 11, first + 12 * view.getUint32(PROFILE_HEADER));
  for (let at = first; at < end; at += 12) {
    if (hasSignature(icc, name, at)) return icc.subarray(view.getUint32(at + 4)).subarray(0, view.getUint32(at + 8));
  }
}

/** The space, if it is one of HDR. A profile says so by code points of its own. */
export function hdrSpaceOf({ icc, colours }: ColourTags): RgbSpace | undefined {
  const points = icc && tagOfProfile(icc, "cicp"),
    space = icc ? points && spaceOfCodePoints(points[8], points[9]) : colours;
  return space?.transfer === "pq" || space?.transfer === "hlg" ? space : undefined;
}

/** Whether two frames state their colours in the very same way. Different tags may still mean one space. */
export function haveSameTags(a: ColourTags, b: ColourTags): boolean {
  if (!a.icc || !b.icc) return !a.icc && !b.icc && JSON.stringify(a.colours) === JSON.stringify(b.colours);
  const other = b.icc;
  return a.icc.length === other.length && a.icc.every((byte, i) => i < PROFILE_HEADER || byte === other[i]);
}

/** Metadata with other tags in place of its own. */
export function retagged<Meta extends ColourTags>(meta: Meta, { icc, colours }: ColourTags): Meta {
  const { icc: _icc, colours: _colours, ...rest } = meta;
  return { ...rest, ...icc ? { icc } : colours && { colours } } as Meta;
}

/** The header of a picture that has been converted. A profile decides between grey and colour; a declared space does not. */
export function convertedHeader<Picture extends Tagged>(header: Picture, to: ColourTags): Picture {
  const model = modelOfProfile(to.icc), alpha = 1 - header.channels % 2;
  const { inkProfile, colourSpace, ...meta } = retagged(header.meta, to);
  const wasInked = colourSpace === "cmyk" && (inkProfile || modelOfProfile(header.meta.icc) === "CMYK");
  const channels = model ? (model === "GRAY" ? 1 : 3) + alpha : header.channels;
  return { ...header, channels, meta: colourSpace && !wasInked ? { ...meta, colourSpace } : meta };
}
