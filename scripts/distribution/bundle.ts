import { join } from "node:path";
import { expandGlob } from "../../lib/host/glob.ts";
import { Stage } from "./stage.ts";

/** A bundler moves such an import to the top, where it would slow every start and stop a browser. */
const NODE_IMPORT = /^import (\{[^}]+\}) from ("node:[^"]+");/gm;

/** Code that tells whether the bundle has become part of a program's own, under any name: bundlers drop comments. */
const IS_BUNDLED_AGAIN = '!String(() => {/* as built */}).includes("*")', PLACEHOLDER = "IS_BUNDLED_AGAIN";

/** Writes `marey.js`: the command line and the library in one file, for Deno, Node and browsers. */
export async function bundle(into: string): Promise<void> {
  using stage = new Stage(({ isPortable }) => isPortable);
  stage.replace(
    "lib/pipeline/worker.ts",
    /(IN_FOREIGN_BUNDLE: boolean =)[^;]+;/,
    `$1 Boolean(globalThis.${PLACEHOLDER});`,
  );
  stage.replace("cli.ts", /$/, 'export * from "./mod.ts";\n');
  for (const path of expandGlob(`${stage.folder}/lib/cli/**/*.ts`)) {
    const code = Deno.readTextFileSync(path).replace(
      NODE_IMPORT,
      (_, names: string, from: string) =>
        `const ${names.replaceAll(" as ", ": ")} = process.getBuiltinModule(${from});`,
    );
    Deno.writeTextFileSync(path, code);
  }
  // For the platform "deno", the file would begin with a `createRequire` that fails at a URL.
  await stage.deno("bundle", "--quiet", "--platform", "browser", "--output", "marey.js", "cli.ts");
  stage.replace("marey.js", new RegExp(`globalThis\\.${PLACEHOLDER}`), IS_BUNDLED_AGAIN);
  stage.replace("marey.js", /if \(import\.meta\.main &&/, `$& !(${IS_BUNDLED_AGAIN}) &&`);
  Deno.copyFileSync(join(stage.folder, "marey.js"), join(into, "marey.js"));
}
