// Which codec reads or writes a file.
import { BUILT_IN_CODECS } from "../codecs/mod.ts";
import type { Codec } from "../core/codec.ts";
import { type Definition, guarded } from "../core/definition.ts";
import { FormatError, UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { suffixOf } from "../io/paths.ts";

/** The codecs of some plug-ins' definitions, the last first, then the built-in ones. */
export function codecsWith(definitions: readonly Definition[] = []): Codec[] {
  return [...definitions.filter((definition) => definition.kind === "codec").reverse() as Codec[], ...BUILT_IN_CODECS];
}

/** The codec that a prefix or suffix stands for. */
export function codecNamed(codecs: readonly Codec[], format: string): Codec | undefined {
  return codecs.find(({ name, suffixes }) => name === format.toLowerCase() || suffixes.includes(format.toLowerCase()));
}

/** Takes a known format's prefix, as in `ppm:-`, off a name. */
export function splitPrefix(codecs: readonly Codec[], name: string): { format?: string; path: string } {
  const [, format, path] = /^(\w{2,}):(.*)$/s.exec(name) ?? [];
  return format && codecNamed(codecs, format) ? { format: format.toLowerCase(), path } : { path: name };
}

/** The codec to read with: the named format's, else the one that knows the first bytes, else the suffix's. */
export function codecForReading(codecs: readonly Codec[], head: Uint8Array, path: string, format?: string): Codec {
  if (head.length === 0) throw new FormatError("the file is empty");
  const readers = codecs.filter((codec) => codec.probe);
  const codec = format
    ? codecNamed(readers, format)
    : readers.find((codec) => guarded(codec, () => codec.matches?.(head))) ?? codecNamed(readers, suffixOf(path));
  if (!codec) throw new FormatError("it is in no format that marey reads");
  return codec;
}

/** The codec to write with: the named format's, else the suffix's. */
export function codecForWriting(codecs: readonly Codec[], path: string, format: string = suffixOf(path)): Codec {
  const writers = codecs.filter((codec) => codec.encode || codec.encodeSequence), codec = codecNamed(writers, format);
  if (codec) return codec;
  const hint = didYouMean(format, writers.flatMap(({ suffixes }) => suffixes));
  throw new UsageError(
    `${path}: expected a format that marey writes, such as .jpg, .png or .tif, got "${format}"${hint}`,
  );
}
