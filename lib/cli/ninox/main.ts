import { InputError } from "../../core/errors.ts";
import { VERSION } from "../../core/version.ts";
import type { Run } from "../../engine/run.ts";
import { hold } from "../../engine/spool.ts";
import { attempt } from "../../host/files.ts";
import { checkWritable } from "../../host/output.ts";
import { system } from "../../host/system.ts";
import { withoutBadFrames } from "../../pipeline/chrono/damage.ts";
import { guardOf } from "../../pipeline/guard/guard.ts";
import { isSameFile } from "../../pipeline/guard/identity.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { lendFrame } from "../../planet/borrow.ts";
import { FAULT_REASONS } from "../../planet/frame/faults.ts";
import { reportFailure } from "../failure.ts";
import { declareReport } from "../report_file.ts";
import { declareCaptures, findCaptures, openCapture } from "../stack/captures.ts";
import { readMaster, writeReport } from "../stack/files.ts";
import { print, say, terminalFeedback } from "../terminal.ts";
import { type NinoxCommand, ninoxHelp, parseNinoxCommand } from "./command.ts";
import { type Batch, batchOf, type Job, writeBatch } from "./job.ts";
import { Outputs } from "./outputs.ts";
import { cleaned, preparationOf } from "./pipeline.ts";
import { type Outcome, QUALITY_FILE, rank, SAMPLE_FILES, writeLines, writeSamples } from "./ranking.ts";

const BROKEN_FILE = ".ninox/brokenframes.txt";

/** Opens every capture and names its outputs, before anything is written. */
async function batchesOf(run: Run, command: NinoxCommand, outputs: Outputs): Promise<Batch[]> {
  const { switches, reading: { endian, ...opening } } = command, reading = { ...opening, settings: { endian } };
  const helpers = [switches.gaincomp, switches.morphRef].filter((path) => path !== undefined);
  const found = findCaptures(run, command.inputs, (path) => !helpers.some((helper) => isSameFile(helper, path)));
  const captures = declareCaptures(run, found);
  const flat = await readMaster(run, switches.gaincomp, reading), batches: Batch[] = [];
  for (const capture of captures) {
    const opened = await withoutBadFrames(run, await openCapture(run, capture, reading));
    const batch = batchOf(run, capture, opened, outputs, switches.format === "ser");
    // The history filter reads earlier frames again, whose files may have been replaced by then.
    const atRisk = switches.history && switches.overwrite && !capture.recorded;
    batches.push({ ...batch, frames: cleaned(atRisk ? await hold(run, batch.frames) : batch.frames, command, flat) });
  }
  return batches;
}

function declareSideFiles(run: Run, { switches }: NinoxCommand): void {
  const guard = guardOf(run);
  if (switches.qestimator) {
    checkWritable(QUALITY_FILE);
    guard.writes(QUALITY_FILE);
  }
  if (switches.qestimator && switches.qwrite) guard.writes({ path: SAMPLE_FILES, numbered: true });
  if (switches.dbf) guard.writes(BROKEN_FILE);
  if (switches.report !== undefined) declareReport(run, switches.report);
}

function listBroken(outcomes: readonly Outcome[]): void {
  attempt("make", ".ninox", () => system.mkdirSync(".ninox", { recursive: true }));
  const lines = outcomes.flatMap(({ input, fault }) => fault ? `${input} ${FAULT_REASONS[fault]}` : []);
  writeLines(BROKEN_FILE, lines);
}

function nothingWritten(outcomes: readonly Outcome[]): InputError {
  const hint = outcomes.some(({ fault }) => fault === "clipped")
    ? "for the Moon or Sun give -nocutout, and for a bright sky raise -threshhold"
    : "for a faint or small planet, lower -threshhold or -minpixels";
  return new InputError(`expected at least one usable frame, but all ${outcomes.length} were skipped; ${hint}`);
}

async function finish({ run, outcomes, samples }: Job, { switches }: NinoxCommand): Promise<void> {
  const written = outcomes.filter(({ fault }) => !fault);
  if (switches.dbf) listBroken(outcomes);
  if (samples) await writeSamples(run, samples, switches.qestimator![0]);
  if (switches.qestimator && written.length > 0) await rank(run, written, switches);
  run.report.frames = outcomes.map(({ disk, ...rest }) => ({ ...rest, centre: disk && { x: disk.x, y: disk.y } }));
  if (switches.report !== undefined) writeReport(run, switches.report);
  if (written.length === 0) throw nothingWritten(outcomes);
  if (system.stderr.isTerminal()) say(`${written.length} frames written, ${outcomes.length - written.length} skipped`);
}

async function obey(command: NinoxCommand): Promise<void> {
  const { switches } = command;
  using run = startRun(command.running, terminalFeedback());
  run.warmUp(lendFrame);
  const outputs = new Outputs(run, switches);
  declareSideFiles(run, command);
  if (!switches.morphing && (switches.morphRef ?? switches.morphAcross)) {
    run.warn("-morph-ref and -morph-across have no effect without -morphing");
  }
  const reference = switches.morphing ? await readMaster(run, switches.morphRef, {}) : undefined;
  const preparation = preparationOf(switches, reference);
  const batches = await run.timed("open", () => batchesOf(run, command, outputs));
  using viewer = switches.display
    ? await (await import("../viewer/live.ts")).startLiveViewer("ninox", guardOf(run).inputs)
    : undefined;
  const show: Job["show"] = viewer && ((what) => viewer.show(what));
  const job: Job = {
    run,
    outputs,
    preparation,
    protects: !switches.noprotect,
    dropsFrames: switches.dbf,
    show,
    outcomes: [],
  };
  for (const batch of batches) await run.timed("centre", () => writeBatch(job, batch));
  await finish(job, command);
  await viewer?.finish();
}

/** `marey ninox`. */
export async function main(words: readonly string[]): Promise<number | void> {
  const command = parseNinoxCommand(words);
  if (typeof command !== "object") return print(command === "help" ? ninoxHelp() : `marey ${VERSION}\n`);
  return await obey(command).catch((error) => reportFailure(error, words.some((word) => /^--?debug$/.test(word))));
}
