// The images that a name such as `xc:red` makes. As in ImageMagick's usual build, they have 16 bits.
import { blame, InputError, UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { convertFrame } from "../../../core/pixel_format.ts";
import { type Frames, toFrames } from "../../../engine/frames.ts";
import { GRAVITIES } from "../../../operators/composing/gravity.ts";
import { type BlankOptions, solidFrame } from "../../../operators/drawing/made/blank.ts";
import { gradientFrame, type GradientOptions, type TwoColours } from "../../../operators/drawing/made/gradient.ts";
import { haldTable, patternTile } from "../../../operators/drawing/made/patterns.ts";
import { plasmaFrame } from "../../../operators/drawing/made/plasma.ts";
import type { Command } from "../options/option.ts";
import { innerImage, repeatTile } from "./textures.ts";
import { readChoice, readInteger, readNumber, readNumbers } from "../parse/values.ts";

type Maker = (command: Command, argument: string) => Frame | Promise<Frame>;

function blank({ settings: { size }, run }: Command): BlankOptions {
  const [width, height] = [size?.width, size?.height].map((side) => Math.round(side ?? 0) || 1);
  return { width, height, type: "u16", limits: run.limits };
}

/** Colours that are all named as greys make a grey image. */
function inGreyIfNamed(frame: Frame, ...colours: unknown[]): Frame {
  const grey = colours.every((colour) => /^gr[ae]y/i.test(String(colour)));
  return grey ? convertFrame(frame, { channels: frame.channels === 4 ? 2 : 1 }) : frame;
}

/** Reads `FROM-TO`. A minus sign within parentheses belongs to its colour. */
function twoColours(argument: string): TwoColours {
  const [from, to, ...more] = argument.split(/-(?![^(]*\))/);
  if (more.length > 0) throw new UsageError("expected one colour, or two as in red-blue");
  return { from: from || undefined, to: to || undefined };
}

/** What the `gradient:` defines ask for. */
function gradientCourse({ settings: { defines } }: Command, size: BlankOptions): Partial<GradientOptions> {
  const right = size.width - 1, bottom = size.height - 1;
  const read = <Value>(name: string, reader: (text: string) => Value): Value | undefined =>
    defines[`gradient:${name}`] === undefined ? undefined : reader(defines[`gradient:${name}`]);
  const pair = (text: string): [number, number] => {
    const [x = 0, y = x] = readNumbers(text, 2).values;
    return [x, y];
  };
  const line = (text: string): GradientOptions["vector"] => {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = readNumbers(text, 4).values;
    return [x1, y1, x2, y2];
  };
  const towards = (text: string): GradientOptions["vector"] => {
    const index = GRAVITIES.indexOf(readChoice(text, GRAVITIES)), x = index % 3, y = Math.floor(index / 3);
    return [x === 0 ? right : 0, y === 0 ? bottom : 0, x === 2 ? right : 0, y === 2 ? bottom : 0];
  };
  const reach = (text: string): [number, number] => {
    const extent = readChoice(text, ["circle", "diagonal", "ellipse", "maximum", "minimum"]);
    const length = extent === "diagonal" ? Math.hypot : extent === "minimum" ? Math.min : Math.max;
    return extent === "ellipse" ? [right / 2, bottom / 2] : [length(right, bottom) / 2, length(right, bottom) / 2];
  };
  const angle = read("angle", readNumber);
  return {
    angle,
    vector: angle === undefined ? read("vector", line) ?? read("direction", towards) : undefined,
    centre: read("center", pair),
    radii: read("radii", pair) ?? read("extent", reach),
  };
}

function gradient(command: Command, argument: string, radial = false): Frame {
  const size = blank(command), colours = twoColours(argument);
  const frame = gradientFrame({ ...size, ...colours, ...gradientCourse(command, size), radial });
  return inGreyIfNamed(frame, colours.from, colours.to ?? colours.from);
}

function plasma(command: Command, argument: string): Frame {
  const fractal = argument.toLowerCase() === "fractal",
    { seed = Math.floor(Math.random() * 2 ** 31) } = command.settings;
  return plasmaFrame({ ...blank(command), ...fractal ? { fractal } : twoColours(argument), seed });
}

function repeated(command: Command, tile: Frame): Frame {
  return command.settings.size ? repeatTile(command, tile, blank(command)) : tile;
}

const solid: Maker = (command, colour) =>
  inGreyIfNamed(solidFrame({ ...blank(command), colour: colour || undefined }), colour);

const MAKERS: Readonly<Record<string, Maker>> = {
  "xc": solid,
  "canvas": solid,
  "null": (command) => solid(command, "none"),
  "gradient": gradient,
  "radial-gradient": (command, argument) => gradient(command, argument, true),
  "plasma": plasma,
  "fractal": plasma,
  "tile": async (command, name) => repeated(command, await innerImage(command, name)),
  "pattern": (command, name) => repeated(command, patternTile(name.toLowerCase())),
  "label": async (command, text) => (await import("./made_text.ts")).makeText(command, text, false),
  "caption": async (command, text) => (await import("./made_text.ts")).makeText(command, text, true),
  "hald": ({ run }, level) => haldTable(readInteger(level || "8", 2, 256), run.limits),
};

/** The images that `kind:argument` stands for. */
export async function makeImages(command: Command, kind: string, argument: string): Promise<Frames> {
  if (kind === "mpr") {
    const kept = command.registers.get(argument);
    if (!kept) throw new InputError(`mpr:${argument}: nothing has been written to it`);
    return kept;
  }
  try {
    const frame = await MAKERS[kind](command, argument), format = kind === "canvas" ? "xc" : kind;
    return toFrames([{ ...frame, meta: { ...frame.meta, name: argument, format } }]);
  } catch (error) {
    throw blame(error, `${kind}:${argument.length > 40 ? `${argument.slice(0, 40)}…` : argument}`);
  }
}
