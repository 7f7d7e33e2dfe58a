// The options that work on the list as a whole.
import { LAYER_METHODS, SEQUENCE_METHODS } from "./choices.ts";
import { lazily, type Option } from "./option.ts";

const order = lazily(() => import("./order_actions.ts"));
const lists = lazily(() => import("./lists_actions.ts"));
const time = lazily(() => import("./time_actions.ts"));

const moving = { kind: "operator", lossless: true } as const;

/** The rows of the table for the options that turn time into one picture. */
export const TIME_OPTIONS: readonly Option[] = [
  {
    name: "chrono",
    kind: "operator",
    minus: "MODE",
    help: "Turn the list into one picture; the double-dash options of marey chrono may follow",
    action: time("chrono"),
  },
  {
    name: "evaluate-sequence",
    ...moving,
    minus: "METHOD",
    choices: SEQUENCE_METHODS,
    help: "Make one image of each sample's mean, median, min, max and so on",
    action: time("evaluate"),
  },
  { name: "average", ...moving, minus: "", help: "The same as -evaluate-sequence mean", action: time("evaluate") },
  { name: "maximum", ...moving, minus: "", help: "The same as -evaluate-sequence max", action: time("evaluate") },
  { name: "minimum", ...moving, minus: "", help: "The same as -evaluate-sequence min", action: time("evaluate") },
  {
    name: "process",
    kind: "operator",
    minus: "'NAME[=KEY=VALUE,…]'",
    help: "Run an operator or mode of a plug-in, by its name or its module's path",
    action: time("process"),
  },
];

/** The rows of the table for the others. */
export const LIST_OPTIONS: readonly Option[] = [
  {
    name: "clone",
    ...moving,
    standsAlone: true,
    minus: "INDEXES",
    plus: "",
    help: "Copy images from outside the parentheses; +clone copies the last",
    action: order("clone"),
  },
  {
    name: "delete",
    ...moving,
    minus: "INDEXES",
    plus: "",
    help: "Drop images; +delete drops the last",
    action: order("remove"),
  },
  {
    name: "duplicate",
    ...moving,
    minus: "COUNT[,INDEXES]",
    plus: "",
    help: "Add copies of images, by default of the last",
    action: order("duplicate"),
  },
  {
    name: "insert",
    ...moving,
    minus: "INDEX",
    plus: "",
    help: "Move the last image to a position",
    action: order("insert"),
  },
  {
    name: "swap",
    ...moving,
    minus: "INDEX,INDEX",
    plus: "",
    help: "Swap two images; +swap the last two",
    action: order("swap"),
  },
  { name: "reverse", ...moving, minus: "", help: "Turn the list round", action: order("reverse") },
  {
    name: "append",
    ...moving,
    minus: "",
    plus: "",
    help: "Join the images from top to bottom; +append from left to right",
    action: lists("join"),
  },
  {
    name: "smush",
    ...moving,
    minus: "GAP",
    plus: "GAP",
    help: "Like -append and +append, with a gap between opaque images",
    action: lists("join"),
  },
  {
    name: "flatten",
    kind: "operator",
    minus: "",
    help: "Lay the images onto the first one's canvas",
    action: lists("layers"),
  },
  {
    name: "mosaic",
    kind: "operator",
    minus: "",
    help: "Lay the images onto a canvas that holds them all",
    action: lists("layers"),
  },
  {
    name: "morph",
    kind: "operator",
    minus: "N",
    help: "Put N blended images between each two",
    action: lists("between"),
  },
  {
    name: "coalesce",
    ...moving,
    minus: "",
    help: "Turn an animation's frames into what is seen",
    action: lists("layers"),
  },
  { name: "deconstruct", ...moving, minus: "", help: "Crop each frame to what has changed", action: lists("layers") },
  {
    name: "layers",
    ...moving,
    minus: "METHOD",
    choices: LAYER_METHODS,
    help: "Merge layers, or optimise an animation",
    action: lists("layers"),
  },
  {
    name: "compare",
    ...moving,
    minus: "",
    help: "Replace two images by the picture of their differences; %[distortion] is the -metric",
    action: lazily(() => import("./comparing.ts"))("compareFirstTwo"),
  },
  ...["respect-parentheses", "respect-parenthesis"].map((name): Option => (
    { name, kind: "setting", minus: "", help: "End the settings made within parentheses at the closing one" }
  )),
];
