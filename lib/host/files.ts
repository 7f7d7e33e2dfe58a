import type { ByteSource } from "../core/codec.ts";
import { explainPermission, FileError, MareyError, messageOf } from "../core/errors.ts";

/** Turns the system's error about a path into one that names the path and the action, such as "read". */
export function fileError(error: unknown, action: string, path: string): unknown {
  error = explainPermission(error);
  if (error instanceof MareyError || error instanceof Deno.errors.BrokenPipe) return error;
  const reason = messageOf(error).replace(/ \(os error \d+\).*/s, "");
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
export function statIfThere(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch (error) {
    if (error instanceof Deno.errors.NotCapable) throw explainPermission(error);
    return undefined;
  }
}

/** A file as a source. It is opened for each read, so that thousands can be in use at once. */
export function fileSource(
  path: string,
  size: number = attempt("read", path, () => Deno.statSync(path).size),
): ByteSource {
  return {
    size,
    read: (offset, into) =>
      attempt("read", path, () => {
        using file = Deno.openSync(path);
        file.seekSync(offset, Deno.SeekMode.Start);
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
