import { rowsOf } from "../../support/magick.ts";
import { DIFFERENCES } from "./differences.ts";
import * as geometry from "./geometry.ts";
import * as neighbourhood from "./neighbourhood.ts";
import * as tone from "./tone.ts";

/** Their pixels are random. Other tests judge their strength. */
const SHAPE = `
a.pam -spread 3
a.pam +noise Gaussian
`;

function linesOf(verdict, text) {
  return text.trim().split("\n").map((line) => ({ verdict, line }));
}

/** Every line, the strictest first. With `page`, the canvas and offset must agree too. */
export const LINES = [
  ...[geometry, tone, neighbourhood].flatMap(({ EXACT }) => linesOf("exact", EXACT)),
  ...rowsOf(DIFFERENCES),
  ...linesOf("shape", SHAPE),
].map((row) => ({ ...row, page: !row.verdict.includes(" not ") }));
