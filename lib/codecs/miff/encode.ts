import { concatBytes, viewOf } from "../../core/bytes.ts";
import type { WriteSettings } from "../../core/codec.ts";
import { type Frame, hasAlpha } from "../../core/frame.ts";
import { numberFormatFor, writeNumbers } from "../common/numbers.ts";
import { headerBytes } from "./header.ts";
import { pairsOf, profilesOf } from "./metadata.ts";

function withLength(bytes: Uint8Array): Uint8Array[] {
  const length = new Uint8Array(4);
  viewOf(length).setUint32(0, bytes.length);
  return [length, bytes];
}

/** Makes an uncompressed MIFF. */
export function encode(frame: Frame, settings: WriteSettings): Uint8Array {
  const wanted = numberFormatFor(frame, settings, "big"), format = { ...wanted, bits: Math.ceil(wanted.bits / 8) * 8 };
  const profiles = profilesOf(frame), { meta } = frame;
  const header = headerBytes([
    ["id", "ImageMagick"],
    ["version", "1.0"],
    ["class", "DirectClass"],
    ["matte", hasAlpha(frame) ? "True" : "False"],
    ["columns", `${frame.width}`],
    ["rows", `${frame.height}`],
    ["depth", `${format.bits}`],
    ["colorspace", frame.channels < 3 ? "Gray" : meta.colourSpace ?? "sRGB"],
    ...format.kind === "float" ? [["quantum:format", "floating-point"] as const] : [],
    ...Array.from(profiles.keys(), (name) => ["profile", name] as const),
    ...pairsOf(meta),
  ]);
  return concatBytes([header, ...[...profiles.values()].flatMap(withLength), writeNumbers(frame, format)]);
}
