// The font that is always there. It has the widths of Helvetica, which is ImageMagick's default.
import { type Font, type Glyph, type PackedFace, postScriptExtent, readFontName } from "./font.ts";
import { BOLD, REGULAR } from "./sans.ts";

const FAMILIES = ["", "helvetica", "arial", "sans", "sansserif", "fixed", "marey"];
/** The slant of Helvetica Oblique. */
const SLANT = Math.tan(12 * Math.PI / 180);

function slanted(outline: string): string {
  return outline.replace(/(-?\d+) (-?\d+)/g, (_, x, y) => `${Number(x) + Number(y) * SLANT} ${y}`);
}

function unpack(name: string, face: PackedFace, italic: boolean): Font {
  const keyed = (lines: string, length: number): Map<string, string> =>
    new Map(lines.split("\n").map((line) => [line.slice(0, length), line.slice(length)]));
  const contours = face.contours.split("\n"), glyphs = keyed(face.glyphs, 1), pairs = keyed(face.pairs, 2);
  return {
    name,
    unitsPerEm: 1000,
    extent: postScriptExtent,
    glyph(character): Glyph | undefined {
      const [advance, ...parts] = glyphs.get(character)?.split(",") ?? [];
      if (advance === undefined) return undefined;
      const outline = parts.map((part) => part.replace(/^(\d+) (.*)/, (_, number, at) => `M${at}${contours[number]}z`));
      return { advance: Number(advance) / 1000, outline: italic ? slanted(outline.join("")) : outline.join("") };
    },
    kerning: (left, right) => Number(pairs.get(left + right) ?? 0) / 1000,
  };
}

const unpacked = new Map<string, Font>();

/** The built-in font in a style. */
export function builtInFont({ bold = false, italic = false }: { bold?: boolean; italic?: boolean } = {}): Font {
  const name = `Marey-Sans${bold ? "-Bold" : ""}${italic ? "-Oblique" : ""}`;
  if (!unpacked.has(name)) unpacked.set(name, unpack(name, bold ? BOLD : REGULAR, italic));
  return unpacked.get(name)!;
}

/** The built-in font, if a name such as `Helvetica-Bold` stands for it. */
export function builtInFontNamed(name: string): Font | undefined {
  const wanted = readFontName(name.replace(/^marey.?sans/i, "marey"));
  return FAMILIES.includes(wanted.family) ? builtInFont(wanted) : undefined;
}
