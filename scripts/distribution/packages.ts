// What the builds do with each package that the source loads with `importPackage`. One that is named nowhere here stays
// outside the bundle, which fetches it when it is first used, and is a dependency of the npm package.
import { expandGlob } from "../../lib/host/glob.ts";

/** Plain JavaScript that runs anywhere. The bundle holds these, and the npm package shows them to bundlers. */
const PORTABLE = ["ag-psd", "fflate", "opentype.js", "pako", "saxes"];

/** Too large to give to everyone. The npm package leaves installing them to the user, and executables lack them. */
const OPTIONAL = ["onnxruntime-node"];

/** One module of a package. */
export interface PackageUse {
  /** As the source writes it. */
  readonly specifier: string;
  readonly name: string;
  readonly version: string;
  readonly isPortable: boolean;
  readonly isOptional: boolean;
}

/** Every module of a package that the source in a folder names. */
export function packagesIn(folder: string): PackageUse[] {
  const code = expandGlob(`${folder}/{lib,plugins}/**/*.ts`).map((path) => Deno.readTextFileSync(path)).join("\n")
    .replace(/^\s*(\/?\*|\/\/).*$|^import type [^;]+;|typeof import\([^)]+\)/gm, "");
  const uses = [...code.matchAll(/"(npm:(@?[^@"]+)@([^/"]+)[^"]*)"/g)].map(([, specifier, name, version]) => {
    const use = { specifier, name, version, isPortable: PORTABLE.includes(name), isOptional: OPTIONAL.includes(name) };
    return [specifier, use] as const;
  });
  return [...new Map(uses).values()].sort((a, b) => a.specifier < b.specifier ? -1 : 1);
}
