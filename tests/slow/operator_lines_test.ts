import { LINES } from "../operators/lines/mod.ts";
import { testLines } from "../support/magick.ts";

for (const { kind, line } of LINES) testLines(kind, [line], { page: true });
