import { type Frame, shareFrame } from "../../../core/frame.ts";
import { parseColour } from "../../../operators/colour/parse.ts";
import { annotate, drawingMarks, type DrawOptions } from "../../../operators/drawing/draw.ts";
import { solidFrame } from "../../../operators/drawing/made/blank.ts";
import type { Mark } from "../../../operators/drawing/marks.ts";
import { render } from "../../../operators/drawing/render.ts";
import { sourceOf } from "../../../operators/drawing/style.ts";
import { builtInFont } from "../../../operators/drawing/text/built_in.ts";
import type { Font } from "../../../operators/drawing/text/font.ts";
import { parseGeometry } from "../parse/geometry.ts";
import type { Call, Command } from "./option.ts";
import { innerImage } from "../input/textures.ts";
import { readNumbers } from "../parse/values.ts";
import { fontNamed, fontNameOf, styleOf, textStyleFrom, warnOfMissing } from "./drawing_style.ts";

/** A first pass with stand-ins finds the mistakes and the names. If there are any names, they are loaded for a second. */
async function marksOf(command: Command, options: DrawOptions): Promise<Mark[]> {
  const fonts = new Map<string, Font>(),
    images = new Map<string, Frame>(),
    standIn = solidFrame({ width: 1, height: 1 });
  const draft = drawingMarks(options, {
    font: (name) => fonts.set(name, builtInFont()).get(name),
    image: (name) => images.set(name, standIn).get(name)!,
  });
  for (const name of fonts.keys()) fonts.set(name, await fontNamed(command, name));
  for (const name of images.keys()) images.set(name, shareFrame(await innerImage(command, name)));
  if (fonts.size === 1) warnOfMissing(command, options.drawing, [...fonts.values()][0]);
  if (images.size === 0 && [...fonts.values()].every((font) => font === builtInFont())) return draft;
  return drawingMarks(options, { font: (name) => fonts.get(name), image: (name) => images.get(name)! });
}

export async function drawOn({ command, images, argument, settings, text, run }: Call): Promise<void> {
  const { affine, fuzz, borderColour } = settings, style = { ...await styleOf(command), font: fontNameOf(settings) };
  const drawing = await text(argument);
  const marks = await marksOf(command, { ...style, drawing, affine, fuzz, borderColour, limits: run.limits });
  await images.map((frames) => render(frames, { marks }));
}

/** Reads `ANGLE[xANGLE][+X+Y]` or `+X+Y`. */
function readPlacing(text: string): { angle: number; slant: number; x: number; y: number } {
  const offsetOnly = /^\s*[-+]{1,2}[\d.]+\s*[-+]{1,2}[\d.]+[\s%]*$/.test(text);
  const [angle = 0, other = angle, x = 0, y = 0] = readNumbers(offsetOnly ? `0x0${text.trim()}` : text, 4).values;
  return { angle, slant: other - angle, x, y };
}

export async function writeOn({ command, images, args, text }: Call): Promise<void> {
  const options = { ...await textStyleFrom(command), ...readPlacing(args[0]) },
    template = await text(args[1].trimStart());
  if (/[%\\]/.test(template) && !args[1].startsWith("@")) {
    return await images.each(async ({ clip, expand }) => {
      const expanded = await expand(template);
      warnOfMissing(command, expanded, options.font);
      return annotate(clip, { ...options, text: expanded });
    });
  }
  warnOfMissing(command, template, options.font);
  await images.map((frames) => annotate(frames, { ...options, text: template }));
}

export async function floodFrom({ command, images, args, settings: { fuzz } }: Call): Promise<void> {
  const { x = 0, y = 0 } = parseGeometry(args[0]),
    paint = { source: sourceOf((await styleOf(command)).fill!), opacity: 1 };
  const place = { x: Math.round(x), y: Math.round(y) }, match = parseColour(args[1]);
  const mark: Mark = { kind: "recolour", method: "floodfill", ...place, alphaOnly: false, paint, match, fuzz };
  await images.map((frames) => render(frames, { marks: [mark] }));
}
