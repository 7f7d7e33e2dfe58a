// What every way of reading a file is given.
import type { Codec, ReadSettings } from "../../core/codec.ts";
import type { Run } from "../../engine/run.ts";
import type { OutsideContext } from "../../host/delegates/own_codecs.ts";

/** What reading needs. */
export interface Reading {
  readonly run: Run;
  readonly codecs: readonly Codec[];
  readonly settings?: ReadSettings;
  /** The stretch of a video to read, in seconds. */
  readonly from?: number;
  readonly to?: number;
  /** Whether a video file is read as a pipe is: once, in order, without an index. */
  readonly streamsVideo?: boolean;
}

/** Where a file's bytes are. */
export type Place =
  | { readonly kind: "file"; readonly path: string; readonly size: number }
  | { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly disposable?: boolean };

/** What a codec is given for reading a file of this name. */
export function contextOf({ run, settings }: Reading, name: string): OutsideContext {
  return { ...settings, limits: run.limits, signal: run.signal, warn: (message) => run.warn(`${name}: ${message}`) };
}
