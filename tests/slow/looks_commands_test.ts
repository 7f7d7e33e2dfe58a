import assert from "node:assert/strict";
import { open, save } from "../../mod.ts";
import { drawScene } from "../scene/scenes.ts";
import { ROOT } from "../support/needs.ts";
import { mareyOk, scratch } from "../support/programs.ts";

Deno.test("convert makes the looks that chrono makes, with an effect from a file, and writes them as layers", async () => {
  using folder = scratch();
  await save(drawScene({ width: 240, height: 135, count: 9 }).frames, folder.file("in%d.png"));
  const input = folder.file("in*.png"), effect = `${ROOT}examples/halftone_effect.ts`;
  const looks = ["--pose-frames", "0,4,8", "--smear", "streak", "--pose-tint", "0..1", "--effect", effect];
  await mareyOk(["chrono", input, "--mode", "strobe", ...looks, "-o", folder.file("a.psd")]);
  await mareyOk([input, "-chrono", "strobe", ...looks, folder.file("b.ora")]);
  const names = async (name) => (await mareyOk(["identify", "-format", "%l,", folder.file(name)])).text;
  for (const name of ["a.psd", "b.ora"]) assert.match(await names(name), /Plate,(Shadows,)?Smear,in0.*,in4.*,in8/);
  const [a, b] = await Promise.all(["a.psd", "b.ora"].map(async (name) => (await open(folder.file(name))).at(-2)));
  assert.deepEqual(a.data, b.data);
});
