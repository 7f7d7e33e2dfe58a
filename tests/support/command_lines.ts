// Runs a bash line twice in copies of a folder, with ImageMagick and with marey under its names, and holds them together.
import assert from "node:assert/strict";
import { open } from "../../lib/pipeline/open/open.ts";
import { assertAlike } from "./magick.ts";
import { execute, mareyOk, scratch, succeed } from "./programs.ts";

let shims;

/** A PATH on which ImageMagick's names start marey. */
export function shimmedPath() {
  return shims ??= (async () => {
    const folder = scratch();
    addEventListener("unload", () => folder[Symbol.dispose]());
    await mareyOk(["shims", folder.path]);
    return `${folder.path}:${Deno.env.get("PATH")}`;
  })();
}

function filesIn(folder, prefix = "") {
  return [...Deno.readDirSync(`${folder}/${prefix}`)]
    .flatMap(({ name, isDirectory }) => isDirectory ? filesIn(folder, `${prefix}${name}/`) : [prefix + name]).sort();
}

async function runIn(folder, inputs, line, PATH) {
  for (const name of filesIn(inputs)) Deno.writeFileSync(folder.file(name), Deno.readFileSync(`${inputs}/${name}`));
  return await execute("bash", ["-c", `set -o pipefail; ${line}`], { cwd: folder.path, env: { PATH } });
}

/** ImageMagick reads the files of both, so that marey's decoders cannot hide a fault of its encoders. */
async function framesOf(path) {
  const listing = await succeed("identify", ["-format", "%n\n", path]);
  const seen = Number.parseInt(listing.text) > 1 && /\.gif$/.test(path) ? ["-coalesce"] : [];
  const { stdout } = await succeed("convert", [path, ...seen, "-set", "colorspace", "sRGB", "-depth", "16", "pam:-"]);
  return await Array.fromAsync(await open(stdout, { threads: 1 }));
}

/** The same text, with numbers within 0.1%. */
export function assertSameText(ours, theirs, label) {
  const [a, b] = [ours, theirs].map((text) => text.split(/(?<![\w#.])(\d+\.?\d*(?:e[-+]\d+)?)(?![\w.])/));
  const close = (part, i) => i % 2 && Math.abs(part - b[i]) <= 1e-3 * Math.abs(b[i]) && /[.e]/.test(part + b[i]);
  assert.equal(a.map((part, i) => close(part, i) ? b[i] : part).join(""), theirs, label);
}

/** `verdict` is that of `assertAlike`, or `text`. The same files must appear, and both lines must succeed. */
export async function lineAgrees(verdict, line, inputs) {
  using ours = scratch(), theirs = scratch();
  const expected = await runIn(theirs, inputs, line, Deno.env.get("PATH"));
  assert.equal(expected.code, 0, `ImageMagick fails: ${expected.stderr}`);
  const got = await runIn(ours, inputs, line, await shimmedPath());
  assert.equal(got.code, 0, `${line}\n${got.stderr}`);
  assert.deepEqual(filesIn(ours.path), filesIn(theirs.path), `${filesIn(ours.path)}, not ${filesIn(theirs.path)}`);
  if (verdict === "text") {
    assert.notEqual(expected.text, "", "the line prints nothing");
    return assertSameText(got.text, expected.text, `${line}\n${got.text}\nnot\n${expected.text}`);
  }
  const isNew = (name) =>
    [ours, theirs].some((folder) =>
      !filesIn(inputs).includes(name) ||
      Deno.readFileSync(folder.file(name)).toHex() !== Deno.readFileSync(`${inputs}/${name}`).toHex()
    );
  const pictures = filesIn(theirs.path).filter((name) => isNew(name) && !/\.(txt|lst|icc|sh)$/.test(name));
  assert.notEqual(pictures.length, 0, "the line writes no picture");
  const all = async (folder) => (await Promise.all(pictures.map((name) => framesOf(folder.file(name))))).flat();
  assertAlike(verdict, await all(ours), await all(theirs), line);
}
