// What each format's part of an edit in place is given, and what it gives back.
import { concatBytes, readExactly } from "../../core/bytes.ts";
import type { ByteSink, ByteSource, Codec, ReadContext, WriteSettings } from "../../core/codec.ts";
import { InputError } from "../../core/errors.ts";

/** The blocks of metadata that a command can drop by name. */
export type Profile = "icc" | "exif" | "xmp" | "iptc";

/** What a command was told to change. All else must survive it. */
export interface Told {
  /** To drop all metadata. */
  readonly strip?: boolean;
  /** To drop these profiles; `other` stands for all that have no name here. */
  readonly drops?: readonly (Profile | "other")[];
  /** To use the format that the name tells, whatever the file holds. */
  readonly format?: boolean;
  /** To change the colour model. */
  readonly colours?: boolean;
  /** To change which frames, pages or layers there are. */
  readonly frames?: boolean;
  /** To change when frames show. */
  readonly timing?: boolean;
  /** To move pixels other than by scaling the whole picture. */
  readonly moves?: boolean;
  /** To compute new samples, which may fall between the old levels. */
  readonly samples?: boolean;
}

/** A file that is about to be replaced by an edit of itself. */
export interface Edit {
  readonly path: string;
  /** Its contents, unpacked if they were gzipped. */
  readonly original: ByteSource;
  /** The codec that is to write it. */
  readonly codec: Codec;
  /** The settings that the command gave. */
  readonly settings: WriteSettings;
  readonly told: Told;
  readonly context: ReadContext;
}

/** Writes the edited frames into a sink, as the codec does for any new file. */
export type Fill = (sink: ByteSink) => Promise<void>;

/** How a file is written so that it keeps what it holds. */
export interface Keeping {
  /** A codec that holds more than the one that the name tells. */
  readonly codec?: Codec;
  /** The original's own settings, for those that the command left open. */
  readonly settings?: WriteSettings;
  /** Makes the new file of the codec's and the original. */
  write?(fill: Fill, output: ByteSink): Promise<void>;
}

/** Studies a file of one format. It, or its `write`, throws a `loss` if something cannot be kept. */
export type Keeper = (edit: Edit) => Keeping | Promise<Keeping>;

/** The refusal of an edit that would lose `what`. `option` is how a user says that it may go. */
export function loss(what: string, option?: string): InputError {
  const advice = `write to another name or folder${option ? `, or give ${option}` : ""}`;
  return new InputError(`left untouched, since editing it in place would lose ${what}; ${advice}`);
}

/** Whether a kind of metadata is to survive. */
export function keeps({ strip, drops = [] }: Told, kind: Profile | "other"): boolean {
  return !strip && !drops.includes(kind);
}

/** All bytes of a source. */
export function contentsOf(source: ByteSource): Uint8Array {
  return readExactly(source, 0, source.size);
}

/** A `write` that changes the codec's file as a whole. */
export function amending(amend: (edited: Uint8Array) => Uint8Array | Promise<Uint8Array>): Keeping["write"] {
  return async (fill, output) => {
    const pieces: Uint8Array[] = [];
    await fill({ write: (bytes) => void pieces.push(new Uint8Array(bytes)) });
    await output.write(await amend(concatBytes(pieces)));
  };
}
