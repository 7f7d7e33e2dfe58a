/**
 * Builds what is handed out, into `dist/` or the folder after `--into`:
 * `bundle` one JavaScript file, `pack` an npm package, `compile [TARGET…]` single-file executables.
 */
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { expandGlob } from "../lib/host/glob.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = ["cli.ts", "mod.ts", "testing.ts", "deno.json", "README.md", "LICENSE", "lib", "plugins"];
const TARGETS = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];
/** How the source imports a package, so that Deno does not fetch it before it is used. */
const LATE_IMPORT = /import\(("npm:[^"]+") as string\)/g;

/** A copy of the source, with each file changed, that is removed at the end of a `using` block. */
function stage(change: (code: string) => string): Disposable & { folder: string } {
  const folder = Deno.makeTempDirSync({ prefix: "marey-build-" });
  for (const name of SOURCES) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  for (const path of expandGlob(`${folder}/**/*.ts`)) Deno.writeTextFileSync(path, change(Deno.readTextFileSync(path)));
  // Deno's tools must follow every import, also those that a run leaves until they are needed.
  const { unstable: _, ...config } = JSON.parse(Deno.readTextFileSync(join(folder, "deno.json")));
  Deno.writeTextFileSync(join(folder, "deno.json"), JSON.stringify(config));
  return { folder, [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }) };
}

/** Lets Deno's tools see the packages. The source types each by a separate import, where it has types. */
function namingPackages(code: string): string {
  return code.replace(LATE_IMPORT, "(import($1) as ReturnType<typeof JSON.parse>)");
}

async function deno(cwd: string, ...args: string[]): Promise<void> {
  const { success } = await new Deno.Command(Deno.execPath(), { args, cwd }).spawn().status;
  if (!success) throw new Error(`deno ${args[0]} has failed`);
}

/** The bundle is both the command line and the library, so that plug-ins can import it. */
async function bundle(into: string): Promise<void> {
  using source = stage((code) =>
    code
      // imagescript holds a native add-on, so the bundle fetches it when it is first used.
      .replace(LATE_IMPORT, (_, name: string) => `import(${name.includes("imagescript") ? `String(${name})` : name})`)
      .replace(/(IN_FOREIGN_BUNDLE: boolean =)[^;]+;/, "$1 false;")
  );
  Deno.writeTextFileSync(join(source.folder, "cli.ts"), 'export * from "./mod.ts";\n', { append: true });
  await deno(source.folder, "bundle", "--quiet", "--output", join(into, "marey.js"), "cli.ts");
}

async function pack(into: string): Promise<void> {
  using source = stage(namingPackages);
  await deno(
    source.folder,
    "pack",
    "--quiet",
    "--allow-dirty",
    "--no-source-maps",
    "--output",
    join(into, "marey.tgz"),
  );
}

async function compile(into: string, targets: string[]): Promise<void> {
  using source = stage(namingPackages);
  for (const target of targets.length > 0 ? targets : TARGETS) {
    const output = join(into, `marey-${target}`);
    await deno(source.folder, "compile", "--allow-all", "--no-check", "--target", target, "--output", output, "cli.ts");
  }
}

const [what, ...rest] = Deno.args, flag = rest.indexOf("--into");
const into = resolve(flag < 0 ? join(ROOT, "dist") : rest.splice(flag, 2)[1]);
Deno.mkdirSync(into, { recursive: true });
await { bundle, pack, compile }[what as "bundle" | "pack" | "compile"](into, rest);
console.log(into);
