/** A letter's shape, in ems. */
export interface Glyph {
  /** How far it moves the pen. */
  readonly advance: number;
  /** SVG path data in the font's units, with y upwards from the baseline. */
  readonly outline: string;
}

/** A typeface. Get one from `loadFont`. */
export interface Font {
  /** For messages. */
  readonly name: string;
  /** The units of its outlines in one em. */
  readonly unitsPerEm: number;
  /** The pixels of a line above and below its baseline, at a size in pixels. */
  extent(size: number): readonly [ascent: number, descent: number];
  /** The shape of one code point, if the font has it. */
  glyph(character: string): Glyph | undefined;
  /** What to add to the advance between two characters, in ems. */
  kerning(left: string, right: string): number;
}

/** The lines of the classic PostScript fonts, which state no extent, as ImageMagick sets them. */
export function postScriptExtent(size: number): [number, number] {
  return [Math.round(size), Math.round(size) / 3.5];
}

/** A font's name taken apart, so that `DejaVu-Sans-Bold-Oblique` and `DejaVuSans BoldItalic` come out the same. */
export function readFontName(name: string): { family: string; bold: boolean; italic: boolean } {
  const plain = name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const [, family, styles] = /^(.*?)((?:bold|italic|oblique|regular|roman|book|normal|mt|ps){0,8})$/.exec(plain)!;
  return { family, bold: styles.includes("bold"), italic: /italic|oblique/.test(styles) };
}

/** A face as `scripts/build_font.ts` writes it, with 1,000 units an em. */
export interface PackedFace {
  /** Contours as relative path data, a line each. Accented and look-alike letters share them. */
  readonly contours: string;
  /** A line each: the character, its advance, and for each contour its number and where it starts. */
  readonly glyphs: string;
  /** A line each: two characters and their kerning. */
  readonly pairs: string;
}
