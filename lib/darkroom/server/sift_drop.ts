// Which of several dropped files are used. One bad file does not refuse the others.
import type { Definition } from "../../core/definition.ts";
import { InputError, MareyError } from "../../core/errors.ts";
import { inOrder } from "../../engine/in_order.ts";
import { removeQuietly } from "../../host/cleanup.ts";
import { fileName } from "../../host/paths.ts";
import { manifestIn } from "../../layers/manifest.ts";
import { codecsWith } from "../../pipeline/formats.ts";
import { filesNamed } from "../../pipeline/open/names.ts";
import { openInputs } from "../../pipeline/open/open.ts";
import { startRun } from "../../pipeline/start_run.ts";
import { type LeftOut, leftOutText } from "../shared/left_out.ts";
import { withoutDropFolders } from "./drop_folders.ts";

const PASSED_OVER = "only photos are taken, or else only videos, by the endings of their names; drop it by itself";

/** Why each file cannot be read, if so. */
async function faultsOf(paths: readonly string[], plugins: readonly Definition[]): Promise<(string | undefined)[]> {
  using run = startRun({ onWarning: () => {} });
  const faultOf = (path: string): Promise<string | undefined> =>
    openInputs(run, [path], { literal: true, plugins: plugins.length > 0 ? [plugins] : [] }).then(
      () => undefined,
      (error) => {
        if (!(error instanceof MareyError)) throw error;
        return withoutDropFolders(error.message.replace(`${path}: `, ""));
      },
    );
  return await Array.fromAsync(inOrder(paths, run.threads, faultOf));
}

/** The files that a folder stands for. */
function takenFrom(folder: string, plugins: readonly Definition[]): string[] {
  try {
    return filesNamed(folder, codecsWith(plugins), () => {}).map(({ path }) => path);
  } catch (error) {
    if (error instanceof MareyError) return [];
    throw error;
  }
}

/** Removes the copies that are of no use from their folder. `path` is then what to open: the one file, or the folder. */
export async function siftDrop(
  folder: string,
  paths: readonly string[],
  plugins: readonly Definition[],
): Promise<{ path: string; leftOut: LeftOut[] }> {
  if (paths.length === 1) return { path: paths[0], leftOut: [] };
  if (manifestIn(folder)) return { path: folder, leftOut: [] };
  const leftOut: LeftOut[] = [], kept = new Set(paths);
  const leave = (path: string, reason: string): void => {
    leftOut.push({ file: fileName(path), reason });
    kept.delete(path);
    removeQuietly(path);
  };
  (await faultsOf(paths, plugins)).forEach((fault, at) => fault && leave(paths[at], fault));
  if (kept.size > 1) {
    const taken = new Set(takenFrom(folder, plugins));
    for (const path of kept) if (!taken.has(path)) leave(path, PASSED_OVER);
  }
  if (kept.size === 0) throw new InputError(leftOutText(leftOut));
  return { path: kept.size === 1 ? [...kept][0] : folder, leftOut };
}
