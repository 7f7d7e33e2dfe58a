import { blame, MareyError } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { VERSION } from "../../core/version.ts";
import type { Values } from "../../core/parameters.ts";
import type { Run } from "../../engine/run.ts";
import { untilReaderLeaves } from "../../host/closed_pipe.ts";
import { system } from "../../host/system.ts";
import { TRIM_PARAMETERS } from "../../pipeline/chrono/trim_stage.ts";
import type { OpenOptions } from "../../pipeline/open/open.ts";
import { checkDestination, destinationOf, writeTo } from "../../pipeline/save/save.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { lendFrame } from "../../planet/borrow.ts";
import { PLANET_PARAMETERS } from "../../planet/parameters.ts";
import type { PlanetStack, PlanetStackOptions } from "../../planet/stack/types.ts";
import { fullPath } from "../chrono/targets.ts";
import { reportFailure } from "../failure.ts";
import { type Flags, flagValues } from "../../pipeline/command/flags.ts";
import { guardOf, refuseForgottenName } from "../../pipeline/guard/guard.ts";
import { isSameFile } from "../../pipeline/guard/identity.ts";
import { declareReport } from "../report_file.ts";
import { print, say, terminalFeedback } from "../terminal.ts";
import { type Capture, declareCaptures, findCaptures, openCapture } from "./captures.ts";
import { readMaster, writeReport } from "./files.ts";
import { namesFolder, OutputNames } from "./names.ts";
import { FILE_FLAGS, parseStackCommand, READ_FLAGS, RUN_FLAGS, stackHelp, TOOL_FLAGS } from "./options.ts";
import { stackFrames } from "./stacking.ts";

export { FLAGS } from "./options.ts";

interface Job {
  readonly run: Run;
  readonly options: PlanetStackOptions;
  readonly reading: OpenOptions;
  readonly trimming: Values<typeof TRIM_PARAMETERS>;
  readonly stacks: OutputNames;
  readonly plots?: OutputNames;
}

const SAVING = { numbered: false, quality: 95 };

function summaryOf({ target, frames, kept }: PlanetStack): string {
  const faults = Map.groupBy(frames.flatMap(({ fault }) => fault ?? []), (fault) => fault);
  const dropped = [...faults].map(([fault, all]) => `${all.length} ${fault}`).join(", ");
  return `${target}, the best ${kept} of ${frames.length} frames in each region${dropped && `; left out ${dropped}`}`;
}

async function write({ run }: Job, picture: Frame, name: string): Promise<string> {
  const destination = { ...await destinationOf(name, SAVING), generation: guardOf(run).generation };
  await run.timed("write", () => untilReaderLeaves(destination.path, () => writeTo(run, picture, destination)));
  return destination.path;
}

/** Stacks one capture, and returns its entry in the report. */
async function stackCapture(job: Job, capture: Capture): Promise<Record<string, unknown> & { output: string }> {
  const { run, stacks, plots } = job;
  const frames = await openCapture(run, capture, job.reading);
  const stack = await stackFrames(run, frames, { ...job.options, ...job.trimming });
  const { picture, ...facts } = stack, { taken } = picture.meta;
  if (stacks.timed && taken === undefined) run.warn(`${capture.path}: it has no time for the name of its stack`);
  const output = await write(job, picture, stacks.next(capture, picture.meta));
  if (plots) {
    const { plotQuality } = await import("../../planet/stack/plot.ts");
    await write(job, plotQuality(stack), plots.next(capture, picture.meta));
  }
  if (system.stderr.isTerminal()) say(`${output}: ${summaryOf(stack)}`);
  const middle = taken ? new Date(taken).toISOString() : undefined;
  return {
    input: capture.path,
    output,
    middle,
    ...facts,
    skipped: job.reading.skipBad ? run.report.skipped : undefined,
  };
}

async function stackAll({ given, positional, followers }: Flags): Promise<number> {
  const files = flagValues(given, FILE_FLAGS), tool = flagValues(given, TOOL_FLAGS);
  const settings = flagValues(given, PLANET_PARAMETERS), { endian, ...opening } = flagValues(given, READ_FLAGS);
  const trimming = flagValues(given, TRIM_PARAMETERS);
  const running = [flagValues(given, RUN_FLAGS), terminalFeedback()], reading = { ...opening, settings: { endian } };
  using whole = startRun(...running);
  const guard = guardOf(whole);
  for (const [flag, name] of Object.entries({ output: files.output, plot: files.plot })) {
    // A name that begins with a time is known only once its capture is stacked, and is checked then.
    if (name === undefined || namesFolder(name)) continue;
    const { path } = await destinationOf(name, SAVING);
    refuseForgottenName(path, followers?.[flag]);
    guard.writes(path);
  }
  if (files.report !== undefined) declareReport(whole, files.report);
  // Stills beside recordings are earlier stacks, and a dark or a flat may lie among the frames.
  const masters = [files.dark, files.flat].filter((path) => path !== undefined);
  const isMaster = (path: string): boolean => masters.some((master) => isSameFile(master, path));
  const found = findCaptures(whole, positional, (path, beside) => beside.length === 0 && !isMaster(path));
  const stacks = new OutputNames(files.output!, found.length, ".tif");
  const plots = files.plot === undefined ? undefined : new OutputNames(files.plot, found.length, ".png");
  for (const names of plots ? [stacks, plots] : [stacks]) {
    names.makeFolder();
    await checkDestination(names.example, SAVING);
  }
  const captures = declareCaptures(whole, found);

  const [dark, flat] = await Promise.all([files.dark, files.flat].map((name) => readMaster(whole, name, reading)));
  const entries: object[] = whole.report.captures = [];
  let failures = 0;
  for (const capture of captures) {
    // Each capture has a run of its own, whose end frees the frames that it has kept.
    using run = startRun(...running, { onWarning: whole.warn, guard });
    run.warmUp(lendFrame);
    try {
      const job = { run, options: { ...settings, dark, flat }, reading, trimming, stacks, plots };
      const entry = await stackCapture(job, capture);
      entries.push(entry);
      if (tool.printPath && entry.output !== "-") print(`${fullPath(entry.output)}\n`);
    } catch (error) {
      if (captures.length === 1 || !(error instanceof MareyError)) throw error;
      failures += reportFailure(blame(error, capture.path), tool.debug);
      entries.push({ input: capture.path, error: error.message });
    }
    for (const [stage, time] of Object.entries(run.seconds)) whole.seconds[stage] = (whole.seconds[stage] ?? 0) + time;
  }
  if (files.report !== undefined) writeReport(whole, files.report);
  return failures > 0 ? 1 : 0;
}

/** `marey stack`. */
export async function main(words: readonly string[]): Promise<number | void> {
  const flags = parseStackCommand(words), { help, version } = flagValues(flags.given, TOOL_FLAGS);
  if (help || version) return print(help ? stackHelp() : `marey ${VERSION}\n`);
  return await stackAll(flags);
}
