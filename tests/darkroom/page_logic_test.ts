// The parts of the page that need no browser.
import assert from "node:assert/strict";
import { Camera } from "../../lib/darkroom/page/stage/camera.ts";
import { reframed, usedPositions } from "../../lib/darkroom/page/studio/timeline.ts";
import { placeAfter } from "../../lib/darkroom/page/viewer/course.ts";
import { quoted } from "../../lib/darkroom/shared/command_line.ts";
import { testWith } from "../support/needs.ts";
import { succeed } from "../support/programs.ts";

function played(rules, index = 0, direction = 1) {
  const all = { count: 3, complete: true, bounces: false, rounds: 1, ...rules }, indices = [];
  for (let place = { index, direction, returning: false, round: 0 }; place; place = placeAfter(place, all)) {
    indices.push(place.index);
  }
  return indices.join("");
}

Deno.test("a player repeats, turns round and goes backwards", () => {
  assert.equal(played({}), "012");
  assert.equal(played({ rounds: 2 }), "012012");
  assert.equal(played({ rounds: 2 }, 2, -1), "210210");
  assert.equal(played({ bounces: true }), "01210");
  assert.equal(played({ bounces: true, rounds: 2 }), "012101210");
  assert.equal(played({ bounces: true }, 2, -1), "21012");
  assert.equal(played({ count: 1, bounces: true, rounds: Infinity }), "0");
  assert.equal(played({ complete: false, rounds: Infinity }), "012", "it waits for frames that are still to come");
});

Deno.test("poses and left-out frames stay on their frames when the trim changes", () => {
  const strip = { count: 20, skipped: [] }, settings = { frames: "2/./.", exclude: "3", poses: "0,4,10", focus: "0" };
  assert.deepEqual(usedPositions(settings, { ...strip, skipped: [7] }).slice(0, 6), [2, 3, 4, 6, 8, 9]);
  assert.deepEqual(
    reframed(settings, strip, ["poses", "focus"], { trim: { start: 3, end: 16, step: 2 } }),
    { frames: "3/16/2", exclude: "1", poses: "1,4", focus: undefined },
  );
  assert.deepEqual(
    reframed(settings, strip, ["poses"], { trim: { start: 0, end: 20, step: 1 }, excluded: [] }),
    { frames: undefined, exclude: undefined, poses: "2,7,13" },
  );
});

Deno.test("zooming keeps the pixel under the pointer, and panning stops at the edge", () => {
  const camera = Object.assign(new Camera(), {
    window: { width: 800, height: 600 },
    picture: { width: 1600, height: 1200 },
  });
  assert.equal(camera.zoom, 0.5);
  camera.zoomTo(4, { x: 100, y: 500 });
  assert.deepEqual(camera.placeAt({ x: 100, y: 500 }), { x: 200, y: 1000 });
  camera.pan(1e6, -1e6);
  assert.deepEqual(camera.placeAt({ x: 0, y: 600 }), { x: 0, y: 1200 });
});

testWith(["bash"], "a shell reads each word of the command line back as it was", async () => {
  const words = [
    "a b",
    "it's",
    "$HOME",
    "*.jpg",
    "~",
    "<img src=x>",
    "`id`",
    "a\nb",
    "",
    "#x",
    "{a,b}",
    "é",
    "!1",
    "\\",
  ];
  const { text } = await succeed("bash", [
    "-c",
    `printf '%s\\0' ${words.map((word) => quoted(word, "posix")).join(" ")}`,
  ]);
  assert.deepEqual(text.split("\0").slice(0, -1), words);
});
