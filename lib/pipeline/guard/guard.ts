// The one guard of all outputs: no file that a run reads is replaced, unless the writer edits it in place.
import { UsageError } from "../../core/errors.ts";
import type { HostedOptions, Run } from "../../engine/run.ts";
import { statIfThere } from "../../host/files.ts";
import { compareCodePoints, compareNaturally, splitPath, suffixOf } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import { areHardLinks, existingFiles, type FileSet, identityOf, isSameName, placeOf, sharedFile } from "./identity.ts";
import { generationOf } from "./mark.ts";

/** Which input an output may replace: whichever has its very name, or only the one given. A link never counts. */
export type Editing = boolean | string;

/** What is said of an output besides its name. */
export interface Claim {
  readonly edits?: Editing;
  /** What goes into it, for the message about two outputs in one place. */
  readonly source?: string;
}

/** The options of a run carry its guard, so that runs on the frames that it has opened know their files. */
export interface GuardedOptions extends HostedOptions {
  readonly guard?: Guard;
}

function asSet(files: string | FileSet): FileSet {
  return typeof files === "string" ? { path: files } : files;
}

/** Stdin may be a file, as in `< clip.ser`. Looking costs no question for a permission. */
function identityOfInput(path: string): string | undefined {
  if (path !== "-") return identityOf(path);
  try {
    return system.permissions.querySync({ name: "read" }).state === "granted" ? identityOf("/dev/stdin") : undefined;
  } catch {
    return undefined;
  }
}

/** The error for an output that is an input. */
export function replacement(input: string, output: string): UsageError {
  const hidden = input === "-" || !isSameName(input, output);
  const file = hidden ? `${output} is an input (as ${input === "-" ? "stdin" : input})` : `${output} is an input`;
  return new UsageError(`${file}, and the output would replace it; choose another name`);
}

function twins(path: string, first?: string, second?: string): UsageError {
  const place = path === "-" ? "stdout" : path;
  return new UsageError(
    first && second
      ? `${first} and ${second} would both be written to ${place}`
      : `two outputs would be written to ${place}; give each its own`,
  );
}

function isEdit(input: string, output: string, edits: Editing): boolean {
  if (input === "-") return edits === true;
  return isSameName(input, output) && (edits === true || (edits !== false && isSameName(edits, input)));
}

/**
 * What a run reads and writes. `openInputs` tells it of every picture, and a writer of its outputs, before the work:
 *
 * ```ts ignore
 * guardOf(run).writes({ path: "masks/%04d.png", numbered: true });
 * ```
 *
 * Whichever of the two comes second throws if they meet.
 */
export class Guard {
  /** The inputs that a folder or a pattern has given, as against those that were named. */
  readonly found: Set<string> = new Set();
  readonly #inputs = new Set<string>();
  /** The inputs are looked at only once an output turns out to exist. */
  readonly #unindexed: string[] = [];
  readonly #inputsByIdentity = new Map<string, string[]>();
  /** The existing files that the outputs will replace, by identity. */
  readonly #replaced = new Map<string, { readonly path: string; readonly edits: Editing }>();
  readonly #places = new Map<string, Claim & FileSet>();
  readonly #numbered: FileSet[] = [];
  #lowestGeneration = Infinity;
  readonly #unranked: string[] = [];

  /** The paths that are read, as they were spelled. */
  get inputs(): ReadonlySet<string> {
    return this.#inputs;
  }

  /** The generation that marks this run's results: one after that of its most original input. */
  get generation(): number {
    while (this.#lowestGeneration > 0 && this.#unranked.length > 0) {
      this.#lowestGeneration = Math.min(this.#lowestGeneration, generationOf(this.#unranked.pop()!));
    }
    return Number.isFinite(this.#lowestGeneration) ? this.#lowestGeneration + 1 : 1;
  }

  /** Takes note of files, or folders of layers, that are read. Throws if an output would replace one. */
  reads(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.#inputs.has(path)) continue;
      for (const file of this.#replaced.size > 0 ? this.#filesOfInput(path) : []) {
        const output = this.#replaced.get(identityOfInput(file) ?? "");
        if (output) this.#judge([file], output.path, output.edits);
      }
      this.#inputs.add(path);
      this.#unindexed.push(path);
      this.#unranked.push(path);
    }
  }

  /** Takes note of an output. Throws if it would replace an input, or shares a file with another output. */
  writes(files: string | FileSet, claim: Claim = {}): void {
    const { path, numbered } = asSet(files), { edits = false } = claim;
    this.#takePlace({ path, numbered, ...claim });
    for (const file of existingFiles({ path, numbered })) {
      this.check(file, edits);
      this.#replaced.set(identityOf(file) ?? file, { path: file, edits });
    }
  }

  /** Throws if writing these files would replace an input, other than by an edit. Returns whether it is an edit. */
  check(files: string | FileSet, edits: Editing = false): boolean {
    return existingFiles(asSet(files)).filter((file) => this.#judge(this.#inputsAt(file), file, edits)).length > 0;
  }

  /** Carries out an edit of an input, which stays one although the new file has another identity. */
  edit(path: string, replace: () => void): void {
    const inputs = this.#inputsAt(path);
    replace();
    this.#unindexed.push(...inputs);
  }

  /** Whether a file, or any of a set, is read. */
  isRead(files: string | FileSet): boolean {
    return existingFiles(asSet(files)).some((file) => this.#inputsAt(file).length > 0);
  }

  /** The output that will replace a file, if one does. */
  outputOver(path: string): string | undefined {
    return this.#replaced.size > 0 ? this.#replaced.get(identityOf(path) ?? "")?.path : undefined;
  }

  #filesOfInput(path: string): string[] {
    return path === "-" ? [path] : existingFiles({ path });
  }

  #inputsAt(path: string): string[] {
    for (const file of this.#unindexed.splice(0).flatMap((input) => this.#filesOfInput(input))) {
      const identity = identityOfInput(file);
      if (!identity) continue;
      if (!this.#inputsByIdentity.has(identity)) this.#inputsByIdentity.set(identity, []);
      this.#inputsByIdentity.get(identity)!.push(file);
    }
    const identity = identityOf(path);
    // The number of a file that has been replaced since may have gone to another.
    return this.#inputsByIdentity.get(identity ?? "")?.filter((input) => identityOfInput(input) === identity) ?? [];
  }

  /** Throws unless an output leaves these paths to its file alone, or edits one of them. */
  #judge(inputs: readonly string[], output: string, edits: Editing): boolean {
    if (inputs.some((input) => isEdit(input, output, edits))) return true;
    const lost = inputs.find((input) => !(edits && input !== "-" && areHardLinks(input, output)));
    if (lost !== undefined) throw replacement(lost, output);
    return false;
  }

  #takePlace(output: Claim & FileSet): void {
    const others = output.numbered ? [...this.#places.values(), ...this.#numbered] : [];
    const shared = [
      ...this.#numbered.map(({ path }) => sharedFile(path, output)),
      ...others.map((other) => sharedFile(output.path, other)),
    ].find((path) => path !== undefined);
    if (shared !== undefined) throw twins(shared);
    if (output.numbered) return void this.#numbered.push(output);
    const place = placeOf(output.path), earlier = this.#places.get(place ?? "");
    if (earlier) throw twins(output.path, earlier.source, output.source);
    if (place !== undefined) this.#places.set(place, output);
  }
}

/** The guard of a run, which `startRun` has given it. */
export function guardOf(run: Run): Guard {
  return (run.options as GuardedOptions).guard ?? new Guard();
}

/**
 * Throws if an output is the first name of a pattern that the shell has expanded, as in `-o *.jpg`.
 * `next` is the input that stands right behind it on the command line.
 */
export function refuseForgottenName(output: string, next: string | undefined): void {
  if (next === undefined || !statIfThere(next)?.isFile || !statIfThere(output)?.size) return;
  const alike = splitPath(output).folder === splitPath(next).folder && suffixOf(output) === suffixOf(next);
  // Shells order names by code point, or as the user's language does.
  const leads = compareCodePoints(output, next) < 0 || compareNaturally(output, next) < 0 ||
    output.localeCompare(next) < 0;
  if (!alike || !leads || generationOf(output) > generationOf(next)) return;
  throw new UsageError(
    `${output} looks like the first of the frames, and the output would replace it; ` +
      "name the output before a pattern, or if this file is meant, name it last",
  );
}
