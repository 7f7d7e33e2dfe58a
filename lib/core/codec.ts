import { API_VERSION, type Definition, type Spec } from "./definition.ts";
import type { Frame, Header, Samples } from "./frame.ts";
import type { LayeredPicture } from "./layer.ts";
import type { Limits } from "./limits.ts";
import type { ColourSpaceName } from "./metadata.ts";

/** Bytes that can be read at any offset: a file, a part of one, or memory. */
export interface ByteSource {
  /** How many bytes there are. */
  readonly size: number;
  /** Fills `into` from an offset, and returns how many bytes that was: fewer only at the end. */
  read(offset: number, into: Uint8Array): number;
}

/** Plain data that steers reading. */
export interface ReadSettings {
  /** The size of headerless samples. */
  readonly size?: { readonly width: number; readonly height: number };
  /** Bytes to pass over before headerless samples. */
  readonly offset?: number;
  /** The bits of headerless samples. */
  readonly depth?: number;
  /** The byte order of headerless samples, or of a format that may state it wrongly. */
  readonly endian?: "little" | "big";
  /** Pixels an inch at which a drawing is made a picture. */
  readonly density?: number;
  /** The profile of CMYK inks whose file has none. */
  readonly inkProfile?: Uint8Array;
  /** Permission to decode at a reduced size that is at least this large. */
  readonly atLeast?: { readonly width: number; readonly height: number };
  /** Hand out an animation's frames as they are stored, with `page` and `dispose`, not as they are seen. */
  readonly asStored?: boolean;
  /** List a layered file as ImageMagick numbers it: the flattened picture, then every layer, also hidden ones. */
  readonly byNumber?: boolean;
  /** Settings of single formats, by names such as `jpeg:size`. */
  readonly defines?: Readonly<Record<string, string>>;
}

/** What a codec is given for reading. */
export interface ReadContext extends ReadSettings {
  /** Bounds to check before allocating. */
  readonly limits: Limits;
  /** Tells the user of something odd that does not stop the work. */
  warn(message: string): void;
}

/** Plain data that steers writing. A codec takes what applies to it. */
export interface WriteSettings {
  /** From 1 to 100. */
  readonly quality?: number;
  /** Bits a sample, where the format offers a choice. By default the frame's own, as far as it can. */
  readonly depth?: number;
  /** The method, in lower case, such as `none`, `lzw` or `zip`. */
  readonly compression?: string;
  /** Progressive JPEG; interlaced PNG and GIF. */
  readonly interlace?: boolean;
  /** Luma samples for each chroma sample, across and down. */
  readonly sampling?: readonly [number, number];
  /** The byte order, where the format offers a choice. */
  readonly endian?: "little" | "big";
  /** Whether to dither when reducing to a palette. */
  readonly dither?: boolean;
  /** The colour space that frames are converted to before the codec sees them; `keep` leaves their numbers alone. */
  readonly colourSpace?: ColourSpaceName | "keep";
  /** Frames a second, for frames with no `delay` of their own. */
  readonly fps?: number;
  /** Settings of single formats, by names such as `png:color-type`. */
  readonly defines?: Readonly<Record<string, string>>;
}

/** One picture that a codec has found in a file. */
export interface Picture {
  /** Exactly what opening it will give. */
  readonly header: Header;
  /** Whether opening it holds only a few rows in memory, not the whole picture. */
  readonly streams: boolean;
  /** Plain data that lets `open` find the picture again, such as an offset. */
  readonly locator?: unknown;
}

/** Hands out a picture's rows from the top, and keeps its place between calls. */
export interface RowReader {
  /** The picture being read. */
  readonly header: Header;
  /** Fills `into`, which holds exactly `rows` rows, with the next ones. */
  read(into: Samples, rows: number): void | Promise<void>;
  /** Frees what the reader holds. It is always called, also after an error. */
  close?(): void;
}

/** Takes the bytes of a file as they are made. */
export interface ByteSink {
  /** Appends bytes. */
  write(bytes: Uint8Array): void | Promise<void>;
  /** Overwrites bytes that are already written. Absent on a pipe. */
  patch?(offset: number, bytes: Uint8Array): void;
}

/** The working part of a codec. Bytes in, rows out; it never touches the file system. */
export interface CodecFunctions {
  /** Lists the pictures in a file from its headers. */
  probe?(source: ByteSource, context: ReadContext): Picture[] | Promise<Picture[]>;
  /** Starts on one of those pictures. */
  open?(source: ByteSource, locator: unknown, context: ReadContext): RowReader | Promise<RowReader>;
  /** Makes a whole file of one frame. `warn` tells the user of something that the file loses. */
  encode?(frame: Frame, settings: WriteSettings, warn?: (message: string) => void): Uint8Array | Promise<Uint8Array>;
  /** Makes one file of many frames. */
  encodeSequence?(
    frames: AsyncIterable<Frame>,
    sink: ByteSink,
    settings: WriteSettings,
    warn?: (message: string) => void,
  ): Promise<void>;
  /** With `joinParts`, a quicker way to the same: the workers turn each frame into plain data… */
  encodePart?(frame: Frame, settings: WriteSettings): unknown;
  /** …and the calling thread makes the file of those parts. */
  joinParts?(parts: AsyncIterable<unknown>, sink: ByteSink, settings: WriteSettings): Promise<void>;
  /** Makes one file of a picture and its layers. A mode that can make layers is then asked for them. */
  encodeLayers?(layered: LayeredPicture, settings: WriteSettings): Uint8Array | Promise<Uint8Array>;
}

/** A file format. */
export interface Codec extends Definition, CodecFunctions {
  /** Which definition this is. */
  readonly kind: "codec";
  /** File name endings in lower case, without the dot. Each also works as a prefix, as in `ppm:-`. */
  readonly suffixes: readonly string[];
  /** Whether a file of many frames is just the files of single frames back to back. */
  readonly concatenates?: boolean;
  /** Whether a file that begins with these bytes (up to 512) has this format. */
  matches?(head: Uint8Array): boolean;
  /**
   * For pipes: the length of the frame that begins with these bytes. `"more"` asks for more bytes;
   * `"unknown"` has the rest of the pipe read as one file.
   */
  frameLength?(head: Uint8Array, context: ReadContext): number | "more" | "unknown";
}

/** Defines a file format. */
export function defineCodec(spec: Spec<Codec>): Codec {
  return { ...spec, apiVersion: API_VERSION, kind: "codec" };
}
