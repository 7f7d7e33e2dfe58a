import { LINES } from "../operators/lines/mod.ts";
import { testLines } from "../support/magick.ts";

for (const { verdict, line, page } of LINES) testLines(verdict, [line], { page });
