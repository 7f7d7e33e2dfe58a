// Outside programs. They get argument lists, never a shell, and do not outlive their user.
import { explainPermission, FormatError, messageOf, ToolError } from "../core/errors.ts";
import { cleanUpLater } from "./cleanup.ts";
import { PipeReader } from "./pipe.ts";
import { type ChildProcess, type CommandStatus, system } from "./system.ts";

/** A program is not installed. */
export class MissingProgram extends ToolError {}

/** How a program is started. */
export interface ChildOptions {
  /** What the user should do if it is not installed. */
  readonly advice?: string;
  /** Whether it is written to. */
  readonly takesInput?: boolean;
  /** Whether Windows gets the arguments without quotes or escapes. */
  readonly windowsRawArguments?: boolean;
  /** Ends it. */
  readonly signal?: AbortSignal;
  /** Is given each line of its stderr, and says whether that is a complaint. By default all are. */
  onLine?(line: string): boolean;
}

/** How the system's shell is given a line that the user has typed. `cmd` does not undo the escapes of an argument list. */
export function shellCommand(
  line: string,
  os: string = system.build.os,
): { program: string; args: string[]; windowsRawArguments: boolean } {
  return os === "windows"
    ? { program: "cmd", args: ["/d", "/s", "/c", `"${line}"`], windowsRawArguments: true }
    : { program: "sh", args: ["-c", line], windowsRawArguments: false };
}

/** The first complaints name the cause; later ones are its consequences. */
const KEPT_COMPLAINTS = 3;

function spawn(program: string, args: readonly string[], options: ChildOptions): ChildProcess {
  const stdin = options.takesInput ? "piped" : "null", { windowsRawArguments } = options;
  try {
    return new system.Command(program, {
      args: [...args],
      stdin,
      stdout: "piped",
      stderr: "piped",
      windowsRawArguments,
    }).spawn();
  } catch (error) {
    if (error instanceof system.errors.NotCapable) throw explainPermission(error);
    if (!(error instanceof system.errors.NotFound)) throw new ToolError(`cannot start ${program}: ${messageOf(error)}`);
    throw new MissingProgram(options.advice ?? `${program} is not installed`);
  }
}

/** Reads through one small buffer, which stays in the cache, where the stream would allocate one for each chunk. */
function readerOf(reader: ReadableStreamBYOBReader): PipeReader {
  let buffer = new ArrayBuffer(1 << 18);
  return new PipeReader(async (into) => {
    const { value, done } = await reader.read(new Uint8Array(buffer, 0, Math.min(into.length, buffer.byteLength)));
    if (value) buffer = value.buffer;
    if (done) return null;
    into.set(value);
    return value.length;
  });
}

/** A running program. Disposing of it, the signal, or an interrupt of the command line ends it. */
export class Child implements AsyncDisposable {
  /** What it writes to stdout. */
  readonly output: PipeReader;
  /** Its first complaints on stderr. */
  readonly complaints: string[] = [];
  /** Settles once it has ended and all of its stderr has been seen. */
  readonly ended: Promise<CommandStatus>;
  readonly #name: string;
  readonly #signal?: AbortSignal;
  readonly #stdout: ReadableStreamBYOBReader;
  readonly #stdin?: WritableStreamDefaultWriter<Uint8Array>;
  readonly #killer: Disposable;

  /** Starts a program from the PATH, or by its path. */
  constructor(program: string, args: readonly string[], options: ChildOptions = {}) {
    options.signal?.throwIfAborted();
    const process = spawn(program, args, options);
    this.#name = program.split(/[\\/]/).at(-1)!;
    this.#signal = options.signal;
    this.#stdout = process.stdout.getReader({ mode: "byob" });
    this.#stdin = options.takesInput ? process.stdin.getWriter() : undefined;
    this.output = readerOf(this.#stdout);
    this.ended = this.#listen(process.stderr, options).then(() => process.status);
    const kill = (): void => this.#killer[Symbol.dispose]();
    options.signal?.addEventListener("abort", kill);
    this.#killer = cleanUpLater(() => {
      options.signal?.removeEventListener("abort", kill);
      try {
        process.kill("SIGKILL");
      } catch { /* It has ended already. */ }
    });
  }

  async #listen(stderr: ReadableStream<Uint8Array>, { onLine = () => true }: ChildOptions): Promise<void> {
    const decoder = new TextDecoder();
    const take = (line: string): void => {
      if (line.trim() && onLine(line) && this.complaints.length < KEPT_COMPLAINTS) this.complaints.push(line.trim());
    };
    let rest = "";
    for await (const chunk of stderr) {
      const lines = (rest + decoder.decode(chunk, { stream: true })).split(/[\r\n]/);
      rest = lines.pop()!;
      lines.forEach(take);
    }
    take(rest);
  }

  /** Writes to its stdin, and says whether it is still reading. */
  write(bytes: Uint8Array): Promise<boolean> {
    return this.#stdin!.write(bytes).then(() => true, () => false);
  }

  /** Closes its stdin. */
  async endInput(): Promise<void> {
    await this.#stdin?.close().catch(() => {});
  }

  /** Waits for its end, and passes on its refusal if it failed. `tidy` rewrites each complaint. */
  async succeeded(tidy: (line: string) => string = (line) => line): Promise<void> {
    const { success, code, signal } = await this.ended;
    this.#signal?.throwIfAborted();
    if (success) return;
    const said = [...new Set(this.complaints.map(tidy))].filter(Boolean).join("; ");
    throw new ToolError(`${this.#name} failed: ${said || (signal ? `ended by ${signal}` : `exit code ${code}`)}`);
  }

  /** Ends it if it still runs, and closes its pipes. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.#killer[Symbol.dispose]();
    await Promise.allSettled([this.#stdout.cancel(), this.#stdin?.abort(), this.ended]);
  }
}

/** How a program is run to its end. */
export interface ProgramOptions extends Pick<ChildOptions, "advice" | "signal"> {
  /** What it is given on stdin. */
  readonly input?: Uint8Array;
  /** Rewrites a line of its stderr for the user. */
  tidy?(line: string): string;
  /** Whether a line of its stderr says that the file it reads is damaged, which many say and still exit with 0. */
  tellsOfDamage?(line: string): boolean;
}

/** Runs a program to its end, and returns its stdout. */
export async function runProgram(
  program: string,
  args: readonly string[],
  { input, tidy = (line) => line, tellsOfDamage, ...options }: ProgramOptions = {},
): Promise<Uint8Array> {
  let damage: string | undefined;
  const onLine = (line: string): boolean => {
    if (tellsOfDamage?.(line)) damage ??= line.trim();
    return true;
  };
  await using child = new Child(program, args, { ...options, onLine, takesInput: input !== undefined });
  const feeding = input && child.write(input).then(() => child.endInput());
  const output = await child.output.takeRest();
  await feeding;
  await child.succeeded(tidy);
  if (damage) throw new FormatError(`it is damaged or cut off: ${tidy(damage)}`);
  return output;
}
