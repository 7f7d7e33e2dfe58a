import type { Rectangle } from "../core/metadata.ts";
import { VERSION } from "../core/version.ts";
import type { Run } from "../engine/run.ts";
import type { KernelChoice } from "../kernels/dispatch.ts";

/** The version of the report's format. Later versions only add entries. */
export const REPORT_FORMAT = 1;

/** What `chronoResult` reports. Stages, modes and plug-ins may add entries of their own. */
export interface Report {
  /** The version of this format. */
  readonly format: number;
  /** The release that wrote it. */
  readonly marey: string;
  /** The mode's name. */
  readonly mode: string;
  /** How many threads did the work. */
  readonly threads: number;
  /** Which form of the hot loops ran. */
  readonly kernels: KernelChoice;
  /** The file or the time of each frame. */
  readonly frames: {
    readonly frame: number;
    readonly file?: string;
    readonly index?: number;
    readonly time?: number;
  }[];
  /** What was left out, and why. */
  readonly skipped: { readonly file: string; readonly reason: string }[];
  /** Of a strobe picture: the frames of the poses. */
  readonly poses?: number[];
  /** Of a strobe picture: where each pose's body lies. */
  readonly poseBoxes?: (Rectangle & { readonly frame: number })[];
  /** How the frames were aligned. */
  readonly alignment?: {
    readonly model: string;
    readonly moved: boolean;
    readonly surface: string;
    readonly canvas: Rectangle;
    readonly unaligned: number[];
    readonly frames: ({ readonly aligned: boolean; readonly agreement: number; readonly matrix: number[] } | null)[];
  };
  /** Each frame's gain in each colour, at mid-grey. */
  readonly exposure?: { readonly gains: (number[] | null)[] };
  /** Every warning. */
  readonly warnings: string[];
  /** The time of each stage. */
  readonly seconds: Record<string, number>;
  /** Any other entry. */
  readonly [entry: string]: unknown;
}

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
