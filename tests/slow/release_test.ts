// What was written against a release still works. tests/release/README.md says what is kept there.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { expandGlob } from "../../lib/host/glob.ts";
import { open } from "../../mod.ts";
import { currentInterface, LISTING } from "../../scripts/list_interface.ts";
import { ROOT } from "../support/needs.ts";
import { execute, mareyOk, scratch, succeed } from "../support/programs.ts";

const RELEASE = "tests/release/0.1.0/";

function programsIn(root) {
  return expandGlob(`${root}${RELEASE}**/*.ts`);
}

/** The type errors of the released programs against a copy of the project; empty if there are none. */
async function typeErrors(root) {
  const { code, stderr } = await execute(Deno.execPath(), ["check", "-q", ...programsIn(root)], { cwd: root });
  return code === 0 ? "" : stderr || "failed";
}

/** The listed exports, tools and flags that a copy of the project lacks. */
async function vanished(root) {
  const current = new Set(await currentInterface(root));
  return Deno.readTextFileSync(LISTING).trim().split("\n").filter((line) => !current.has(line));
}

Deno.test("no export, member, tool or flag has vanished", async () => {
  assert.deepEqual(await vanished(ROOT), []);
});

Deno.test("the released signatures and examples type-check, and their imports load", async () => {
  assert.equal(programsIn(ROOT).length, 7);
  assert.equal(await typeErrors(ROOT), "");
  for (const path of programsIn(ROOT)) await import(path);
});

Deno.test("the examples of the released manual type-check and run", async () => {
  using folder = scratch();
  const page = `${ROOT}${RELEASE}doc_examples.md`;
  const args = ["test", "--doc", "--allow-all", "--config", `${ROOT}deno.json`, page];
  assert.match((await succeed(Deno.execPath(), args, { cwd: folder.path })).text, /\b45 passed/);
});

Deno.test("the released example plug-ins run on workers, with the flags that they show", async () => {
  for (const path of expandGlob(`${ROOT}${RELEASE}examples/*.ts`)) {
    const [, flag, setting] = /(--\w+) \.\/\w+\.ts --set (\S+)/.exec(Deno.readTextFileSync(path));
    const line = ["chrono", "demo:", "--frames", "././8", "--threads", "2", flag, path, "--set", setting];
    const { stdout } = await mareyOk([...line, "-o", "ppm:-"]);
    const [picture] = await Array.fromAsync(await open(stdout, { threads: 1 }));
    assert(new Set(picture.data).size > 100, path);
  }
});

/** A file, a change to it that compiles or nearly so, and what the guard's complaint must hold. */
const BREAKS = [
  // A parameter is dropped, becomes required, or takes less.
  [
    "lib/core/limits.ts",
    /(checkSize\(width: number, height: number), limits: Limits = DEFAULT_LIMITS\): void \{/,
    "$1): void { const limits = DEFAULT_LIMITS;",
    /marey\.checkSize\(width, height, limits\)/,
  ],
  ["lib/pipeline/testing.ts", /(function rgba\(rows: Grid, type)[^)]*/, "$1: SampleType", /testing\.rgba\(rows\)/],
  [
    "lib/operators/drawing/text/load.ts",
    /(function loadFont\(source: string) \| Uint8Array/,
    "$1",
    /marey\.loadFont\(source\)/,
  ],
  // A result, a method, and a field of options change their type.
  ["lib/core/random.ts", /(function drawIndices\(.*\)): number\[\]/, "$1: ArrayLike<number>", /marey\.drawIndices\(/],
  ["lib/selectors/pixel.ts", "random(): number", "random(): unknown", /it\.random\(\)/],
  ["lib/operators/geometry/trim.ts", "readonly fuzz?: number", "readonly fuzz?: 0 | 1", /old satisfies TrimOptions/],
  // A choice goes, and a class is exported as a type alone.
  ["lib/operators/comparing/compare.ts", '| "pae"', "", /old satisfies Metric/],
  ["lib/plugin_api.ts", "export { HighestScore }", "export type { HighestScore }", /new marey\.HighestScore/],
];

Deno.test("the guard catches changed signatures, a removed option and a removed flag", async () => {
  using folder = scratch();
  const root = `${folder.path}/`;
  for (const name of ["deno.json", "cli.ts", "mod.ts", "testing.ts", "lib", "plugins", RELEASE]) {
    cpSync(ROOT + name, root + name, { recursive: true });
  }
  const change = (file, from, to) => {
    const before = Deno.readTextFileSync(root + file), after = before.replace(from, to);
    assert.notEqual(after, before, `${file} no longer holds ${from}`);
    Deno.writeTextFileSync(root + file, after);
  };
  change("lib/operators/geometry/crop.ts", "readonly keepPage?", "readonly keepsPage?");
  change("lib/cli/magick/options/geometry.ts", '"magnify"', '"enlarge"');
  const gone = await vanished(root);
  assert(gone.includes("mod.ts CropOptions.keepPage") && gone.includes("marey convert -magnify"), gone.join("\n"));

  for (const [file, from, to] of BREAKS) change(file, from, to);
  const errors = await typeErrors(root);
  for (const [, , , complaint] of BREAKS) assert.match(errors, complaint);
});
