// The file of `--report`, in every tool.
import { UsageError } from "../core/errors.ts";
import type { Run } from "../engine/run.ts";
import { attempt, statIfThere } from "../host/files.ts";
import { checkWritable } from "../host/output.ts";
import { system } from "../host/system.ts";
import { guardOf } from "../pipeline/guard/guard.ts";

function beginsAsJson(path: string): boolean {
  using file = attempt("read", path, () => system.openSync(path));
  const head = new Uint8Array(64), length = file.readSync(head) ?? 0;
  return /^\s*(\{\s*["}]|$)/.test(new TextDecoder().decode(head.subarray(0, length)));
}

/** Tells the guard of a report. Throws unless it can be written, and would replace no picture, as in `--report *.jpg`. */
export function declareReport(run: Run, path: string): void {
  const meantForIt = /^(-$|\/dev\/(std|fd\/))|\.json$/i.test(path);
  if (!meantForIt && statIfThere(path)?.isFile && !beginsAsJson(path)) {
    throw new UsageError(`${path} is no earlier report, and the report would replace it; choose another name`);
  }
  checkWritable(path);
  guardOf(run).writes(path);
}
