// The options that draw, and the settings that only they use. Those are kept among the defines, as in ImageMagick.
import { parseGeometry } from "../parse/geometry.ts";
import { lazily, type Option } from "./option.ts";
import { readChoice, readNumber } from "../parse/values.ts";

const from = lazily(() => import("./drawing_actions.ts"));

const STYLES = ["any", "italic", "normal", "oblique"];
const WEIGHTS = "thin extralight ultralight light lighter normal regular medium demibold semibold bold bolder " +
  "extrabold ultrabold heavy black";

function defining(name: string, minus: string, help: string, check: (text: string) => unknown): Option {
  const action: Option["action"] = ({ plus, argument, settings, set }) => {
    const { [name]: _, ...others } = settings.defines;
    if (!plus) check(argument);
    set({ defines: plus ? others : { ...others, [name]: argument } });
  };
  return { name, kind: "setting", minus, plus: "", help, action };
}

/** Their rows of the table. */
export const DRAWING_OPTIONS: readonly Option[] = [
  {
    name: "draw",
    kind: "operator",
    minus: "DRAWING",
    help: 'Draw shapes, paths, text and images, such as "circle 50,50 50,20"; @FILE reads them',
    action: from("drawOn"),
  },
  {
    name: "annotate",
    kind: "operator",
    minus: "ANGLE[xANGLE]+X+Y TEXT",
    help: "Write a text with % escapes, turned by so many degrees",
    action: from("writeOn"),
  },
  {
    name: "floodfill",
    kind: "operator",
    minus: "+X+Y COLOUR",
    help: "Give the fill colour to the area of this colour around a pixel",
    action: from("floodFrom"),
  },
  defining(
    "weight",
    "WEIGHT",
    "The weight of text: a name such as bold, or 100 to 900",
    (text) => /^\d/.test(text) ? readNumber(text, 0, 1000) : readChoice(text, WEIGHTS.split(" ")),
  ),
  { ...defining("style", "TYPE", "The slant of text", (text) => readChoice(text, STYLES)), choices: STYLES },
  defining("tile-offset", "+X+Y", "The pixel of a tile that comes first", parseGeometry),
];
