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
  readonly videoIn: Parameter<FrameRange | undefined>;
  readonly videoOut: Parameter<FrameRange | undefined>;
  readonly videoThreads: Parameter<number | undefined>;
  readonly shard: Parameter<VideoShard | undefined>;
} = {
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
