// When two names mean one file, and which files a name covers.
import { statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { fillNumber, numberedMatcher } from "../../host/numbering.ts";
import { fileName, inNaturalOrder, joinPath, SEPARATORS, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { filesOf, MANIFEST, manifestIn, parseManifest } from "../../layers/manifest.ts";

/** A file, a folder of layers, `-` for a standard stream, or with `numbered` all files of a name like `mask-%04d.png`. */
export interface FileSet {
  readonly path: string;
  readonly numbered?: boolean;
}

const ABSOLUTE = system.build.os === "windows" ? /^([a-z]:)?[\\/]/i : /^\//;

/** Numbers of one digit, of two, and of more than any width. Two numbered names that can meet do so at one of them. */
const SAMPLE_NUMBERS: readonly number[] = [0, 10, 1e9];

/** Whether a path starts at the root. */
export function isAbsolute(path: string): boolean {
  return ABSOLUTE.test(path);
}

/** A text that is the same for every path to one file or folder; `undefined` if neither is there. */
export function identityOf(path: string): string | undefined {
  const found = path === "-" ? undefined : statIfThere(path || ".");
  if (!found || !(found.isFile || found.isDirectory)) return undefined;
  // The file numbers of Windows and of some network drives are too long to be exact here.
  return found.ino && Number.isSafeInteger(found.ino) ? `${found.dev}:${found.ino}` : system.realPathSync(path || ".");
}

/** Whether two paths lead to one file or folder. */
export function isSameFile(a: string, b: string): boolean {
  const identity = identityOf(a);
  return identity !== undefined && identity === identityOf(b);
}

/** Whether a path is in the folder of any of some files. */
export function liesAmong(path: string, files: Iterable<string>): boolean {
  const folders = new Set(Array.from(files, (file) => splitPath(file).folder));
  return folders.values().some((folder) => isSameFile(folder, splitPath(path).folder));
}

/** The same for all paths that would write one file, whether it exists or not. Devices have none. */
export function placeOf(path: string): string | undefined {
  if (path === "-") return path;
  const found = statIfThere(path), { folder } = splitPath(path);
  if (found) return found.isFile || found.isDirectory ? system.realPathSync(path) : undefined;
  return `${identityOf(folder) ?? folder}/${fileName(path)}`;
}

function spelledOut(path: string): string {
  const steps: string[] = [];
  for (const step of (isAbsolute(path) ? path : joinPath(system.cwd(), path)).split(SEPARATORS)) {
    if (step === "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return steps.join("/").toLowerCase();
}

/** Of two paths to one file, whether their spelling shows it, where otherwise a link hides it. */
export function isSameName(a: string, b: string): boolean {
  return spelledOut(a) === spelledOut(b);
}

/** Of two paths to one file, whether they are hard links, so that replacing one leaves the other as it is. */
export function areHardLinks(a: string, b: string): boolean {
  return (statIfThere(a)?.nlink ?? 1) > 1 && system.realPathSync(a) !== system.realPathSync(b);
}

function layerFiles(folder: string): string[] {
  const text = manifestIn(folder);
  try {
    return text === undefined ? [] : [MANIFEST, ...filesOf(parseManifest(text))].map((name) => joinPath(folder, name));
  } catch {
    // Whoever reads or writes the folder reports a bad manifest.
    return [];
  }
}

/** The files of a set that exist now. */
export function existingFiles({ path, numbered }: FileSet): string[] {
  if (numbered) {
    const { folder } = splitPath(path), matcher = numberedMatcher(path);
    const names = statIfThere(folder || ".") ? listFolder(folder).map(({ name }) => name) : [];
    return inNaturalOrder(names.filter((name) => matcher.test(name))).map((name) => folder + name);
  }
  const found = path === "-" ? undefined : statIfThere(path);
  return found?.isDirectory ? layerFiles(path) : found?.isFile ? [path] : [];
}

/** A file of a set that a numbered name can give too. */
export function sharedFile(numberedName: string, { path, numbered }: FileSet): string | undefined {
  if (!isSameFile(splitPath(numberedName).folder, splitPath(path).folder)) return undefined;
  const paths = numbered ? SAMPLE_NUMBERS.map((number) => fillNumber(path, number)) : [path];
  const matcher = numberedMatcher(numberedName);
  return paths.find((one) => matcher.test(fileName(one)));
}
