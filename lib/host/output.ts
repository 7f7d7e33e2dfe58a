import type { ByteSink } from "../core/codec.ts";
import { FileError } from "../core/errors.ts";
import { cleanUpLater, removeQuietly } from "./cleanup.ts";
import { attempt, isMangled, statIfThere, writeAllSync } from "./files.ts";
import { fileName, splitPath } from "./paths.ts";
import { type FileInfo, system } from "./system.ts";

/** A file being written. It takes the place of the old one on `commit`; disposed of before that, it leaves no trace. */
export interface Output extends ByteSink, Disposable {
  /** Closes the finished file without putting it in place yet. */
  close(): void;
  /** Puts the finished file in place. */
  commit(): void;
}

function standardOutput(): Output {
  return {
    write: (bytes) => attempt("write", "stdout", () => writeAllSync(system.stdout, bytes)),
    close(): void {},
    commit(): void {},
    [Symbol.dispose](): void {},
  };
}

/** Devices and named pipes cannot be replaced, so they are written directly. */
function directOutput(path: string): Output {
  const file = attempt("write", path, () => system.openSync(path, { write: true }));
  return {
    write: (bytes) => attempt("write", path, () => writeAllSync(file, bytes)),
    close(): void {},
    commit(): void {},
    [Symbol.dispose]: () => file.close(),
  };
}

function refuseUnwritable(path: string, existing: FileInfo | undefined): void {
  const { folder } = splitPath(path);
  if (existing?.isDirectory) throw new FileError(`${path}: cannot write it: it is a folder`);
  // A typed name that is not UTF-8 arrives changed, so another file than the one asked for would be written.
  if (isMangled(path) && system.args.some(isMangled)) {
    throw new FileError(`${path}: cannot write it: its name is not valid UTF-8, which Deno needs; choose another`);
  }
  if (folder && !statIfThere(folder)) {
    const cause = statIfThere(folder.slice(0, -1)) ? "not a directory" : `the folder ${folder} does not exist`;
    throw new FileError(`${path}: cannot write it: ${cause}`);
  }
  // Renaming would get around a write protection.
  if (existing?.isFile) attempt("write", path, () => system.openSync(path, { write: true }).close());
}

/** How the names of a target's unfinished files begin; they end in `.part`. Long names are cut to stay legal. */
export function unfinishedPrefix(target: string): string {
  const letters = [...fileName(target)], ascii = letters.every((letter) => letter <= "~");
  return `.${letters.slice(0, ascii ? 100 : 50).join("")}.marey-`;
}

/** Starts a file beside its target, or stdout for `-`. A file that is replaced keeps its permissions and its links. */
export function createOutput(path: string): Output {
  if (path === "-") return standardOutput();
  const existing = statIfThere(path);
  refuseUnwritable(path, existing);
  if (existing && !existing.isFile) return directOutput(path);
  const target = existing ? attempt("write", path, () => system.realPathSync(path)) : path;
  const temporary = `${splitPath(target).folder}${unfinishedPrefix(target)}${Math.random().toString(36).slice(2)}.part`;
  const file = attempt("write", path, () => system.openSync(temporary, { write: true, createNew: true }));
  let state: "open" | "closed" | "in place" = "open";
  const cleanup = cleanUpLater(() => {
    if (state === "open") file.close();
    if (state !== "in place") removeQuietly(temporary);
  });
  const close = (): void => {
    if (state === "open") file.close();
    state = "closed";
  };
  return {
    close,
    write: (bytes) => attempt("write", path, () => writeAllSync(file, bytes)),
    patch: (offset, bytes) =>
      attempt("write", path, () => {
        file.seekSync(offset, system.SeekMode.Start);
        writeAllSync(file, bytes);
        file.seekSync(0, system.SeekMode.End);
      }),
    commit: () =>
      attempt("write", path, () => {
        close();
        if (existing?.mode && system.build.os !== "windows") system.chmodSync(temporary, existing.mode & 0o7777);
        system.renameSync(temporary, target);
        state = "in place";
      }),
    [Symbol.dispose]: () => cleanup[Symbol.dispose](),
  };
}

/** Fails now, with the error that writing would give, if a path cannot be written. It changes nothing. */
export function checkWritable(path: string): void {
  const existing = path === "-" ? undefined : statIfThere(path);
  if (!existing || existing.isFile || existing.isDirectory) createOutput(path)[Symbol.dispose]();
}

/** Writes a whole file safely. */
export function writeOutput(path: string, bytes: Uint8Array): void {
  using output = createOutput(path);
  output.write(bytes);
  output.commit();
}
