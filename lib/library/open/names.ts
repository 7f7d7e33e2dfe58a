// From what a user typed to the files that it means.
import type { Codec } from "../../core/codec.ts";
import { FileError } from "../../core/errors.ts";
import { statIfThere } from "../../io/files.ts";
import { expandGlob, isGlob, listFolder } from "../../io/glob.ts";
import { compareNaturally, joinPath, suffixOf } from "../../io/paths.ts";
import { codecNamed, splitPrefix } from "../formats.ts";

/** A file to read, or `-` for stdin, with the format that its prefix named. */
export interface NamedFile {
  readonly path: string;
  readonly format?: string;
}

function picturesIn(folder: string, codecs: readonly Codec[]): string[] {
  const names = listFolder(folder).filter((entry) => !entry.isDirectory).map((entry) => entry.name);
  const pictures = names.filter((name) => !name.startsWith(".") && codecNamed(codecs, suffixOf(name)));
  if (pictures.length === 0) throw new FileError(`${folder}: the folder holds no pictures`);
  return pictures.sort(compareNaturally).map((name) => joinPath(folder, name));
}

/** The files that a name, a folder or a pattern stands for. A file that exists wins over any other reading. */
export function filesNamed(name: string, codecs: readonly Codec[], warn: (message: string) => void): NamedFile[] {
  const { format, path } = name !== "-" && statIfThere(name)
    ? { format: undefined, path: name }
    : splitPrefix(codecs, name);
  if (path === "-") return [{ path, format }];
  const existing = statIfThere(path);
  if (existing) return (existing.isDirectory ? picturesIn(path, codecs) : [path]).map((path) => ({ path, format }));
  const matches = isGlob(path) ? expandGlob(path) : [];
  if (matches.length === 0) {
    throw new FileError(isGlob(path) ? `no file matches ${path}` : `${path}: there is no such file`);
  }
  const early = matches.findIndex((match, i) => i > 0 && compareNaturally(matches[i - 1], match) > 0);
  if (early > 0) {
    warn(`${matches[early - 1]} comes before ${matches[early]}; --sort natural would order them by number`);
  }
  return matches.map((path) => ({ path, format }));
}
