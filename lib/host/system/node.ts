// Node's files, programs and process, in the shape of Deno's.
import type { Dirent, Stats } from "node:fs";
import type { Readable } from "node:stream";
import { builtIn } from "../runtime.ts";
import type { ChildProcess, CommandOptions, CommandStatus, DirEntry, FileInfo } from "./interface.ts";
import type { OpenFile, OpenMode, System } from "./interface.ts";

const SEEK = { Start: 0, End: 2 };
/** Milliseconds to wait for a pipe that another program has made non-blocking. */
const PIPE_PAUSE = 1;

/** A class that every error with one of these codes is an instance of. */
function failure(...codes: string[]): new (message: string) => Error {
  return class extends Error {
    readonly code = codes[0];
    static override [Symbol.hasInstance](error: unknown): boolean {
      return codes.includes(Object(error).code);
    }
  };
}

const WouldBlock = failure("EAGAIN");

function blocking(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (!(error instanceof WouldBlock)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_PAUSE);
    }
  }
}

function fileOf(descriptor: number): OpenFile {
  const fs = builtIn("node:fs");
  // Node cannot seek, so the position is kept here from the first seek on. A pipe never has one.
  let position: number | null = null, isOpen = true;
  const moved = (count: number): number => {
    if (position !== null) position += count;
    return count;
  };
  const got = (count: number, into: Uint8Array): number | null => count === 0 && into.length > 0 ? null : moved(count);
  const close = (): void => {
    if (isOpen) fs.closeSync(descriptor);
    isOpen = false;
  };
  return {
    readSync: (into) => got(blocking(() => fs.readSync(descriptor, into, 0, into.length, position)), into),
    read: (into) =>
      new Promise((resolve, reject) => {
        const start = (): void =>
          fs.read(descriptor, into, 0, into.length, position, (error, count) => {
            if (!error) resolve(got(count, into));
            else if (error.code === "EAGAIN") setTimeout(start, PIPE_PAUSE);
            else reject(error);
          });
        start();
      }),
    writeSync: (bytes) => moved(blocking(() => fs.writeSync(descriptor, bytes, 0, bytes.length, position))),
    seekSync: (offset, from) => position = offset + (from === SEEK.End ? fs.fstatSync(descriptor).size : 0),
    statSync: () => infoOf(fs.fstatSync(descriptor)),
    close,
    [Symbol.dispose]: close,
  };
}

function kindOf(entry: Dirent | Stats): Omit<DirEntry, "name"> {
  return { isFile: entry.isFile(), isDirectory: entry.isDirectory(), isSymlink: entry.isSymbolicLink() };
}

function infoOf(stats: Stats): FileInfo {
  const { size, mtime, ctime, dev, ino, mode, nlink } = stats;
  const special = { isCharDevice: stats.isCharacterDevice(), isFifo: stats.isFIFO() };
  return { ...kindOf(stats), ...special, size, mtime, ctime, dev, ino, mode, nlink };
}

/** Node's own conversion gives a stream that cannot be read into the reader's buffer. */
function byteStreamOf(source: Readable): ReadableStream<Uint8Array> {
  const chunks = source[Symbol.asyncIterator]();
  return new ReadableStream({
    type: "bytes",
    async pull(controller): Promise<void> {
      const { value, done } = await chunks.next();
      if (!done) return controller.enqueue(new Uint8Array(value));
      controller.close();
      controller.byobRequest?.respond(0);
    },
    cancel: () => void source.destroy(),
  });
}

function spawn(
  program: string,
  { args, env, detached, signal, windowsRawArguments, ...streams }: CommandOptions,
): ChildProcess {
  const stdio = [streams.stdin, streams.stdout, streams.stderr]
    .map((kind) => kind === "piped" ? "pipe" : kind === "null" ? "ignore" : "inherit");
  const child = builtIn("node:child_process")
    .spawn(program, args, {
      stdio,
      detached,
      signal,
      windowsVerbatimArguments: windowsRawArguments,
      env: { ...process.env, ...env },
    });
  child.on("error", () => {});
  // Node tells why only later, and callers need to know at once. The program is nearly always missing.
  if (child.pid === undefined) throw Object.assign(new Error(`${program} cannot be started`), { code: "ENOENT" });
  const status = new Promise<CommandStatus>((resolve) =>
    child.on("exit", (code, signal) => resolve({ success: code === 0, code: code ?? 1, signal }))
  );
  return {
    status,
    stdin: (child.stdin && builtIn("node:stream").Writable.toWeb(child.stdin)) as WritableStream<Uint8Array>,
    stdout: (child.stdout && byteStreamOf(child.stdout))!,
    stderr: (child.stderr && byteStreamOf(child.stderr))!,
    kill: (signal) => void child.kill(signal),
    unref: () => child.unref(),
  };
}

/** The system of Node. */
export function nodeSystem(): System {
  const fs = builtIn("node:fs"), { join } = builtIn("node:path");
  const standard = (descriptor: number): OpenFile & { isTerminal(): boolean } => ({
    ...fileOf(descriptor),
    isTerminal: () => builtIn("node:tty").isatty(descriptor),
  });
  const openSync = (path: string | URL, { write, createNew, mode }: OpenMode = {}): OpenFile =>
    fileOf(fs.openSync(path, createNew ? "wx" : write ? fs.constants.O_WRONLY : "r", mode));
  return {
    build: { os: process.platform === "win32" ? "windows" : process.platform },
    errors: {
      NotFound: failure("ENOENT"),
      NotCapable: failure("ERR_ACCESS_DENIED"),
      BrokenPipe: failure("EPIPE"),
      AlreadyExists: failure("EEXIST"),
      PermissionDenied: failure("EACCES", "EPERM"),
    },
    permissions: { querySync: () => ({ state: "granted" }) },
    env: { get: (name) => process.env[name] },
    args: process.argv.slice(2),
    get mainModule(): string {
      return fs.realpathSync(process.argv[1]);
    },
    stdin: {
      ...standard(0),
      get readable(): ReadableStream<Uint8Array> {
        return byteStreamOf(process.stdin);
      },
    },
    stdout: standard(1),
    stderr: standard(2),
    SeekMode: SEEK,
    Command: class {
      readonly spawn: () => ChildProcess;
      constructor(program: string, options: CommandOptions) {
        this.spawn = () => spawn(program, options);
      }
    },
    open: async (path) => fileOf(await builtIn("node:util").promisify(fs.open)(path, "r")),
    openSync,
    statSync: (path) => infoOf(fs.statSync(path)),
    lstatSync: (path) => infoOf(fs.lstatSync(path)),
    realPathSync: (path) => fs.realpathSync.native(path),
    readDirSync: (path) =>
      fs.readdirSync(path, { withFileTypes: true }).map((entry) => ({ name: entry.name, ...kindOf(entry) })),
    // A Buffer's `slice` makes no copy, and a small one lies in a pool with others.
    readFileSync: (path) => new Uint8Array(fs.readFileSync(path)),
    readTextFileSync: (path) => fs.readFileSync(path, "utf8"),
    writeFileSync: (path, bytes) => fs.writeFileSync(path, bytes),
    writeTextFileSync: (path, text) => fs.writeFileSync(path, text),
    mkdirSync: (path, options) => void fs.mkdirSync(path, options),
    makeTempDirSync: ({ dir = builtIn("node:os").tmpdir(), prefix }) => fs.mkdtempSync(join(dir, prefix)),
    makeTempFileSync({ dir = builtIn("node:os").tmpdir(), prefix }): string {
      const path = join(dir, prefix + crypto.randomUUID());
      openSync(path, { createNew: true, mode: 0o600 }).close();
      return path;
    },
    removeSync: (path, { recursive = false } = {}) =>
      !recursive && fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.rmSync(path, { recursive }),
    renameSync: fs.renameSync,
    chmodSync: fs.chmodSync,
    utimeSync: fs.utimesSync,
    cwd: () => process.cwd(),
    execPath: () => process.execPath,
    addSignalListener: (signal, listener) => void process.on(signal, listener),
    unrefTimer: (timer) => void Object(timer).unref(),
    exit: (code) => process.exit(code),
  };
}
