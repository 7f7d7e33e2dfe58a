// Conversions of colour as steps of a plan. The code that does the work is loaded only for a frame that needs it.
import {
  type ColourTags,
  convertedHeader,
  haveSameTags,
  hdrSpaceOf,
  modelOfProfile,
  retagged,
} from "../core/colour_space.ts";
import { API_VERSION } from "../core/definition.ts";
import type { Header } from "../core/frame.ts";
import type { Operator } from "../core/operator.ts";

let colour: typeof import("../colour/convert.ts") | undefined;

async function prepare(header: Header, to: ColourTags, warn: (message: string) => void): Promise<void> {
  colour ??= await import("../colour/convert.ts");
  await colour.prepareConversion(header, to, warn);
}

function isThere({ meta }: Header, to: ColourTags): boolean {
  return haveSameTags(meta, to) && !(meta.inkProfile && meta.colourSpace === "cmyk");
}

/** Converts to the space of some tags, and maps the tones of HDR. With no tags, that is sRGB. */
export const convertColoursOperator: Operator<ColourTags> = {
  apiVersion: API_VERSION,
  kind: "operator",
  name: "convert-colours",
  home: "marey:engine",
  anySize: true,
  load: (header, to, warn) => isThere(header, to) ? undefined : prepare(header, to, warn),
  header: (header, to) => isThere(header, to) ? header : convertedHeader(header, to),
  apply: (frame, to) => isThere(frame, to) ? frame : colour!.convertColours(frame, to),
  rows: (reader, to) => isThere(reader.header, to) ? reader : colour!.convertColourRows(reader, to),
};

/** What a file can say of its colours. */
export interface ColourRoom {
  /** The profiles that it holds: that of its pixels, one for RGB since it stores grey as RGB, or none. */
  readonly profiles: "any" | "rgb" | "none";
  /** Whether it has a use for a frame's inks. */
  readonly inks?: boolean;
  /** Whether a space that is declared without a profile may stay so. */
  readonly declares?: boolean;
}

/** Whether a file could not say what a frame's numbers mean. Bytes that are no profile are passed on as they are. */
function needsSrgb({ meta, channels }: Header, { profiles, inks, declares }: ColourRoom): boolean {
  if (meta.colourSpace === "cmyk" && inks) return false;
  const model = modelOfProfile(meta.icc), isGrey = channels < 3;
  if (!model && (!meta.colours || declares)) return false;
  if (profiles === "none" || hdrSpaceOf(meta) || (isGrey && profiles === "rgb" && model !== "RGB ")) return true;
  return model !== undefined && model !== (isGrey && profiles === "any" ? "GRAY" : "RGB ");
}

/** Whether a frame can be written as it is. */
export function fitsRoom(header: Header, room: ColourRoom): boolean {
  return !needsSrgb(header, room) && Boolean(room.declares || header.meta.icc || !header.meta.colours);
}

/** Gives a frame the profile of its space if a file can hold that, and else converts it to sRGB. */
export const fitColoursOperator: Operator<ColourRoom> = {
  apiVersion: API_VERSION,
  kind: "operator",
  name: "fit-colours",
  home: "marey:engine",
  load: (header, room, warn) => fitsRoom(header, room) ? undefined : prepare(header, {}, warn),
  apply(frame, room) {
    if (fitsRoom(frame, room)) return frame;
    return needsSrgb(frame, room) ? colour!.convertColours(frame, {}) : colour!.withProfile(frame);
  },
};

/** Drops whatever states a frame's colour space. */
export const untagOperator: Operator<object> = {
  apiVersion: API_VERSION,
  kind: "operator",
  name: "untag-colours",
  home: "marey:engine",
  apply: (frame) => ({ ...frame, meta: retagged(frame.meta, {}) }),
};
