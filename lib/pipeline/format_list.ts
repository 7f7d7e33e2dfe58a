import type { Codec } from "../core/codec.ts";
import type { OutsideFormat } from "../host/delegates/formats.ts";
import { codecsWith, isReadable, isWritable } from "./formats.ts";

/** One format, and what reads and writes it: `built in`, `plug-in`, or a program's name. Absent if nothing does. */
export interface FormatListing {
  /** Also its prefix, as in `gif:-`. */
  readonly name: string;
  /** The endings of its files. */
  readonly suffixes: readonly string[];
  /** One line about it. */
  readonly summary: string;
  /** What reads it. */
  readonly read?: string;
  /** What writes it. */
  readonly write?: string;
}

function ownerOf({ home }: Codec): string {
  return home?.startsWith("marey:") ? "built in" : "plug-in";
}

function readerOf(codec: OutsideFormat): string {
  return codec.demuxer ? `${codec.reader} or ffmpeg` : codec.reader ?? ownerOf(codec);
}

/** Codecs of one name make one row. Later ones read what the first leaves to them; only the first writer writes. */
function listing(namesakes: readonly OutsideFormat[]): FormatListing {
  const [{ name, suffixes, summary = "" }] = namesakes, writer = namesakes.find(isWritable);
  const read = [...new Set(namesakes.filter(isReadable).map(readerOf))].join(" or ") || undefined;
  return { name, suffixes, summary, read, write: writer && (writer.writer ?? ownerOf(writer)) };
}

/** Every format. */
export function listFormats(codecs: readonly Codec[] = codecsWith()): FormatListing[] {
  return [...Map.groupBy(codecs, ({ name }) => name).values()].map(listing);
}
