import assert from "node:assert/strict";
import { optionTable } from "../../lib/cli/magick/options/table.ts";
import { optionsPage } from "../../scripts/list_options.ts";
import { ROOT, SHARED, testWith } from "../support/needs.ts";

testWith(["shared"], "every option of ImageMagick's manual has a row in the table", () => {
  const manual = Deno.readTextFileSync(`${SHARED}reference/imagemagick.txt`), table = optionTable();
  const names = [...manual.slice(manual.search(/^Options \|/m)).matchAll(/^[-+]([a-z][a-z-]*)( \|)?$/gim)]
    .map(([, name]) => name.toLowerCase());
  assert.ok(names.length > 150);
  assert.deepEqual(names.filter((name) => !table.has(name)), []);
});

testWith(["shared"], "every option that the specification demands is done", () => {
  const rows = Deno.readTextFileSync(`${SHARED}spec/magick.md`).split("must be done:")[1].split("##")[0].trim();
  const names = rows.split("\n").slice(2).flatMap((row) => row.split("|")[2].replace(/`.*?`|\(.*?\)/g, "").split(","))
    .map((entry) => entry.trim().split(" ")[0]).filter(Boolean);
  const table = optionTable();
  assert.ok(names.length > 150);
  assert.deepEqual(names.filter((name) => !/^(setting|operator)$/.test(table.get(name)?.kind)), []);
});

Deno.test("every operator has an action, and every row its line of help", () => {
  for (const { name, kind, action, help } of optionTable().values()) {
    assert.ok(help !== "" && (kind !== "operator" || action), name);
  }
});

Deno.test("docs/options.md is current; deno task options writes it", () => {
  assert.equal(Deno.readTextFileSync(`${ROOT}docs/options.md`), optionsPage());
});
