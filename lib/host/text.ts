import { attempt } from "./files.ts";
import { system } from "./system.ts";

/** Text that is mostly ASCII shows its byte order by where the zeros lie, also with no byte order mark. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

/** Text as editors save it: UTF-8, UTF-16 or else Windows-1252. A byte order mark is dropped; lines end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  let text: string;
  try {
    text = new TextDecoder(wide ?? "utf-8", { fatal: !wide }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  return text.replace(/\r\n?/g, "\n");
}

/** A file's text, as {@linkcode decodeText} reads it. */
export function readTextFile(path: string): string {
  return decodeText(attempt("read", path, () => system.readFileSync(path)));
}
