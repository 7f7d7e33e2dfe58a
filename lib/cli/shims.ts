// `marey shims`: launchers under the names of the programs that marey replaces.
import { readUpTo } from "../core/bytes.ts";
import { FileError, UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { attempt, fileSource, statIfThere } from "../host/files.ts";
import { writeOutput } from "../host/output.ts";
import { joinPath } from "../host/paths.ts";
import { system } from "../host/system.ts";
import { TOOL_FLAGS } from "../pipeline/command/options.ts";
import { parseFlags } from "../pipeline/command/flags.ts";
import { helpFlags } from "./help.ts";
import { ownCommand, shellWords } from "./own_command.ts";
import { print, say } from "./terminal.ts";

/** By this word marey tells a launcher from the real ImageMagick, and from files that it must not replace. */
const MARK = "marey-shim";

const SAME_NAMES = "convert mogrify identify compare composite montage conjure animate display import ninox".split(" ");

/** The words that each launcher puts before its arguments. `magick` takes a tool's name, as marey does. */
const LAUNCHERS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(SAME_NAMES.map((name) => [name, [name]])),
  "magick": [],
  "chrono-photo": ["chrono"],
};

/** The flags of `marey shims`. */
export const FLAGS = { help: TOOL_FLAGS.help };

function launcher(name: string): { file: string; text: string } {
  const words = [...ownCommand(), ...LAUNCHERS[name]];
  if (system.build.os !== "windows") {
    return { file: name, text: `#!/bin/sh\n# ${MARK}\nexec ${shellWords(words)} "$@"\n` };
  }
  const line = words.map((word) => `"${word.replaceAll("%", "%%")}"`).join(" ");
  return { file: `${name}.cmd`, text: `@rem ${MARK}\r\n@${line} %*\r\n` };
}

function isForeign(path: string): boolean {
  const found = statIfThere(path);
  if (!found?.isFile) return found !== undefined;
  return !new TextDecoder().decode(readUpTo(fileSource(path), 0, 64)).includes(MARK);
}

/** `marey shims`. */
export function main(words: readonly string[]): void {
  const { given, positional: [folder, ...chosen] } = parseFlags(words, FLAGS), all = Object.keys(LAUNCHERS);
  if (given.help) {
    return print(
      "Writes launchers, so that scripts for ImageMagick, chrono-photo and ninox run marey.\n\n" +
        `Usage: marey shims FOLDER [NAME]…\n\nBy default it writes ${all.join(", ")}.\n${helpFlags("Options", FLAGS)}`,
    );
  }
  if (folder === undefined) throw new UsageError("expected the folder for the launchers, got nothing");
  const unknown = chosen.find((name) => !all.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`expected one of ${all.join(", ")}, got "${unknown}"${didYouMean(unknown, all)}`);
  }
  const files = (chosen.length > 0 ? chosen : all).map(launcher).map((
    { file, text },
  ) => [joinPath(folder, file), text]);
  const taken = files.find(([path]) => isForeign(path));
  if (taken) {
    throw new FileError(`${taken[0]} is no launcher of marey's, so nothing was written; choose another folder`);
  }
  attempt("create", folder, () => system.mkdirSync(folder, { recursive: true }));
  for (const [path, text] of files) {
    writeOutput(path, new TextEncoder().encode(text));
    if (system.build.os !== "windows") attempt("write", path, () => system.chmodSync(path, 0o755));
  }
  if (system.stderr.isTerminal()) say(`Wrote ${files.length} launchers. Put ${folder} at the front of your PATH.`);
}
