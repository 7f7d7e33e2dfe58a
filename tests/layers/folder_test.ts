import assert from "node:assert/strict";
import { encode, open, save } from "../../mod.ts";
import { assertPixels, grey } from "../../testing.ts";
import { scratch } from "../support/programs.ts";

const named = (label, level = 1) => ({ ...grey([[level]]), meta: { properties: { label } } });
const namesIn = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();

Deno.test("the manifest lists the layers from the bottom, under file names that are safe", async () => {
  using folder = scratch();
  await save([named("../Zoë: <1>.jpg"), named("?")], folder.file("out/"));
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(folder.file("out/manifest.json"))), {
    format: "marey-layers",
    version: 1,
    width: 1,
    height: 1,
    flattened: "flattened.png",
    layers: [
      { name: "../Zoë: <1>.jpg", file: "00-Zoë-1.png", x: 0, y: 0, opacity: 1 },
      { name: "?", file: "01-layer.png", x: 0, y: 0, opacity: 1 },
    ],
  });
});

Deno.test("saving again replaces the earlier layers, and nothing else", async () => {
  using folder = scratch();
  const out = folder.file("out/");
  await save([named("a"), named("b")], out);
  Deno.writeTextFileSync(`${out}00-mine.png`, "mine");
  await save([named("c")], out);
  const expected = ["00-c.png", "00-mine.png", "flattened.png", "manifest.json"];
  assert.deepEqual(namesIn(out), expected);
  await assert.rejects(save([named("mine")], out), /00-mine\.png: it is no earlier layer/);
  await assert.rejects(save([named("a")], `${folder.path}/`), /holds other files/);
  assert.deepEqual([namesIn(out), Deno.readTextFileSync(`${out}00-mine.png`)], [expected, "mine"]);
});

Deno.test("a failure leaves no folder", async () => {
  using folder = scratch();
  await assert.rejects(save([], folder.file("out/")), /got none/);
  await assert.rejects(save(named("a"), folder.file("no/out/")), /no\/out\/: cannot make it/);
  await assert.rejects(encode(named("a"), "layers"), /no stream/);
  assert.deepEqual(folder.names(), []);
});

async function readWith(change, bytesOf = (text) => new TextEncoder().encode(text)) {
  using folder = scratch();
  await save(grey([[9]]), folder.file("é.png"));
  const manifest = { format: "marey-layers", version: 1, width: 2, height: 1, layers: [{ file: "é.png", x: 1 }] };
  Deno.writeFileSync(folder.file("manifest.json"), bytesOf(JSON.stringify({ ...manifest, ...change }, null, 2)));
  return await Array.fromAsync(await open(folder.path, { threads: 1 }));
}

Deno.test("a manifest may be brief, of a later version, or saved by Notepad", async () => {
  const utf16 = (text) => new Uint8Array(Uint16Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer);
  const marked = (text) => new TextEncoder().encode(`\ufeff${text.replaceAll("\n", "\r\n")}`);
  for (
    const frames of [await readWith({ version: 7, more: [] }), await readWith({}, utf16), await readWith({}, marked)]
  ) {
    assertPixels(frames[0], [[0, 0, 9, 255]]);
  }
});

Deno.test("a wrong manifest is named, and cannot reach outside its folder", async () => {
  for (const file of ["../a.png", "/etc/a.png", "a.txt", 5]) {
    await assert.rejects(readWith({ layers: [{ file }] }), /manifest\.json: layer 0: expected a PNG in this folder/);
  }
  await assert.rejects(readWith({ width: "2" }), /manifest\.json: expected .*"width"/);
  await assert.rejects(readWith({ width: 1e6, height: 1e6 }), /--max-pixels/);
  await assert.rejects(readWith({ layers: [{ file: "gone.png" }] }), /gone\.png: cannot read it/);
  await assert.rejects(readWith({}, (text) => new TextEncoder().encode(text.slice(0, -3))), /it is no JSON/);
});
