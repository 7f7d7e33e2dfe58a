// Which codec reads or writes a file.
import { BUILT_IN_CODECS } from "../codecs/mod.ts";
import type { Codec } from "../core/codec.ts";
import { type Definition, guarded } from "../core/definition.ts";
import { FormatError, UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { OUTSIDE_FORMATS, type OutsideFormat } from "../host/delegates/formats.ts";
import { suffixOf } from "../host/paths.ts";
import { LAYERED_CODECS } from "../layers/codecs.ts";

/** The codecs of some plug-ins' definitions, the last first, then the built-in ones, then those of other programs. */
export function codecsWith(definitions: readonly Definition[] = []): Codec[] {
  const added = definitions.filter((definition) => definition.kind === "codec").reverse() as Codec[];
  return [...added, ...BUILT_IN_CODECS, ...LAYERED_CODECS, ...OUTSIDE_FORMATS];
}

/** The codec that a prefix or suffix stands for. */
export function codecNamed(codecs: readonly Codec[], format: string): Codec | undefined {
  const wanted = format.toLowerCase();
  return codecs.find(({ name, suffixes }) => name === wanted || suffixes.includes(wanted));
}

/** Whether a format can be read, here or by another program. */
export function isReadable(codec: OutsideFormat): boolean {
  return codec.probe !== undefined || codec.reader !== undefined;
}

/** Whether a format can be written, here or by another program. */
export function isWritable(codec: Codec): boolean {
  return codec.encode !== undefined || codec.encodeSequence !== undefined;
}

/** Whether a format is a video container that ffmpeg handles. */
export function isVideo(codec: OutsideFormat): boolean {
  return codec.reader === "ffmpeg";
}

/** The suffix that names a file's format, which for `a.ppm.gz` is `ppm`. */
export function formatSuffix(path: string): string {
  return suffixOf(path.replace(/\.gz$/i, ""));
}

/** Takes a known format's prefix, as in `ppm:-`, off a name. */
export function splitPrefix(codecs: readonly Codec[], name: string): { format?: string; path: string } {
  const [, format, path] = /^(\w{2,}):(.*)$/s.exec(name) ?? [];
  return format && codecNamed(codecs, format) ? { format: format.toLowerCase(), path } : { path: name };
}

/** The first codec that knows a file by its first bytes. */
export function codecMatching(codecs: readonly Codec[], head: Uint8Array): Codec | undefined {
  return codecs.find((codec) => isReadable(codec) && guarded(codec, () => codec.matches?.(head)));
}

/** The codec to read with: the named format's, else the one that knows the first bytes, else the suffix's. */
export function codecForReading(codecs: readonly Codec[], head: Uint8Array, path: string, format?: string): Codec {
  if (head.length === 0) throw new FormatError("the file is empty");
  const codec = (format ? undefined : codecMatching(codecs, head)) ??
    codecNamed(codecs.filter(isReadable), format ?? formatSuffix(path));
  if (!codec) throw new FormatError('it is in no format that marey reads; "marey list formats" names them');
  return codec;
}

/** The codec to write with: the named format's, else the suffix's. */
export function codecForWriting(codecs: readonly Codec[], path: string, format: string = formatSuffix(path)): Codec {
  const writers = codecs.filter(isWritable), codec = codecNamed(writers, format);
  if (codec) return codec;
  const hint = didYouMean(format, writers.flatMap(({ suffixes }) => suffixes));
  throw new UsageError(
    `${path}: expected a format that marey writes, such as .jpg, .png or .tif, got "${format}"${hint}`,
  );
}
