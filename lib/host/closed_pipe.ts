// A reader that leaves early, as `head` does. That is a failure, except where a caller says that it is not.
import { system } from "./system.ts";

/** The error for a pipe whose reader has left. It keeps Deno's class, by which programs tell it. */
export function closedPipe(path: string): Error {
  const error = new system.errors.BrokenPipe(`${path}: cannot write it: its reader has closed the pipe`);
  return Object.assign(error, { subject: path });
}

/** Whether an error is that of a pipe whose reader has left. */
export function isClosedPipe(error: unknown): error is Error & { subject?: string } {
  return error instanceof system.errors.BrokenPipe;
}

/**
 * Writes the picture named `output`, which may carry a format's prefix. If that is a pipe and its reader leaves, the
 * writing ends with `undefined`, and the caller goes on to its other outputs. `write` must write nothing else.
 */
export async function untilReaderLeaves<Result>(
  output: string,
  write: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await write();
  } catch (error) {
    if (isClosedPipe(error) && (error.subject === "stdout" || output.endsWith(error.subject ?? "\0"))) return undefined;
    throw error;
  }
}
