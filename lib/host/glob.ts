// `node:fs` has a glob, but it needs the env permission, which the main job does without.
import { attempt, isMangled, statIfThere } from "./files.ts";
import { compareCodePoints, joinPath, SEPARATORS } from "./paths.ts";
import { type DirEntry, system } from "./system.ts";

/** Whether a text holds any of `*`, `?`, `[…]` and `{…,…}`. */
export function isGlob(text: string): boolean {
  return /[*?]|\[.+\]|\{.*,.*\}/.test(text);
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

function characterClass(inside: string): string {
  const negated = /^[!^]/.test(inside);
  const members = inside.slice(negated ? 1 : 0).replace(
    /(.)-(.)|./gsu,
    (one: string, low?: string, high?: string) =>
      low === undefined
        ? (one === "-" ? "\\-" : escaped(one))
        : low <= high!
        ? `${escaped(low).replace("-", "\\-")}-${escaped(high!).replace("-", "\\-")}`
        : "",
  );
  return `[${negated ? "^" : ""}${members}]`;
}

function translate(pattern: string): string {
  return pattern.replace(
    /\*+|\[([!^]?.[^\]]*)\]|\{([^{}]*,[^{}]*)\}|./gsu,
    (token, members?: string, list?: string) => {
      // Brackets are common in names, as in "trip [2024]", so they also match themselves.
      if (members !== undefined) return `(?:${characterClass(members)}|${escaped(token)})`;
      if (list !== undefined) return `(?:${list.split(",").map(translate).join("|")})`;
      return token[0] === "*" ? ".*" : token === "?" ? "." : escaped(token);
    },
  );
}

/** The entries of a folder; none if the path is no folder. */
export function listFolder(folder: string): DirEntry[] {
  const path = folder || ".";
  return statIfThere(path)?.isDirectory ? attempt("list", path, () => [...system.readDirSync(path)]) : [];
}

function withSubfolders(folder: string): string[] {
  const inner = listFolder(folder).filter((entry) => entry.isDirectory && !entry.name.startsWith("."));
  return [folder, ...inner.flatMap((entry) => withSubfolders(joinPath(folder, entry.name)))];
}

function matchesIn(folder: string, part: string): string[] {
  // What such a folder holds cannot be seen, and must not go missing without a word.
  if (isMangled(folder)) return [joinPath(folder, part)];
  if (part === "**") return withSubfolders(folder);
  if (!isGlob(part) || statIfThere(joinPath(folder, part))) return [joinPath(folder, part)];
  const matcher = new RegExp(`^${translate(part.normalize())}$`, system.build.os === "windows" ? "isu" : "su");
  return listFolder(folder)
    .filter(({ name }) => matcher.test(name.normalize()) && (part.startsWith(".") || !name.startsWith(".")))
    .map(({ name }) => joinPath(folder, name));
}

/** The files that match a pattern, by code point. A part that exists under its very name is taken literally. */
export function expandGlob(pattern: string): string[] {
  const root =
    (system.build.os === "windows" ? /^(?:[\\/]{2}[^\\/]+[\\/][^\\/]+|[a-z]:)?[\\/]*/i : /^\/*/).exec(pattern)![0];
  const parts = pattern.slice(root.length).split(SEPARATORS).filter((part) => part !== "");
  if (parts.at(-1) === "**") parts.push("*");
  const paths = parts.reduce((folders, part) => folders.flatMap((folder) => matchesIn(folder, part)), [root]);
  const mayBeFile = (path: string): boolean => statIfThere(path)?.isDirectory === false || isMangled(path);
  return [...new Set(paths)].filter(mayBeFile).sort(compareCodePoints);
}
