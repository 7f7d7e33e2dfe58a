// What chrono-photo 0.6.5 wrote for the shared command lines. ImageMagick reads both sides, as RGB.
import assert from "node:assert/strict";
import { main } from "../../lib/cli/chrono/main.ts";
import { has, SHARED, testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

const CASES = `${SHARED}cases/chrono`;
const cases = has("shared") ? JSON.parse(Deno.readTextFileSync(`${CASES}/cases.json`)) : [];

async function rgbOf(paths) {
  const { stdout } = await succeed("convert", [...paths, "-alpha", "off", "-strip", "-depth", "8", "ppm:-"]);
  let at = 0;
  return paths.map(() => {
    const [head, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(String.fromCharCode(...stdout.subarray(at, at + 24)));
    return { size: `${width}x${height}`, data: stdout.subarray(at += head.length, at += width * height * 3) };
  });
}

function shareWithinOneLevel(a, b) {
  let close = 0;
  for (let i = 0; i < a.length; i += 3) if ([0, 1, 2].every((c) => Math.abs(a[i + c] - b[i + c]) <= 1)) close++;
  return close / (a.length / 3);
}

testWith(["shared"], "all of chrono-photo's cases are there", () => assert.equal(cases.length, 41));

for (const { name, args } of cases) {
  testWith(["shared", "convert"], `chrono-photo's case ${name}`, async () => {
    using out = scratch();
    const words = args.map((word) => word.replace(/^in\//, `${CASES}/in/`).replace(/^OUT/, out.path));
    assert.equal(await main([...words, "--threads", "1"]), 0);
    const names = [...Deno.readDirSync(`${CASES}/expected/${name}`)].map((entry) => entry.name);
    assert(names.length > 0);
    assert.deepEqual(names.filter((file) => !out.names().includes(file)), []);
    const pictures = await rgbOf(names.flatMap((file) => [out.file(file), `${CASES}/expected/${name}/${file}`]));
    for (const [at, file] of names.entries()) {
      const made = pictures[2 * at], expected = pictures[2 * at + 1];
      assert.equal(made.size, expected.size, file);
      const share = shareWithinOneLevel(made.data, expected.data);
      assert(share >= 0.999, `${file}: ${(share * 100).toFixed(2)}% of the pixels are within one level`);
    }
  });
}
