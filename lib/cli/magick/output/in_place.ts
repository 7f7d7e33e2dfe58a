// Writing over an input, and what a command line was told to change in it.
import { Clip, type Frames } from "../../../engine/frames.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import { planEdit, type PlannedEdit } from "../../../pipeline/in_place/edit.ts";
import type { Told } from "../../../pipeline/in_place/keeper.ts";
import { type Destination, pathOfFrame } from "../../../pipeline/save/destination.ts";
import { type Saveable, stageTo, writeInto } from "../../../pipeline/save/write.ts";
import type { StagedFiles } from "../../../pipeline/save/staged_files.ts";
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

function toldBy({ script, inPlace }: Command, { strip }: Destination): Told {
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

/** Studies an input that is about to be written over. */
export function editOf(command: Command, to: Destination): Promise<PlannedEdit> {
  return planEdit(command.run, to.path, to, toldBy(command, to));
}

/** Writes the new file beside such an input. */
export function stageEdit(
  { run }: Command,
  edit: PlannedEdit,
  written: Saveable,
  to: Destination,
): Promise<StagedFiles> {
  return edit.stage((sink) => writeInto(run, written, sink, { ...to, ...edit.encoding, gzip: false }));
}

/** Writes numbered files, of which some may be inputs. */
export async function stageNumbered(command: Command, frames: Frames, to: Destination): Promise<StagedFiles> {
  using guard = new DisposableStack();
  const files: StagedFiles[] = [];
  for await (const plan of frames.plans(command.run)) {
    const one = { ...to, numbered: false, path: pathOfFrame(to, files.length) }, clip = new Clip([plan]);
    const staging = guardOf(command.run).check(one.path, to.edits)
      ? stageEdit(command, await editOf(command, one), clip, one)
      : stageTo(command.run, clip, one);
    files.push(guard.use(await staging));
  }
  const kept = guard.move();
  return { commit: () => files.forEach((file) => file.commit()), [Symbol.dispose]: () => kept.dispose() };
}
