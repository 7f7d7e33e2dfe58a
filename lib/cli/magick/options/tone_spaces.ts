// The names of colour spaces.
import { plainWord, readChoice } from "../parse/values.ts";
import { COLOUR_SPACES } from "./choices.ts";

const SPACE_SYNONYMS: Readonly<Record<string, string>> = {
  scrgb: "rgb",
  transparent: "srgb",
  hsv: "hsb",
  cielab: "lab",
  lchab: "lch",
  rec601ycbcr: "ycbcr",
  ypbpr: "ycbcr",
  gray: "rec709luma",
};

/** The library's name for a space of `-colorspace`, or for its way to make grey. */
export function readSpace(text: string): string {
  const word = plainWord(readChoice(text.replace(/grey$/i, "gray"), COLOUR_SPACES));
  return SPACE_SYNONYMS[word] ?? word;
}

/** What `-set colorspace` puts into `meta.colourSpace`. */
export function spaceLabel(text: string): string | undefined {
  const space = readSpace(text);
  return space === "srgb" || space.endsWith("luma") ? undefined : space === "lineargray" ? "rgb" : space;
}
