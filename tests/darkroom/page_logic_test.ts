// The parts of the page that need no browser.
import assert from "node:assert/strict";
import { Camera } from "../../lib/darkroom/page/stage/camera.ts";
import { forCommand, fromCommand } from "../../lib/darkroom/page/studio/numbering.ts";
import { reworded } from "../../lib/darkroom/page/studio/wording.ts";
import { placeAfter } from "../../lib/darkroom/page/viewer/course.ts";
import { activeControls, quoted } from "../../lib/darkroom/shared/command_line.ts";
import { formOf } from "../../lib/darkroom/studio/form.ts";
import { parseCommand } from "../../lib/pipeline/command/command.ts";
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

const { form } = await formOf(await parseCommand({ typed: [] }), []);

Deno.test("the clip's numbers become those of the frames that are left, and back", () => {
  const own = {
    frames: "2/./2",
    exclude: "6,8",
    "pose-frames": "2,10,14",
    focus: "10",
    subject: "5/6@4 7/8@14",
    brush: "in/3@10:1/2,3/4 out/3@2:5/6",
  };
  const counted = { ...own, exclude: "2-3", "pose-frames": "0,2,3", focus: "2", subject: "5/6@1 7/8@3" };
  counted.brush = "in/3@2:1/2,3/4 out/3@0:5/6";
  assert.deepEqual(forCommand(form, own, [12]), counted);
  assert.deepEqual(fromCommand(form, counted, [12]), own);
  assert.deepEqual(forCommand(form, { ...own, frames: "11/./." }, []), {
    frames: "11/./.",
    "pose-frames": "3",
    subject: "7/8@3",
  });
  assert.deepEqual(forCommand(form, { focus: "-1", exclude: "x" }, []), { focus: "-1", exclude: "x" });
});

Deno.test("messages speak of controls and of the clip's numbers, and offer what they advise", () => {
  const vocabulary = {
    controls: activeControls(form, { mode: "strobe" }),
    modes: ["plate"],
    inClip: (frame) => frame + 9,
  };
  for (
    const [message, text, ...remedies] of [
      ["no moving subject was found in frames 0, 26", "No moving subject was found in frames 9, 35"],
      ["--focus: expected a frame from 0 to 5, got 7", "“Focus”: expected a frame from 9 to 14, got 16"],
      [
        "it is not clear what the subject is; point at it with --subject X/Y@FRAME, or try --matte-model",
        "It is not clear what the subject is; point at it with “Follow”",
        "Follow",
      ],
      [
        "nothing moves in these 3 frames; for the scene alone use --mode plate",
        "Nothing moves in these 3 frames; for the scene alone use the mode “Plate”",
        "Switch to Plate",
      ],
      [
        "using frames 1 to 2 of 90 (--from 0.5 --to 1.25); --whole-clip uses all",
        "Using frames 10 to 11 of 90 (0.5 to 1.25 s); “Whole clip” uses all",
        "Turn on Whole clip",
      ],
      [
        "it is filled; --canvas union leaves that empty",
        "It is filled; “Canvas” set to union leaves that empty",
        "Set Canvas to union",
      ],
      ["my a--b.png: it is cut off; it is number 4 of the clip", "my a--b.png: it is cut off", "Leave out frame 4"],
    ]
  ) {
    const told = reworded(message, vocabulary);
    assert.deepEqual([told.text, ...told.remedies.map(({ label }) => label)], [text, ...remedies]);
  }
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
