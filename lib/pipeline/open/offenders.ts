// Files that do not belong in a sequence, and what the user is told of them.
import { FileError, FormatError, InputError, LimitError, type MareyError, ToolError } from "../../core/errors.ts";
import type { Size } from "../../core/geometry.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import { sizeOfPlan } from "../labels.ts";
import type { Skipped } from "./options.ts";

/** An error lists this many; the report lists all that are skipped. */
const LISTED = 50;

/** Whether an error is the fault of one file, so that the others can do without it. A missing program is not. */
export function isFaultOfFile(error: unknown): error is MareyError & { subject: string } {
  const refused = error instanceof ToolError && / failed: /.test(error.message);
  const own = error instanceof FormatError || error instanceof FileError || error instanceof LimitError;
  return (own || refused) && error.subject !== undefined;
}

/** The file and the reason that such an error names. */
export function offenderOf({ subject, message }: MareyError & { subject: string }): Skipped {
  return { file: subject, reason: message.startsWith(subject) ? message.slice(subject.length + 2) : message };
}

/** A size as `640x480`. */
export function sizeText({ width, height }: Size): string {
  return `${width}x${height}`;
}

/** The commonest of some values, the earliest on a tie, and how often it occurs. */
export function commonest<Value>(values: readonly Value[]): { value: Value; count: number } {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].reduce((best, next) => next[1] > best[1] ? next : best, [values[0], 0]);
  return { value, count };
}

/** The offence of a frame that is not of the expected size. */
export function wrongSize(plan: FramePlan, position: number, expected: string): Skipped | undefined {
  const size = sizeOfPlan(plan);
  if (!size || sizeText(size) === expected) return undefined;
  return { file: nameOfPlan(plan, position), reason: `its size is ${sizeText(size)}, not ${expected}` };
}

/** The frames whose size is not the commonest, by their positions. */
export function wrongSizes(plans: readonly FramePlan[]): Map<number, Skipped> {
  const { value } = commonest(plans.flatMap((plan) => sizeOfPlan(plan) ?? []).map(sizeText));
  const found = new Map<number, Skipped>();
  plans.forEach((plan, position) => {
    const offence = wrongSize(plan, position, value);
    if (offence) found.set(position, offence);
  });
  return found;
}

/** The warning for a file that is left out. */
export function skipWarning({ file, reason }: Skipped): string {
  return `left out ${file}: ${reason}`;
}

/** One error for all offenders. It names `--skip-bad` if that would help. */
export function offendersError(offenders: readonly Skipped[], skippable: boolean, kind = InputError): MareyError {
  const lines = offenders.slice(0, LISTED).map(({ file, reason }) => `${file}: ${reason}`), count = offenders.length;
  if (count > LISTED) lines.push(`and ${count - LISTED} more`);
  const advice = skippable ? `; --skip-bad leaves ${count === 1 ? "it" : "them"} out` : "";
  const error = new kind(
    count === 1 ? lines[0] + advice : [`${count} files cannot be used${advice}:`, ...lines].join("\n  "),
  );
  error.subject = offenders[0].file;
  return error;
}
