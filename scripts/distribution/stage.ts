// A copy of the source that a build may change.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { packagesIn, type PackageUse } from "./packages.ts";

/** The folder of the project. */
export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

const SOURCES = ["cli.ts", "mod.ts", "testing.ts", "deno.json", "README.md", "LICENSE", "lib", "plugins"];

/** The copy, which is removed at the end of a `using` block. */
export class Stage implements Disposable {
  readonly folder: string = Deno.makeTempDirSync({ prefix: "marey-build-" });
  readonly packages: readonly PackageUse[];

  /** `isLinked` chooses the packages that Deno's tools are to see. */
  constructor(isLinked: (use: PackageUse) => boolean) {
    for (const name of SOURCES) cpSync(join(ROOT, name), join(this.folder, name), { recursive: true });
    // The tools must follow every import, also those that a run leaves until they are needed.
    this.replace("deno.json", /"unstable": \[[^\]]*\],/, "");
    this.packages = packagesIn(this.folder);
    const imports = this.packages.filter(isLinked).map(({ specifier }) =>
      `"${specifier}": () => import("${specifier}")`
    );
    this.replace("lib/host/runtime.ts", /(const LINKED: .* =) \{\};/, `$1 {${imports.join(",\n")}};`);
  }

  /** Changes a file, which must have the pattern. */
  replace(name: string, pattern: RegExp, replacement: string): void {
    const path = join(this.folder, name), text = Deno.readTextFileSync(path);
    if (!pattern.test(text)) throw new Error(`${name} no longer has ${pattern}`);
    Deno.writeTextFileSync(path, text.replace(pattern, replacement));
  }

  /** Runs one of Deno's tools on the copy. */
  async deno(...args: string[]): Promise<void> {
    const { success } = await new Deno.Command(Deno.execPath(), { args, cwd: this.folder }).spawn().status;
    if (!success) throw new Error(`deno ${args[0]} has failed`);
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }
}
