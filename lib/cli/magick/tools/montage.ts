import { UsageError } from "../../../core/errors.ts";
import type { Clip } from "../../../engine/frames.ts";
import { type MontageOptions, montageWithin } from "../../../operators/drawing/montage/montage.ts";
import { greatest, headersOf } from "../../../operators/lists/canvas.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { imageOf } from "../image.ts";
import { Interpreter } from "../interpreter.ts";
import { writeImages } from "../output/write_images.ts";
import { usesIn } from "../parse/parts.ts";
import { finishRun, startCommandRun } from "./command_run.ts";
import { composingOf } from "../parse/compose_names.ts";
import { type Geometry, parseGeometry } from "../parse/geometry.ts";
import type { Command, Option, Script } from "../options/option.ts";
import { textStyleFrom, warnOfMissing } from "../options/drawing_style.ts";
import { parseScript, splitOutput } from "../parse/script.ts";
import { readChoice } from "../parse/values.ts";
import { checkOutput } from "../output/writing.ts";
import { isPhoto, withOneSpace } from "./one_space.ts";
import { answerQuestion } from "./questions.ts";

/** What montage's own options come to, as typed. */
interface Look {
  geometry?: string;
  tile?: string;
  frame?: string;
  border?: string;
  shadow?: string;
  gravity?: MontageOptions["gravity"];
}

const MODES: Readonly<Record<string, Look>> = {
  frame: { frame: "15x15+3+3", shadow: "" },
  unframe: { frame: undefined, shadow: undefined, border: undefined },
  concatenate: { frame: undefined, shadow: undefined, border: undefined, geometry: "+0+0", gravity: "northwest" },
};

/** A setting of the whole sheet. Its action only checks the argument. */
function sheetSetting(name: string, minus: string, help: string): Option {
  return { name, kind: "setting", minus, plus: "", help, action: ({ args }) => args.forEach(parseGeometry) };
}

/** The options that mean something else here. */
export const OPTIONS: readonly Option[] = [
  sheetSetting("geometry", "GEOMETRY", "The size of a tile and the space around it; 120x120+4+3> by default"),
  sheetSetting("tile", "COLUMNSxROWS", "The grid; tiles that do not fit go onto more pages"),
  sheetSetting("frame", "GEOMETRY", "A bevelled frame around each tile, in the -mattecolor"),
  sheetSetting("border", "WIDTH", "A plain edge around each tile, in the -bordercolor"),
  sheetSetting("borderwidth", "WIDTH", "The same as -border"),
  sheetSetting("shadow", "", "A shadow under each tile"),
];

function lookOf({ parts }: Script): Look {
  const look: Look = { geometry: "120x120+4+3>" };
  for (const { option, plus, args: [argument = ""] } of usesIn(parts)) {
    if (option.name === "mode" && !plus) Object.assign(look, MODES[readChoice(argument, Object.keys(MODES))]);
    if (OPTIONS.includes(option)) {
      Object.assign(look, { [option.name.replace("width", "")]: plus ? undefined : argument });
    }
  }
  return look;
}

/** The whole numbers of a geometry that may be absent. */
function measures(text: string | undefined): Pick<Geometry, "width" | "height" | "x" | "y"> {
  const geometry = text === undefined ? undefined : parseGeometry(text);
  const [width, height, x, y] = [geometry?.width, geometry?.height, geometry?.x, geometry?.y]
    .map((value) => value && Math.round(value));
  return { width, height, x, y };
}

function frameOf(text: string, colour: string): MontageOptions["frame"] {
  const {
    width = 0,
    height = width,
    x: outerBevel = Math.max(0, Math.floor(width / 2) - 1),
    y: innerBevel = outerBevel,
  } = measures(text);
  return { width, height, outerBevel, innerBevel, colour };
}

async function optionsFor(command: Command, look: Look, tiles: Clip): Promise<MontageOptions> {
  const { settings } = command, { texture, title } = settings, headers = headersOf(tiles);
  const grid = measures(look.tile), slot = measures(look.geometry), border = measures(look.border).width ?? 0;
  const side = (name: "width" | "height"): number =>
    greatest([slot[name] ?? 1, ...headers.map((header) => header[name])]);
  const text = await textStyleFrom(command);
  warnOfMissing(command, headers.map(({ meta }) => meta.properties?.label).join("") + (title ?? ""), text.font);
  return {
    columns: grid.width || undefined,
    rows: grid.height || undefined,
    offset: { x: grid.x ?? 0, y: grid.y ?? 0 },
    cell: look.geometry === undefined || slot.width || slot.height
      ? { width: side("width"), height: side("height") }
      : undefined,
    spacing: { x: slot.x ?? border, y: slot.y ?? border },
    gravity: settings.gravity ?? look.gravity,
    background: settings.background,
    texture: texture === undefined ? undefined : await command.readFrame(texture),
    border,
    borderColour: settings.borderColour,
    frame: look.frame === undefined ? undefined : frameOf(look.frame, settings.matteColour),
    shadow: look.shadow !== undefined,
    compose: composingOf(settings).compose,
    title: title && await imageOf(command, tiles.items[0], 0, tiles, settings).expand(title),
    text,
  };
}

/** `marey montage`. */
export async function main(words: readonly string[]): Promise<number> {
  const whole = await parseScript(words, OPTIONS);
  if (await answerQuestion("montage", whole, OPTIONS)) return 0;
  const { script, output } = splitOutput(whole);
  using run = await startCommandRun(script);
  const command = new Interpreter(run, script), { images } = command;
  await checkOutput(command, output);
  await command.perform(script.parts);
  if (images.isEmpty) throw new UsageError(`there is no image to write to ${output}; name an input before it`);
  const look = lookOf(script), { width, height } = measures(look.geometry);
  if (width || height) images.replace(await command.applyTo(images.frames, ["-resize", look.geometry!]));
  const tiles = await withOneSpace(run, await images.all());
  const { icc, colours } = tiles.items.find(isPhoto)?.header?.meta ?? {};
  const sheets = await montageWithin(run, tiles, await optionsFor(command, look, tiles));
  await writeImages(command, icc || colours ? relabel(sheets, { icc, colours }) : sheets, output);
  return await finishRun(command);
}
