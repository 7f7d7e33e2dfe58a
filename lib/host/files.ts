import type { ByteSource } from "../core/codec.ts";
import { explainPermission, FileError, MareyError, messageOf } from "../core/errors.ts";
import { closedPipe, isClosedPipe } from "./closed_pipe.ts";
import { type FileInfo, system } from "./system.ts";

/** Why a name for which {@linkcode isMangled} holds cannot be used, and what to do. */
const NOT_UTF8 = "its name is not valid UTF-8, which Deno needs; rename it, for example with convmv";

/** Whether a path leads nowhere because Deno has replaced the bytes in it that are not UTF-8. */
export function isMangled(path: string): boolean {
  return path.includes("\ufffd") && !statIfThere(path);
}

/** The error for a name that leads to no file. */
export function missingFile(path: string): FileError {
  return new FileError(`${path}: ${isMangled(path) ? NOT_UTF8 : "there is no such file"}`);
}

/** The system's own words, without the code and the path that Deno puts after them and Node around them. */
function reasonOf(error: unknown): string {
  return messageOf(error).replace(/ \(os error \d+\).*/s, "").replace(/^E[A-Z]+: ([^,]+),.*/s, "$1");
}

/** Turns the system's error about a path into one that names the path and the action, such as "read". */
export function fileError(error: unknown, action: string, path: string): unknown {
  error = explainPermission(error);
  if (error instanceof MareyError) return error;
  if (isClosedPipe(error)) return closedPipe(path);
  const mangled = error instanceof system.errors.NotFound && isMangled(path);
  const reason = mangled ? NOT_UTF8 : reasonOf(error);
  const failure = new FileError(`${path}: cannot ${action} it: ${reason[0].toLowerCase()}${reason.slice(1)}`);
  failure.subject = path;
  failure.cause = error;
  return failure;
}

/** Does something to a path, and explains a failure with {@linkcode fileError}. */
export function attempt<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw fileError(error, action, path);
  }
}

/** What lies at a path, or `undefined` if nothing can be seen there. */
export function statIfThere(path: string): FileInfo | undefined {
  try {
    return system.statSync(path);
  } catch (error) {
    if (error instanceof system.errors.NotCapable) throw explainPermission(error);
    return undefined;
  }
}

/** A file as a source. It is opened for each read, so that thousands can be in use at once. */
export function fileSource(
  path: string,
  size: number = attempt("read", path, () => system.statSync(path).size),
): ByteSource {
  return {
    size,
    read: (offset, into) =>
      attempt("read", path, () => {
        using file = system.openSync(path);
        file.seekSync(offset, system.SeekMode.Start);
        let filled = 0;
        for (let got; filled < into.length && (got = file.readSync(into.subarray(filled))) !== null;) filled += got;
        return filled;
      }),
  };
}

/** Writes all the bytes, however few each call takes. */
export function writeAllSync(target: { writeSync(bytes: Uint8Array): number }, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) written += target.writeSync(bytes.subarray(written));
}
