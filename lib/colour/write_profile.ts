// ICC profiles of version 4, for spaces that a file has declared in another way.
import { concatBytes, latin1Bytes, viewOf } from "../core/bytes.ts";
import { PROFILE_HEADER } from "../core/colour_space.ts";
import type { RgbSpace } from "../core/metadata.ts";
import { SRGB_PARAMETERS } from "./curves.ts";
import { titleOf } from "./identify.ts";
import { adaptationOf, D50, shaperOfSpace } from "./shaper.ts";

const VERSION = 0x04300000;
/** Fixed, so that equal pictures give equal files. */
const DATE = [2026 << 16 | 1, 1 << 16, 0];

function longs(values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  values.forEach((value, i) => viewOf(bytes).setInt32(4 * i, value));
  return bytes;
}

function fixed(values: readonly number[]): Uint8Array {
  return longs(values.map((value) => Math.round(value * 65536)));
}

function typed(type: string, ...pieces: ArrayLike<number>[]): Uint8Array {
  return concatBytes([latin1Bytes(type), longs([0]), ...pieces]);
}

function text(words: string): Uint8Array {
  const wide = [...latin1Bytes(words)].flatMap((byte) => [0, byte]);
  return typed("mluc", longs([1, 12]), latin1Bytes("enUS"), longs([wide.length, 28]), wide);
}

/** The profile of a space without HDR, for colour or for grey. */
export function profileOf(space: RgbSpace, isGrey = false): Uint8Array {
  const { transfer } = space, { toXyz } = shaperOfSpace(space), isPower = typeof transfer === "number";
  const curve = typed("para", [0, isPower ? 0 : 3, 0, 0], fixed(isPower ? [transfer] : SRGB_PARAMETERS));
  const tags: [string, Uint8Array][] = [
    ["desc", text(isGrey ? "Grey" : titleOf({ colours: space }) ?? "RGB")],
    ["cprt", text("No copyright")],
    ["wtpt", typed("XYZ ", fixed(D50))],
    ["chad", typed("sf32", fixed(adaptationOf(space)))],
  ];
  if (isGrey) tags.push(["kTRC", curve]);
  for (const [i, name] of [...isGrey ? "" : "rgb"].entries()) {
    tags.push([`${name}XYZ`, typed("XYZ ", fixed([toXyz[i], toXyz[3 + i], toXyz[6 + i]]))], [`${name}TRC`, curve]);
  }
  const table: Uint8Array[] = [longs([tags.length])], bodies: Uint8Array[] = [];
  let size = PROFILE_HEADER + 4 + 12 * tags.length;
  for (const [name, body] of tags) {
    const padding = new Uint8Array(-body.length & 3);
    table.push(latin1Bytes(name), longs([size, body.length]));
    bodies.push(body, padding);
    size += body.length + padding.length;
  }
  const header = new Uint8Array(PROFILE_HEADER), kind = latin1Bytes(`mntr${isGrey ? "GRAY" : "RGB "}XYZ `);
  header.set(concatBytes([longs([size, 0, VERSION]), kind, longs(DATE), latin1Bytes("acsp")]));
  header.set(fixed(D50), 68);
  return concatBytes([header, ...table, ...bodies]);
}
