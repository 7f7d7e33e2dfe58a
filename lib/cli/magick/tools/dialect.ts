// The dialect for tools that want the images of a command line, and do something else with them than write them.
import type { Frames } from "../../../engine/frames.ts";
import type { Run } from "../../../engine/run.ts";
import type { RunOptions } from "../../../engine/run_options.ts";
import { Interpreter } from "../interpreter.ts";
import { startCommandRun } from "./command_run.ts";
import type { Command, Option } from "../options/option.ts";
import { parseScript } from "../parse/script.ts";
import type { Settings } from "../settings.ts";

/** What a command line has come to. Disposing of it ends the run. */
export interface Interpreted extends Disposable {
  readonly run: Run;
  /** The images, still to be computed. */
  readonly frames: Frames;
  /** The settings at the end. */
  readonly settings: Settings;
  /** The command, which `writeImages` takes. */
  readonly command: Command;
}

/** How a tool differs from `convert`. */
export interface Dialect {
  /** Its own options, which hide others of the same name. Their actions keep what they are given. */
  readonly options?: readonly Option[];
  /** Images that stand before the first word, such as a capture of the screen. */
  readonly images?: Frames;
  /** Whether to read an animation's frames as they are seen. */
  readonly asSeen?: boolean;
  readonly run?: RunOptions;
}

/** Carries out a command line that has no output at its end. */
export async function interpret(words: readonly string[], dialect: Dialect = {}): Promise<Interpreted> {
  const script = await parseScript(words, dialect.options), run = await startCommandRun(script, dialect.run);
  try {
    const command = new Interpreter(run, script);
    if (dialect.asSeen) command.asStored = false;
    if (dialect.images) command.images.add(dialect.images);
    await command.perform(script.parts);
    const { images: { frames }, settings } = command;
    return { run, frames, settings, command, [Symbol.dispose]: () => run[Symbol.dispose]() };
  } catch (error) {
    run[Symbol.dispose]();
    throw error;
  }
}
