import type { ReadSettings } from "../../core/codec.ts";
import * as parameter from "../../core/parameter_types.ts";
import type { Parameter } from "../../core/parameters.ts";
import type { HostedOptions } from "../../engine/run.ts";
import type { Plugin } from "../plugins.ts";

/** How inputs are read. */
export interface OpenOptions {
  /** Plug-ins whose codecs may read them. */
  readonly plugins?: readonly Plugin[];
  /** What steers the codecs. */
  readonly settings?: ReadSettings;
  /** The files that the caller is about to write, also as numbered names. They are never read as inputs. */
  readonly outputs?: readonly string[];
  /** The order of the files. By default a folder's is natural, a pattern's by name, and a list's as given. */
  readonly sort?: "name" | "natural" | "time";
  /** Where a video starts: seconds, or a time such as `1:02.5`. */
  readonly from?: number | string;
  /** Where it ends; a frame at this very time is left out. */
  readonly to?: number | string;
  /** Leaves out, with a warning, files that cannot be read; `chrono` then also leaves out those of another size. */
  readonly skipBad?: boolean;
  /** Takes every file that a pattern matches, also sidecars and both of a raw and JPEG pair, and gives no advice. */
  readonly literal?: boolean;
  /** Takes marey's own results for frames also where a folder or a pattern gives them beside others. `literal` implies it. */
  readonly keepsResults?: boolean;
}

/** The same, with what the tools know of the work to come. */
export interface InputOptions extends OpenOptions {
  /** Whether every frame will be read once, in order. A video file then needs no index, and gives a stream. */
  readonly readsInOrder?: boolean;
}

/** A file or frame that was left out. */
export interface Skipped {
  readonly file: string;
  readonly reason: string;
}

/** What opened frames carry along in their options, for the stages that see them later. */
export interface OpenedOptions extends HostedOptions {
  readonly skipBad?: boolean;
  readonly skipped?: readonly Skipped[];
}

function readTime(given: unknown): number {
  if (typeof given === "number" && given >= 0 && Number.isFinite(given)) return given;
  const [, hours = 0, minutes = 0, seconds, unit] =
    /^(?:(?:(\d+):)?(\d+):)?(\d+\.?\d*|\.\d+)(s|ms)?$/.exec(String(given).trim()) ?? [];
  if (seconds === undefined) throw new Error("expected a time such as 2.5, 1:02.5 or 0:01:02");
  return (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds) / (unit === "ms" ? 1000 : 1);
}

/** The declarations of the options for reading that a user can type. */
export const OPEN_PARAMETERS: {
  readonly sort: Parameter<OpenOptions["sort"]>;
  readonly from: Parameter<number | undefined>;
  readonly to: Parameter<number | undefined>;
  readonly skipBad: Parameter<boolean>;
} = {
  sort: parameter.choice({
    choices: ["name", "natural", "time"],
    help: "Order the files by code point, by the numbers in their names, or by when they were taken",
  }),
  from: parameter.custom({
    syntax: "TIME",
    harmless: true,
    help: "Start a video at this time, such as 2.5 or 1:02",
    read: readTime,
  }),
  to: parameter.custom({ syntax: "TIME", harmless: true, help: "End a video before this time", read: readTime }),
  skipBad: parameter.boolean({ default: false, help: "Leave out files that are damaged or of another size" }),
};
