// What video keeps on its way through ffmpeg, whichever version that is.
import assert from "node:assert/strict";
import { decodingPart, decodingSmaller } from "../../../lib/engine/reduced_decoding.ts";
import { Clip, colourSpaceOf, inColourSpace, open, save } from "../../../mod.ts";
import { COLOUR_JUDGES, encodeTagged, RED, shownByFfmpeg, swatch, writeProfiles } from "../../support/colours.ts";
import { assertNear, ffmpegFile, flat, marked, pixel, QUIET, whiteCorners } from "../../support/inputs.ts";
import { testWith } from "../../support/needs.ts";
import { mareyOk, scratch, succeed } from "../../support/programs.ts";
import { ffmpeg } from "../../support/videos.ts";

const HD = { width: 1280, height: 720 };
const first = async (path) => await (await open(path, QUIET)).at(0);

function test(name, body) {
  testWith(COLOUR_JUDGES, name, async () => {
    using folder = scratch();
    await body(folder, await writeProfiles(folder.path));
  });
}

/** A frame as a stream gives it, and as a clip does: whole, small, an odd part, and a small part. */
async function assertRedOnEveryPath(path) {
  const plan = (await open(path, QUIET)).items[1], part = decodingPart(plan, { x: 2, y: 4, width: 33, height: 21 });
  const size = { width: 8, height: 6 }, plans = [plan, decodingSmaller(plan, size), part, decodingSmaller(part, size)];
  const frames = [(await Array.fromAsync(await open(Deno.readFileSync(path), QUIET)))[1]];
  for (const one of plans) frames.push(await new Clip([one], QUIET).at(0));
  assert.deepEqual(frames.slice(2).map(({ width }) => width), [8, 33, 8]);
  for (const [at, frame] of frames.entries()) {
    assertNear(pixel(await inColourSpace(frame, "srgb"), 3, 3), RED, 4, `${path} ${at}`);
  }
}

test("wide, HDR and untagged HD video have their colours on every path", async ({ file }, samples) => {
  for (const space of ["display-p3", "rec2020", "hlg", "pq"]) {
    await succeed("convert", [...swatch(samples[space]), `png48:${file("a.png")}`]);
    const pixels = space === "display-p3" ? "yuv420p" : "yuv420p10le";
    await encodeTagged(file("a.png"), file(`${space}.mkv`), space, "-c:v ffv1", { pixels, frames: 2 });
    await assertRedOnEveryPath(file(`${space}.mkv`));
  }
  for (const pixels of ["yuv420p", "yuv422p"]) {
    const words =
      `-vf scale=out_color_matrix=bt709:flags=accurate_rnd,format=${pixels},setparams=colorspace=unknown -c:v ffv1`;
    await assertRedOnEveryPath(await ffmpegFile(file(`${pixels}.mkv`), [flat(RED, HD), flat(RED, HD)], words));
  }
});

test("untagged outputs have the matrix that their size tells", async ({ path, file }) => {
  for (const name of ["a.y4m", "a.avi"]) {
    for (const shape of [HD, {}]) {
      await save([flat(RED, shape)], file(name), QUIET);
      assertNear(await shownByFfmpeg(path, file(name)), RED, 3, name);
      assertNear(pixel(await first(file(name))), RED, 3, name);
    }
  }
});

test("written video has its tags, also those of a wide space, which an edit in place keeps", async ({ path, file }) => {
  const tagsOf = async (name) =>
    (await succeed("ffprobe", [
      "-v",
      "error",
      "-show_entries",
      "stream=color_primaries,color_transfer",
      "-of",
      "csv=p=0",
      file(name),
    ])).text.trim();
  for (const name of ["a.mp4", "a.mkv", "a.webm"]) {
    for (const [colourSpace, primaries] of [[undefined, "bt709"], ["rec2020", "bt2020"], ["display-p3", "smpte432"]]) {
      await save([flat(RED, { width: 64, height: 64 })], file(name), { ...QUIET, colourSpace });
      assert.equal(await tagsOf(name), `iec61966-2-1,${primaries}`, name);
      assertNear(await shownByFfmpeg(path, file(name)), RED, 5, `${name} ${primaries}`);
    }
  }
  await mareyOk(["mogrify", "-flop", file("a.mp4")]);
  assert.equal(colourSpaceOf(await first(file("a.mp4"))).name, "display-p3");
  assertNear(await shownByFfmpeg(path, file("a.mp4")), RED, 7);
});

test("DV, which names its field order only in its frames, is deinterlaced", async ({ file }) => {
  const scene = "color=black:s=720x480:r=60000/1001:d=0.2[a];color=white:s=80x200:r=60000/1001[b];" +
    "[a][b]overlay=x=n*30:y=100:shortest=1,interlace=scan=bff:lowpass=0";
  await ffmpeg(`-f lavfi -i ${scene} -pix_fmt yuv411p -c:v dvvideo`, file("a.avi"));
  const frame = await (await open(file("a.avi"), QUIET)).at(2);
  const combed = Array.from(
    { length: frame.width },
    (_, x) => Math.abs(pixel(frame, x, 200)[0] - pixel(frame, x, 201)[0]) > 100,
  );
  assert(combed.filter(Boolean).length < 4);
});

test("turned video with wide pixels keeps its size", async ({ file }) => {
  const bytes = Deno.readFileSync(await ffmpegFile(file("a.mp4"), [marked()], "-vf setsar=3/2 -pix_fmt yuv420p"));
  const at = new TextDecoder("latin1").decode(bytes).indexOf("tkhd") + 44;
  [0, 1, 0, -1, 0].forEach((value, i) => new DataView(bytes.buffer).setInt32(at + 4 * i, value << 16));
  Deno.writeFileSync(file("a.mp4"), bytes);
  const frame = await first(file("a.mp4"));
  assert.deepEqual([frame.width, frame.height, whiteCorners(frame)], [40, 90, ["right top"]]);
});

test("a WebM's alpha and capture time are read, and alpha that is not written is a warning", async ({ file }) => {
  const words = "-c:v libvpx-vp9 -pix_fmt yuva420p -metadata creation_time=2024-05-01T22:00:07Z";
  const frame = await first(await ffmpegFile(file("a.webm"), [flat([...RED, 128])], words));
  assertNear(pixel(frame), [...RED, 128], 3);
  assert.equal(frame.meta.taken, Date.UTC(2024, 4, 1, 22, 0, 7));
  await assert.rejects(save([frame], file("b.webm"), QUIET), /without alpha/);
});
