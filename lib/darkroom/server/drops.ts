// Files that are dropped on the page. A browser does not tell their paths, so they are copied.
import type { Definition } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import { attempt, fileError, statIfThere, writeAllSync } from "../../host/files.ts";
import { fileName, joinPath } from "../../host/paths.ts";
import { system } from "../../host/system.ts";
import type { LeftOut } from "../shared/left_out.ts";
import { noteDropFolder } from "./drop_folders.ts";
import type { Routes } from "./replies.ts";
import { Scratch } from "./scratch.ts";
import { siftDrop } from "./sift_drop.ts";
import { checkedName } from "./writer.ts";

/** What to call a drop, whose path would tell the user nothing. */
export function titleOfDrop(path: string): string {
  return statIfThere(path)?.isDirectory ? "Dropped files" : fileName(path);
}

/** Takes the files of a drop one by one, then has them opened. It keeps the last drop that could be opened, or all. */
export class Drops implements Disposable {
  #arriving = new Scratch();
  #paths: string[] = [];
  #inUse: Scratch[] = [];
  readonly #keepsAll: boolean;

  constructor({ keepsAll = false } = {}) {
    this.#keepsAll = keepsAll;
  }

  /** `open` is given the file, or the folder if there are several. `plugins` may know more formats. */
  routes(open: (path: string) => Promise<void>, plugins: readonly Definition[] = []): Routes {
    return {
      "POST drop/start": () => this.#startOver()[Symbol.dispose](),
      "POST drop/file": (request, query) => this.#receive(request, query),
      "POST drop/open": async (): Promise<{ leftOut: readonly LeftOut[] }> => {
        const paths = this.#paths, folder = this.#startOver();
        try {
          if (paths.length === 0) throw new UsageError("expected a file, got none");
          const { path, leftOut } = await siftDrop(folder.path, paths, plugins);
          await open(path);
          if (!this.#keepsAll) this.#inUse.pop()?.[Symbol.dispose]();
          this.#inUse.push(folder);
          return { leftOut };
        } catch (error) {
          folder[Symbol.dispose]();
          throw error;
        }
      },
    };
  }

  #startOver(): Scratch {
    const earlier = this.#arriving;
    [this.#arriving, this.#paths] = [new Scratch(), []];
    return earlier;
  }

  async #receive({ body }: Request, query: URLSearchParams): Promise<void> {
    const name = checkedName(query.get("name")), paths = this.#paths, path = joinPath(this.#arriving.path, name);
    if (paths.includes(path)) throw new UsageError(`two of the files are named ${name}; drop one folder at a time`);
    noteDropFolder(this.#arriving.path);
    using file = attempt("write", path, () => system.openSync(path, { write: true, createNew: true }));
    try {
      for await (const chunk of body ?? []) writeAllSync(file, chunk);
    } catch (error) {
      throw fileError(error, "write", path);
    }
    // `--sort time` falls back on it.
    const modified = new Date(Number(query.get("modified") ?? NaN));
    if (modified.getTime() > 0) system.utimeSync(path, modified, modified);
    paths.push(path);
  }

  [Symbol.dispose](): void {
    this.#arriving[Symbol.dispose]();
    for (const folder of this.#inUse) folder[Symbol.dispose]();
  }
}
