// Formats that ImageMagick writes. Only those are edited in place whose contents its description covers.
// deno-lint-ignore-file no-control-regex
import { hasSignature } from "../../core/bytes.ts";
import { runMagick } from "../../host/delegates/magick.ts";
import { amending, contentsOf, type Edit, type Keeping, keeps, loss, type Profile } from "./keeper.ts";

/** These hold nothing but 8-bit pixels. */
const BARE = /^(qoi|art|otb|wbmp|xbm)$/;
/** These hold pictures, and at most profiles and a comment. */
const DESCRIBED = /^(avif|heic|jxl|jp2|j2k|ico|pcx|dcx|sgi|sun|xpm|avs|mtv|dib|pgx)$/;
const UNKEPT: Readonly<Record<string, string>> = {
  "pdf eps ps pict pcl": "any text and drawings, which would become pixels",
  "exr hdr": "its light above white",
  "dds": "its mipmaps and its compression",
  "dpx cin": "its film and television headers",
};
/** What HEIF and JPEG 2000 boxes hold that ImageMagick passes over, by a text that only such a file has. */
const BOXES: readonly (readonly [RegExp, string, Profile | "other"])[] = [
  [/^....ftyp(avis|msf1|hev[cx])/s, "its animation", "other"],
  [/urn:com:apple:photo:\d+:aux|auxid:2|auxiliary:depth|infe.{8}tmap/s, "its depth map or HDR gain map", "other"],
  [/colrnclx\0[\x09\x0b\x0c]/, "its wide or HDR colour space", "icc"],
  [/<x:xmpmeta/, "its XMP", "xmp"],
  [/JpgTiffExif|infe.{8}Exif|\0Exif\0/s, "its EXIF", "exif"],
];

interface Described {
  readonly depth: number;
  readonly colours: string;
  readonly profiles: readonly string[];
  readonly comment: string;
}

async function describe(format: string, file: Uint8Array): Promise<Described[]> {
  const args = [`${format}:-`, "-format", "%z|%[colorspace]|%[profiles]|%c\f", "info:-"];
  const said = new TextDecoder().decode(await runMagick(`editing ${format.toUpperCase()} in place`, args, file));
  return said.split("\f").slice(0, -1).map((line) => {
    const [depth, colours, profiles, ...comment] = line.split("|");
    return { depth: Number(depth), colours, profiles: profiles.split(",").filter(Boolean), comment: comment.join("|") };
  });
}

function compare(before: readonly Described[], after: readonly Described[], { told, settings }: Edit): void {
  if (told.frames) return;
  if (after.length < before.length) throw loss(`${before.length - after.length} of its ${before.length} pictures`);
  for (const [at, { depth, colours, profiles, comment }] of before.entries()) {
    const fresh = after[at];
    if (fresh.depth < depth && settings.depth === undefined) throw loss(`some of its ${depth} bits a sample`, "-depth");
    if (/CMYK|Lab/.test(colours) && !told.colours) throw loss(`its colour model, ${colours}`, "-colorspace sRGB");
    const lost = profiles.find((name) =>
      !fresh.profiles.includes(name) && keeps(told, /^(icc|exif|xmp|iptc)$/.test(name) ? name as Profile : "other")
    );
    if (lost) throw loss(`its ${lost.toUpperCase()} profile`, "-strip");
    if (comment && !fresh.comment && keeps(told, "other")) throw loss("its comment", "-strip");
  }
}

/** Keeps what ImageMagick can be shown to keep. */
export function keepOutside(edit: Edit): Keeping {
  const { codec: { name }, told } = edit, original = contentsOf(edit.original);
  if (BARE.test(name)) return {};
  if (!DESCRIBED.test(name) || (name === "ico" && hasSignature(original, "\0\0\x02"))) {
    const [, what] = Object.entries(UNKEPT).find(([names]) => names.split(" ").includes(name)) ?? [];
    throw loss(what ?? `whatever its ${name.toUpperCase()} header holds, which marey cannot check`);
  }
  return {
    write: amending(async (edited) => {
      const [before, after] = [original, edited].map((file) => new TextDecoder("latin1").decode(file));
      const [, what] = BOXES.find(([sign, , kind]) => keeps(told, kind) && sign.test(before) && !sign.test(after)) ??
        [];
      if (what) throw loss(what, "-strip");
      compare(await describe(name, original), await describe(name, edited), edit);
      return edited;
    }),
  };
}
