// Renames files by their rank. No step replaces a file, so a run that is killed at any point has lost none.
import { attempt, statIfThere } from "../../host/files.ts";
import { splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { frameNumber } from "./outputs.ts";

/** A path with its last number, and any `q` before that, replaced by `q` and a rank. */
export function rankedName(path: string, rank: number): string {
  const { folder, stem, ending } = splitPath(path), number = `q${frameNumber(rank)}`;
  const [, before = `${stem}-`, after = ""] = /^(.*?)(?:(?<![a-z])q)?\d+(\D*)$/is.exec(stem) ?? [];
  return folder + before + number + after + ending;
}

function isTaken(path: string): boolean {
  try {
    return Boolean(system.lstatSync(path));
  } catch {
    return false;
  }
}

function freeName(nameAt: (attempt: number) => string): string {
  for (let count = 1;; count++) if (!isTaken(nameAt(count))) return nameAt(count);
}

function besideName(path: string, mark: string): string {
  const { folder, stem, ending } = splitPath(path);
  return freeName((count) => `${folder}${stem}_${mark}${count + 1}${ending}`);
}

function rename(from: string, to: string): string {
  attempt("rename", from, () => system.renameSync(from, to));
  return to;
}

function haveSameBytes(first: string, second: string): boolean {
  if (!statIfThere(second)?.isFile) return false;
  const [a, b] = [first, second].map((path) => attempt("read", path, () => system.readFileSync(path)));
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

/**
 * Renames files, given from the best to the worst, and returns their new paths. Another file that has such a name is
 * kept: with `overwrite` it moves to `NAME.old`, and without it the new one takes a name beside it.
 */
export function renumber(paths: readonly string[], overwrite: boolean, warn: (message: string) => void): string[] {
  const targets = paths.map(rankedName), wanted = new Set(targets);
  // Files that stand on another's new name step aside first, under names that are still pictures' names.
  const current = paths.map((path, rank) =>
    wanted.has(path) && path !== targets[rank] ? rename(path, besideName(path, "ranking")) : path
  );
  return current.map((path, rank) => {
    const target = targets[rank];
    if (path === target) return path;
    if (!isTaken(target) || (overwrite && haveSameBytes(path, target))) return rename(path, target);
    const place = splitPath(target).folder || "the current folder";
    if (!overwrite) {
      warn(`some ranked names in ${place} were taken; the new files have a number behind the rank`);
      return rename(path, besideName(target, ""));
    }
    warn(`some ranked names in ${place} were taken; the files that had them now end in .old`);
    rename(target, freeName((count) => `${target}${count > 1 ? `.${count}` : ""}.old`));
    return rename(path, target);
  });
}
