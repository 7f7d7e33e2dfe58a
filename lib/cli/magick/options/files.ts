// The options for reading, writing and describing files.
import type { WriteSettings } from "../../../core/codec.ts";
import { UsageError } from "../../../core/errors.ts";
import { warnIfIdle } from "../parse/defines.ts";
import { parseGeometry } from "../parse/geometry.ts";
import { readSpans } from "../parse/indices.ts";
import { lazily, type Option } from "./option.ts";
import { readChoice, readInteger, readNumber, readNumbers } from "../parse/values.ts";
import { choiceSetting, colourSetting, setting } from "./settings.ts";

const from = lazily(() => import("./files_actions.ts"));

const labelling = { kind: "operator", lossless: true } as const;

function forWriting(
  name: string,
  minus: string,
  help: string,
  read: (text: string) => WriteSettings,
  key: string,
): Option {
  const action: Option["action"] = ({ plus, argument, settings, set }) =>
    set({
      writing: { ...settings.writing, ...plus ? { [key]: name === "compress" ? "none" : undefined } : read(argument) },
    });
  return { name, kind: "setting", minus, plus: "", help, action };
}

function readSampling(text: string): WriteSettings {
  const [, whole, first, second] = /^(\d):(\d):(\d)$/.exec(text)?.map(Number) ?? [];
  const [across, down = across] = whole ? [whole / first, second ? 1 : 2] : readNumbers(text.split(",")[0], 2).values;
  if ([1, 2, 4].includes(across!) && [1, 2, 4].includes(down!)) return { sampling: [across!, down!] };
  throw new UsageError(`expected factors such as 2x2, 1x1 or 4:2:0, got "${text}"`);
}

const COMPRESSIONS = ["none", "lzw", "zip", "rle", "jpeg", "group4", "fax"];
const INTERLACES = ["none", "line", "plane", "partition", "jpeg", "gif", "png"];

function toggle(name: string, key: "adjoin" | "verbose", help: string): Option {
  return { name, kind: "setting", minus: "", plus: "", help, action: ({ plus, set }) => set({ [key]: !plus }) };
}

/** A setting for the images that are read later, which the function of the same name checks. */
function labelSetting(name: string, minus: string, help: string): Option {
  return { name, kind: "setting", minus, plus: "", help, action: from("labelSetting") };
}

/** Their rows of the table. */
export const FILE_OPTIONS: readonly Option[] = [
  forWriting("quality", "N", "The quality of JPEG, from 1 to 100", (text) => {
    return { quality: Math.min(100, Math.round(readNumber(text.replace(/%$/, ""), 0))) || undefined };
  }, "quality"),
  {
    ...forWriting("compress", "TYPE", "The compression, where a format has several", (text) => {
      return { compression: readChoice(text.replace(/^runlength.*/i, "rle"), COMPRESSIONS) };
    }, "compression"),
    choices: COMPRESSIONS,
  },
  {
    ...forWriting("interlace", "TYPE", "Write progressive JPEG, or interlaced PNG and GIF", (text) => {
      return { interlace: readChoice(text, INTERLACES) !== "none" };
    }, "interlace"),
    choices: INTERLACES,
  },
  forWriting("sampling-factor", "HxV", "The chroma subsampling of JPEG", readSampling, "sampling"),
  forWriting("endian", "LSB|MSB", "The byte order of raw samples and TIFF", (text) => {
    return { endian: readChoice(text, ["lsb", "msb"]) === "lsb" ? "little" : "big" };
  }, "endian"),
  {
    name: "depth",
    kind: "setting",
    minus: "BITS",
    plus: "",
    help: "Bits a sample, of raw input and of output",
    action: from("depth"),
  },
  {
    name: "extract",
    ...labelling,
    minus: "GEOMETRY",
    help: "The same as [GEOMETRY] after a name",
    action: from("extract"),
  },
  setting("size", "size", "GEOMETRY", "The size of raw input and of made images", parseGeometry),
  {
    name: "define",
    kind: "setting",
    minus: "KEY=VALUE",
    plus: "KEY",
    help: "A setting of one format or operator, such as jpeg:size or compose:args",
    action({ plus, argument, settings, set, run }): void {
      const [, typed, value] = /^([^=]*)=?(.*)$/s.exec(argument)!, key = typed.toLowerCase();
      if (!plus) warnIfIdle(run, key);
      const others = Object.entries(settings.defines).filter(([name]) => name !== key && !(plus && key === "*"));
      set({ defines: Object.fromEntries(plus ? others : [...others, [key, value]]) });
    },
  },
  labelSetting("density", "XxY", "The resolution"),
  labelSetting("units", "TYPE", "The unit of the resolution: PixelsPerInch or PixelsPerCentimeter"),
  labelSetting("page", "GEOMETRY", "The canvas and offset of the images that follow"),
  labelSetting("delay", "TICKS[xPER_SECOND]", "How long an animation shows the images that follow"),
  labelSetting("dispose", "METHOD", "What an animation does after each of the images that follow"),
  labelSetting("loop", "N", "How often an animation plays; 0 is for ever"),
  labelSetting("comment", "TEXT", "The comment of the images that follow, with % escapes"),
  labelSetting("label", "TEXT", "The label of the images that follow, with % escapes"),
  {
    name: "set",
    ...labelling,
    minus: "KEY VALUE",
    plus: "KEY",
    help: "Set a property, such as comment, delay or filename:NAME, with % escapes",
    action: from("setProperty"),
  },
  {
    name: "orient",
    ...labelling,
    minus: "TYPE",
    help: "Set the orientation tag, and turn nothing",
    action: from("orient"),
  },
  { name: "strip", ...labelling, minus: "", help: "Drop profiles, EXIF and comments", action: from("strip") },
  {
    name: "profile",
    ...labelling,
    minus: "FILE",
    plus: "NAMES",
    help: "Convert to an ICC profile, or attach it to images that state none; +profile drops icc, exif, xmp, iptc or *",
    action: from("profile"),
  },
  toggle("adjoin", "adjoin", "Put all images into one file where the format can; +adjoin numbers the files"),
  setting("scene", "scene", "N", "The number of the first output file", (text) => readInteger(text, 0)),
  setting(
    "scenes",
    "scenes",
    "FIRST-LAST",
    "Read the files with these numbers in their name",
    (text) => readSpans(text)[0],
  ),
  {
    name: "write",
    ...labelling,
    minus: "FILE",
    plus: "FILE",
    help: "Write the list now, and go on",
    action: from("write"),
  },
  {
    name: "format",
    kind: "setting",
    minus: "TEXT",
    plus: "",
    help: "What info: and identify print, with % escapes; in mogrify, the format to write",
    action: async ({ plus, argument, text, set }) => set({ format: plus ? undefined : await text(argument) }),
  },
  { name: "print", ...labelling, minus: "TEXT", help: "Print a text with % escapes", action: from("printText") },
  { name: "identify", ...labelling, minus: "", help: "Describe the images now, and go on", action: from("identify") },
  setting(
    "precision",
    "precision",
    "DIGITS",
    "Significant digits of printed numbers",
    (text) => readInteger(text, 1, 21),
  ),
  toggle("verbose", "verbose", "Describe each image in detail"),
  { name: "ping", kind: "setting", minus: "", plus: "", help: "In identify, read only headers, and so miss damage" },
  { name: "quiet", kind: "setting", minus: "", plus: "", help: "Print no warnings" },
  { name: "regard-warnings", kind: "setting", minus: "", plus: "", help: "Exit with 1 after any warning" },
  {
    name: "limit",
    kind: "setting",
    minus: "RESOURCE AMOUNT",
    help: "Bound area, width, height, list-length, memory, thread or time; marey has no use for the others",
  },
  { name: "list", kind: "setting", minus: "TYPE", help: "Print the formats, the options, or an option's choices" },
  { name: "help", kind: "setting", minus: "", help: "Print the tool's help" },
  { name: "version", kind: "setting", minus: "", help: "Print the version" },
  setting("path", "path", "FOLDER", "In mogrify, write into this folder", String),
  choiceSetting("metric", "metric", "In compare, how to measure", "AE MAE MSE RMSE PAE PSNR NCC FUZZ MEPP SSIM DSSIM"),
  colourSetting("highlight-color", "highlightColour", "In compare, the colour of pixels that differ"),
  colourSetting("lowlight-color", "lowlightColour", "In compare, the colour of pixels that agree"),
  choiceSetting("mode", "mode", "In montage, the style of the tiles", "frame unframe concatenate"),
  setting("title", "title", "TEXT", "In montage, the heading", String),
];
