/**
 * Compiles `lib/kernels/FAMILY/assembly/index.ts` into `lib/kernels/FAMILY/built.ts`, for the named families or all.
 * With `--check` it writes nothing, and fails if a built file differs from its source.
 */
import asc from "npm:assemblyscript@0.28.20/asc";
import { fileURLToPath } from "node:url";

const KERNELS = fileURLToPath(new URL("../lib/kernels/", import.meta.url));
const FLAGS =
  "-O3 --noAssert --runtime stub --use abort= --enable simd,relaxed-simd,threads --importMemory --sharedMemory " +
  "--initialMemory 1 --maximumMemory 65536 --disableWarning 112,201 --outFile out.wasm --textFile out.wat";

/** `deno fmt` deletes decorators on functions, so the sources have `@inline` as a comment. */
function sourceOf(name: string): string | null {
  try {
    return Deno.readTextFileSync(KERNELS + name).replace(/^\/\/ @inline$/gm, "@inline");
  } catch {
    return null;
  }
}

async function compile(family: string): Promise<string> {
  const outputs = new Map<string, Uint8Array | string>();
  const { error, stderr } = await asc.main([`${family}/assembly/index.ts`, "--baseDir", KERNELS, ...FLAGS.split(" ")], {
    readFile: sourceOf,
    writeFile: (name: string, contents: Uint8Array | string) => void outputs.set(name, contents),
  });
  if (error) throw new Error(`${family} does not compile:\n${stderr}`);
  // Every family and thread shares one memory, so data at a fixed address would be overwritten.
  if (/^\s*\(data /m.test(outputs.get("out.wat") as string)) {
    throw new Error(`${family} has static data (an array, a string or a Math table); pass tables in as arguments`);
  }
  return "// Made from assembly/ by `deno task kernels`.\n" +
    `export const BUILT: string = "${(outputs.get("out.wasm") as Uint8Array).toBase64()}";\n`;
}

const named = Deno.args.filter((word) => word !== "--check");
const all = [...Deno.readDirSync(KERNELS)].filter((entry) => entry.isDirectory && entry.name !== "assembly");
for (const family of named.length ? named : all.map((entry) => entry.name).sort()) {
  const text = await compile(family), path = `${KERNELS}${family}/built.ts`;
  if (!Deno.args.includes("--check")) Deno.writeTextFileSync(path, text);
  else if (Deno.readTextFileSync(path) !== text) {
    console.error(`${path} does not match its source; run deno task kernels`);
    Deno.exitCode = 1;
  }
}
