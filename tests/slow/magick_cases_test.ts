// Every line of the shared cases, run with ImageMagick and with marey under the same names.
import assert from "node:assert/strict";
import { lineAgrees } from "../support/command_lines.ts";
import { has, SHARED, testWith } from "../support/needs.ts";

const CASES = `${SHARED}cases/magick`;
const lines = has("shared") ? Deno.readTextFileSync(`${CASES}/commands.tsv`).trim().split("\n").slice(1) : [];

testWith(["shared"], "the ImageMagick cases are all there", () => assert.ok(lines.length >= 118));

for (const [id, kind, command] of lines.map((line) => line.split("\t"))) {
  testWith(["shared", "convert"], `${id} ${command}`, () => lineAgrees(kind, command, `${CASES}/in`));
}
