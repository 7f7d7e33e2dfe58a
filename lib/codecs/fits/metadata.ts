// Metadata in a FITS header.
import type { BayerPattern, Metadata } from "../../core/metadata.ts";
import { type Cards, numberIn } from "./cards.ts";

/** Keywords that describe the stored numbers or their positions, and would be stale after any change to the picture. */
const STRUCTURAL = new RegExp(
  "^(SIMPLE|XTENSION|EXTEND|EXT(NAME|VER)|BITPIX|NAXIS\\d*|[PG]COUNT|GROUPS|BZERO|BSCALE|BLANK|BUNIT|DATA(MIN|MAX|SUM)|" +
    "CHECKSUM|ROWORDER|BAYERPAT|COLORTYP|[XY]BAYROFF|BAYOFF[XY]|WHITELVL|DATE-OBS|WCSAXES|" +
    "C(TYPE|UNIT|RVAL|RPIX|DELT|ROTA)\\d\\w?|(CD|PC|PV|A|B|AP|BP)_?\\d+_\\d+|[AB]P?_ORDER)$",
);
const PREFIX = "fits:";

/** Whether the first stored row is the picture's top. */
export function isTopDown(cards: Cards): boolean {
  return cards.get("ROWORDER")?.toUpperCase() === "TOP-DOWN";
}

/**
 * The mosaic at the picture's top left. That is what the header gives, before its offsets, if it states the order of
 * the rows. A file that does not is from a camera's driver, which names the mosaic of the first stored row.
 */
function bayerOf(cards: Cards, height: number): BayerPattern | undefined {
  const stored = cards.get("BAYERPAT")?.toUpperCase() ?? "";
  if (!/^(RGGB|GRBG|GBRG|BGGR)$/.test(stored)) return undefined;
  const offset = (axis: string): number => numberIn(cards, `${axis}BAYROFF`) ?? numberIn(cards, `BAYOFF${axis}`) ?? 0;
  const shift = offset("X") & 1 | (offset("Y") + (cards.has("ROWORDER") ? 0 : height - 1) & 1) << 1;
  return [0, 1, 2, 3].map((place) => stored[place ^ shift]).join("") as BayerPattern;
}

function takenOf(cards: Cards): number {
  const date = cards.get("DATE-OBS") ?? "", clock = cards.get("TIME-OBS") ?? "00:00:00";
  const [, whole] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?)/.exec(date.includes("T") ? date : `${date}T${clock}`) ??
    [];
  return Date.parse(`${whole}Z`);
}

/** The mosaic, the time, and the other cards as properties named `fits:KEYWORD`. */
export function readMetadata(cards: Cards, { height, channels }: { height: number; channels: number }): Metadata {
  const bayer = channels === 1 ? bayerOf(cards, height) : undefined, taken = takenOf(cards);
  const kept = [...cards].filter(([keyword, value]) => value && !STRUCTURAL.test(keyword));
  return {
    ...bayer && { bayer },
    ...!Number.isNaN(taken) && { taken },
    ...kept.length > 0 && { properties: Object.fromEntries(kept.map(([keyword, value]) => [PREFIX + keyword, value])) },
  };
}

/** The cards that carry a frame's time and its `fits:` properties. */
export function metadataCards({ taken, properties = {} }: Metadata): [string, string][] {
  const cards = Object.entries(properties).filter(([name]) => /^fits:[\w-]{1,8}$/.test(name))
    .map(([name, value]): [string, string] => [name.slice(PREFIX.length).toUpperCase(), value])
    .filter(([keyword]) => !STRUCTURAL.test(keyword) && !["END", "COMMENT", "HISTORY"].includes(keyword));
  const date = new Date(taken ?? NaN).toJSON() as string | null;
  return date ? [["DATE-OBS", date.slice(0, -1)], ...cards] : cards;
}
