// From an output's name to where and how it is written.
import type { WriteSettings } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import { type Parameter, resolveParameters } from "../../core/parameters.ts";
import type { Encoding } from "../../engine/write.ts";
import type { OutsideFormat } from "../../host/delegates/formats.ts";
import { statIfThere } from "../../host/files.ts";
import { fillNumber, isNumbered } from "../../host/numbering.ts";
import { checkWritable } from "../../host/output.ts";
import { SEPARATORS } from "../../host/paths.ts";
import { layerFolder } from "../../layers/codecs.ts";
import { codecForWriting, codecsWith, splitPrefix } from "../formats.ts";
import type { Editing } from "../guard/guard.ts";
import { loadPlugin, type Plugin } from "../plugins.ts";
import { checkColourSpace } from "./colours.ts";

/** How frames are written. */
export interface SaveOptions extends WriteSettings {
  /** The format, where the name's prefix or suffix does not tell. */
  readonly format?: string;
  /** Plug-ins whose codecs may write it. */
  readonly plugins?: readonly Plugin[];
  /** Converts to sRGB, and leaves out the profile, EXIF, XMP, IPTC, the resolution and the comments. */
  readonly strip?: boolean;
  /** Whether a `%d` in the name stands for a frame's number. By default it does, unless a single frame is saved. */
  readonly numbered?: boolean;
  /** The number of the first file under a name such as `frame-%05d.png`; 0 by default. */
  readonly firstNumber?: number;
  /** Marks the file as marey's result, so that it is no frame when its folder is opened. */
  readonly markAsResult?: boolean;
}

/** The declarations of the options for writing that a user can type. */
export const SAVE_PARAMETERS: {
  readonly quality: Parameter<number>;
  readonly fps: Parameter<number | undefined>;
  readonly strip: Parameter<boolean>;
  readonly colourSpace: Parameter<WriteSettings["colourSpace"]>;
} = {
  quality: parameter.integer({
    short: "q",
    min: 1,
    max: 100,
    default: 95,
    help: "The quality of JPEG, WebP and video",
  }),
  fps: parameter.number({
    min: 0.001,
    max: 1000,
    help: "Frames a second of video output; by default the input's, else 25",
  }),
  strip: parameter.boolean({ default: false, help: "Write no colour profile, EXIF, XMP, IPTC or resolution" }),
  colourSpace: parameter.choice({
    choices: ["srgb", "display-p3", "adobe-rgb", "prophoto", "rec2020", "keep"],
    help: "The output's colour space; by default the input's, or sRGB if the file cannot state that",
  }),
};

/** ImageMagick's command line has a quality of 0 too. */
const CHECKED = {
  fps: SAVE_PARAMETERS.fps,
  colourSpace: SAVE_PARAMETERS.colourSpace,
  quality: parameter.number({ min: 0, max: 100, help: SAVE_PARAMETERS.quality.help }),
  depth: parameter.integer({ min: 1, max: 64, help: "Bits a sample" }),
  firstNumber: parameter.integer({ min: 0, help: "The number of the first file" }),
};

/** Where and how to write. */
export interface Destination extends Encoding {
  /** The path without its format prefix, or `-` for stdout. */
  readonly path: string;
  /** Whether each frame gets a file, whose number is filled into the path. */
  readonly numbered?: boolean;
  readonly firstNumber?: number;
  /** The number of each file by its position, where they do not simply count on. */
  readonly numbers?: readonly number[];
  readonly gzip?: boolean;
  readonly strip?: boolean;
  /** Which input it may replace. By default none. */
  readonly edits?: Editing;
  /** Marks the files as results of this generation. Without it, only an edit in place keeps the mark that it had. */
  readonly generation?: number;
}

/** Works out the format of an output from its name. */
export async function destinationOf(name: string, options: SaveOptions = {}): Promise<Destination> {
  if (typeof name !== "string" || name === "") throw new UsageError(`expected the name of an output, got "${name}"`);
  const { plugins = [], quality, depth, compression, interlace, sampling, endian, dither, fps, defines } = options;
  const codecs = codecsWith((await Promise.all(plugins.map(loadPlugin))).flat());
  const exists = name !== "-" && statIfThere(name) !== undefined;
  const { path, format } = exists ? { path: name, format: undefined } : splitPrefix(codecs, name);
  if (path === "") throw new UsageError(`expected the name of an output after ${name}`);
  const { colourSpace, firstNumber } = options;
  resolveParameters("the output", CHECKED, { fps, quality, depth, colourSpace, firstNumber });
  const named = options.format?.replace(/^\./, "") ?? format;
  const codec = SEPARATORS.test(path.at(-1)!) && !format
    ? layerFolder
    : codecForWriting(codecs, path === "-" ? "the output" : path, named ?? (path === "-" ? "pam" : undefined));
  if (codec === layerFolder && path === "-") throw new UsageError("a folder of layers is no stream; use ora or psd");
  const settings = { quality, depth, compression, interlace, sampling, endian, dither, fps, defines, colourSpace };
  checkColourSpace({ codec, settings }, options.strip);
  return {
    path,
    codec,
    settings,
    numbered: options.numbered !== false && codec !== layerFolder && isNumbered(path) && !statIfThere(path),
    firstNumber,
    gzip: /\.gz$/i.test(path),
    strip: options.strip,
  };
}

/** The file that gets the frame at a position. */
export function pathOfFrame({ path, numbered, numbers, firstNumber = 0 }: Destination, position: number): string {
  return numbered ? fillNumber(path, numbers?.[position] ?? firstNumber + position) : path;
}

/** Works out the format of an output, and fails now if it could not be written later. */
export async function checkDestination(name: string, options: SaveOptions = {}): Promise<Destination> {
  const destination = await destinationOf(name, options), codec: OutsideFormat = destination.codec;
  if (codec === layerFolder) (await import("./folder.ts")).checkFolder(destination.path);
  else checkWritable(pathOfFrame(destination, 0));
  if (codec.writer) {
    await (await import("../../host/delegates/rehearse.ts")).rehearse(codec, destination.path, options.fps);
  }
  return destination;
}
