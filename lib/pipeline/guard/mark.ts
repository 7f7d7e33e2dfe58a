// The mark by which marey knows its own results: a short text near the start or the end of a file.
import { readUpTo } from "../../core/bytes.ts";
import { FileError } from "../../core/errors.ts";
import { fileSource, statIfThere } from "../../host/files.ts";

/** How far from either end of a file the mark is looked for. FITS puts it furthest in, behind its mandatory cards. */
const HEAD_BYTES = 1024, TAIL_BYTES = 96;

const MARK = /marey result v1 generation (\d{1,6})/;

/** The text of the mark. A picture of originals has generation 1, a picture of such pictures 2. */
export function markText(generation: number): string {
  return `marey result v1 generation ${generation}`;
}

/** Whether a segment, chunk or card is the mark. An edit in place does not copy it, since it is written anew. */
export function isMark(piece: Uint8Array | string): boolean {
  return piece.length <= TAIL_BYTES && MARK.test(typeof piece === "string" ? piece : String.fromCharCode(...piece));
}

/** The generation in a file's mark; 0 for a file without one. */
export function generationOf(path: string): number {
  const found = path === "-" ? undefined : statIfThere(path);
  if (!found?.isFile) return 0;
  const source = fileSource(path, found.size), decoder = new TextDecoder("latin1");
  try {
    const ends = [readUpTo(source, Math.max(0, found.size - TAIL_BYTES), TAIL_BYTES), readUpTo(source, 0, HEAD_BYTES)];
    return Number(MARK.exec(ends.map((bytes) => decoder.decode(bytes)).join("\n"))?.[1] ?? 0);
  } catch (error) {
    // Whoever opens the file says why it cannot be read.
    if (error instanceof FileError) return 0;
    throw error;
  }
}
