// The one table of the dialect's options.
import type { Option } from "./option.ts";
import { COMPOSING_OPTIONS } from "./composing.ts";
import { DRAWING_OPTIONS } from "./drawing.ts";
import { FILE_OPTIONS } from "./files.ts";
import { GEOMETRY_OPTIONS } from "./geometry.ts";
import { INERT_OPTIONS } from "./inert.ts";
import { LIST_OPTIONS, TIME_OPTIONS } from "./lists.ts";
import { NEIGHBOURHOOD_OPTIONS } from "./neighbourhood.ts";
import { NINOX_OPTIONS } from "./ninox.ts";
import { SCREEN_OPTIONS } from "./screen.ts";
import { SETTING_OPTIONS } from "./settings.ts";
import { TONE_OPTIONS } from "./tone.ts";

/** The options by subject, as help lists them. */
export const SUBJECTS: Readonly<Record<string, readonly Option[]>> = {
  "Time": TIME_OPTIONS,
  "Geometry": GEOMETRY_OPTIONS,
  "Tone and colour": TONE_OPTIONS,
  "Neighbourhood": NEIGHBOURHOOD_OPTIONS,
  "Lists": LIST_OPTIONS,
  "Composing": COMPOSING_OPTIONS,
  "Drawing": DRAWING_OPTIONS,
  "Planets": NINOX_OPTIONS,
  "Settings for operators": SETTING_OPTIONS,
  "Files and text": FILE_OPTIONS,
  "Capturing x:WINDOW": SCREEN_OPTIONS,
};

/** Every option by its name in lower case. A tool's own hide the others. */
export function optionTable(own: readonly Option[] = []): Map<string, Option> {
  const all = [...INERT_OPTIONS, ...Object.values(SUBJECTS).flat(), ...own];
  return new Map(all.map((option) => [option.name.toLowerCase(), option]));
}
