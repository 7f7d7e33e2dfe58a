// Letters in a row. Advances are whole pixels, as in ImageMagick, which also keeps small text sharp.
import { boundsOf, type Contour } from "../figures/curves.ts";
import { pathContours } from "../figures/path.ts";
import { builtInFont } from "./built_in.ts";
import type { Font, Glyph } from "./font.ts";

/** A font at a size, with its spacing. All are pixels. */
export interface TypeStyle {
  readonly font: Font;
  readonly size: number;
  readonly kerning: number;
  readonly wordSpacing: number;
  readonly lineSpacing: number;
}

/** One line of text, measured. */
export interface Line {
  readonly width: number;
  readonly letters: readonly { readonly character: string; readonly x: number }[];
}

/** The box that stands for a character which no font has, in thousandths of an em. */
const MISSING: Glyph = { advance: 0.75, outline: "M125 0h500v700h-500zM175 50v600h400v-600z" };
const INVISIBLE = /[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;
/** Pixels: the size below which kerning fades out, and the greatest whose heights are fitted to the grid. */
const FULL_KERNING = 25, LARGEST_FITTED = 80;

/** Font engines count in 64ths of a pixel before they round. */
function wholePixels(length: number): number {
  return Math.round(Math.round(length * 64) / 64);
}

function charactersOf(text: string): string[] {
  return [...text.normalize().replaceAll("\t", " ").replace(INVISIBLE, "")];
}

/** The characters of a text that would be drawn as boxes. */
export function missingCharacters(text: string, font: Font): string[] {
  return [...new Set(charactersOf(text))].filter((character) =>
    !font.glyph(character) && !builtInFont().glyph(character)
  );
}

export class Typesetter {
  readonly style: TypeStyle;
  /** Pixels above and below the baseline. */
  readonly ascent: number;
  readonly descent: number;
  /** Pixels from one baseline to the next. */
  readonly leading: number;
  readonly #glyphs = new Map<string, Glyph & { readonly scale: number }>();
  readonly #rightEdges = new Map<string, number>();

  constructor(style: TypeStyle) {
    this.style = style;
    [this.ascent, this.descent] = style.font.extent(style.size);
    this.leading = Math.round(this.ascent + this.descent) + Math.round(style.lineSpacing);
  }

  #glyph(character: string): Glyph & { readonly scale: number } {
    if (!this.#glyphs.has(character)) {
      const { font, size } = this.style, own = font.glyph(character);
      const scale = size / (own ? font : builtInFont()).unitsPerEm;
      this.#glyphs.set(character, { ...own ?? builtInFont().glyph(character) ?? MISSING, scale });
    }
    return this.#glyphs.get(character)!;
  }

  /** How far the pen moves between two characters, apart from their advances. */
  #gap(left: string, right: string): number {
    const { font, size, kerning } = this.style;
    return kerning + Math.round(font.kerning(left, right) * size * Math.min(1, size / FULL_KERNING));
  }

  line(text: string): Line {
    const { size, wordSpacing } = this.style, characters = charactersOf(text);
    let width = 0;
    const letters = characters.map((character, i) => {
      const x = width + (i > 0 ? this.#gap(characters[i - 1], character) : 0);
      width = x + (character === " " && wordSpacing ? wordSpacing : wholePixels(this.#glyph(character).advance * size));
      return { character, x };
    });
    // A slanted last letter may reach beyond its advance.
    const last = letters.at(-1), reach = last ? last.x + this.#rightEdge(last.character) : 0;
    return { width: Math.max(width, reach), letters };
  }

  #rightEdge(character: string): number {
    if (!this.#rightEdges.has(character)) this.#rightEdges.set(character, boundsOf(this.#upright(character, 0.25))[2]);
    return this.#rightEdges.get(character)!;
  }

  /** A character's contours in pixels, with y upwards, and fine enough to be enlarged by `zoom`. */
  #upright(character: string, zoom: number): Contour[] {
    const { outline, scale } = this.#glyph(character);
    return pathContours(outline, 2 * scale * zoom).map((contour) => contour.map((value) => value * scale));
  }

  /** Moves heights so that small letters and capitals end on the edge of a pixel. */
  heightFitter(): (y: number) => number {
    const [small, round, capital] = ["x", "o", "H"].map((character) => boundsOf(this.#upright(character, 1))[3]);
    if (this.style.size > LARGEST_FITTED || !(small > 2.5 && round > 2.5 && capital > small)) return (y) => y;
    const fittedSmall = Math.floor(round + 0.625);
    const fittedCapital = Math.max(fittedSmall + 1, Math.round(capital * fittedSmall / round));
    return (y) => {
      if (y <= small) return y * fittedSmall / small;
      if (y >= capital) return y - capital + fittedCapital;
      return fittedSmall + (y - small) * (fittedCapital - fittedSmall) / (capital - small);
    };
  }

  /** A character's contours in pixels, with y downwards. */
  outline(character: string, zoom: number, fit: (y: number) => number): Contour[] {
    return this.#upright(character, zoom).map((contour) => contour.map((value, i) => i % 2 ? -fit(value) : value));
  }

  /** A text's lines, broken so that each fits a width: at spaces where possible, else within words if they may be. */
  wrap(text: string, width: number, splitWords: boolean): string[] {
    if (width === Infinity) return linesOf(text);
    const fits = (line: string): boolean => this.line(line.trimEnd()).width <= width;
    return linesOf(text).flatMap((paragraph) => {
      const lines = [""];
      // Chinese and Japanese have no spaces, and break between any two characters.
      for (const word of paragraph.split(/(?<=[ \t])(?![ \t])|(?=[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])/u)) {
        for (const [i, part] of (splitWords && !fits(word) ? [...word] : [word]).entries()) {
          const line = lines.pop()!, startsLongWord = i === 0 && part !== word;
          lines.push(...line === "" || (!startsLongWord && fits(line + part)) ? [line + part] : [line.trimEnd(), part]);
        }
      }
      return lines;
    });
  }
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
