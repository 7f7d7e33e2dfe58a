import { InputError } from "../../../core/errors.ts";
import { statIfThere } from "../../../host/files.ts";
import { textOf } from "../input/text_files.ts";

/** The names in `@list`. A line that is a file's name is taken whole; others are split at spaces, except in quotes. */
export async function namesIn(list: string): Promise<string[]> {
  const lines = (await textOf(list)).split("\n").map((line) => line.trim()).filter((line) => line !== "");
  const names = lines.flatMap((line) => {
    if (statIfThere(line)) return [line];
    const words = line.startsWith("#") ? [] : [...line.matchAll(/"([^"]*)"|'([^']*)'|(\S+)/g)];
    return words.map(([, double, single, bare]) => double ?? single ?? bare);
  });
  if (names.length === 0) throw new InputError(`${list}: the list names no file`);
  return names;
}
