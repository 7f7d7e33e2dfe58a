import { explainPermission, MareyError, messageOf, UsageError } from "../core/errors.ts";
import { isClosedPipe } from "../host/closed_pipe.ts";
import { say } from "./terminal.ts";

/** Tells the user of a failure, and returns the exit code. */
export function reportFailure(thrown: unknown, debug = false): number {
  const error = explainPermission(thrown);
  const explained = error instanceof MareyError || isClosedPipe(error);
  const unexpected = explained || debug ? "" : " (this is a fault in marey; --debug shows where)";
  say(`marey: ${messageOf(error)}${unexpected}`);
  if (debug && error instanceof Error) say(error.stack ?? "");
  return error instanceof UsageError ? 2 : 1;
}
