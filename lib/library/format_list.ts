import type { Codec } from "../core/codec.ts";
import type { OutsideFormat } from "../io/delegates/formats.ts";
import { codecNamed, codecsWith, isReadable, isWritable } from "./formats.ts";

/** One format, and what reads and writes it: `built in`, `plug-in`, or a program's name. Absent if nothing does. */
export interface FormatListing {
  readonly name: string;
  readonly suffixes: readonly string[];
  readonly summary: string;
  readonly read?: string;
  readonly write?: string;
}

function listing(codec: OutsideFormat): FormatListing {
  const { name, suffixes, summary = "", reader, writer, demuxer } = codec;
  const own = codec.home?.startsWith("marey:") ? "built in" : "plug-in";
  const read = isReadable(codec) ? (demuxer ? `${reader} or ffmpeg` : reader ?? own) : undefined;
  return { name, suffixes, summary, read, write: isWritable(codec) ? writer ?? own : undefined };
}

/** Every format, without those that an earlier codec wholly takes over. */
export function listFormats(codecs: readonly Codec[] = codecsWith()): FormatListing[] {
  const readers = codecs.filter(isReadable), writers = codecs.filter(isWritable);
  return codecs
    .filter((codec) => [readers, writers].some((able) => codecNamed(able, codec.name) === codec))
    .map(listing);
}
