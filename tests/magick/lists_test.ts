import assert from "node:assert/strict";
import { agrees, assertAlike, mareyFrames, testLines } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";

testLines("exact", [
  "a.pam ( +clone -flop ) +append ( +clone -flip ) -append",
  "clip.pam ( -clone 0,2 +append ) -delete 0--2",
  "clip.pam ( -clone -2-1 )",
  "clip.pam -delete 1,3",
  "clip.pam -delete -2 +delete",
  "clip.pam -insert 1",
  "clip.pam -insert -2 +insert",
  "clip.pam -swap 0,2 +swap",
  "clip.pam -reverse",
  "clip.pam +duplicate -duplicate 2,0",
  "clip.pam[1,3] clip.pam[-1] clip.pam[4-2]",
  "a.pam[40x30+10+20] +repage",
  "a.pam -write mpr:kept +delete mpr:kept mpr:kept +append",
  "-respect-parentheses ( a.pam -gravity center -crop 50x50+0+0 ) ( b.pam -crop 50x50+0+0 ) +append +repage",
  "-flop a.pam b.pam",
  "a.pam -flop b.pam",
  "a.pam logo.pam grey.pam -append",
  "a.pam logo.pam deep.pam -background red -gravity center +append",
  "a.pam grey.pam -background none -gravity southeast -append",
  "grey.pam a.pam -background blue +smush 7",
  "clip.pam -average",
  "logo.pam ( +clone -roll +9+9 ) -average",
  "logo.pam deeplogo.pam ( +clone -roll +9+9 ) -evaluate-sequence median",
  ...["mean", "median", "min", "max", "add", "multiply", "xor", "and", "or"].map((method) =>
    `clip.pam -evaluate-sequence ${method}`
  ),
  "a.pam b.pam -evaluate-sequence median",
  "a.pam b.pam -evaluate-sequence subtract",
  "a.pam b.pam -morph 2",
  "logo.pam ( +clone -roll +9+0 ) -morph 1",
  "logo.pam -background pink -flatten",
  "-page 120x100+10+20 a.pam -page +70+50 logo.pam -background pink -layers flatten",
  "a.pam ( logo.pam -repage +30+20 ) -compose multiply -flatten",
  "a.pam -page +20+20 logo.pam -flatten",
  "-page +10+20 a.pam -page +70+50 deep.pam -page +5+5 logo.pam -mosaic",
  "a.pam null: clip.pam[0-1] -gravity center -layers composite",
  "clip.pam null: logo.pam -gravity southeast -geometry +2+3 -layers composite",
]);

testLines("exact", [
  "-page -10-20 a.pam -page +70+50 logo.pam -background none -layers merge",
  "a.pam -page +20+10 logo.pam -page +40+20 -dispose previous logo.pam -page +0+0 logo.pam -coalesce",
  "-dispose background a.pam -page +20+10 logo.pam -layers coalesce",
  "a.pam ( +clone logo.pam -geometry +20+10 -composite ) -deconstruct",
  "-page +10+20 a.pam -page +70+50 logo.pam -layers trim-bounds",
  "a.pam a.pam b.pam -layers remove-dups",
  "a.pam a.pam b.pam -deconstruct",
], { page: true });

testWith(
  ["convert"],
  "frames of two sizes morph through the sizes between",
  () => agrees("exact", "grey.pam a.pam -morph 2"),
);

// ImageMagick leaves the first frame out of the sum.
testLines("81 levels 23.9 dB", ["clip.pam -evaluate-sequence rms"]);

testWith(["convert"], "an optimised animation is smaller, and plays as before", async () => {
  const line = "a.pam ( +clone logo.pam -composite ) ( -clone 0 logo.pam -geometry +30+9 -composite )";
  const whole = await mareyFrames(line), stored = await mareyFrames(`${line} -layers optimize`);
  assert.ok(stored.slice(1).every(({ width, height }) => width * height < 96 * 64));
  for (const method of ["optimize", "OptimizeFrame", "OptimizeTransparency"]) {
    assertAlike("exact", await mareyFrames(`${line} -layers ${method} -coalesce`), whole, method);
  }
});

testWith(["convert"], "-chrono takes the double-dash options after it, and operators go on", async () => {
  const [lighter] = await mareyFrames("clip.pam -chrono lighter --frames 0/1/. -flop");
  assertAlike("exact", [lighter], await mareyFrames("clip.pam[0] -flop"), "one frame");
  await assert.rejects(mareyFrames("clip.pam --frames 0/1/. -chrono lighter"), /belongs to a -chrono/);
});

testWith(["convert"], "a wrong command line names its fault", async () => {
  const faults = {
    "a.pam -rezise 50%": /did you mean -resize/,
    "a.pam ( b.pam": /no \) after/,
    "a.pam -swap 0,5": /-swap: expected positions from 0 to 0/,
    "a.pam -composite": /expected two images/,
    "a.pam -stegano 1": /not supported/,
    "clip.pam[9]": /no such frame; the last is 4/,
    "a.pam grey.pam -average": /96x64.*71x53/,
    "https://example.invalid/a.png": /fetches no URL/,
    "'|true'": /--allow-pipes/,
    [`${"( ".repeat(101)} a.pam ${") ".repeat(101)}`]: /--max-nesting/,
  };
  for (const [line, message] of Object.entries(faults)) await assert.rejects(mareyFrames(line), message, line);
});
