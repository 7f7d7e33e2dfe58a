import assert from "node:assert/strict";
import { MareyError } from "../../lib/core/errors.ts";
import { toFrames } from "../../lib/engine/frames.ts";
import { isPortable } from "../../lib/engine/wire.ts";
import { annotate, draw, solidFrame } from "../../lib/operators/drawing/mod.ts";
import { chrono, open, take } from "../../mod.ts";
import { fc, forAll } from "../support/frames.ts";
import { mareyFrames } from "../support/magick.ts";
import { scratch } from "../support/programs.ts";

const paper = solidFrame({ width: 40, height: 30 });
const drawn = (drawing, options) => draw(paper, { drawing, ...options }).data;

Deno.test("spellings of one drawing give one picture", () => {
  const groups = [
    [
      "fill red rectangle 2,2 20,10",
      "FILL 'red'\r\n# a remark\r\nRectangle 2 2, 20 , 1e1",
      "fill rgb(255, 0, 0) path 'M2 2V10H20V2z'",
    ],
    ["path 'M 5,5 L 30,5 L 20,25 Z'", "path {m5 5 25 0-10 20z}", "polygon 5,5 30,5 20,25"],
    ["path 'M 5,15 A 10,10 0 0 1 25,15'", "path 'M5 15a10 10 0 0120 0'", "path 'M5 15a1 1 0 0 1 20 0'"],
    [`text 2,20 "it's"`, "text 2,20 'it\\'s'"],
  ];
  for (const [first, ...others] of groups) {
    assert.notDeepEqual(drawn(first), paper.data, first);
    for (const other of others) assert.deepEqual(drawn(other), drawn(first), other);
  }
});

Deno.test("a mistake names its statement and its cause", () => {
  const cases = {
    "cirle 1,1 2,2": /cirle: there is no such statement.*circle/,
    "circle 1,1 2": /circle: expected a number, got nothing/,
    "line 0,0 5,5\nfill redd": /line 2: fill: expected a colour.*red/,
    "text 1,1 'open": /text: expected a closing '/,
    "path 'M 1,1 X 2'": /path: expected one of the letters.*got "X 2"/,
    "path 'M 1,1 L 2,2 z 3,3'": /path: expected one of the letters/,
    "color 1,1 flood": /color: expected one of point, replace/,
    "pop graphic-context": /no push before it/,
    "push defs circle 1,1 2,2": /push defs with no pop/,
    "push defs pop pattern": /expected defs, got pattern/,
    "fill url(#x)": /nothing named "x"/,
    "image over 0,0 0,0 'a.png'": /no "a.png" among the option images/,
    "font Nowhere text 0,0 x": /"Nowhere" is not built in/,
    "stroke-width -1": /expected a number from 0/,
    "constructor": /no such statement/,
  };
  for (const [drawing, message] of Object.entries(cases)) {
    assert.throws(() => drawn(drawing), { name: "UsageError", message }, drawing);
  }
  assert.throws(() => draw(toFrames([]), { drawing: "nonsense" }), /no such statement/, "before any frame is read");
});

Deno.test("limits stop what would never end", () => {
  const doubling = Array.from(
    { length: 40 },
    (_, i) => `push pattern p${i + 1} 0,0 2,2 fill url(#p${i}) point 0,0 point 1,1 pop pattern`,
  );
  const cases = {
    ["push graphic-context ".repeat(101)]: /limit of 100/,
    "stroke red stroke-dasharray 0.0001 line 0,0 1e8,0": /limit of 4000000 points/,
    [`bezier ${"1,1 ".repeat(101)}`]: /limit of 100 control points/,
    "push pattern p 0,0 1e5,1e5 pop pattern": /megapixels/,
    "image over 0,0 1e5,1e5 a": /megapixels/,
    "scale 1e9,1e9 scale 1e9,1e9 line 0,0 1,1": /in pixels/,
    "circle 0,0 1e400,0": /expected a number from/,
    [`push pattern p0 0,0 2,2 point 0,0 pop pattern ${doubling.join(" ")}`]: /limit of 4000000 points/,
  };
  for (const [drawing, message] of Object.entries(cases)) {
    assert.throws(() => drawn(drawing, { images: { a: paper } }), message);
  }
});

Deno.test("shapes far larger than the frame cost only the frame", () => {
  const black = solidFrame({ ...paper, colour: "black" }).data;
  assert.deepEqual(drawn("circle 0,0 9e8,0"), black);
  assert.deepEqual(drawn("stroke black stroke-width 1e8 line -1e8,0 1e8,0"), black);
  assert.deepEqual(drawn("font-size 1e7 text -1200000,1000000 'I'"), black);
});

Deno.test("any run of words is drawn or refused with an error of ours", () => {
  const numbers = fc.array(fc.constantFrom(0, 0, 1, -1, 0.5, 7, 25, 360, 1e-9, 1e4), { maxLength: 8 });
  const statement = fc.tuple(
    fc.constantFrom(
      ..."line rectangle roundRectangle circle ellipse arc bezier polygon polyline point scale rotate skewX affine stroke-width stroke-dasharray stroke-dashoffset font-size kerning"
        .split(" "),
    ),
    numbers,
  ).map(([word, values]) => `${word} ${values}`);
  const others = fc.constantFrom(
    "stroke red",
    "stroke-linecap round",
    "text 1,9 'a b'",
    "path 'M0 0a0 1 0 1 1 0 0t1 1z'",
    "color 99,0 floodfill",
  );
  return forAll([fc.array(fc.oneof(statement, others), { maxLength: 4 })], (statements) => {
    try {
      const { data } = draw(solidFrame({ ...paper, type: "f32" }), { drawing: statements.join(" "), stroke: "blue" });
      assert(data.every((sample) => sample >= 0 && sample <= 1.0001));
    } catch (error) {
      if (!(error instanceof MareyError)) throw error;
    }
  }, 400);
});

Deno.test("workers draw the same as this thread", async () => {
  const marked = async (threads) => {
    const clip = annotate(draw(take(await open("demo:"), 3), { drawing: "fill red circle 50,50 50,9" }), {
      text: "Hi",
      y: 30,
    });
    assert(isPortable(clip.items[0].steps));
    return (await chrono(clip, { mode: "darker", threads })).data;
  };
  assert.deepEqual(await marked(2), await marked(1));
});

Deno.test("-draw reads a file, and no name in a drawing runs a command", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.file("shape.mvg"), "\ufeff# a square\r\nrectangle 2,2 20,10\r\n");
  const [frame] = await mareyFrames(`-size 40x30 xc: -draw @${folder.file("shape.mvg")}`);
  assert.deepEqual(frame.data, draw(solidFrame({ ...paper, type: "u16" }), { drawing: "rectangle 2,2 20,10" }).data);
  await assert.rejects(
    mareyFrames(`--allow-pipes xc: -draw "image over 0,0 0,0 '|touch ${folder.file("ran")}'"`),
    /runs no command/,
  );
  assert.deepEqual(folder.names(), ["shape.mvg"]);
});
