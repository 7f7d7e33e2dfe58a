import { RUNTIME } from "../host/runtime.ts";
import { system } from "../host/system.ts";

/** The words that start this very marey, for launchers that are written to disk. */
export function ownCommand(): string[] {
  if (RUNTIME === "Node") return [system.execPath(), system.mainModule];
  return system.build.standalone
    ? [system.execPath()]
    : [system.execPath(), "run", "--quiet", "--allow-all", system.mainModule];
}

/** Words as one line of a POSIX shell. */
export function shellWords(words: readonly string[]): string {
  return words.map((word) => /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
}
