// Where each frame is written, and the rules against losing a file there.
import type { Codec } from "../../core/codec.ts";
import { FileError } from "../../core/errors.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import type { Run } from "../../engine/run.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { checkWritable, type Output } from "../../host/output.ts";
import { joinPath, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { codecNamed, codecsWith, formatSuffix, isWritable } from "../../pipeline/formats.ts";
import { type Editing, guardOf } from "../../pipeline/guard/guard.ts";
import { isAbsolute, isSameFile } from "../../pipeline/guard/identity.ts";
import { metaOfPlan } from "../../pipeline/labels.ts";
import { guardedOutput } from "../../pipeline/save/write.ts";
import type { Capture } from "../stack/captures.ts";
import { givesColour } from "./pipeline.ts";
import type { Switches } from "./switches.ts";

/** A frame's number as it stands in a name. */
export function frameNumber(index: number): string {
  return String(index).padStart(5, "0");
}

/** Names the outputs of a run. Each name is checked when it is first asked for. */
export class Outputs {
  readonly #switches: Switches;
  readonly #writers: readonly Codec[] = codecsWith().filter(isWritable);
  readonly #run: Run;
  readonly #readyFolders = new Set<string>();
  /** The outputs that lie among the inputs under new names, where a later run must not take them for frames. */
  readonly #besideInputs = new Set<string>();

  constructor(run: Run, switches: Switches) {
    this.#run = run;
    this.#switches = switches;
  }

  /** The codec for a path that this has given. */
  codecOf(path: string): Codec {
    return codecNamed(this.#writers, formatSuffix(path))!;
  }

  /** Starts the file at a path that this has given. */
  create(path: string): Promise<Output> {
    const generation = this.#besideInputs.has(path) ? guardOf(this.#run).generation : undefined;
    return guardedOutput(this.#run, path, { path, codec: this.codecOf(path), settings: {}, edits: true, generation });
  }

  /** The file for a whole capture. */
  ofCapture({ path, stem, recorded }: Capture): string {
    return this.#claim(recorded ? splitPath(path).folder : path, `${stem}.ser`, path, path);
  }

  /** The file for the frame at a position of a capture. */
  ofFrame(capture: Capture, plan: FramePlan, position: number): string {
    const { name = capture.path, index } = metaOfPlan(plan), { format } = this.#switches;
    const { folder, stem, ending } = splitPath((capture.recorded ? capture.path : name).replace(/\.gz$/i, ""));
    if (capture.recorded || index !== undefined) {
      const suffix = format ?? (givesColour(plan.header, this.#switches) ? "bmp" : "fit");
      const numbered = `${capture.recorded ? capture.stem : stem}-${frameNumber(index ?? position)}.${suffix}`;
      return this.#claim(folder, numbered, nameOfPlan(plan, position), false);
    }
    const kept = codecNamed(this.#writers, ending.slice(1))?.encode ? ending : ".tif";
    return this.#claim(folder, stem + (format ? `.${format}` : kept), name, name);
  }

  #claim(inputFolder: string, name: string, source: string, edits: Editing): string {
    const { outdir = "", overwrite } = this.#switches;
    const folder = isAbsolute(outdir) ? outdir : joinPath(inputFolder, outdir).replace(/^\.(\/|$)/, "");
    const path = joinPath(folder, name);
    if (!this.#readyFolders.has(folder)) {
      attempt("make", folder, () => system.mkdirSync(folder || ".", { recursive: true }));
      checkWritable(path);
      this.#readyFolders.add(folder);
    }
    if (!overwrite && statIfThere(path)) throw new FileError(`${path}: it exists; give -overwrite to replace it`);
    const guard = guardOf(this.#run);
    guard.writes(path, { source, edits });
    if (isSameFile(folder, inputFolder) && !guard.isRead(path)) this.#besideInputs.add(path);
    return path;
  }
}
