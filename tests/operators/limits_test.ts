import assert from "node:assert/strict";
import { interpret } from "../../lib/cli/magick/tools/dialect.ts";
import { readFrames } from "../../lib/engine/map.ts";
import { createFrame, resize } from "../../mod.ts";

async function widthsOf(line, run) {
  using result = await interpret(line.split(" "), { run: { threads: 1, ...run } });
  return await Array.fromAsync(readFrames(result.run, result.frames), ({ width }) => width);
}

Deno.test("an operator's result is held to the run's limit", async () => {
  for (const step of ["-resize 200%", "-rotate 30", "-border 1", "-extent 50x50", "-resize 200% -average"]) {
    await assert.rejects(widthsOf(`-size 40x40 xc:red ${step}`, { maxPixels: 1600 }), /over the limit of 0.0016/, step);
  }
  assert.deepEqual(await widthsOf("-size 40x40 xc:red -median 5 -blur 0x2", { maxPixels: 1600 }), [40]);
});

Deno.test("a raised limit lets a result grow past the usual one", async () => {
  const line = "-size 2x2 xc:gray -colorspace gray -depth 8 -sample 20001x20000! -sample 3x3!";
  await assert.rejects(widthsOf(line), /over the limit of 400 megapixels/);
  assert.deepEqual(await widthsOf(line, { maxPixels: 401e6 }), [3]);
});

Deno.test("a frame by itself is held to the usual limit", () => {
  const frame = createFrame({ width: 1, height: 1, channels: 1, type: "u8" });
  assert.throws(() => resize(frame, { width: 30000 }), /over the limit of 400 megapixels/);
});

Deno.test("a define of ImageMagick's that has no effect gets a warning, and no other does", async () => {
  const warnings = [], defines = ["trim:edges=north", "sample:offset=10", "my:own=1", "png:exclude-chunk=all"];
  const line = `xc:red -define ${defines.join(" -define ")} -set option:filter:kaiser-beta 3`;
  await widthsOf(line, { onWarning: (warning) => warnings.push(warning.split(" ")[1]) });
  assert.deepEqual(warnings, ["trim:edges", "filter:kaiser-beta"]);
});
