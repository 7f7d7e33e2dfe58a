import assert from "node:assert/strict";
import { parseFlags } from "../../lib/pipeline/command/flags.ts";
import { harmless, progressLine } from "../../lib/cli/terminal.ts";
import { readFrameRange } from "../../lib/core/frame_range.ts";
import { FADE, fadeAt, parameter, THRESHOLD, WEIGHTS } from "../../lib/plugin_api.ts";

const declared = {
  videoIn: parameter.text({ short: "v", help: "" }),
  weights: WEIGHTS,
  anchors: parameter.text({ words: /^\d+\/\d+$/, help: "" }),
  debug: parameter.boolean({ short: "d", help: "" }),
};
const parse = (line) => parseFlags(line.split(" "), declared);

Deno.test("values may be attached, start with a minus, or take several words", () => {
  for (const line of ["--video-in -10/1/.", "--video-in=-10/1/.", "-v -10/1/.", "-v-10/1/."]) {
    assert.equal(parse(line).given.videoIn, "-10/1/.");
  }
  const { given, positional } = parse("a --weights 1 -1 0 0 b --anchors 1/2 3/4 c - --no-debug -- -d");
  assert.deepEqual(given, { weights: "1 -1 0 0", anchors: "1/2 3/4", debug: "false" });
  assert.deepEqual(positional, ["a", "b", "c", "-", "-d"]);
});

Deno.test("a wrong flag is named", () => {
  assert.throws(() => parse("--wieghts 1"), /did you mean --weights/);
  assert.throws(() => parse("-debug"), /did you mean --debug/);
  assert.throws(() => parse("--weights 1 1 --debug"), /--weights: expected R G B A/);
  assert.throws(() => parse("--constructor"), /no option/);
});

Deno.test("values with a syntax refuse what is almost right", () => {
  for (const text of ["abs", "abs/", "abs/x", "abs/0.2/0.1", "abs/-1", "abs/1/2/3", "both/1"]) {
    assert.throws(() => THRESHOLD.read(text));
  }
  for (const text of ["clamp/abs/0,1", "clamp/abs/3,1/3,0", "clamp/0,1/2,0", "repeat/rel/0.5,1/2,0"]) {
    assert.throws(() => FADE.read(text));
  }
  for (const text of ["1/2", "././0", "-1/./.", "5/5/.", "a/./."]) assert.throws(() => readFrameRange(text));
  assert.deepEqual(THRESHOLD.read("relative/3"), { unit: "rel", min: 3, max: 3 });
  assert.deepEqual(["500M", "1.5GiB", "64"].map(parameter.bytes({ help: "" }).read), [
    500 * 2 ** 20,
    1.5 * 2 ** 30,
    64,
  ]);
});

Deno.test("a fade clamps or repeats, forwards or backwards", () => {
  const values = (text, offset) => [0, 1, 2, 3, 4].map((i) => fadeAt(FADE.read(text), i, { count: 5, offset }));
  assert.deepEqual(values("clamp/abs/1,0/3,1", 0), [0, 0, 0.5, 1, 1]);
  assert.deepEqual(values("repeat/abs/1,0/3,1", 0), [1, 0, 0.5, 1, 0]);
  assert.deepEqual(values("clamp/abs/1,0/3,1", 2), [0.5, 1, 1, 1, 1]);
  assert.deepEqual(values("clamp/rel/1,0/3,1", 2), [1, 1, 0.5, 0, 0]);
});

Deno.test("the progress line shows the time left, and names cannot steer the terminal", () => {
  assert.match(progressLine({ stage: "outlier", done: 1, total: 4 }, 30), /25%, 1:30 left/);
  assert.equal(harmless("a\x1b[2Jű\n"), "a\\x1b[2Jű\n");
});
