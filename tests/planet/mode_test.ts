import assert from "node:assert/strict";
import { chronoResult, defineClipMode, open, parameter, save, stackPlanet } from "../../mod.ts";
import { parseFlags } from "../../lib/pipeline/command/flags.ts";
import { recipeFlags } from "../../lib/pipeline/command/recipe_flags.ts";
import { loadCatalogue } from "../../lib/pipeline/plugins.ts";
import { drawFrame } from "../support/frames.ts";
import { mareyOk, scratch } from "../support/programs.ts";
import { capture, serBytes, torn } from "./simulate.ts";

const planet = (frames, options) => chronoResult(frames, { mode: "planet", threads: 1, ...options });

Deno.test("the planet mode makes the picture of stackPlanet, of the frames that the stages leave", async () => {
  const frames = capture({ count: 14, channels: 3 }).frames.map((frame, at) => at === 4 ? torn(frame) : frame);
  const options = { best: "50%", drizzle: "1.5", rgbAlign: true };
  const { picture, report } = await planet(frames, { ...options, frames: "2/./1", exclude: "0" });
  const expected = await stackPlanet(frames.slice(3), options);
  assert.deepEqual([picture.width, picture.type, picture.data], [120, "u16", expected.picture.data]);
  assert.deepEqual([report.planet.target, report.planet.kept], ["planet", expected.kept]);
  assert.equal(report.planet.frames[1].fault, "torn");
});

Deno.test("darks are subtracted once and in floats, and flats are divided by", async () => {
  const { frames } = capture({ count: 8, sky: 0.1 }), shape = { ...frames[0], type: "f32" };
  const dark = drawFrame(shape, (x) => x % 2 ? 0.12 : 0.08), flat = drawFrame(shape, (x) => 0.6 + x / 400);
  const { picture } = await planet(frames, { dark: [dark, dark], flat, depth: 32 });
  const expected = (await stackPlanet(frames, { dark, flat, float: true })).picture;
  assert.equal(picture.type, "f32");
  assert.deepEqual(picture.data, expected.data);
  assert(picture.data.some((value) => value < 0), "noise below the dark is kept");
});

Deno.test("the picture is dated to the middle of the capture, not to its first frame", async () => {
  const frames = capture({ count: 5 }).frames.map((frame, at) => ({ ...frame, meta: { taken: 1e12 + 1000 * at } }));
  assert.equal((await planet(frames)).picture.meta.taken, 1e12 + 2000);
  assert.equal((await planet(frames, { mode: "lighter" })).picture.meta.taken, 1e12);
});

Deno.test("marey stack, chrono --mode planet and -chrono planet agree", async () => {
  using folder = scratch();
  const input = folder.file("in.ser"), { frames } = capture({ count: 10 }), dark = folder.file("dark.png");
  Deno.writeFileSync(input, serBytes(frames));
  await save(drawFrame(frames[0], () => 0.02), dark);
  const flags = ["--best", "4", "--sharpen", "1", "--dark", dark, "--threads", "1"];
  const outputs = ["a", "b", "c"].map((name) => folder.file(`${name}.png`));
  await mareyOk(["stack", input, ...flags, "-o", outputs[0]]);
  await mareyOk(["chrono", input, "--mode", "planet", ...flags, "-o", outputs[1]]);
  await mareyOk(["convert", input, "-chrono", "planet", ...flags, outputs[2]]);
  const [first, ...others] = await Array.fromAsync(await open(outputs));
  for (const other of others) assert.deepEqual(other.data, first.data);
});

Deno.test("a plug-in's flag keeps its form where the planet mode has one of the same name", async () => {
  const parameters = { sharpen: parameter.boolean({ default: false, help: "Sharpen" }) };
  const own = defineClipMode({ name: "own", parameters, run: async (clip) => ({ picture: await clip.at(0) }) });
  const { given, positional } = parseFlags(["--sharpen", "in"], recipeFlags([...await loadCatalogue(), own]));
  assert.deepEqual([given, positional], [{ sharpen: "true" }, ["in"]]);
});
