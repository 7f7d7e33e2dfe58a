// The side files of `stack` and `ninox`.
import type { Frame } from "../../core/frame.ts";
import type { Run } from "../../engine/run.ts";
import { writeOutput } from "../../host/output.ts";
import { openInputs, type OpenOptions } from "../../pipeline/open/open.ts";
import { reportOf } from "../../pipeline/report.ts";
import { masterOf } from "../../operators/calibration/master.ts";

/** A dark frame, flat field or reference: the named picture, or the mean of the named capture. */
export async function readMaster(run: Run, name: string | undefined, reading: OpenOptions): Promise<Frame | undefined> {
  if (name === undefined) return undefined;
  return await masterOf(run, await openInputs(run, [name], { settings: reading.settings }));
}

/** Writes what a run has to report as JSON. */
export function writeReport(run: Run, path: string): void {
  writeOutput(path, new TextEncoder().encode(`${JSON.stringify(reportOf(run), null, 2)}\n`));
}
