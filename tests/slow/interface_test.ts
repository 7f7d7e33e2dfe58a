// The public interface is chosen: listed by name, and described in the manual.
import assert from "node:assert/strict";
import { VERSION } from "../../lib/core/version.ts";
import { expandGlob } from "../../lib/host/glob.ts";
import { currentInterface, ENTRY_MODULES, exportsOf, LISTING } from "../../scripts/list_interface.ts";
import { ROOT } from "../support/needs.ts";

const read = (path) => Deno.readTextFileSync(ROOT + path);
const namesOf = async (module) => new Set((await exportsOf(module)).filter((name) => !name.includes(".")));
const [library, plugin, testing] = await Promise.all(ENTRY_MODULES.map(namesOf));
const deprecated = await namesOf("lib/deprecated.ts");

/** The words that the manual sets as code in its text. A name that only an example uses is not described. */
function wordsOfManual() {
  const pages = expandGlob(`${ROOT}docs/*.md`).filter((path) => !/\/(architecture|options)\.md$/.test(path));
  const text = pages.map((path) => Deno.readTextFileSync(path).replace(/```.*?```/gs, "")).join("\n");
  // `-blur` is a flag, and `marey help` a command: neither describes a function.
  return new Set(Array.from(text.matchAll(/`([^`]+)`/g), ([, code]) => /^(\w+)(\(|$)/.exec(code)?.[1]));
}

Deno.test("the entry modules list their exports by name", () => {
  const wholesale = ENTRY_MODULES.flatMap((module) => read(module).match(/^export (type )?\*.*/gm) ?? []);
  assert.deepEqual(wholesale, ['export * from "./lib/deprecated.ts";']);
});

Deno.test("mod.ts has all of the plug-in interface", () => {
  assert.deepEqual([...plugin.difference(library)], []);
});

Deno.test("the manual describes every export that is not deprecated", () => {
  assert(library.size > 400);
  assert.deepEqual([...library.union(testing).difference(deprecated).difference(wordsOfManual())], []);
});

Deno.test("every deprecated name says what to use, and no plug-in or example imports one", () => {
  const marked = read("lib/deprecated.ts").matchAll(/\/\*\* @deprecated \S.*\*\/\n +(?:type )?(\w+),/g);
  assert.deepEqual(new Set(Array.from(marked, ([, name]) => name)), deprecated);
  const users = ["plugins/**/*.ts", "examples/*.ts", "docs/*.md"].flatMap((pattern) => expandGlob(ROOT + pattern));
  const imported = users.flatMap((path) => Deno.readTextFileSync(path).match(/^import [^;]*? from /gm) ?? []);
  assert.deepEqual([...new Set(imported.join("").match(/\w+/g)).intersection(deprecated)], []);
});

Deno.test("what is new in the public interface is listed", async () => {
  const listed = new Set(Deno.readTextFileSync(LISTING).split("\n"));
  assert.deepEqual((await currentInterface()).filter((line) => !listed.has(line)), [], "run deno task interface");
});

Deno.test("the version is that of deno.json", () => {
  assert.equal(VERSION, JSON.parse(read("deno.json")).version);
});
