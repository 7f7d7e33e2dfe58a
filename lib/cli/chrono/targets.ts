// The outputs of a command, checked before any work starts.
import { UsageError } from "../../core/errors.ts";
import type { Mode } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { statIfThere } from "../../host/files.ts";
import { numberedName } from "../../host/numbering.ts";
import { fileName, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { type Flags, flagValues } from "../../pipeline/command/flags.ts";
import { checkDestination, type Destination, destinationOf, type SaveOptions } from "../../pipeline/save/save.ts";
import type { Target } from "../../pipeline/video/write.ts";
import { declareReport } from "../report_file.ts";
import { FILE_FLAGS } from "../../pipeline/command/options.ts";
import { guardOf, refuseForgottenName } from "../../pipeline/guard/guard.ts";
import { liesAmong } from "../../pipeline/guard/identity.ts";

/** Formats that can hold a still, but are named in order to get a moving picture. */
const MOVING = new Set(["gif", "apng", "avi", "ser"]);

function takesWholeVideo({ path, codec }: Destination): boolean {
  const existing = path === "-" ? undefined : statIfThere(path);
  const isPipe = path === "-" || (existing !== undefined && !existing.isFile && !existing.isDirectory);
  return isPipe || MOVING.has(codec.name) || codec.encode === undefined;
}

async function videoDestination(name: string, saving: SaveOptions): Promise<Destination> {
  const named = await destinationOf(name, saving);
  return await checkDestination(named.numbered || takesWholeVideo(named) ? name : numberedName(name, "-%05d"), saving);
}

function stillDestination(name: string, saving: SaveOptions): Promise<Destination> {
  return checkDestination(name, { ...saving, numbered: false });
}

/** The path of an output, whose folder exists, from the root. */
export function fullPath(path: string): string {
  if (statIfThere(path)?.isFile) return system.realPathSync(path);
  const folder = splitPath(path).folder || ".";
  if (path === "-" || !statIfThere(folder)) return path;
  return `${system.realPathSync(folder).replace(/[\\/]$/, "")}${system.build.os === "windows" ? "\\" : "/"}${
    fileName(path)
  }`;
}

/** What decides the outputs besides their names. */
export interface TargetContext {
  readonly run: Run;
  readonly mode: Mode;
  readonly saving: SaveOptions;
  readonly isVideo: boolean;
}

/** The side pictures that the mode can make, and last the picture itself. The guard is told of these and the report. */
export async function declareTargets(flags: Flags, { run, mode, saving, isVideo }: TargetContext): Promise<Target[]> {
  const files = flagValues(flags.given, FILE_FLAGS), targets: Target[] = [];
  async function declared(flag: "output" | "outputBlend" | "outputSource"): Promise<Destination> {
    const destination = await (isVideo ? videoDestination : stillDestination)(files[flag]!, saving);
    refuseForgottenName(destination.path, flags.followers?.[flag]);
    guardOf(run).writes(destination);
    return destination;
  }
  const picture = { destination: await declared("output") };
  for (const [side, flag] of [["blend", "outputBlend"], ["source", "outputSource"]] as const) {
    if (files[flag] === undefined) continue;
    if (mode.offers?.includes(side)) targets.push({ side, destination: await declared(flag) });
    else run.warn(`--output-${side} has no effect in the mode ${mode.name}`);
  }
  if (files.outputMasks !== undefined) {
    if (isVideo) throw new UsageError("--output-masks is for a still; leave out --video-in and --video-out");
    const { declareMasks } = await import("../../pipeline/save/masks.ts");
    if (mode.offers?.includes("masks")) {
      targets.push({ side: "masks", destination: await declareMasks(run, files.outputMasks) });
    } else run.warn(`--output-masks has no effect in the mode ${mode.name}`);
  }
  if (files.report !== undefined) declareReport(run, files.report);
  return [...targets, picture];
}

/**
 * A target whose files get the mark of a result, once the inputs are open. Numbered Netpbm frames are fed to programs
 * that may not expect a comment, so away from the inputs they stay as on a pipe.
 */
export function marked(run: Run, target: Target): Target {
  const { generation, inputs } = guardOf(run), { path, numbered, codec } = target.destination;
  const staysPlain = numbered && /^p[bgpna]m$/.test(codec.name) && !liesAmong(path, inputs);
  return staysPlain ? target : { ...target, destination: { ...target.destination, generation } };
}
