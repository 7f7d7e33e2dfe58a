// File names that hold a frame's number, as in `frame-%05d.png`. Only the name counts, never its folder.
import { fileName, splitPath } from "./paths.ts";

/** A width of two digits must begin with 0, or `my%20dog.jpg` would hold a number. */
const FIELD = /%%|%(0\d{1,2}|\d?)([dox])/g;
const BASES: Readonly<Record<string, number>> = { d: 10, o: 8, x: 16 };

/** Whether a name holds `%d`, `%o` or `%x`, with or without a width. */
export function isNumbered(path: string): boolean {
  return [...fileName(path).matchAll(FIELD)].some(([field]) => field !== "%%");
}

/** A numbered name with its number filled in. */
export function fillNumber(path: string, number: number): string {
  const fill = (field: string, width: string, base: string): string =>
    field === "%%" ? "%" : number.toString(BASES[base]).padStart(Number(width), "0");
  return splitPath(path).folder + fileName(path).replace(FIELD, fill);
}

/** Puts a field such as `-%05d` before the ending of a plain name. */
export function numberedName(path: string, field: string): string {
  const [, plain, packed] = /^(.*?)((?:\.gz)?)$/is.exec(path)!, { folder, stem, ending } = splitPath(plain);
  return folder + stem.replaceAll("%", "%%") + field + ending.replaceAll("%", "%%") + packed;
}

/** A test for the file names, without their folder, that a numbered name can give. */
export function numberedMatcher(path: string): RegExp {
  const literal = fileName(path).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const digits = (field: string, width: string, base: string): string =>
    field === "%%" ? "%" : `[0-9${base === "x" ? "a-f" : ""}]{${Number(width) || 1},}`;
  return new RegExp(`^${literal.replace(FIELD, digits)}$`, "s");
}
