// The formats that hold little besides their samples.
import { withPatching } from "../../codecs/common/parts.ts";
import { headerAt, headerBytes, type Pairs } from "../../codecs/miff/header.ts";
import { LONGEST_HEADER, parseHeader as parsePnm } from "../../codecs/pnm/header.ts";
import { HEADER_BYTES as SER_HEADER, parseHeader as parseSer, PATTERNS, RGB } from "../../codecs/ser/header.ts";
import { RUN_LENGTHS } from "../../codecs/tga/header.ts";
import { concatBytes, hasSignature, memorySource, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { codecNamed, codecsWith } from "../formats.ts";
import { checkHeaders, headersOf, oddDepthOf } from "./headers.ts";
import { amending, type Edit, type Keeping, keeps, loss } from "./keeper.ts";

/** Where a SER header holds the camera's number, the colour code, and the local and universal times of the start. */
const CAMERA_AT = 14, COLOUR_AT = 18, TIMES_AT = 162;
/** The keys of a MIFF that no frame's metadata holds. */
const MIFF_COLOURS = /^(gamma|rendering-intent|\w+-primary|white-point)$/,
  MIFF_NOTES = /^(date:.*|gravity|scene|(border|matte)-color)$/;
const TGA_FOOTER = 26, BMP_HEADER_AT = 14, BMP_PLAIN_HEADER = 40;

async function checked(edit: Edit, keeping: Keeping): Promise<Keeping> {
  const headers = await headersOf(edit, edit.original);
  return { ...keeping, write: amending((edited) => checkHeaders(edit, headers, edited)) };
}

/** A capture keeps its bits, its camera and its local time. It may be larger than the memory. */
export async function keepSer(edit: Edit): Promise<Keeping> {
  const head = readExactly(edit.original, 0, SER_HEADER), { colour } = parseSer(head);
  const isKnown = colour === 0 || colour >= RGB || PATTERNS[colour - 8] !== undefined;
  if (!isKnown && !edit.told.colours) throw loss("its cyan, magenta and yellow mosaic");
  const headers = await headersOf(edit, edit.original);
  return {
    settings: { depth: oddDepthOf(edit, headers) },
    write: (fill, output) =>
      withPatching(output, async (sink) => {
        let count = 0;
        // The encoder writes the header again once it knows the number of frames.
        await fill({
          write: (bytes) => sink.write(bytes),
          patch: (at, bytes) => (count = parseSer(bytes).count, sink.patch(at, bytes)),
        });
        if (count < headers.length && !edit.told.frames) {
          throw loss(`${headers.length - count} of its ${headers.length} frames`);
        }
        if (edit.told.strip) return;
        sink.patch(CAMERA_AT, head.subarray(CAMERA_AT, COLOUR_AT));
        sink.patch(TIMES_AT, head.subarray(TIMES_AT));
      }),
  };
}

/** Netpbm's formats keep their variant and their greatest value. */
export function keepPnm(edit: Edit): Promise<Keeping> {
  const { original, settings, told, codec } = edit, head = readUpTo(original, 0, LONGEST_HEADER);
  const { variant, maxValue, length } = parsePnm(head)!, bits = Math.log2(maxValue + 1);
  if (!Number.isInteger(bits) && settings.depth === undefined) throw loss(`its scale of 0 to ${maxValue}`, "-depth");
  const [, tuple = "RGB"] = /^TUPLTYPE\s+(.*)/m.exec(new TextDecoder().decode(head.subarray(0, length))) ?? [];
  if (!/^(BLACKANDWHITE|GRAYSCALE|RGB)(_ALPHA)?\s*$/.test(tuple) && !told.colours) {
    throw loss(`its tuple type, ${tuple}`);
  }
  const own = variant === 7 ? "pam" : ["ppm", "pbm", "pgm"][variant % 3];
  const isOpen = told.format || told.colours || (codec.name === "pnm" && variant < 7 && told.samples);
  return checked(edit, {
    codec: isOpen ? codec : codecNamed(codecsWith(), own),
    settings: { compression: variant <= 3 ? "none" : undefined, depth: bits >= 8 || !told.samples ? bits : undefined },
  });
}

/** A float map keeps its byte order. Programs disagree on what a scale other than 1 does to the samples. */
export function keepPfm({ original }: Edit): Keeping {
  const words = new TextDecoder().decode(readUpTo(original, 0, 1024)).replace(/#.*/g, "").trim().split(/\s+/);
  const scale = Number(words[3]);
  if (Math.abs(scale) !== 1) throw loss(`its scale of ${Math.abs(scale)}`);
  return { settings: { endian: scale < 0 ? "little" : "big" } };
}

/** A bitmap with the old, short header keeps it, unless it has alpha. */
export async function keepBmp(edit: Edit): Promise<Keeping> {
  if (!edit.codec.probe) return {};
  const [{ channels }] = await headersOf(edit, edit.original);
  const isOld = viewOf(readExactly(edit.original, BMP_HEADER_AT, 4)).getUint32(0, true) <= BMP_PLAIN_HEADER;
  const staysOld = isOld && channels % 2 === 1 && !edit.told.samples && !edit.told.colours;
  return await checked(edit, { codec: staysOld ? codecNamed(codecsWith(), "bmp3") : undefined });
}

/** A TGA keeps its compression. */
export function keepTga(edit: Edit): Promise<Keeping> {
  const { original, told } = edit, footer = readUpTo(original, Math.max(0, original.size - TGA_FOOTER), TGA_FOOTER);
  const hasAreas = hasSignature(footer, "TRUEVISION-XFILE", 8) && footer.subarray(0, 8).some(Boolean);
  if (hasAreas && keeps(told, "other")) throw loss("its extension area, with the author and the date", "-strip");
  return checked(edit, { settings: { compression: readExactly(original, 2, 1)[0] & RUN_LENGTHS ? "rle" : undefined } });
}

async function miffHeaders(
  { codec, context }: Edit,
  file: ByteSource,
): Promise<{ pairs: Pairs; start: number; end: number }[]> {
  const pictures = await codec.probe!(file, context);
  return pictures.map(({ locator }) => ({ start: locator as number, ...headerAt(file, locator as number) }));
}

/** A MIFF keeps all but the profiles that marey does not know. */
export async function keepMiff(edit: Edit): Promise<Keeping> {
  const { original, told } = edit,
    before = await miffHeaders(edit, original),
    headers = await headersOf(edit, original);
  for (const [key, value] of before.flatMap(({ pairs }) => pairs)) {
    if (!told.colours && key === "colorspace" && /^cmyk$/i.test(value)) throw loss("its CMYK inks", "-colorspace sRGB");
    const profile = /^profile(-|$)/.test(key) && (key.slice(8) || value).toLowerCase();
    if (profile && !/^(ic[cm]|exif|xmp|iptc)$/.test(profile) && keeps(told, profile === "8bim" ? "iptc" : "other")) {
      throw loss(`its ${profile} profile`, "-strip");
    }
  }
  const isCarried = (key: string): boolean =>
    MIFF_COLOURS.test(key) ? !told.colours : MIFF_NOTES.test(key) && !told.strip;
  return {
    write: amending(async (edited) => {
      const after = await miffHeaders(edit, memorySource(await checkHeaders(edit, headers, edited)));
      return concatBytes(after.flatMap(({ pairs, end }, at) => {
        const old = before[after.length === before.length ? at : 0].pairs;
        const added = old.filter(([key]) => isCarried(key) && !pairs.some(([own]) => own === key));
        return [headerBytes([...pairs, ...added]), edited.subarray(end, after[at + 1]?.start)];
      }));
    }),
  };
}
