// Where the stack and the plot of each capture go.
import { UsageError } from "../../core/errors.ts";
import type { Metadata } from "../../core/metadata.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { joinPath, SEPARATORS, splitPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { readCaptureName, winjuposTime } from "../../planet/capture_name.ts";
import { type Capture, FILTER_PROPERTY } from "./captures.ts";

/** Whether an output as it was typed is a folder. */
export function namesFolder(given: string): boolean {
  return SEPARATORS.test(given.at(-1) ?? "") || statIfThere(given)?.isDirectory === true;
}

/** Gives each capture's output a name of its own, from what the user typed. */
export class OutputNames {
  readonly #given: string;
  readonly #several: boolean;
  readonly #ending: string;
  readonly #isFolder: boolean;
  readonly #used = new Set<string>();

  /** `ending` is that of the files if a folder is given. */
  constructor(given: string, captures: number, ending: string) {
    this.#given = given;
    this.#several = captures > 1;
    this.#ending = ending;
    this.#isFolder = namesFolder(given);
    if (this.#several && /^(\w{2,}:)?-$/.test(given)) {
      throw new UsageError(`expected a file or a folder for the stacks of ${captures} captures, got stdout`);
    }
  }

  /** Makes the folder, if one is given. */
  makeFolder(): void {
    if (this.#isFolder) attempt("make", this.#given, () => system.mkdirSync(this.#given, { recursive: true }));
  }

  /** A name like those to come, to check the folder and the format with. */
  get example(): string {
    return this.#isFolder ? joinPath(this.#given, `stack${this.#ending}`) : this.#given;
  }

  /** Whether the names begin with a time. */
  get timed(): boolean {
    return this.#isFolder || this.#several;
  }

  /** The name for a capture whose stack has this metadata. */
  next(capture: Capture, { taken, properties }: Metadata): string {
    if (!this.timed) return this.#given;
    const { folder, stem, ending } = splitPath(this.example);
    const filter = properties?.[FILTER_PROPERTY]?.replace(/[^\p{L}\p{N}]/gu, "");
    const own = readCaptureName(capture.stem)?.marks === "middle" ? capture.stem.slice(18) : capture.stem;
    const parts = taken === undefined
      ? [!this.#isFolder && stem, capture.stem]
      : [winjuposTime(taken), ...this.#isFolder ? [own] : [stem, filter]];
    const base = folder + parts.filter(Boolean).join("-");
    let name = base + ending;
    for (let copy = 2; this.#used.has(name); copy++) name = `${base}-${copy}${ending}`;
    this.#used.add(name);
    return name;
  }
}
