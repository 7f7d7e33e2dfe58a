// From the settings to the style of shapes and text.
import { shareFrame } from "../../../core/frame.ts";
import { isBold } from "../../../operators/drawing/language/settings.ts";
import { type DrawStyle, styledName } from "../../../operators/drawing/style.ts";
import { builtInFont, builtInFontNamed } from "../../../operators/drawing/text/built_in.ts";
import { type Font, readFontName } from "../../../operators/drawing/text/font.ts";
import { missingCharacters } from "../../../operators/drawing/text/typeset.ts";
import type { Settings } from "../settings.ts";
import { repeatTile } from "../input/textures.ts";
import type { Command } from "./option.ts";

const loaded = new Map<string, Font>();

/** The font of a name or in a file. As in ImageMagick, an unknown name gets a warning and the default font. */
export async function fontNamed({ run }: Command, name: string): Promise<Font> {
  // The default font, in any style, needs no search.
  if (/^(-|helvetica|$)/i.test(name) && builtInFontNamed(name)) return builtInFontNamed(name)!;
  const { findFont, noSuchFont } = await import("../../../operators/drawing/text/load.ts");
  const font = loaded.get(name) ?? await findFont(name.replace(/^@/, ""));
  if (font) return loaded.set(name, font).get(name)!;
  run.warn(`${noSuchFont(name)} (using the built-in one)`);
  return builtInFont(readFontName(name));
}

/** The name that `-font`, `-weight` and `-style` come to. */
export function fontNameOf({ font = "", defines: { weight = "", style = "" } }: Settings): string {
  return styledName(font, { bold: isBold(weight), italic: /italic|oblique/i.test(style) });
}

export function warnOfMissing({ run }: Command, text: string, font: Font): void {
  const missing = missingCharacters(text, font);
  if (missing.length > 0) {
    run.warn(`${font.name} has no ${missing.slice(0, 8).join(" ")}; name another font with -font`);
  }
}

/** The current settings as a style, less the font. */
export async function styleOf(command: Command): Promise<DrawStyle> {
  const { fill, stroke, strokeWidth, antialias, pointSize, kerning, underColour, gravity, ...settings } =
    command.settings;
  const tile = settings.tile === undefined ? undefined : await command.readFrame(settings.tile);
  return {
    fill: tile ? shareFrame(repeatTile(command, tile, tile)) : fill,
    stroke,
    strokeWidth,
    antialias,
    pointSize,
    density: settings.density?.x,
    kerning,
    lineSpacing: settings.interlineSpacing,
    wordSpacing: settings.interwordSpacing,
    underColour,
    gravity,
  };
}

/** The same with the font. */
export async function textStyleFrom(command: Command): Promise<DrawStyle & { readonly font: Font }> {
  return { ...await styleOf(command), font: await fontNamed(command, fontNameOf(command.settings)) };
}
