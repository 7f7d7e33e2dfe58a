// The options that only `animate` and `display` have, and how the player starts out with them.
import type { Playback, ViewerSetup } from "../../darkroom/shared/protocol.ts";
import { parseColour } from "../../operators/colour/parse.ts";
import { blame } from "../../core/errors.ts";
import type { Option, Script, Use } from "../magick/options/option.ts";
import { usesIn } from "../magick/parse/parts.ts";
import { readInteger, readNumber } from "../magick/parse/values.ts";

/** They are read from the script, so they have no actions. */
export const OPTIONS: readonly Option[] = [
  { name: "backdrop", kind: "setting", minus: "", plus: "", help: "Show the picture alone, on the -background colour" },
  { name: "pause", kind: "setting", minus: "SECONDS", plus: "", help: "Wait before each repetition" },
  { name: "title", kind: "setting", minus: "TEXT", plus: "", help: "The page's heading; it may hold % escapes" },
  { name: "update", kind: "setting", minus: "SECONDS", plus: "", help: "Look this often whether a file has changed" },
];

/** Seconds for a frame with no delay of its own: that of a film, or of a slide show. */
const USUAL_DELAY = { animate: 1 / 25, display: 1 };

function lastUse({ parts }: Script, name: string): Use | undefined {
  const use = usesIn(parts).findLast(({ option }) => option.name === name);
  return use?.plus ? undefined : use;
}

/** The value that an option has at the end of a command line. */
export function valueOf<Value>(script: Script, name: string, read: (text: string) => Value): Value | undefined {
  try {
    const use = lastUse(script, name);
    return use && read(use.args[0]);
  } catch (error) {
    throw blame(error, `-${name}`);
  }
}

/** Reads a time of up to a day, which a timer can still hold. */
export function readSeconds(text: string): number {
  return readNumber(text, 0, 86400);
}

function cssColour(text: string): string {
  return `rgb(${parseColour(text).slice(0, 3).map((share) => Math.round(255 * share)).join(" ")})`;
}

/** How the player starts out. */
export function playbackOf(tool: ViewerSetup["tool"], script: Script): Playback {
  return {
    playing: tool === "animate" || lastUse(script, "delay") !== undefined,
    delay: USUAL_DELAY[tool],
    pause: valueOf(script, "pause", readSeconds) ?? 0,
    loop: valueOf(script, "loop", (text) => readInteger(text, 0)),
    backdrop: lastUse(script, "backdrop") && (valueOf(script, "background", cssColour) ?? "black"),
  };
}
