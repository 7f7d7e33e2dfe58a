// TrueType, OpenType and WOFF files, through opentype.js, which ships no types.
import { FormatError, messageOf } from "../../../core/errors.ts";
import { importPackage } from "../../../host/runtime.ts";
import type { Font, Glyph } from "./font.ts";

/** A step of an outline: its end, after any control points. */
export interface Step {
  readonly type: "M" | "L" | "Q" | "C" | "Z";
  readonly x1?: number;
  readonly y1?: number;
  readonly x2?: number;
  readonly y2?: number;
  readonly x?: number;
  readonly y?: number;
}

/** What marey uses of the package's `Font`. */
export interface Face {
  readonly unitsPerEm: number;
  readonly ascender: number;
  readonly descender: number;
  readonly kerningPairs: Readonly<Record<string, number>>;
  readonly glyphs: { get(index: number): { advanceWidth?: number; path: { commands: readonly Step[] } } };
  charToGlyphIndex(character: string): number;
  getKerningValue(left: number, right: number): number;
}

/** A collection as its first font. Tables are found from the start of the file, so only the directory moves. */
function firstOfCollection(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (view.getUint32(0) !== 0x74746366) return bytes;
  const start = view.getUint32(12);
  return bytes.copyWithin(0, start, start + 12 + 16 * view.getUint16(start + 4));
}

/** How the files start that can be read. */
const SIGNATURES = ["\0\x01\0\0", "true", "OTTO", "ttcf", "wOFF"];

/** Runs the package on a font, whose damage may show at any time. */
function reading<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new FormatError(`${name}: the font is damaged (${messageOf(error).slice(0, 80)})`);
  }
}

/** Reads a font file's tables. Outlines are read when they are asked for. */
export async function parseFace(bytes: Uint8Array, name: string): Promise<Face> {
  if (!SIGNATURES.includes(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw new FormatError(`${name}: expected a TrueType, OpenType or WOFF font; Type 1 and WOFF2 are not read`);
  }
  type Package = { parse(buffer: ArrayBuffer, options: object): Face };
  const { parse } = await importPackage<Package>("npm:opentype.js@2.0.0/dist/opentype.min.mjs");
  return reading(name, () => {
    const face = parse(firstOfCollection(new Uint8Array(bytes)).buffer as ArrayBuffer, { lowMemory: true });
    if (!(face.unitsPerEm > 0 && face.ascender >= face.descender)) throw new Error("it states no sound size");
    return face;
  });
}

/** A face as a font. */
export function fontOfFace(face: Face, name: string): Font {
  const { unitsPerEm } = face;
  return {
    name,
    unitsPerEm,
    extent: (size) => [Math.ceil(face.ascender * size / unitsPerEm), Math.ceil(-face.descender * size / unitsPerEm)],
    glyph: (character) =>
      reading(name, (): Glyph | undefined => {
        const index = face.charToGlyphIndex(character);
        if (!(index > 0)) return undefined;
        const { path, advanceWidth = 0 } = face.glyphs.get(index);
        const steps = path.commands.map(({ type, x1, y1, x2, y2, x, y }) => type + [x1, y1, x2, y2, x, y].join(" "));
        const closed = steps.join("").replace(/Z?\s*(?=M|$)/g, "Z").slice(1);
        if (closed.includes("NaN")) throw new Error("an outline is cut off");
        return { advance: advanceWidth / unitsPerEm, outline: closed };
      }),
    kerning: (left, right) =>
      reading(name, () => {
        const [first, second] = [face.charToGlyphIndex(left), face.charToGlyphIndex(right)];
        return (face.kerningPairs[`${first},${second}`] ?? face.getKerningValue(first, second)) / unitsPerEm || 0;
      }),
  };
}
