// How an option of the ImageMagick-style dialect is declared, and what its action is given.
import type { Frame, Header } from "../../../core/frame.ts";
import type { Clip, Frames } from "../../../engine/frames.ts";
import type { Run } from "../../../engine/run.ts";
import type { Flags } from "../../flags.ts";
import type { Command } from "../command.ts";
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
