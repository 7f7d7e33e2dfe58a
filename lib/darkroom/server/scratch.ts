import { cleanUpLater, removeQuietly } from "../../host/cleanup.ts";
import { attempt } from "../../host/files.ts";
import { system } from "../../host/system.ts";

/** A private temporary folder, made when it is first needed. Disposing, or an interrupt, removes it. */
export class Scratch implements Disposable {
  readonly #parent?: string;
  #made?: { readonly path: string; readonly removal: Disposable };

  constructor(parent?: string) {
    this.#parent = parent;
  }

  get path(): string {
    if (this.#made) return this.#made.path;
    const make = (): string => system.makeTempDirSync({ dir: this.#parent, prefix: "marey-" });
    const path = attempt("write", this.#parent ?? "the temporary folder", make);
    this.#made = { path, removal: cleanUpLater(() => removeQuietly(path)) };
    return path;
  }

  [Symbol.dispose](): void {
    this.#made?.removal[Symbol.dispose]();
  }
}
