import { UsageError } from "../../core/errors.ts";
import { type FrameRange, readFrameRange } from "../../core/frame_range.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameter, Values } from "../../core/parameters.ts";

/** One of several equal shares of a video's frames. */
export interface VideoShard {
  /** Which share, from 1. */
  readonly part: number;
  /** How many shares there are. */
  readonly of: number;
}

function readShard(given: unknown): VideoShard {
  const text = typeof given === "string" ? given : `${(given as VideoShard).part}/${(given as VideoShard).of}`;
  const [, part, of] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (part >= 1 && part <= of) return { part, of };
  throw new Error("expected K/N, with K from 1 to N");
}

/** How long a moment stays in sight. */
export interface TrailLength {
  /** It is `Infinity` for the whole clip. */
  readonly length: number;
  readonly unit: "seconds" | "frames";
}

function readTrail(given: unknown): TrailLength {
  if (typeof given === "object") return given as TrailLength;
  if (/^all$/i.test(String(given))) return { length: Infinity, unit: "frames" };
  const [, amount, unit] = /^([\d.]+) ?(s|ms|f|)$/.exec(String(given)) ?? [], length = parameter.parseNumber(amount);
  if (unit === "f" && Number.isInteger(length) && length > 0) return { length, unit: "frames" };
  if (unit !== "f" && length > 0) return { length: unit === "ms" ? length / 1000 : length, unit: "seconds" };
  throw new Error("expected seconds such as 0.7s, frames such as 20f, or all");
}

function range(help: string): Parameter<FrameRange | undefined> {
  return parameter.custom({
    syntax: "START/END/STEP",
    harmless: true,
    help,
    read: (given) => readFrameRange(given, true),
  });
}

/** The options of a trail video. */
export const VIDEO_PARAMETERS: {
  readonly trail: Parameter<TrailLength | undefined>;
  readonly trailOnly: Parameter<boolean>;
  readonly videoIn: Parameter<FrameRange | undefined>;
  readonly videoOut: Parameter<FrameRange | undefined>;
  readonly videoThreads: Parameter<number | undefined>;
  readonly shard: Parameter<VideoShard | undefined>;
} = {
  trail: parameter.custom({
    syntax: "0.7s|20f|all",
    harmless: true,
    help: "Make a video, with its sound, in which the subject leaves so long a trail; the mode defaults to strobe",
    read: readTrail,
  }),
  trailOnly: parameter.boolean({
    default: false,
    help: "Write the trail alone, with alpha, to lay over the clip in an editor",
  }),
  videoIn: range("Make a video: the frames in each picture, counted from its time; ./1/. grows"),
  videoOut: range("Make a video: the times to make pictures for"),
  videoThreads: parameter.integer({ min: 1, help: "Pictures to work on at once; by default two" }),
  shard: parameter.custom({
    syntax: "K/N",
    harmless: true,
    help: "Make only the K-th of N shares of the pictures",
    read: readShard,
  }),
};

/** The checked options of a trail video. */
export type VideoSettings = Values<typeof VIDEO_PARAMETERS>;

/** The mode that these options call for, if not the usual one. */
export function defaultModeOf({ trail, trailOnly }: VideoSettings): string | undefined {
  if (trailOnly && !trail) throw new UsageError("--trail-only needs --trail, such as --trail 0.7s");
  return trail && "strobe";
}
