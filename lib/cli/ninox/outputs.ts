// Where each frame is written, and the rules against losing a file there.
import type { Codec } from "../../core/codec.ts";
import { FileError, UsageError } from "../../core/errors.ts";
import { type FramePlan, nameOfPlan } from "../../engine/plan.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { checkWritable } from "../../host/output.ts";
import { joinPath, splitPath } from "../../host/paths.ts";
import { codecNamed, codecsWith, formatSuffix, isWritable } from "../../pipeline/formats.ts";
import { metaOfPlan } from "../../pipeline/labels.ts";
import type { Capture } from "../stack/captures.ts";
import { givesColour } from "./pipeline.ts";
import type { Switches } from "./switches.ts";

const ABSOLUTE = Deno.build.os === "windows" ? /^([a-z]:)?[\\/]/i : /^\//;

/** A frame's number as it stands in a name. */
export function frameNumber(index: number): string {
  return String(index).padStart(5, "0");
}

/** Whether a still was written from one of the recordings beside it, or is a sample of `-qwrite`. */
export function isEarlierOutput(path: string, recordings: readonly Capture[]): boolean {
  const { stem, ending } = splitPath(path), [, source] = /^(.*)-q?\d{5,}$/s.exec(stem) ?? [];
  return /^sample_\d+\.ppm$/.test(stem + ending) || recordings.some(({ stem }) => stem === source);
}

/** Names the outputs of a run. Each name is checked when it is first asked for. */
export class Outputs {
  readonly #switches: Switches;
  readonly #writers: readonly Codec[] = codecsWith().filter(isWritable);
  /** The real path of each folder that is ready. */
  readonly #folders = new Map<string, string>();
  /** What goes into each file, by its real path. */
  readonly #sources = new Map<string, string>();

  constructor(switches: Switches) {
    this.#switches = switches;
  }

  /** The codec for a path that this has given. */
  codecOf(path: string): Codec {
    return codecNamed(this.#writers, formatSuffix(path))!;
  }

  /** The file for a whole capture. */
  ofCapture({ path, stem, recorded }: Capture): string {
    return this.#claim(recorded ? splitPath(path).folder : path, `${stem}.ser`, path);
  }

  /** The file for the frame at a position of a capture. */
  ofFrame(capture: Capture, plan: FramePlan, position: number): string {
    const { name = capture.path, index } = metaOfPlan(plan), { format } = this.#switches;
    const { folder, stem, ending } = splitPath((capture.recorded ? capture.path : name).replace(/\.gz$/i, ""));
    if (capture.recorded || index !== undefined) {
      const suffix = format ?? (givesColour(plan.header, this.#switches) ? "bmp" : "fit");
      const numbered = `${capture.recorded ? capture.stem : stem}-${frameNumber(index ?? position)}.${suffix}`;
      return this.#claim(folder, numbered, nameOfPlan(plan, position));
    }
    const kept = codecNamed(this.#writers, ending.slice(1))?.encode ? ending : ".tif";
    return this.#claim(folder, stem + (format ? `.${format}` : kept), name);
  }

  #claim(inputFolder: string, name: string, source: string): string {
    const { outdir = "", overwrite } = this.#switches;
    const folder = ABSOLUTE.test(outdir) ? outdir : joinPath(inputFolder, outdir).replace(/^\.(\/|$)/, "");
    const path = joinPath(folder, name);
    if (!this.#folders.has(folder)) {
      attempt("make", folder, () => Deno.mkdirSync(folder || ".", { recursive: true }));
      checkWritable(path);
      this.#folders.set(folder, Deno.realPathSync(folder || "."));
    }
    const real = joinPath(this.#folders.get(folder)!, name), earlier = this.#sources.get(real);
    if (earlier !== undefined) throw new UsageError(`${earlier} and ${source} would both be written to ${path}`);
    if (!overwrite && statIfThere(path)) throw new FileError(`${path}: it exists; give -overwrite to replace it`);
    this.#sources.set(real, source);
    return path;
  }
}
