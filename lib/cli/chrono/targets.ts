// The outputs of a command, checked before any work starts.
import { UsageError } from "../../core/errors.ts";
import type { Values } from "../../core/parameters.ts";
import type { Mode } from "../../engine/mode.ts";
import { statIfThere } from "../../host/files.ts";
import { numberedName } from "../../host/numbering.ts";
import { fileName, splitPath } from "../../host/paths.ts";
import { checkDestination, type Destination, destinationOf, type SaveOptions } from "../../pipeline/save/save.ts";
import type { Target } from "../../pipeline/video/write.ts";
import { checkReportFile } from "../report_file.ts";
import type { FILE_FLAGS } from "../../pipeline/command/options.ts";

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
  if (statIfThere(path)?.isFile) return Deno.realPathSync(path);
  const folder = splitPath(path).folder || ".";
  if (path === "-" || !statIfThere(folder)) return path;
  return `${Deno.realPathSync(folder).replace(/[\\/]$/, "")}${Deno.build.os === "windows" ? "\\" : "/"}${
    fileName(path)
  }`;
}

/** Throws if two outputs would be written to one place. */
export function refuseTwins(paths: readonly string[]): void {
  const full = paths.filter((path) => path === "-" || statIfThere(path)?.isFile !== false).map(fullPath);
  const twin = full.find((path, at) => full.indexOf(path) < at);
  if (twin) {
    throw new UsageError(`two outputs would be written to ${twin === "-" ? "stdout" : twin}; give each its own`);
  }
}

/** The paths of the pictures that a command names. */
export function outputPaths(files: Values<typeof FILE_FLAGS>, saving: SaveOptions): Promise<string[]> {
  const names = [files.output, files.outputBlend, files.outputSource].filter((name) => name !== undefined);
  return Promise.all(names.map(async (name) => (await destinationOf(name, saving)).path));
}

/** What decides the outputs besides their names. */
export interface TargetContext {
  readonly mode: Mode;
  readonly saving: SaveOptions;
  readonly isVideo: boolean;
  warn(message: string): void;
}

/** The side pictures that the mode can make, and last the picture itself. */
export async function checkTargets(files: Values<typeof FILE_FLAGS>, context: TargetContext): Promise<Target[]> {
  const { mode, saving, isVideo, warn } = context, check = isVideo ? videoDestination : stillDestination;
  const picture = { destination: await check(files.output!, saving) }, targets: Target[] = [];
  for (const [side, name] of Object.entries({ blend: files.outputBlend, source: files.outputSource })) {
    if (name === undefined) continue;
    if (mode.offers?.includes(side)) targets.push({ side, destination: await check(name, saving) });
    else warn(`--output-${side} has no effect in the mode ${mode.name}`);
  }
  targets.push(picture);
  if (files.report !== undefined) checkReportFile(files.report);
  const paths = [...targets.map(({ destination }) => destination.path), ...files.report ? [files.report] : []];
  if (paths.length > 1) refuseTwins(paths);
  return targets;
}
