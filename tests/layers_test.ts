import assert from "node:assert/strict";
import { expandGlob } from "../lib/host/glob.ts";
import { ROOT } from "./support/needs.ts";

/** From the top. A part imports only the parts in later rows, and so never its neighbours in the same row. */
const LAYERS = [
  ["lib/cli"],
  ["lib/darkroom"],
  ["lib/pipeline"],
  ["plugins"],
  ["lib/plugin_api.ts"],
  ["lib/deprecated.ts"],
  ["lib/scene", "lib/sky", "lib/planet", "lib/averages", "lib/demo"],
  ["lib/register", "lib/shots", "lib/selectors", "lib/layers"],
  ["lib/vision"],
  ["lib/operators"],
  ["lib/engine"],
  ["lib/host"],
  ["lib/codecs"],
  ["lib/colour"],
  ["lib/host/zlib.ts"],
  ["lib/host/runtime.ts"],
  ["lib/kernels"],
  ["lib/core"],
];

const base = new URL("../", import.meta.url).href;
const sources = ["lib/**/*.ts", "plugins/**/*.ts"].flatMap((pattern) => expandGlob(ROOT + pattern)).map((path) => {
  const name = path.slice(ROOT.length), code = Deno.readTextFileSync(path).replace(/^\s*(\/?\*|\/\/).*$/gm, "");
  const imports = [...code.matchAll(/(?:from |import\(|^import )\s*"(\.[^"]+)"/gm)];
  return { name, code, imports: imports.map(([, to]) => new URL(to, base + name).href.slice(base.length)) };
});
/** The editors' plug-ins are command lines: they run inside other programs, not on the plug-in interface. */
const partOf = (name) =>
  name.startsWith("plugins/editors/")
    ? "lib/cli"
    : LAYERS.flat().findLast((part) => name === part || name.startsWith(`${part}/`));
const rowOf = (name) => LAYERS.findIndex((row) => row.includes(partOf(name)));

/** One circle for each import that closes one, as the files along it. */
function circlesIn(files) {
  const importsOf = new Map(files.map(({ name, imports }) => [name, imports])), seen = new Set(), circles = [];
  const visit = (name, path) => {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(" → "));
    if (seen.has(name)) return;
    seen.add(name);
    for (const to of new Set(importsOf.get(name))) visit(to, [...path, name]);
  };
  for (const { name } of files) visit(name, []);
  return circles;
}

Deno.test("every file has a layer, and imports only files that have one", () => {
  assert(sources.length > 100);
  assert.deepEqual(sources.flatMap(({ name, imports }) => [name, ...imports]).filter((name) => !partOf(name)), []);
});

Deno.test("imports point downwards only, and no subject imports another", () => {
  const wrong = sources.flatMap(({ name, imports }) =>
    imports.filter((to) => partOf(to) !== partOf(name) && rowOf(to) <= rowOf(name)).map((to) => `${name} → ${to}`)
  );
  assert.deepEqual(wrong, []);
});

Deno.test("no imports form a circle, not even those of types or those made late", () => {
  assert.deepEqual(circlesIn(sources), []);
});

Deno.test("the search for circles finds one, and takes no diamond for one", () => {
  const files = (graph) => Object.entries(graph).map(([name, imports]) => ({ name, imports: [...imports] }));
  assert.deepEqual(circlesIn(files({ a: "b", b: "c", c: "d", d: "b" })), ["b → c → d → b"]);
  assert.deepEqual(circlesIn(files({ a: "bc", b: "d", c: "d", d: "" })), []);
});

Deno.test("built-in plug-ins import only the plug-in interface", () => {
  const imports = sources.filter(({ name }) => partOf(name) === "plugins").flatMap(({ imports }) => imports);
  assert.deepEqual([...new Set(imports.filter((to) => !to.startsWith("plugins/")))], ["lib/plugin_api.ts"]);
});

Deno.test("codecs, kernels and the core touch no file system", () => {
  assert.deepEqual(
    sources.filter(({ name, code }) => rowOf(name) >= rowOf("lib/codecs") && /\bDeno\.|node:fs/.test(code)).map((
      { name },
    ) => name),
    [],
  );
});

Deno.test("only plug-ins and packages are imported by a computed name, and no file beside the source is read", () => {
  const having = (pattern) => sources.filter(({ code }) => pattern.test(code)).map(({ name }) => name);
  assert.deepEqual(having(/(?<!`)\bimport\(\s*[^"\s]/), ["lib/host/runtime.ts"]);
  assert.deepEqual(having(/new URL\([^)]*,\s*import\.meta|import\.meta\.(dirname|filename|resolve)/), []);
});

/** The files that run outside a page of marey's own and match a pattern, but for those that may. */
const strays = (pattern, allowed) =>
  sources.filter(({ name, code }) => pattern.test(code) && !allowed.test(name) && !/darkroom\/(page|built)/.test(name))
    .map(({ name }) => name);

Deno.test("only lib/host knows the runtime: use its system, builtIn, importPackage and threads", () => {
  assert.deepEqual(strays(/\bDeno\??\.\w|= Deno\b/, /^lib\/host\/(system|http)\.ts/), []);
  assert.deepEqual(strays(/\bglobalThis\b|\bnew Worker\(|\bBuffer\./, /^lib\/(host\/|core\/shared_memory)/), []);
  assert.deepEqual(strays(/^import (?!type)[^;]*"node:/m, /^lib\/cli\//), []);
  assert.deepEqual(strays(/import\("node:|(^import (?!type)[^;]*|(?<!typeof )import\(\s*)"npm:/m, /^$/), []);
});

Deno.test("nothing is used that Node 24 or a page without isolation lacks: see core/byte_text and shared_memory", () => {
  assert.deepEqual(strays(/[^.]\.(from|to)(Base64|Hex)\b/, /core\/byte_text/), []);
  assert.deepEqual(strays(/(new|instanceof) SharedArrayBuffer/, /^lib\/(darkroom|host\/system)/), []);
});

Deno.test("no text is run as code", () => {
  assert.deepEqual(sources.filter(({ code }) => /\beval\(|new Function\(/.test(code)).map(({ name }) => name), []);
});

Deno.test("a package and its types are imported at one pinned version", () => {
  const named = new Set(sources.flatMap(({ code }) => code.match(/(?<="npm:)[\w@][^"]*?@[^"/]+/g) ?? []));
  const versions = Map.groupBy(named, (specifier) => specifier.slice(0, specifier.lastIndexOf("@")));
  assert(versions.has("fflate"));
  assert.deepEqual([...versions.values()].filter((all) => all.length > 1 || !/@\d+\.\d+\.\d+$/.test(all[0])), []);
});
