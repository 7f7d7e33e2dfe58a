// What a tool says to its user. Pictures aside, only help and listings go to stdout.
import type { HostedOptions } from "../engine/run.ts";
import type { Progress } from "../engine/run_options.ts";
import { isClosedPipe } from "../host/closed_pipe.ts";
import { attempt, writeAllSync } from "../host/files.ts";
import { system } from "../host/system.ts";

const encoder = new TextEncoder();
let barShowing = false, readerLeft = false;

/** A text in which file names cannot steer the terminal. */
export function harmless(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function toStderr(text: string): void {
  try {
    writeAllSync(system.stderr, encoder.encode(text));
  } catch {
    // With stderr closed there is nobody left to tell.
  }
}

/** Takes the progress bar off the screen. */
export function clearProgress(): void {
  if (barShowing) toStderr("\r\x1b[K");
  barShowing = false;
}

/** Writes text to stdout. If its reader has left, the text is dropped, so that the work on files goes on. */
export function print(text: string): void {
  clearProgress();
  try {
    attempt("write", "stdout", () => writeAllSync(system.stdout, encoder.encode(text)));
  } catch (error) {
    if (!isClosedPipe(error)) throw error;
    readerLeft = true;
  }
}

/** Whether {@linkcode print} has found stdout closed. A tool that makes nothing but text can then stop. */
export function hasReaderLeft(): boolean {
  return readerLeft;
}

/** Writes a line to stderr. */
export function say(line: string): void {
  clearProgress();
  toStderr(`${harmless(line)}\n`);
}

/** A line of progress, with the time left once the stage has run for `elapsed` seconds. */
export function progressLine({ stage, done, total }: Progress, elapsed: number): string {
  if (!total) return `${stage} ${Math.floor(done)}`;
  const share = Math.min(1, done / total), filled = Math.round(share * 24), left = Math.ceil(elapsed / share - elapsed);
  const time = share > 0 && elapsed > 0.3
    ? `, ${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")} left`
    : "";
  return `${stage} [${"#".repeat(filled)}${"-".repeat(24 - filled)}] ${Math.floor(share * 100)}%${time}`;
}

function progressBar(): (progress: Progress) => void {
  const started = new Map<string, { at: number; done: number }>();
  let lastDrawn = performance.now();
  return (progress) => {
    const now = performance.now(), earlier = started.get(progress.stage);
    const at = earlier && earlier.done <= progress.done ? earlier.at : now;
    started.set(progress.stage, { at, done: progress.done });
    if (now - lastDrawn < 100) return;
    lastDrawn = now;
    barShowing = true;
    toStderr(`\r${harmless(progressLine(progress, (now - at) / 1000))}\x1b[K`);
  };
}

/** The callbacks of a run on the command line: warnings on stderr, and a progress bar if that is a terminal. */
export function terminalFeedback(): Pick<HostedOptions, "onProgress" | "onWarning" | "onPrompt"> {
  return {
    onPrompt: say,
    onWarning: (message) => say(`marey: warning: ${message}`),
    onProgress: system.stderr.isTerminal() ? progressBar() : undefined,
  };
}
