// Camera raw through LibRaw's programs.
import { exifOfTiff } from "../../codecs/exif/extract.ts";
import { metadataOfExif } from "../../codecs/exif/read.ts";
import { memorySource } from "../../core/bytes.ts";
import { FormatError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { checkSize } from "../../core/limits.ts";
import type { Metadata, Orientation } from "../../core/metadata.ts";
import { attempt, fileSource } from "../files.ts";
import { runProgram } from "../process.ts";
import { system } from "../system.ts";
import { temporaryFile } from "../temporary.ts";
import { builtInCodec, decodeWith, type OutsideContext } from "./own_codecs.ts";

/** How to develop one file. */
export interface RawJob {
  /** Its path, or its bytes. */
  readonly place: string | Uint8Array;
  /** The multipliers of red, green, blue and the second green. Without them, the light is taken to be daylight. */
  readonly balance?: readonly number[];
}

/** What a raw file's headers say. The size is that of the picture as stored. */
export interface RawInfo extends Pick<RawJob, "balance"> {
  readonly width: number;
  readonly height: number;
  readonly meta: Metadata;
}

const ADVICE = "camera raw needs LibRaw's dcraw_emu and raw-identify; install libraw-bin (Debian) or libraw";

/** The EXIF orientation of each of LibRaw's flips. */
const FLIPS: readonly Orientation[] = [1, 2, 4, 3, 5, 8, 6, 7];

async function runOn(
  place: RawJob["place"],
  program: string,
  args: readonly string[],
  { signal }: OutsideContext,
): Promise<Uint8Array> {
  using copy = typeof place === "string" ? undefined : temporaryFile(place);
  // A full path cannot be taken for an option.
  const path = typeof place === "string" ? attempt("read", place, () => system.realPathSync(place)) : copy!.path;
  return await runProgram(program, [...args, path], {
    advice: ADVICE,
    signal,
    tidy: (line) => line.replace(`${path}: `, "").replace(` ${path}`, ""),
    tellsOfDamage: (line) => /: (data corrupted|unexpected end of file)/i.test(line),
  });
}

/** Reads a raw file's headers. */
export async function identifyRaw(place: RawJob["place"], context: OutsideContext): Promise<RawInfo> {
  const said = new TextDecoder().decode(await runOn(place, "raw-identify", ["-v"], context));
  const [, across, down] = /^Output size: *(\d+) x (\d+)/m.exec(said)?.map(Number) ?? [];
  if (!across) throw new FormatError("LibRaw cannot read it: it is damaged, or from a camera that it does not know");
  checkSize(across, down, context.limits);
  const orientation = FLIPS[Number(/^Image flip: *(\d+)/m.exec(said)?.[1])] ?? 1;
  const [red, green, blue, second] = /^ *As shot +(\S+) (\S+) (\S+) (\S+)/m.exec(said)?.slice(1).map(Number) ?? [];
  const exif = exifOfTiff(typeof place === "string" ? fileSource(place) : memorySource(place));
  const taken = Date.parse(`${/^Timestamp: (.*)/m.exec(said)?.[1]} UTC`);
  return {
    width: orientation > 4 ? down : across,
    height: orientation > 4 ? across : down,
    balance: red > 0 && green > 0 && blue > 0 ? [red, green, blue, second || green] : undefined,
    meta: { ...taken > 864e5 && { taken }, ...exif && metadataOfExif(exif), orientation },
  };
}

/** Develops a file into 16-bit sRGB, as stored. Nothing adapts to the picture, so a sequence does not flicker. */
export async function developRaw({ place, balance }: RawJob, context: OutsideContext): Promise<Frame> {
  const fixed = ["-W", "-c", "0", ...balance ? ["-r", ...balance.map(String)] : []];
  const srgb = ["-6", "-o", "1", "-g", "2.4", "12.92"];
  const bytes = await runOn(place, "dcraw_emu", [...fixed, ...srgb, "-t", "0", "-Z", "-"], context);
  if (bytes[0] !== 0x50) throw new FormatError("LibRaw cannot develop it: it is damaged or cut off");
  return await decodeWith(builtInCodec("pam"), bytes, context);
}
