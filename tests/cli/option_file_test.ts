import assert from "node:assert/strict";
import { parseCommand, unfold } from "../../lib/pipeline/command/command.ts";
import { splitWords } from "../../lib/pipeline/command/option_file.ts";
import { ROOT } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text, high) =>
  Uint8Array.from(
    [...text].flatMap((c) => [c.charCodeAt(0) >> 8, c.charCodeAt(0) & 255][high ? "slice" : "reverse"]()),
  );

async function flagsOf(bytes, ...typed) {
  using folder = scratch();
  Deno.writeFileSync(folder.file("job.chrono"), bytes);
  return (await parseCommand(await unfold([folder.file("job.chrono"), ...typed]))).flags;
}

Deno.test("quotes group words, and line ends are spaces", () => {
  assert.deepEqual(splitWords(`-p "a b/*.jpg"\n--output='c d.png'  Tom's ""`), [
    "-p",
    "a b/*.jpg",
    "--output=c d.png",
    "Tom's",
    "",
  ]);
  assert.deepEqual(splitWords("# why\n-m lighter ^\n -o #1.jpg \\\n"), ["-m", "lighter", "-o", "#1.jpg"]);
  assert.throws(() => splitWords('-m lighter\n-p "a b'), /quote on line 2 is never closed/);
});

Deno.test("a .chrono file reads the same however Windows saved it", async () => {
  const text = '--pattern "képek ő\\*.jpg"\r\n--output out.jpg\r\n';
  const saved = [utf8(text), utf8(`\ufeff${text}`), utf16(`\ufeff${text}`, false), utf16(`\ufeff${text}`, true)];
  const separator = Deno.build.os === "windows" ? "\\" : "/";
  for (const bytes of saved) {
    assert.deepEqual({ ...(await flagsOf(bytes)).given }, { pattern: `képek ő${separator}*.jpg`, output: "out.jpg" });
  }
  const latin = Uint8Array.from("-o caf\xe9.jpg", (c) => c.charCodeAt(0));
  assert.equal((await flagsOf(latin)).given.output, "café.jpg");
});

Deno.test("typed options win over the file's, and typed inputs replace its own", async () => {
  const flags = await flagsOf(utf8("chrono-photo.exe -p a/*.jpg -m lighter -o a.jpg"), "b", "-o", "b.jpg");
  assert.deepEqual([flags.given.mode, flags.given.output], ["lighter", "b.jpg"]);
  assert.deepEqual([...flags.all("pattern"), ...flags.positional], ["b"]);
});

Deno.test("a .chrono file cannot load a plug-in, but may name one that was typed", async () => {
  for (const line of ["--plugin a.ts", "--outlier ./a.ts", "-b=a.js", "-m npm:a", "--set background=./a.ts"]) {
    await assert.rejects(flagsOf(utf8(line)), /job\.chrono: .*cannot load a plug-in/, line);
  }
  const flags = await flagsOf(utf8("-b percentile"), "--plugin", `${ROOT}examples/percentile.ts`);
  assert.equal(flags.given.background, "percentile");
});

Deno.test("a fault in a .chrono file names the file", async () => {
  await assert.rejects(flagsOf(utf8("--mdoe lighter")), /job\.chrono: .*--mdoe.*did you mean --mode/);
  await assert.rejects(flagsOf(utf8("\r\n")), /job\.chrono: the file holds no options/);
});
