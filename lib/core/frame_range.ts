/** Frame numbers from `start` up to but not including `end`. A part that is left out is open. */
export interface FrameRange {
  /** The first number. */
  readonly start?: number;
  /** The number after the last. */
  readonly end?: number;
  /** The distance between two numbers. */
  readonly step?: number;
}

/** Reads `START/END/STEP`, with `.` for an open part, or checks a range from a program. */
export function readFrameRange(given: unknown, allowNegative = false): FrameRange {
  const range = given as FrameRange;
  const parts = typeof given === "string"
    ? given.split("/").map((part) => part === "." ? undefined : /^[-+]?\d+$/.test(part) ? Number(part) : NaN)
    : typeof given === "object"
    ? [range.start, range.end, range.step]
    : [];
  if (parts.length !== 3 || parts.some((part) => part !== undefined && !Number.isInteger(part))) {
    throw new Error('expected START/END/STEP, each a whole number or "."');
  }
  const [start, end, step] = parts;
  if (step !== undefined && step < 1) throw new Error("expected a step of at least 1");
  if (!allowNegative && Math.min(start ?? 0, end ?? 0) < 0) throw new Error("expected no negative frame number");
  if (start !== undefined && end !== undefined && end <= start) throw new Error("expected an end after the start");
  return { start, end, step };
}

/** Whether a frame number lies in a range. */
export function inRange(index: number, { start = 0, end = Infinity, step = 1 }: FrameRange): boolean {
  return index >= start && index < end && (index - start) % step === 0;
}
