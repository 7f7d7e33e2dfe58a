import * as geometry from "./geometry.ts";
import * as neighbourhood from "./neighbourhood.ts";
import * as tone from "./tone.ts";

/** Their pixels are random, or come from a palette that marey chooses in its own way. Other tests judge them. */
const SHAPE = `
a.pam -colors 16
a.pam -quantize Gray -colors 16
a.pam -type Palette
a.pam -cycle 10
b.pam -posterize 3 -unique-colors
a.pam -spread 3
a.pam +noise Gaussian
`;

function linesOf(kind, text) {
  return text.trim().split("\n").map((line) => ({ kind, line }));
}

/** Every line, the strictest first. */
export const LINES = [
  ...[geometry, tone, neighbourhood].flatMap(({ EXACT }) => linesOf("exact", EXACT)),
  ...[geometry, tone, neighbourhood].flatMap(({ CLOSE }) => linesOf("close", CLOSE)),
  ...linesOf("shape", SHAPE),
];
