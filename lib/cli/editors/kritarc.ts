// Single entries of Krita's settings. All other lines stay as they are.
import { attempt, statIfThere } from "../../host/files.ts";
import { writeOutput } from "../../host/output.ts";
import { splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";

function linesOf(path: string): string[] {
  return (statIfThere(path) ? attempt("read", path, () => system.readTextFileSync(path)) : "").split(/(?<=\n)/);
}

/** The position of an entry's line, or -1. Entries before the first heading are in the section "". */
function find(lines: readonly string[], section: string, key: string): number {
  let current = "";
  return lines.findIndex((line) => {
    current = /^\[(.*)\]\s*$/.exec(line)?.[1] ?? current;
    return current === section && line.split(/[=[]/)[0].trim() === key;
  });
}

/** An entry's value. */
export function readKritaSetting(path: string, section: string, key: string): string | undefined {
  const lines = linesOf(path);
  return lines[find(lines, section, key)]?.replace(/^[^=]*=/, "").trim() || undefined;
}

/** Sets an entry of a section, or with no value, removes it. */
export function writeKritaSetting(path: string, section: string, key: string, value?: string): void {
  const lines = linesOf(path), at = find(lines, section, key), entry = value === undefined ? "" : `${key}=${value}\n`;
  if (at < 0 && value === undefined) return;
  const heading = lines.findIndex((line) => line.trim() === `[${section}]`);
  if (at >= 0) lines[at] = entry;
  else if (heading >= 0) lines[heading] = `[${section}]\n${entry}`;
  else lines.push(`\n[${section}]\n${entry}`);
  attempt("write", path, () => system.mkdirSync(splitPath(path).folder, { recursive: true }));
  writeOutput(path, new TextEncoder().encode(lines.join("")));
}
