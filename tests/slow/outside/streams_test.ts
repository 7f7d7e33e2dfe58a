// Files whose streams ffmpeg 9 lists out of order, since a time code makes a group with its picture.
import assert from "node:assert/strict";
import { RED } from "../../support/colours.ts";
import { assertNear, framesOf, pixel } from "../../support/inputs.ts";
import { testWith } from "../../support/needs.ts";
import { mareyOk, scratch, succeed } from "../../support/programs.ts";

const TIME_CODE = "timecode=01:00:00:00";

function film(line, path) {
  return succeed("ffmpeg", ["-v", "error", ...line.split(" "), "-t", "0.2", "-pix_fmt", "yuv420p", path]);
}

testWith(["ffmpeg"], "the first of two streams of pictures is read with its own colours", async () => {
  using folder = scratch();
  await film(
    "-f lavfi -i color=0xc82828:s=1280x720 -f lavfi -i color=blue:s=64x48 -map 0 -map 1 " +
      `-filter:v:0 scale=out_color_matrix=bt709 -metadata:s:v:1 ${TIME_CODE}`,
    folder.file("a.mov"),
  );
  assertNear(pixel((await framesOf(folder.file("a.mov")))[0]), RED, 5);
});

testWith(["ffmpeg", "ffprobe"], "an edit in place keeps the sound and the time code", async () => {
  using folder = scratch();
  const path = folder.file("a.mov");
  await film(`-f lavfi -i testsrc2=s=64x48 -f lavfi -i sine -c:a pcm_s16le -metadata:s:v:0 ${TIME_CODE}`, path);
  const entries = ["-v", "error", "-show_entries", "stream=codec_tag_string:stream_tags=timecode", "-of", "csv", path];
  const streams = async () => (await succeed("ffprobe", entries)).text, before = await streams();
  await mareyOk(["mogrify", "-flip", path]);
  assert.match(before, /sowt[^]*tmcd,01:00:00:00/);
  assert.equal(await streams(), before);
});
