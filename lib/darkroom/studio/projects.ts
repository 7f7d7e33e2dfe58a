// Saves the darkroom's work as a project.
import { attempt, statIfThere, writeAllSync } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { writeOutput } from "../../host/output.ts";
import { fileName, joinPath, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { declaredFlags, parseCommand } from "../../pipeline/command/command.ts";
import { projectText } from "../../pipeline/command/project_file.ts";

const CHUNK_BYTES = 4 << 20;

function copyFile(from: string, to: string): void {
  attempt("write", to, () => {
    using source = system.openSync(from), target = system.openSync(to, { write: true, createNew: true });
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let length; (length = source.readSync(chunk));) writeAllSync(target, chunk.subarray(0, length));
    // `--sort time` falls back on it.
    const { mtime } = source.statSync();
    if (mtime) system.utimeSync(to, mtime, mtime);
  });
}

/** Copies a dropped file or folder into a new folder beside a project, and returns what to read in its place. */
export function copyBeside(project: string, dropped: string): string {
  const { folder, stem } = splitPath(project);
  let home = `${folder}${stem}-files`;
  for (let number = 2; statIfThere(home); number++) home = `${folder}${stem}-files-${number}`;
  attempt("write", home, () => system.mkdirSync(home));
  if (!statIfThere(dropped)?.isDirectory) {
    copyFile(dropped, joinPath(home, fileName(dropped)));
    return joinPath(home, fileName(dropped));
  }
  for (const { name } of listFolder(dropped)) copyFile(joinPath(dropped, name), joinPath(home, name));
  return home;
}

/** Writes the words after `marey chrono` as a project, and returns the plug-ins that it cannot name. */
export async function writeProject(path: string, words: readonly string[]): Promise<string[]> {
  const { flags, catalogue } = await parseCommand({ typed: words });
  writeOutput(path, new TextEncoder().encode(projectText(flags, declaredFlags(catalogue), splitPath(path).folder)));
  return flags.all("plugin");
}
