import { VERSION } from "../core/version.ts";
import type { Run } from "../engine/run.ts";

/** The version of the report's format. Later versions only add entries. */
export const REPORT_FORMAT = 1;

/** What a run has to report, as plain data for JSON. */
export function reportOf(run: Run): Record<string, unknown> {
  const seconds = Object.entries(run.seconds).map(([stage, time]) => [stage, Math.round(time * 1000) / 1000]);
  return {
    format: REPORT_FORMAT,
    marey: VERSION,
    threads: run.threads,
    kernels: run.settings.kernels,
    ...run.report,
    warnings: [...run.warnings],
    seconds: Object.fromEntries(seconds),
  };
}
