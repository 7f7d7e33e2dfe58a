import { explainPermission, FileError, MareyError, messageOf, UsageError } from "../core/errors.ts";
import { isClosedPipe } from "../host/closed_pipe.ts";
import { say } from "./terminal.ts";

/** How Deno says that it could not fetch a module. Only the text survives the way from a worker. */
const FAILED_DOWNLOAD = /(?:Import '|Module not found ")(https?:[^'"]+)['"](?: failed)?[.:]?\s*(.*)/;

/** Turns the failure to fetch a part of marey, which a run from a URL does late, into an error that says so. */
function explainDownload(error: unknown): unknown {
  const [, url, reason] = !(error instanceof MareyError) && FAILED_DOWNLOAD.exec(messageOf(error)) || [];
  if (!url) return error;
  const advice = "try again, or use the bundle, which is one file";
  return new FileError(`cannot download ${url}: ${reason || "the server does not have it"}; ${advice}`, {
    cause: error,
  });
}

/** Tells the user of a failure, and returns the exit code. */
export function reportFailure(thrown: unknown, debug = false): number {
  const error = explainDownload(explainPermission(thrown));
  const explained = error instanceof MareyError || isClosedPipe(error);
  const unexpected = explained || debug ? "" : " (this is a fault in marey; --debug shows where)";
  say(`marey: ${messageOf(error)}${unexpected}`);
  if (debug && error instanceof Error) say(error.stack ?? "");
  return error instanceof UsageError ? 2 : 1;
}
