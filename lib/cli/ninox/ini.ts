// Reads the `[ninox]` section of a Windows INI file.
import { UsageError } from "../../core/errors.ts";

/** A switch as it was written. */
export interface Entry {
  readonly name: string;
  readonly value?: string;
  /** The file and line, for messages; absent on the command line. */
  readonly place?: string;
}

/** A value without its quotes, or without the comment behind it. */
function valueOf(text: string): string {
  const quoted = /^(?:"([^"]*)"|'([^']*)'|[“„]([^”“]*)[”“]|‘([^’]*)’)\s*(?:[;#].*)?$/.exec(text);
  return quoted ? quoted.slice(1).join("") : text.replace(/(^|\s+)(;|#(\s|$)).*/, "");
}

/** The entries before any section and in `[ninox]`. Other sections belong to other programs. */
export function readIni(text: string, file: string): Entry[] {
  const entries: Entry[] = [], sections: string[] = [];
  // deno-lint-ignore no-control-regex
  for (const [index, raw] of text.replace(/[\x00\x1a\u200b\ufeff]/g, "").split("\n").entries()) {
    const line = raw.trim(), place = `${file}, line ${index + 1}`, section = /^\[\s*(.*?)\s*\]/.exec(line)?.[1];
    if (section !== undefined) sections.push(section.toLowerCase());
    if (section !== undefined || /^([;#]|\/\/|$)/.test(line) || (sections.at(-1) ?? "ninox") !== "ninox") continue;
    const [, name, value] = /^-*([\w-]+)\s*(?:[=:]\s*(.*)|[;#].*)?$/.exec(line) ?? [];
    if (name === undefined) throw new UsageError(`${place}: expected name=value, got "${line}"`);
    entries.push({ name, value: value === undefined ? undefined : valueOf(value) || undefined, place });
  }
  if (sections.length > 0 && entries.length === 0 && !sections.includes("ninox")) {
    throw new UsageError(`${file}: expected a section [ninox], got [${sections.join("], [")}]`);
  }
  return entries;
}
