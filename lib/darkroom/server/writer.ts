// The one way in which the page has files written: under a name that the user typed, into one folder.
import type { Codec } from "../../core/codec.ts";
import { messageOf, UsageError } from "../../core/errors.ts";
import type { RunOptions } from "../../engine/run_options.ts";
import { statIfThere } from "../../host/files.ts";
import { system } from "../../host/system.ts";
import { listFormats } from "../../pipeline/format_list.ts";
import type { Guard } from "../../pipeline/guard/guard.ts";
import { plainPath } from "../shared/command_line.ts";
import { EXISTS, type Shelf, type Status, type Work, type WriteRequest, type Written } from "../shared/protocol.ts";
import { withoutDropFolders } from "./drop_folders.ts";
import { cancellation, Refusal } from "./replies.ts";

/** What some writing reports to, and is stopped by. */
export type Feedback = Required<Pick<RunOptions, "signal" | "onProgress" | "onWarning">>;

/** A file's name that leads into no other folder. */
export function checkedName(name: unknown): string {
  const leadsOut = system.build.os === "windows" ? /[/\\:\0]/ : /[/\0]/;
  if (typeof name === "string" && !/^\.{0,2}$/.test(name) && !leadsOut.test(name)) return name;
  throw new Refusal(403, `expected a file name without a folder, got "${name}"`);
}

/** What a request would write, and the guard that knows the inputs. */
export interface Intent {
  readonly guard: Guard;
  filesOf(path: string): readonly string[] | Promise<readonly string[]>;
}

function question(existing: readonly string[]): string {
  const { length, 0: first } = existing;
  return length === 1
    ? `${first} exists already. Replace this 1 file?`
    : `${length} files exist already, from ${first} to ${existing.at(-1)}. Replace all ${length}?`;
}

/** Writes one file at a time. */
export class Writer {
  /** How far the current one has come. */
  work?: Work;
  /** How the last one has ended, for a page that was reloaded meanwhile. */
  outcome?: Status["written"];
  readonly #folder: string;
  readonly #onChange: () => void;
  #current?: { readonly stop: AbortController; readonly ended: Promise<unknown> };

  /** `folder` ends in a separator, or is empty for the current one. */
  constructor(folder: string, onChange: () => void) {
    this.#folder = folder;
    this.#onChange = onChange;
  }

  /** What the page needs in order to ask for a name. */
  shelf(suggestion: string, codecs?: readonly Codec[]): Shelf {
    const formats = listFormats(codecs).filter(({ write, suffixes }) => write && suffixes.length > 0)
      .map(({ suffixes: [suffix], summary }) => ({ suffix, summary }));
    return { folder: this.#folder, fullFolder: system.realPathSync(this.#folder || "."), suggestion, formats };
  }

  /** The path that a name stands for. */
  pathOf(name: unknown): string {
    return plainPath(this.#folder, checkedName(name));
  }

  /** Has `write` fill some files, none of which is an input, once the user has agreed to replace those that exist. */
  async write(
    { name, replace }: Partial<WriteRequest>,
    { guard, filesOf }: Intent,
    write: (path: string, feedback: Feedback) => Promise<void>,
  ): Promise<Written> {
    const path = this.pathOf(name), warnings: string[] = [], stop = new AbortController();
    const existing = (await filesOf(path)).filter(statIfThere);
    if (this.#current) throw new UsageError("another file is still being written");
    for (const file of existing) guard.check(file);
    if (existing.length > 0 && replace !== true && replace !== question(existing)) {
      throw new Refusal(EXISTS, question(existing));
    }
    const onProgress = (work: Work | undefined): void => {
      this.work = work;
      this.#onChange();
    };
    onProgress({ stage: "starting", done: 0 });
    const writing = write(path, {
      signal: stop.signal,
      onProgress,
      onWarning: (message) => warnings.push(withoutDropFolders(message)),
    });
    this.#current = { stop, ended: writing.catch(() => {}) };
    try {
      await writing;
      this.outcome = { path, warnings };
    } catch (error) {
      this.outcome = { path, warnings, failure: withoutDropFolders(messageOf(stop.signal.reason ?? error)) };
      throw error;
    } finally {
      this.#current = undefined;
      onProgress(undefined);
    }
    return { path, warnings };
  }

  /** Stops the writing, which leaves any older file whole. */
  cancel(): void {
    this.#current?.stop.abort(cancellation());
  }

  /** Settles once nothing is being written. */
  async idle(): Promise<void> {
    await this.#current?.ended;
  }
}
