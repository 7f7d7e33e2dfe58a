// Which of the named files are no frames: sidecars, the other half of a pair, and earlier results.
import { cameraRaw } from "../../host/delegates/formats.ts";
import { fileName, splitPath, suffixOf } from "../../host/paths.ts";
import { type Guard, replacement } from "../guard/guard.ts";
import { isSameFile } from "../guard/identity.ts";
import { generationOf } from "../guard/mark.ts";
import type { NamedFile } from "./names.ts";

/** The files to leave out, each with the reason. */
export type LeftOut = Map<NamedFile, string>;

const SIDECAR = /^\._|^(\.DS_Store|Thumbs\.db|desktop\.ini)$|\.(xmp|aae|thm|pp3|dop|lrv|wav|json|txt|chrono)$/i;

/** What systems and editors put beside pictures, unless there is nothing else. */
export function sidecars(files: readonly NamedFile[]): LeftOut {
  const found = files.filter(({ path, format }) => !format && SIDECAR.test(fileName(path)));
  return new Map(found.length < files.length ? found.map((file) => [file, "it is no picture"]) : []);
}

function withoutEnding(path: string): string {
  const { folder, stem } = splitPath(path);
  return folder + stem;
}

const KINDS = {
  raw: (path: string): boolean => cameraRaw.suffixes.includes(suffixOf(path)),
  HEIC: (path: string): boolean => /\.(hei[cf]|hif)$/i.test(path),
  JPEG: (path: string): boolean => /\.jpe?g$/i.test(path),
};

/** Of a shot that is there twice, the file is used that is quicker to read: JPEG before HEIC before raw. */
export function secondHalves(files: readonly NamedFile[], warn: (message: string) => void): LeftOut {
  const leftOut: LeftOut = new Map();
  for (const [other, used] of [["raw", "JPEG"], ["raw", "HEIC"], ["HEIC", "JPEG"]] as const) {
    const shots = new Set(files.filter(({ path }) => KINDS[used](path)).map(({ path }) => withoutEnding(path)));
    const halves = files.filter((file) =>
      KINDS[other](file.path) && shots.has(withoutEnding(file.path)) && !leftOut.has(file)
    );
    if (halves.length === 0) continue;
    const { folder, ending } = splitPath(halves[0].path), pairs = halves.length === 1 ? "pair" : "pairs";
    warn(
      `of ${halves.length} ${other} + ${used} ${pairs} the ${used} is used; for the ${other} files, give "${folder}*${ending}"`,
    );
    for (const file of halves) leftOut.set(file, `the ${used} of its pair is used`);
  }
  return leftOut;
}

function withOthers(files: readonly NamedFile[]): string {
  return `${files[0].path}${files.length > 1 ? ` and ${files.length - 1} more are` : " is"}`;
}

/** The files that marey has made of the likes of the others. */
function derivedAmong(files: readonly NamedFile[], generations: ReadonlyMap<NamedFile, number>): NamedFile[] {
  const lowest = files.reduce((least, file) => Math.min(least, generations.get(file)!), Infinity);
  return files.filter((file) => generations.get(file)! > lowest);
}

/** How results among the inputs are treated. */
export interface ResultRules {
  /** Whether a pattern keeps all that it matches, but for the run's own outputs. */
  readonly keepsResults?: boolean;
  warn(message: string): void;
}

/**
 * The results of earlier runs, known by their mark: those that this run replaces, and those that a folder or a pattern
 * gave beside more original files. `inputs` has the files of each name that was given.
 */
export function earlierResults(
  inputs: readonly (readonly NamedFile[])[],
  guard: Guard,
  { keepsResults, warn }: ResultRules,
): LeftOut {
  const files = inputs.flat(), replaced = new Set(files.filter(({ path }) => guard.outputOver(path)));
  const ranked = files.length > 1 && (!keepsResults || replaced.size > 0) ? files : [];
  const generations = new Map(ranked.map((file) => [file, generationOf(file.path)]));
  const derived = derivedAmong(ranked, generations), own = derived.filter((file) => replaced.delete(file));
  // What a pattern has found is never edited in place, since nobody has asked for that.
  const frame = replaced.values().find(({ found }) => found);
  if (frame) throw replacement(frame.path, guard.outputOver(frame.path)!);
  if (own.length > 0) warn(`${withOthers(own)} this run's output, and left out of its inputs`);
  const leftOut: LeftOut = new Map(own.map((file) => [file, "it is this run's output"]));
  if (keepsResults || derived.length === 0) return leftOut;

  const earlier = inputs.flatMap((given) => derivedAmong(given, generations)).filter((file) => !leftOut.has(file));
  if (earlier.length > 0) warn(`${withOthers(earlier)} marey's own work, and left out; name a file to use it`);
  for (const file of earlier) leftOut.set(file, "it is an earlier result");
  const kept = derived.filter((file) => !leftOut.has(file));
  if (kept.length > 0) warn(`${withOthers(kept)} marey's own work, and used like the other frames`);
  return leftOut;
}

/** The same for `IMG_0001.JPG` and `IMG_0002.JPG`. */
function seriesOf({ path }: NamedFile): string {
  return fileName(path).toLowerCase().replace(/\d+/g, "0");
}

/**
 * The files that a program has named as its outputs, which need no mark to be left out of a folder or a pattern.
 * One that belongs to the series of other files is a frame, and stays for the guard to refuse.
 */
export function declaredOutputs(
  files: readonly NamedFile[],
  outputs: readonly string[],
  warn: (message: string) => void,
): LeftOut {
  const declared = files.filter(({ path }) => outputs.some((output) => isSameFile(output, path)));
  if (declared.length === 0) return new Map();
  const others = files.filter((file) => !declared.includes(file)), series = new Set(others.map(seriesOf));
  const own = declared.filter((file) => file.found && others.length > 0 && !series.has(seriesOf(file)));
  if (own.length > 0) warn(`${withOthers(own)} this run's output, and left out of its inputs`);
  return new Map(own.map((file) => [file, "it is this run's output"]));
}
