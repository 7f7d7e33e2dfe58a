// The forms in which Deno and the web platform hand over files.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { encode, open, save } from "../../mod.ts";
import { assertPixels, grey } from "../../testing.ts";
import { scratch } from "../support/programs.ts";

const frame = grey([[1, 2], [3, 4]]), ALONE = { threads: 1 };

Deno.test("file URLs name inputs and outputs, and nothing is fetched", async () => {
  using folder = scratch();
  const url = pathToFileURL(folder.file("kép #1.png"));
  await save(frame, url, ALONE);
  assert.deepEqual(folder.names(), ["kép #1.png"]);
  for (const input of [url, [url], new URL(".", url)]) assertPixels(await (await open(input, ALONE)).at(0), frame);
  await assert.rejects(open(new URL("http://localhost/a.png")), { name: "UsageError", message: /fetches nothing/ });
});

Deno.test("buffers, blobs and uploaded files are read as bytes", async () => {
  const bytes = new Uint8Array(await encode(frame, "png"));
  const clip = await open([bytes.buffer, new Blob([bytes]), new File([bytes], "a.png")], ALONE);
  assert.equal(clip.length, 3);
  for await (const read of clip) assertPixels(read, frame);
  await assert.rejects(open(new File([bytes.subarray(0, 20)], "cut.png"), ALONE), /cut\.png/);
});
