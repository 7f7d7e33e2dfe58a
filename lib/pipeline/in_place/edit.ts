// An edit in place keeps all that it was not told to change, or leaves the file untouched.
import { memorySource, readUpTo } from "../../core/bytes.ts";
import type { ByteSink, ByteSource, Codec, ReadContext, WriteSettings } from "../../core/codec.ts";
import { hdrSpaceOf } from "../../core/colour_space.ts";
import { blame } from "../../core/errors.ts";
import type { Run } from "../../engine/run.ts";
import { type Encoding, holdsSequences } from "../../engine/write.ts";
import { cameraRaw, OUTSIDE_FORMATS } from "../../host/delegates/formats.ts";
import { fileSource } from "../../host/files.ts";
import { codecMatching, codecsWith, isVideo } from "../formats.ts";
import { guardOf } from "../guard/guard.ts";
import type { StagedFiles } from "../save/staged_files.ts";
import { guardedOutput } from "../save/write.ts";
import { contentsOf, type Fill, type Keeper, loss, type Told } from "./keeper.ts";

/** An edit whose file has been studied. */
export interface PlannedEdit {
  /** How the frames must be encoded. */
  readonly encoding: Encoding;
  /** Whether the file can take several frames. */
  readonly holdsSequences: boolean;
  /** Writes the new file beside the old one. */
  stage(fill: Fill): Promise<StagedFiles>;
}

/** By the name of the codec that reads the format. Raw samples and plug-ins' formats have none. */
const KEEPERS: Readonly<Record<string, () => Promise<Keeper>>> = {
  jpeg: async () => (await import("./jpeg.ts")).keepJpeg,
  png: async () => (await import("./png.ts")).keepPng,
  tiff: async () => (await import("./tiff.ts")).keepTiff,
  gif: async () => (await import("./gif.ts")).keepGif,
  webp: async () => (await import("./webp.ts")).keepWebp,
  fits: async () => (await import("./fits.ts")).keepFits,
  psd: async () => (await import("./layers.ts")).keepPsd,
  ora: async () => (await import("./layers.ts")).keepOra,
  ser: async () => (await import("./rasters.ts")).keepSer,
  pnm: async () => (await import("./rasters.ts")).keepPnm,
  pfm: async () => (await import("./rasters.ts")).keepPfm,
  bmp: async () => (await import("./rasters.ts")).keepBmp,
  tga: async () => (await import("./rasters.ts")).keepTga,
  miff: async () => (await import("./rasters.ts")).keepMiff,
  video: async () => (await import("./video.ts")).keepVideo,
  outside: async () => (await import("./outside.ts")).keepOutside,
};

const VARIANTS: Readonly<Record<string, RegExp>> = {
  png: /^a?png\d*$/,
  tiff: /^(tiff64|ptif)$/,
  psd: /^psb$/,
  pnm: /^p[abgp]m$/,
  bmp: /^bmp\d$/,
  heic: /^avif$/,
  jp2: /^j2k$/,
  ps: /^eps$/,
};

/** Enough for every signature. */
const HEAD_BYTES = 1024;

function familyOf(codec: Codec): string {
  if (isVideo(codec) || codec.name === "avi") return "video";
  return Object.keys(VARIANTS).find((family) => VARIANTS[family].test(codec.name)) ?? codec.name;
}

async function unpacked(file: ByteSource): Promise<ByteSource> {
  return memorySource((await import("../../host/gzip.ts")).gunzip(contentsOf(file)));
}

function withDefaults(given: WriteSettings, own: WriteSettings, { strip }: Told): WriteSettings {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  // The keepers carry over whatever declares the colours.
  return {
    colourSpace: strip ? undefined : "keep",
    ...own,
    ...Object.fromEntries(stated),
    defines: { ...own.defines, ...given.defines },
  };
}

/** The codec that keeps a file in its format. Undefined if the command asks for another format. */
function writerOf(named: Codec, found: Codec | undefined, told: Told): Codec | undefined {
  if (found === cameraRaw) throw loss("the camera's raw data");
  if (!found || familyOf(found) === familyOf(named)) return named;
  if (told.format) return undefined;
  if (found.encode) return found;
  throw loss(`its format, which is ${found.name.toUpperCase()} whatever its name says`);
}

/** Frames get the tones of HDR mapped. What cannot be probed is for the keeper to judge. */
async function isHdr(codec: Codec, file: ByteSource, context: ReadContext): Promise<boolean> {
  try {
    const isHeif = familyOf(codec) === "heic",
      reader = isHeif ? await import("../../host/delegates/libheif.ts") : codec;
    if (!isHeif && !/^(png|tiff|jpeg|webp|psd|miff)$/.test(familyOf(codec))) return false;
    return (await reader.probe!(file, { ...context, warn(): void {} })).some(({ header }) => hdrSpaceOf(header.meta));
  } catch {
    return false;
  }
}

async function planned(run: Run, path: string, asked: Encoding, told: Told): Promise<PlannedEdit> {
  const file = fileSource(path), gzip = readUpTo(file, 0, 2).join() === "31,139";
  const original = gzip ? await unpacked(file) : file, { settings } = asked, codecs = codecsWith();
  const isBuiltIn = codecs.includes(asked.codec);
  const found = isBuiltIn ? codecMatching(codecs, readUpTo(original, 0, HEAD_BYTES)) : undefined;
  const writer = writerOf(asked.codec, found, told), named = writer ?? asked.codec;
  const load = writer && isBuiltIn &&
    (KEEPERS[familyOf(writer)] ?? (OUTSIDE_FORMATS.includes(writer) && KEEPERS.outside));
  const context = { limits: run.limits, asStored: true, warn: (message: string) => run.warn(`${path}: ${message}`) };
  if (found && !told.colours && await isHdr(found, original, context)) throw loss("its HDR", "-colorspace sRGB");
  const keeping = load ? await (await load())({ path, original, codec: named, settings, told, context }) : {};
  const { codec = named, write = (fill: Fill, output: ByteSink) => fill(output) } = keeping;
  return {
    encoding: { codec, settings: withDefaults(settings, keeping.settings ?? {}, told) },
    holdsSequences: holdsSequences(codec),
    async stage(fill): Promise<StagedFiles> {
      const output = await guardedOutput(run, path, { path, codec, settings, gzip, edits: true });
      try {
        const packer = gzip ? (await import("../../host/gzip.ts")).gzipSink(output) : undefined;
        await write(fill, packer ?? output);
        await packer?.flush();
        output.close();
        return {
          commit: () => guardOf(run).edit(path, () => output.commit()),
          [Symbol.dispose]: () => output[Symbol.dispose](),
        };
      } catch (error) {
        output[Symbol.dispose]();
        throw blamed(error, path);
      }
    },
  };
}

function blamed(error: unknown, path: string): unknown {
  return error instanceof Error && error.message.includes(path) ? error : blame(error, path);
}

/** Studies a file that is to be replaced by an edit of itself, and fails now if that is seen to lose something. */
export function planEdit(run: Run, path: string, asked: Encoding, told: Told): Promise<PlannedEdit> {
  return planned(run, path, asked, told).catch((error) => Promise.reject(blamed(error, path)));
}
