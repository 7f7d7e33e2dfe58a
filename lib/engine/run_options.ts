import { DEFAULT_LIMITS } from "../core/limits.ts";
import * as parameter from "../core/parameter_types.ts";
import { parseNumber } from "../core/parameter_types.ts";
import type { Parameter } from "../core/parameters.ts";
import type { KernelChoice } from "../kernels/dispatch.ts";

/** How much of each frame goes into one slice. */
export interface SliceSize {
  /** Rows a slice, pixels a slice (rounded up to whole rows), or slices a picture. */
  readonly unit: "rows" | "pixels" | "count";
  /** How many. */
  readonly amount: number;
}

/** How temporary files are compressed. */
export interface Compression {
  /** The wrapping of the deflated data. */
  readonly method: "gzip" | "zlib" | "deflate";
  /** From 0, which stores, to 9. */
  readonly level: number;
}

/** How far a stage of the work has come. */
export interface Progress {
  /** What is being done, such as `outlier` or `reading`. */
  readonly stage: string;
  /** Units done. */
  readonly done: number;
  /** Units in all, where that is known. */
  readonly total?: number;
  /** An estimate of the share of the whole call that is done. It never falls, and ends at 1. marey always gives it. */
  readonly overall?: number;
}

/** Workers that calls share. Make one with `createPool`. */
export interface Pool extends Disposable {
  /** How many there are; 1 stands for the calling thread. */
  readonly threads: number;
  /** Ends them once the calls under way are done. Until then they keep the process alive. */
  close(): void;
}

/** How work is done. None of it changes a picture. */
export interface RunOptions {
  /**
   * Threads to use; by default one a core. `memory` and the limit of open files may lower it. With 1, everything runs
   * on the calling thread.
   */
  readonly threads?: number;
  /** Workers to use instead of new ones. `threads` then says how many of them, by default all. */
  readonly pool?: Pool;
  /** `plain` runs the hot loops as TypeScript instead of WebAssembly. */
  readonly kernels?: KernelChoice;
  /** The memory that the run may take, in bytes or like `500M`; 1 GiB by default. */
  readonly memory?: number | string;
  /** The size of a slice, also like `rows/16`; chosen by default. */
  readonly slice?: SliceSize | string;
  /** Where frames go that do not fit into memory. */
  readonly tempDir?: string;
  /** How to compress those, like `deflate/1`; by default they are not. */
  readonly tempCompression?: Compression | string;
  /** The most pixels that a frame may have. */
  readonly maxPixels?: number;
  /** The most frames that a sequence may have. */
  readonly maxFrames?: number;
  /** The most levels of nesting in lists, expressions and scripts. */
  readonly maxNesting?: number;
  /**
   * For bytes and options from strangers: no text then loads code or names a file, and no program is started. It stays
   * in force for the frames that were opened with it.
   */
  readonly untrusted?: boolean;
  /** Stops the work, which then fails with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called as the work goes on. */
  readonly onProgress?: (progress: Progress & { readonly overall: number }) => void;
  /** Called for each warning. By default warnings go to `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

function readSliceSize(given: unknown): SliceSize {
  const size = given as SliceSize;
  const [unit, text, extra] = typeof given === "string" ? given.split("/") : [size.unit, size.amount];
  const amount = parseNumber(text), counts = Number.isInteger(amount) && amount >= 1 && extra === undefined;
  if (counts && (unit === "rows" || unit === "pixels" || unit === "count")) return { unit, amount };
  throw new Error("expected rows/N, pixels/N or count/N, with N at least 1");
}

function readCompression(given: unknown): Compression {
  const asked = given as Compression;
  const [method, text = 6, extra] = typeof given === "string" ? given.split("/") : [asked.method, asked.level];
  const level = parseNumber(text), known = Number.isInteger(level) && level >= 0 && level <= 9 && extra === undefined;
  if (known && (method === "gzip" || method === "zlib" || method === "deflate")) return { method, level };
  throw new Error("expected gzip, zlib or deflate, and optionally /LEVEL from 0 to 9");
}

/** The names of the run options that only a program can give. */
export const PROGRAM_OPTIONS: readonly (keyof RunOptions)[] = [
  "signal",
  "onProgress",
  "onWarning",
  "pool",
  "untrusted",
];

/** The declarations of the run options that a user can type. */
export const RUN_PARAMETERS: {
  readonly threads: Parameter<number | undefined>;
  readonly kernels: Parameter<KernelChoice>;
  readonly memory: Parameter<number>;
  readonly slice: Parameter<SliceSize | undefined>;
  readonly tempDir: Parameter<string | undefined>;
  readonly tempCompression: Parameter<Compression | undefined>;
  readonly maxPixels: Parameter<number>;
  readonly maxFrames: Parameter<number>;
  readonly maxNesting: Parameter<number>;
} = {
  threads: parameter.integer({ min: 1, max: 1024, help: "Threads to use; by default one a core" }),
  kernels: parameter.choice({
    choices: ["simd", "plain"],
    default: "simd",
    help: "Run the hot loops as WebAssembly SIMD, or as plain TypeScript",
  }),
  memory: parameter.bytes({ default: "1G", help: "Memory that the run may take; frames past it go to disk" }),
  slice: parameter.custom({
    syntax: "rows|pixels|count/N",
    harmless: true,
    short: "s",
    help: "How much of every frame is worked on at once; chosen by default",
    read: readSliceSize,
  }),
  tempDir: parameter.text({ syntax: "FOLDER", help: "Where frames go that do not fit into memory" }),
  tempCompression: parameter.custom({
    syntax: "gzip|zlib|deflate[/LEVEL]",
    harmless: true,
    help: "Compress the frames that go there",
    read: readCompression,
  }),
  maxPixels: parameter.integer({ min: 1, default: DEFAULT_LIMITS.pixels, help: "Refuse frames with more pixels" }),
  maxFrames: parameter.integer({ min: 1, default: DEFAULT_LIMITS.frames, help: "Refuse sequences with more frames" }),
  maxNesting: parameter.integer({
    min: 1,
    default: DEFAULT_LIMITS.nesting,
    help: "Refuse lists, expressions and scripts that are nested deeper",
  }),
};
