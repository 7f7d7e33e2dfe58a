// How an option of the ImageMagick-style dialect is declared, and what its action is given.
// These types name each other: an action is given the command, whose script is made of options.
import type { Definition } from "../../../core/definition.ts";
import type { Frame, Header } from "../../../core/frame.ts";
import type { Layer } from "../../../core/layer.ts";
import type { Clip, Frames } from "../../../engine/frames.ts";
import type { Run } from "../../../engine/run.ts";
import type { Flags } from "../../../pipeline/command/flags.ts";
import type { Settings } from "../settings.ts";

/** One image of the list, not yet computed. */
export interface Image {
  /** The image alone, to hand to library operators. */
  readonly clip: Clip;
  /** Its size, format and metadata at this point of the command. */
  readonly header: Header;
  /** Its position in the list. */
  readonly index: number;
  /** A text with its `%` escapes and backslashes filled in for this image. */
  expand(text: string): Promise<string>;
  /** Computes its pixels on this thread. Prefer an operator, which runs on the workers. */
  pixels(): Promise<Frame>;
}

/** The current image list. */
export interface Images {
  /** The list as it is now; it may be a stream. */
  readonly frames: Frames;
  /** Puts every image through per-frame operators. It streams, and heeds `-region` and `-mask`. */
  map(change: (frames: Frames) => Frames): Promise<void>;
  /** Like `map`, where the options depend on the image. `change` may run later, and may return any number of images. */
  each(change: (image: Image) => Clip | Promise<Clip>): Promise<void>;
  /** The whole list by index, each plan with its header. A stream is held or spooled for it. */
  all(): Promise<Clip>;
  /** Replaces the list. */
  replace(frames: Frames | readonly Frame[]): void;
  /** Adds images at the end. */
  add(frames: Frames): void;
  readonly isEmpty: boolean;
}

/** One use of an option. */
export interface Call {
  /** The option's declared name, without its sign. */
  readonly name: string;
  /** Whether it was typed with `+`. */
  readonly plus: boolean;
  /** The words after it. */
  readonly args: readonly string[];
  /** The first of them, or the empty text. */
  readonly argument: string;
  /** The settings at this point of the command. They never change, so later work may keep them. */
  readonly settings: Settings;
  readonly images: Images;
  readonly run: Run;
  /** The whole command, for the options that reach beyond the current list. */
  readonly command: Command;
  /** The double-dash options that belong to it; only `-chrono` has any. */
  readonly flags?: Flags;
  /** Changes settings for the options that follow. */
  set(changes: Partial<Settings>): void;
  /** Opens other images by the rules for file names, such as the palette of `-map`. */
  read(name: string): Promise<Clip>;
  /** The contents of the file for `@name`, else the text itself. */
  text(argument: string): Promise<string>;
}

/** What an option does. A `UsageError` that it throws gets the option's name in front. */
export type Action = (call: Call) => void | Promise<void>;

/** One row of the option table. */
export interface Option {
  /** Without its sign. */
  readonly name: string;
  /** The arguments of `-name`, a word each, such as `"GEOMETRY TEXT"`; `""` for none. Absent if there is no such form. */
  readonly minus?: string;
  /** The same for `+name`. */
  readonly plus?: string;
  /** One line: what it does, or why it is ignored or refused. */
  readonly help: string;
  /**
   * A `setting` takes effect where it stands. An `operator` acts on the images before it; with none there, it waits
   * for those that follow. An `ignored` option is accepted with no effect, and a `refused` one is an error.
   */
  readonly kind: "setting" | "operator" | "ignored" | "refused";
  /** For a setting: whether it is an operator with this argument, as `-geometry 50%` is. */
  readonly operatesWith?: (argument: string) => boolean;
  /** Whether it changes tones. In a command with several such, they are given 16-bit images. */
  readonly tones?: boolean;
  /** Whether it makes a rounding error visible, as a threshold does. All operators before it are given 16-bit images. */
  readonly harsh?: boolean;
  /** Whether it only moves, labels or writes images, so that more bits would gain it nothing. */
  readonly lossless?: boolean;
  /** Whether it can act on an empty list, as `-clone` does. */
  readonly standsAlone?: boolean;
  /** The words that its first argument can be, for help, completions and `-list`. */
  readonly choices?: readonly string[];
  readonly action?: Action;
}

/**
 * Actions from a module that is imported only when one of them is used:
 * `const from = lazily(() => import("../x_actions.ts"))`, then `action: from("resize")`.
 */
export function lazily<Module>(
  load: () => Promise<Module>,
): (name: { [Name in keyof Module]: Module[Name] extends Action ? Name : never }[keyof Module]) => Action {
  return (name) => async (call) => await ((await load())[name] as Action)(call);
}

/** An option as it was typed. */
export interface Use {
  readonly option: Option;
  readonly plus: boolean;
  readonly args: readonly string[];
  /** The double-dash options that belong to it. */
  flags?: Flags;
}

/** An option, the name of a file, or a parenthesis. */
export type Part = Use | { readonly file: string } | "(" | ")";

/** A command line taken apart. */
export interface Script {
  readonly parts: readonly Part[];
  /** The double-dash options of the whole command, by their names in camel case. */
  readonly given: Readonly<Record<string, string>>;
  /** The modes, selectors, operators and codecs that it can name; empty if it names none. */
  readonly catalogue: readonly Definition[];
}

/** The state of one command: its settings, and its lists of images. */
export interface Command {
  readonly run: Run;
  readonly script: Script;
  settings: Settings;
  /** The current list. */
  readonly images: Images;
  /** The list that `-clone` copies from: the one outside the parentheses, or else the current one. */
  readonly outerImages: Images;
  /** The images that were written to `mpr:` names. */
  readonly registers: Map<string, Clip>;
  /** Whether an animation's frames are read as stored, as ImageMagick does, rather than as seen. */
  asStored: boolean;
  /** Whether a layered file is read as ImageMagick numbers it: the flattened picture, then every layer. */
  byNumber: boolean;
  /** Present if an output holds layers: those of each picture that `-chrono` has made. */
  layers?: WeakMap<Frame, readonly Layer[] | undefined>;
  /** Whether replacing an input is what the tool is for. */
  inPlace: boolean;
  /** Whether `-verbose` has each image described on stderr as it is read and written. */
  announces: boolean;
  /** Whether an image has been made, as by `xc:`. Those have 16 bits whether they need them or not. */
  hasMadeImages: boolean;
  /** Whether the output shows more than 8 bits, so that operators must compute them. */
  needsFineTones: boolean;
  /** Whether the command line has an option anywhere. */
  has(name: string): boolean;
  /** The dialect's option of a name in lower case. */
  optionNamed(name: string): Promise<Option | undefined>;
  /** Changes settings for what follows. */
  set(changes: Partial<Settings>): void;
  /** A function that puts the name of the option at work in front of a usage error, even later on. */
  explainer(): (error: unknown) => unknown;
  /** Opens images that are no part of the list, such as a mask. `indirect` is for a name that came from a file. */
  read(name: string, indirect?: boolean): Promise<Clip>;
  /** The pixels of the first such image. */
  readFrame(name: string, indirect?: boolean): Promise<Frame>;
  /** Computes the images of every list now, as must be done before a file that they come from is replaced. */
  holdAll(): Promise<void>;
  /** Carries out parts, and leaves the result in `images`. */
  perform(parts: readonly Part[]): Promise<void>;
  /** What some options make of other images, with the current settings and any changes, none of which last. */
  applyTo(frames: Frames, words: readonly string[], changes?: Partial<Settings>): Promise<Frames>;
}
