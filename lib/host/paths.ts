// Paths are only taken apart and joined here, never normalised, which spares the main job loading `node:path`.
import { system } from "./system.ts";

/** What separates the parts of a path on this system. */
export const SEPARATORS: RegExp = system.build.os === "windows" ? /[\\/]/ : /\//;

/** A path in three pieces that join to the whole. */
export interface PathParts {
  /** Up to and with the last separator; empty for a bare name. */
  readonly folder: string;
  /** The name without its ending. */
  readonly stem: string;
  /** The last dot and what follows; empty if there is none. */
  readonly ending: string;
}

/** Takes a path apart. */
export function splitPath(path: string): PathParts {
  const name = path.split(SEPARATORS).at(-1)!, dot = name.lastIndexOf(".");
  const stem = dot > 0 ? name.slice(0, dot) : name;
  return { folder: path.slice(0, path.length - name.length), stem, ending: name.slice(stem.length) };
}

/** The last part of a path. */
export function fileName(path: string): string {
  return path.slice(splitPath(path).folder.length);
}

/** The ending of a file name in lower case, without the dot. */
export function suffixOf(path: string): string {
  return splitPath(path).ending.slice(1).toLowerCase();
}

/** The path of a name inside a folder. */
export function joinPath(folder: string, name: string): string {
  return folder === "" || SEPARATORS.test(folder.at(-1)!) ? folder + name : `${folder}/${name}`;
}

/** Orders texts by code point, which differs from `<` beyond the basic plane. */
export function compareCodePoints(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++) {
    if (a[i] !== b[i]) return a.codePointAt(i)! - b.codePointAt(i)!;
  }
  return a.length - b.length;
}

/** A name in lower case, as text and numbers in turn. The numbers have no zeros in front. */
function piecesOf(name: string): string[] {
  return name.toLowerCase().split(/0*(\d+)/);
}

function comparePieces(left: readonly string[], right: readonly string[]): number {
  for (let i = 0; i < left.length && i < right.length; i++) {
    if (left[i] !== right[i]) {
      return (i % 2 && left[i].length - right[i].length) || compareCodePoints(left[i], right[i]);
    }
  }
  return left.length - right.length;
}

/** Orders names as people do: `2.jpg` before `10.jpg`, whatever the case and the system's language. */
export function compareNaturally(a: string, b: string): number {
  return comparePieces(piecesOf(a), piecesOf(b)) || compareCodePoints(a, b);
}

/** Names in the order of {@linkcode compareNaturally}. Each is taken apart only once. */
export function inNaturalOrder(names: readonly string[]): string[] {
  return names.map((name) => ({ name, pieces: piecesOf(name) }))
    .sort((a, b) => comparePieces(a.pieces, b.pieces) || compareCodePoints(a.name, b.name)).map(({ name }) => name);
}
