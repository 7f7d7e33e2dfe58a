import assert from "node:assert/strict";
import { expandGlob } from "../lib/host/glob.ts";
import { ROOT } from "./support/needs.ts";

/** From the bottom. A file belongs to the first layer that matches it. */
const LAYERS = [
  /^lib\/core\//,
  /^lib\/kernels\//,
  /^lib\/codecs\//,
  /^lib\/host\//,
  /^lib\/engine\//,
  /^lib\/(?!plugin_api|pipeline|cli|darkroom)/,
  /^lib\/plugin_api\.ts/,
  /^plugins\/(?!editors)/,
  /^lib\/pipeline\//,
  /./,
];

const base = new URL("../", import.meta.url).href;
const sources = ["lib/**/*.ts", "plugins/**/*.ts"].flatMap((pattern) => expandGlob(ROOT + pattern)).map((path) => {
  const name = path.slice(ROOT.length), code = Deno.readTextFileSync(path).replace(/^\s*(\/?\*|\/\/).*$/gm, "");
  const imports = [...code.matchAll(/(?:from |import\(|^import )\s*"(\.[^"]+)"/gm)];
  return { name, code, imports: imports.map(([, to]) => new URL(to, base + name).href.slice(base.length)) };
});
const layerOf = (name) => LAYERS.findIndex((layer) => layer.test(name));

Deno.test("imports point downwards only", () => {
  assert(sources.length > 100);
  const upwards = sources.flatMap(({ name, imports }) =>
    imports.filter((to) => layerOf(to) > layerOf(name)).map((to) => `${name} → ${to}`)
  );
  assert.deepEqual(upwards, []);
});

Deno.test("built-in plug-ins import only the plug-in interface", () => {
  const imports = sources.filter(({ name }) => layerOf(name) === 7).flatMap(({ imports }) => imports);
  assert.deepEqual([...new Set(imports.filter((to) => !to.startsWith("plugins/")))], ["lib/plugin_api.ts"]);
});

Deno.test("codecs, kernels and the core touch no file system", () => {
  assert.deepEqual(
    sources.filter(({ name, code }) => layerOf(name) <= 2 && /\bDeno\.|node:fs/.test(code)).map(({ name }) => name),
    [],
  );
});

Deno.test("only plug-ins are imported by a computed name, and no file beside the source is read", () => {
  const having = (pattern) => sources.filter(({ code }) => pattern.test(code)).map(({ name }) => name);
  assert.deepEqual(having(/\bimport\(\s*[^"\s]/), ["lib/pipeline/homes.ts"]);
  assert.deepEqual(having(/new URL\([^)]*,\s*import\.meta|import\.meta\.(dirname|filename|resolve)/), []);
});

Deno.test("no text is run as code", () => {
  assert.deepEqual(sources.filter(({ code }) => /\beval\(|new Function\(/.test(code)).map(({ name }) => name), []);
});
