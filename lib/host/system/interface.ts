// What marey asks of its runtime. The names are Deno's, so that Deno itself is one of the implementations.

/** What lies at a path. */
export interface FileInfo {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
  readonly isCharDevice: boolean | null;
  readonly isFifo: boolean | null;
  readonly size: number;
  readonly mtime: Date | null;
  readonly ctime: Date | null;
  readonly dev: number;
  readonly ino: number | null;
  readonly mode: number | null;
  readonly nlink: number | null;
}

/** A name in a folder. */
export interface DirEntry {
  readonly name: string;
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
}

/** Reads give the number of bytes, or `null` at the end. */
export interface Reader {
  read(into: Uint8Array): Promise<number | null>;
  readSync(into: Uint8Array): number | null;
}

/** A write may take fewer bytes than it is given. */
export interface Writer {
  writeSync(bytes: Uint8Array): number;
}

/** An open file. */
export interface OpenFile extends Reader, Writer, Disposable {
  seekSync(offset: number, from: number): number;
  statSync(): FileInfo;
  close(): void;
}

/** How a file is opened; by default for reading. */
export interface OpenMode {
  readonly write?: boolean;
  readonly createNew?: boolean;
  readonly mode?: number;
}

/** How a program has ended. */
export interface CommandStatus {
  readonly success: boolean;
  readonly code: number;
  readonly signal: string | null;
}

/** A running program. Only the streams that were asked for as `piped` can be used. */
export interface ChildProcess {
  readonly stdin: WritableStream<Uint8Array>;
  readonly stdout: ReadableStream<Uint8Array>;
  readonly stderr: ReadableStream<Uint8Array>;
  readonly status: Promise<CommandStatus>;
  kill(signal: "SIGKILL"): void;
  unref(): void;
}

/** How a program is started. Its streams are inherited by default. */
export interface CommandOptions extends Partial<Record<"stdin" | "stdout" | "stderr", "piped" | "null" | "inherit">> {
  args: string[];
  env?: Record<string, string>;
  detached?: boolean;
  windowsRawArguments?: boolean;
  signal?: AbortSignal;
}

/** The signals that end the command line. */
export type Signal = "SIGHUP" | "SIGINT" | "SIGTERM" | "SIGBREAK";

/** Something that Deno may not have been allowed. */
export type Permission = { name: "read"; path?: string | URL } | { name: "env"; variable: string } | {
  name: "run";
  command: string;
} | { name: "sys"; kind: "statfs" };

interface Terminal {
  isTerminal(): boolean;
}

interface TemporaryName {
  readonly dir?: string;
  readonly prefix: string;
}

type Failure = "NotFound" | "NotCapable" | "BrokenPipe" | "AlreadyExists" | "PermissionDenied";

/** Files, programs and the process. */
export interface System {
  readonly build: { readonly os: string; readonly standalone?: boolean };
  /** Classes to tell failures by, with `instanceof`. */
  readonly errors: Readonly<Record<Failure, new (message: string) => Error>>;
  readonly permissions: { querySync(permission: Permission): { readonly state: string } };
  readonly env: { get(name: string): string | undefined };
  readonly args: string[];
  readonly mainModule: string;
  readonly stdin: Reader & Terminal & { readonly readable: ReadableStream<Uint8Array> };
  readonly stdout: Writer & Terminal;
  readonly stderr: Writer & Terminal;
  readonly SeekMode: { readonly Start: number; readonly End: number };
  readonly Command: new (program: string, options: CommandOptions) => { spawn(): ChildProcess };
  open(path: string): Promise<OpenFile>;
  openSync(path: string | URL, mode?: OpenMode): OpenFile;
  statSync(path: string): FileInfo;
  lstatSync(path: string): FileInfo;
  realPathSync(path: string): string;
  readDirSync(path: string): Iterable<DirEntry>;
  readFileSync(path: string): Uint8Array<ArrayBuffer>;
  readTextFileSync(path: string): string;
  writeFileSync(path: string, bytes: Uint8Array): void;
  writeTextFileSync(path: string, text: string): void;
  mkdirSync(path: string, options?: { recursive?: boolean }): void;
  makeTempDirSync(name: TemporaryName): string;
  makeTempFileSync(name: TemporaryName): string;
  removeSync(path: string, options?: { recursive?: boolean }): void;
  renameSync(from: string, to: string): void;
  chmodSync(path: string, mode: number): void;
  utimeSync(path: string, accessed: Date, modified: Date): void;
  cwd(): string;
  execPath(): string;
  addSignalListener(signal: Signal, listener: () => void): void;
  unrefTimer(timer: ReturnType<typeof setTimeout>): void;
  exit(code: number): never;
}
