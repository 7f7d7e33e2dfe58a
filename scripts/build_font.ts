/**
 * Writes the built-in font from Arimo: `build_font.ts REGULAR.ttf BOLD.ttf LICENCE.txt`.
 * It keeps the Latin, Greek and Cyrillic letters, and makes capitals and digits as tall as Helvetica's.
 */
import type { PackedFace } from "../lib/operators/drawing/text/font.ts";
import { type Face, parseFace, type Step } from "../lib/operators/drawing/text/opentype.ts";

const TARGET = new URL("../lib/operators/drawing/text/sans.ts", import.meta.url);
const RANGES = "20-7e a0-17f 192-192 1a0-1a1 1af-1b0 218-21b 2c6-2c7 2d8-2dd 384-3ce 400-45f 490-491 1e9e-1ef9 " +
  "2010-2015 2018-2022 2026-2026 202f-2030 2032-2033 2039-203a 2044-2044 20ac-20ac 2116-2116 2122-2122 2190-2195 " +
  "2202-2265 25a0-25cf 263a-266b";

function characters(): string[] {
  return RANGES.split(" ").flatMap((range) => {
    const [first, last] = range.split("-").map((digits) => parseInt(digits, 16));
    return Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));
  });
}

/** Each contour's start, and the rest of it as relative path data. */
function contoursOf(steps: readonly Step[], scaleX: number, scaleY: number): { start: string; rest: string }[] {
  const contours: { start: string; rest: string }[] = [];
  let [penX, penY] = [0, 0];
  for (const step of steps.filter(({ type }) => type !== "Z")) {
    const [x, x1] = [step.x, step.x1].map((value = 0) => Math.round(value * scaleX));
    const [y, y1] = [step.y, step.y1].map((value = 0) => Math.round(value * scaleY));
    const end = `${x - penX} ${y - penY}`;
    if (step.type === "M") contours.push({ start: `${x} ${y}`, rest: "" });
    else if (step.type === "Q") contours.at(-1)!.rest += `q${x1 - penX} ${y1 - penY} ${end}`;
    else if (end !== "0 0") contours.at(-1)!.rest += `l${end}`;
    [penX, penY] = [x, y];
  }
  return contours;
}

function pack(face: Face): PackedFace {
  const scale = 1000 / face.unitsPerEm, shared: string[] = [];
  const kept = characters().filter((character) => face.charToGlyphIndex(character) > 0);
  const glyphs = kept.map((character) => {
    const { advanceWidth = 0, path } = face.glyphs.get(face.charToGlyphIndex(character));
    const taller = /\p{Lu}/u.test(character) ? 1.055 : /\d/.test(character) ? 1.02 : 1;
    const parts = contoursOf(path.commands, scale, scale * taller).map(({ start, rest }) =>
      `${shared.includes(rest) ? shared.indexOf(rest) : shared.push(rest) - 1} ${start}`
    );
    return character + [Math.round(advanceWidth * scale), ...parts].join(",");
  });
  const pairs = kept.flatMap((left) =>
    kept.flatMap((right) => {
      const amount = Math.round(
        face.getKerningValue(face.charToGlyphIndex(left), face.charToGlyphIndex(right)) * scale,
      );
      return amount === 0 ? [] : [`${left}${right}${amount}`];
    })
  );
  return { contours: shared.join("\n"), glyphs: glyphs.join("\n"), pairs: pairs.join("\n") };
}

const [regular, bold, licence] = Deno.args;
const faces = await Array.fromAsync(
  Object.entries({ REGULAR: regular, BOLD: bold }),
  async ([name, path]) =>
    `// deno-fmt-ignore\nexport const ${name}: PackedFace = ` +
    `${JSON.stringify(pack(await parseFace(Deno.readFileSync(path), path)))};\n`,
);
const notice = Deno.readTextFileSync(licence).replace(/[ \r]+$/gm, "").trim();
Deno.writeTextFileSync(
  TARGET,
  `/*! Marey Sans, a modified part of the font Arimo by Steve Matteson. Written by scripts/build_font.ts.\n\n${notice}\n*/\n` +
    `import type { PackedFace } from "./font.ts";\n\n${faces.join("\n")}`,
);
