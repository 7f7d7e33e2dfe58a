import { InputError } from "../../../core/errors.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { attempt, statIfThere } from "../../../host/files.ts";
import { splitPath } from "../../../host/paths.ts";
import { system } from "../../../host/system.ts";
import { builtInFontNamed } from "./built_in.ts";
import { type Font, postScriptExtent, readFontName } from "./font.ts";
import { fontFiles, installedFonts, namesInFile } from "./installed.ts";
import { fontOfFace, parseFace } from "./opentype.ts";

const SERIFS = ["Nimbus Roman", "Times", "Times New Roman", "Liberation Serif", "Tinos", "DejaVu Serif"];
const TYPEWRITERS = ["Nimbus Mono PS", "Courier", "Courier New", "Liberation Mono", "Cousine", "DejaVu Sans Mono"];

/** The installed families that can stand for a classic PostScript one. */
const STAND_INS: Readonly<Record<string, readonly string[]>> = {
  times: SERIFS,
  serif: SERIFS,
  courier: TYPEWRITERS,
  mono: TYPEWRITERS,
  monospace: TYPEWRITERS,
  helveticanarrow: ["Nimbus Sans Narrow", "Liberation Sans Narrow", "Arial Narrow"],
  palatino: ["P052", "Palatino", "Palatino Linotype"],
  newcenturyschlbk: ["C059", "Century Schoolbook"],
  avantgarde: ["URW Gothic"],
  avantgardedemi: ["URW Gothic Demi"],
  bookmanlight: ["URW Bookman Light"],
  bookmandemi: ["URW Bookman Demi"],
};

/** The file of the first of some families that is installed in a style. File names are tried first, being cheap. */
function findFile(families: readonly string[], bold: boolean, italic: boolean): string | undefined {
  const files = fontFiles(), inner = new Map<string, string[]>();
  const namesOf = (path: string): string[] => inner.get(path) ?? inner.set(path, namesInFile(path)).get(path)!;
  for (const family of families.map((name) => readFontName(name).family)) {
    const fits = (name: string): boolean => {
      const found = readFontName(name);
      return found.family === family && found.bold === bold && found.italic === italic;
    };
    const path = files.find((path) => fits(splitPath(path).stem)) ?? files.find((path) => namesOf(path).some(fits));
    if (path) return path;
  }
}

async function fontInFile(path: string): Promise<Font> {
  return fontOfFace(await parseFace(attempt("read", path, () => system.readFileSync(path)), path), path);
}

/** The font in a file or of a name, if there is one. */
export async function findFont(name: string): Promise<Font | undefined> {
  if (statIfThere(name)?.isFile || /[\\/]|\.(ttf|otf|ttc|woff2?|pfb)$/i.test(name)) return await fontInFile(name);
  const { family, bold, italic } = readFontName(name), classic = Object.hasOwn(STAND_INS, family);
  // A real Arial is taken where there is one; the other names of the built-in font mean the same on every machine.
  const builtIn = builtInFontNamed(name);
  if (builtIn && family !== "arial") return builtIn;
  const path = findFile(classic ? STAND_INS[family] : [name], bold, italic);
  if (path === undefined) return builtIn;
  return { ...await fontInFile(path), name, ...classic && { extent: postScriptExtent } };
}

/** Says that no font has a name. */
export function noSuchFont(name: string): string {
  return `no font named "${name}" is installed${didYouMean(name, installedFonts())}`;
}

/**
 * Loads a TrueType, OpenType or WOFF font: from a file, from bytes, or an installed one by name.
 *
 * ```ts
 * import { loadFont, textFrame } from "../../../../mod.ts";
 *
 * textFrame({ text: "Day 12", font: await loadFont("Helvetica-Bold"), pointSize: 48 });
 * ```
 */
export async function loadFont(source: string | Uint8Array): Promise<Font> {
  const font = typeof source === "string"
    ? await findFont(source)
    : fontOfFace(await parseFace(source, "font"), "font");
  if (!font) throw new InputError(noSuchFont(source as string));
  return font;
}
