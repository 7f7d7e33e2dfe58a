// Text, wherever marey runs from.
import assert from "node:assert/strict";
import { fontFiles } from "../../lib/operators/drawing/text/installed.ts";
import { loadFont, open, textFrame } from "../../mod.ts";
import { assertAlike } from "../support/magick.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

const DENO = Deno.execPath(), FILES = ["--allow-read", "--allow-write"];

async function assertLabel(folder, start, env, font) {
  const words = [...font ? ["-font", font] : [], "label:Wave 12", "out.png"];
  const result = await succeed(DENO, ["run", ...start, ...words], { cwd: folder.path, env });
  const expected = textFrame({ text: "Wave 12", font: font && await loadFont(font) });
  assertAlike("exact", [await (await open(folder.file("out.png"))).at(0)], [expected], words.join(" "));
  return result;
}

Deno.test("from a URL, with no font installed, text fetches no package", async () => {
  using folder = scratch();
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => new Response(await Deno.readTextFile(ROOT + new URL(request.url).pathname.slice(1))),
  );
  const url = `http://127.0.0.1:${server.addr.port}`;
  const env = { DENO_DIR: folder.file("cache"), NO_PROXY: "127.0.0.1", MAREY_FONTS: folder.file("none") };
  const { stderr } = await assertLabel(folder, [...FILES, "--allow-env=MAREY_FONTS", `${url}/cli.ts`], env);
  assert.deepEqual(stderr.split("\n").filter((line) => line && !line.includes(url)), []);
});

const DEJAVU = ["DejaVu Sans", () => fontFiles().some((path) => path.endsWith("/DejaVuSans.ttf"))];

testWith([DEJAVU], "the bundle holds the font with its licence, and reads other fonts offline", async () => {
  using folder = scratch();
  await succeed(DENO, ["run", "--allow-all", `${ROOT}scripts/distribute.ts`, "bundle", "--into", folder.path]);
  assert.match(Deno.readTextFileSync(folder.file("marey.js")), /Arimo[^]{0,300}SIL Open Font License/);
  for (const font of [undefined, "DejaVu-Sans"]) {
    await assertLabel(folder, ["--cached-only", ...FILES, "marey.js"], { DENO_DIR: folder.file("cache") }, font);
  }
});
