// Writes a folder of masks, each named by the number of its frame.
import type { Frame } from "../../core/frame.ts";
import { toFrames } from "../../engine/frames.ts";
import type { NumberedMask } from "../../engine/mode.ts";
import type { Run } from "../../engine/run.ts";
import { joinPath } from "../../host/paths.ts";
import { guardOf } from "../guard/guard.ts";
import { checkDestination, type Destination } from "./destination.ts";
import { ensureFolder } from "./folder.ts";
import type { StagedFiles } from "./staged_files.ts";
import { stageTo } from "./write.ts";

/**
 * Makes the folder for as long as the run needs it, and tells the guard. The masks get no mark as results: one that is
 * repainted loses it, and the others must still be read beside it.
 */
export async function declareMasks(run: Run, folder: string): Promise<Destination> {
  run.own(ensureFolder(folder));
  const destination = await checkDestination(joinPath(folder.replaceAll("%", "%%"), "%05d.png"));
  guardOf(run).writes(destination);
  return destination;
}

/** Writes the masks, to be put in place together. */
export function stageMasks(run: Run, masks: readonly NumberedMask[], destination: Destination): Promise<StagedFiles> {
  function* pictures(): Generator<Frame> {
    for (const mask of masks) yield mask.picture();
  }
  return stageTo(run, toFrames(pictures()), { ...destination, numbers: masks.map(({ frame }) => frame) });
}
