import assert from "node:assert/strict";
import { statIfThere } from "../../lib/host/files.ts";
import { expandGlob } from "../../lib/host/glob.ts";
import { splitPath } from "../../lib/host/paths.ts";
import { ROOT } from "../support/needs.ts";
import { succeed } from "../support/programs.ts";

const pages = [`${ROOT}README.md`, ...expandGlob(`${ROOT}docs/*.md`)];

Deno.test("the examples in the docs and the doc comments type-check and run", async () => {
  const sources = [`${ROOT}*.ts`, `${ROOT}lib/**/*.ts`].flatMap(expandGlob);
  const files = [...pages, ...sources].filter((path) => /```ts\n/.test(Deno.readTextFileSync(path)));
  const { text } = await succeed(Deno.execPath(), ["test", "--doc", "--allow-all", ...files], { cwd: ROOT });
  assert(Number(/(\d+) passed/.exec(text)[1]) >= files.length);
});

Deno.test("every link leads to a file, and the README leads to every page", () => {
  for (const page of pages) {
    for (const [, target] of Deno.readTextFileSync(page).matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)) {
      assert(statIfThere(splitPath(page).folder + target), `${page} links to ${target}`);
    }
  }
  for (const page of pages.slice(1)) assert(Deno.readTextFileSync(pages[0]).includes(page.slice(ROOT.length)), page);
});
