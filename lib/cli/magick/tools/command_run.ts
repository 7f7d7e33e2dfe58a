import { LimitError, UsageError } from "../../../core/errors.ts";
import { readParameter } from "../../../core/parameters.ts";
import { Clip, type Frames } from "../../../engine/frames.ts";
import type { Team } from "../../../engine/pool.ts";
import { Run } from "../../../engine/run.ts";
import { RUN_PARAMETERS, type RunOptions } from "../../../engine/run_options.ts";
import type { Task } from "../../../engine/task.ts";
import { system } from "../../../host/system.ts";
import { startWorker } from "../../../pipeline/worker.ts";
import { flagValues } from "../../../pipeline/command/flags.ts";
import { Guard } from "../../../pipeline/guard/guard.ts";
import { terminalFeedback } from "../../terminal.ts";
import type { Command, Script } from "../options/option.ts";
import { usesIn } from "../parse/parts.ts";
import { readChoice, readInteger, readNumber } from "../parse/values.ts";

/** Below this many pixels, starting the workers takes longer than they save. */
const WORTH_WORKERS = 6e6;
/** What an image costs however small it is, in pixels. */
const OVERHEAD = 30e3;

/** The resources that `-limit` can name. */
const RESOURCES = [
  "area",
  "disk",
  "file",
  "height",
  "list-length",
  "map",
  "memory",
  "thread",
  "time",
  "width",
] as const;

/** A run that keeps to the calling thread until it has been given enough to share out. */
export class CommandRun extends Run {
  #images = 0;
  #pixels = 0;

  /** Whether even single images go to the workers, as they should when many files are worked on side by side. */
  sharesAll = false;
  /** The sides that `-limit` allows an input. */
  readonly longest: { width?: number; height?: number } = {};

  /** Takes note of images that will be worked on, and refuses those that `-limit` rules out. */
  expect(frames: Frames): void {
    for (const { header } of frames instanceof Clip ? frames.items : []) {
      const side = header &&
        (["width", "height"] as const).find((side) => header[side] > (this.longest[side] ?? Infinity));
      if (side) throw new LimitError(`${header.meta.name}: its ${side} is over the limit of ${this.longest[side]}`);
    }
    this.#images += frames.length ?? Infinity;
    if (!(frames instanceof Clip)) this.#pixels = Infinity;
    else for (const { header } of frames.items) this.#pixels += OVERHEAD + (header ? header.width * header.height : 0);
  }

  /** Says how many of those files are done. */
  progressOfFiles(done: number, total: number): void {
    super.progress("files", done, total);
  }

  override progress(stage: string, done: number, total?: number): void {
    if (!this.sharesAll) super.progress(stage, done, total);
  }

  override callHere<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    return this.sharesAll ? this.call(task, input) : super.callHere(task, input);
  }

  override teamFor(value?: unknown): Team {
    // A bare function cannot go to a worker, so it stands for work that stays here.
    return super.teamFor(this.#images > 1 && this.#pixels >= WORTH_WORKERS ? value : (): void => {});
  }
}

function pixelCount(text: string): number {
  const [, amount, unit] = /^(.*?)(?:([kmg])i?)?[pb]?$/i.exec(text)!;
  return Math.floor(readNumber(amount, 0) * 1000 ** (unit ? "kmg".indexOf(unit.toLowerCase()) + 1 : 0));
}

/** What one `-limit` means here. Those on resources that marey does not use mean nothing. */
function limitOf([resource, value]: readonly string[]): RunOptions {
  const name = readChoice(resource, RESOURCES);
  if (value === "unlimited") return {};
  if (name === "thread") return { threads: readInteger(value, 1) };
  if (name === "list-length") return { maxFrames: readInteger(value, 1) };
  if (name === "area") return { maxPixels: Math.max(pixelCount(value), 1) };
  if (name === "time") return { signal: timeLimit(readNumber(value, 0)) };
  if (name !== "memory") return {};
  // Scripts give tiny amounts to send ImageMagick to the disk; less than this would only fail.
  return { memory: Math.max(64 << 20, /^0+$/.test(value) ? 0 : readParameter("memory", RUN_PARAMETERS.memory, value)) };
}

function timeLimit(seconds: number): AbortSignal {
  const controller = new AbortController(), reason = new UsageError(`the limit of ${seconds} seconds has passed`);
  system.unrefTimer(setTimeout(() => controller.abort(reason), seconds * 1000));
  return controller.signal;
}

/** Starts the run that a command line asks for with its flags, `-limit` and `-quiet`. */
export async function startCommandRun({ parts, given }: Script, options: RunOptions = {}): Promise<CommandRun> {
  const uses = usesIn(parts), quiet = uses.some(({ option, plus }) => option.name === "quiet" && !plus);
  const limits = uses.filter(({ option }) => option.name === "limit").map(({ args }) => args);
  const feedback = quiet ? { onWarning(): void {} } : terminalFeedback();
  const run = new CommandRun(
    Object.assign(
      { startWorker, guard: new Guard() },
      flagValues(given, RUN_PARAMETERS),
      ...limits.map(limitOf),
      feedback,
      options,
    ),
  );
  for (const [resource, value] of limits) {
    const name = readChoice(resource, RESOURCES);
    if ((name === "width" || name === "height") && value !== "unlimited") run.longest[name] = pixelCount(value);
  }
  if (given.report !== undefined) (await import("../../report_file.ts")).declareReport(run, given.report);
  return run;
}

/** Writes the report if one is wanted, and returns the exit code. */
export async function finishRun(command: Command): Promise<number> {
  const { run, script: { given } } = command;
  if (given.report !== undefined) {
    const [{ reportOf }, { writeOutput }] = [
      await import("../../../pipeline/report.ts"),
      await import("../../../host/output.ts"),
    ];
    writeOutput(given.report, new TextEncoder().encode(`${JSON.stringify(reportOf(run), null, 2)}\n`));
  }
  return command.has("regard-warnings") && run.warnings.size > 0 ? 1 : 0;
}
