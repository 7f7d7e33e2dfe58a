// What a command line asks of an edit in place.
import type { Told } from "../../../pipeline/in_place/keeper.ts";
import type { Destination } from "../../../pipeline/save/destination.ts";
import type { Command } from "../options/option.ts";
import type { Use } from "../options/option.ts";
import { fileOf, isOperator, usesIn } from "../parse/parts.ts";
import { profilesNamed } from "../parse/profile_names.ts";

const COLOURS = /^(colorspace|type|grayscale|monochrome|separate|combine|colors|ninox-(grey|debayer))$/;
const FRAMES = new RegExp(
  "^(chrono|evaluate-sequence|average|maximum|minimum|delete|duplicate|insert|swap|reverse|append|smush|flatten|mosaic|" +
    "morph|layers|deconstruct|separate|combine|ninox-(dbf|qrenumber))$",
);
const TIMING = /^(delay|loop)$/;
const MOVES = new RegExp(
  "^(crop|extract|shave|chop|trim|splice|extent|border|frame|flip|flop|transpose|transverse|auto-orient|rotate|shear|roll|" +
    "transform|distort|swirl|implode|wave|append|smush|chrono|ninox-(cent(re|er)|cut|mirror|morphing|derotate))$",
);

/** These make no level that was not there, or only black and white. */
const KEEPS_LEVELS = /^(negate|threshold|flip|flop|transpose|transverse|auto-orient|roll|crop|shave|chop|trim|sample)$/;

function makesSamples(use: Use): boolean {
  const { name, lossless } = use.option, isQuarterTurn = name === "rotate" && parseFloat(use.args[0]) % 90 === 0;
  return isOperator(use) && !lossless && !KEEPS_LEVELS.test(name) && !isQuarterTurn;
}

/** What a command may change in the input that it writes over. */
export function toldBy({ script, inPlace }: Command, { strip }: Destination): Told {
  const uses = usesIn(script.parts),
    has = (names: RegExp): boolean => uses.some(({ option }) => names.test(option.name));
  const patterns = uses.flatMap(({ option, plus, args }) => option.name === "profile" && plus ? args : []);
  const isThumbnail = has(/^thumbnail$/), { given } = script;
  const picks = script.parts.some((part) => typeof part === "object" && /\[[-\d, ]+\]$/.test(fileOf(part) ?? ""));
  return {
    strip: strip || has(/^strip$/),
    drops: [
      ...patterns.flatMap(profilesNamed),
      ...isThumbnail ? ["exif", "xmp", "iptc"] as const : [],
      ...isThumbnail || patterns.some((list) => list.split(/[, ]/).includes("*")) ? ["other"] as const : [],
    ],
    format: !inPlace || has(/^format$/),
    colours: has(COLOURS),
    frames: has(FRAMES) || picks || given.from !== undefined || given.to !== undefined,
    timing: has(TIMING) || given.fps !== undefined,
    moves: has(MOVES),
    samples: uses.some((use) => makesSamples(use)),
  };
}
