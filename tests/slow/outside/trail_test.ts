// What a trail video keeps of its recording: the sound, the timing, and alone its alpha.
import assert from "node:assert/strict";
import { chronoVideo, open, save } from "../../../mod.ts";
import { drawScene } from "../../scene/scenes.ts";
import { QUIET } from "../../support/inputs.ts";
import { testWith } from "../../support/needs.ts";
import { marey, mareyOk, scratch, succeed } from "../../support/programs.ts";
import { clickingVideo, FLASH, RATE } from "../../support/recordings.ts";
import { ffmpeg } from "../../support/videos.ts";

const scene = drawScene({ width: 192, height: 108, count: 30 });

async function probe(path, entries, stream = "v") {
  const args = ["-v", "error", "-select_streams", stream, "-show_entries", entries, "-of", "json", path];
  return JSON.parse((await succeed("ffprobe", args)).text);
}

const timesOf = async (path, stream) =>
  (await probe(path, "frame=best_effort_timestamp_time", stream)).frames.map((one) => +one.best_effort_timestamp_time);

/** When the corner is white, and when the sound first rises, by the file's own clock. */
async function flashAndClick(path) {
  const frames = await Array.fromAsync(await open(path, QUIET)), times = await timesOf(path);
  const flashes = times.filter((_, at) => frames[at].data[(2 * frames[at].width + 2) * frames[at].channels] > 235);
  assert.equal(flashes.length, 1, path);
  const { stdout } = await succeed("ffmpeg", ["-v", "error", "-i", path, ..."-ac 1 -ar 8000 -f s8 -".split(" ")]);
  const first = new Int8Array(stdout.buffer).findIndex((sample) => Math.abs(sample) > 30);
  assert(first >= 0, `${path} is silent`);
  const [start] = await timesOf(path, "a");
  return { flash: flashes[0] - times[0], click: start + first / 8000 - times[0], count: frames.length };
}

function test(name, body) {
  testWith(["ffmpeg", "ffprobe"], name, async () => {
    using folder = scratch();
    await body(folder.file);
  });
}

test("a click stays within a frame of its flash after trimming, from chrono, convert and a program", async (file) => {
  const input = await clickingVideo(file("in.mp4"), scene);
  // The trim lies between two frames, so the first that is kept is frame 8.
  await mareyOk(["chrono", input, "--from", "0.29", "--to", "1.1", "--trail", "0.4s", "-o", file("a.mp4")]);
  await mareyOk(["--from", "0.29", "--to", "1.1", input, "-chrono", "strobe", "--trail", "all", file("b.webm")]);
  const trimmed = await open(input, { ...QUIET, from: 0.29, to: 1.1 });
  await save(chronoVideo(trimmed, { trail: "1f", mode: "darker" }), file("c.mkv"), QUIET);
  assert.equal((await probe(file("c.mkv"), "stream=codec_name", "a")).streams.length, 1);
  await save(chronoVideo(trimmed, { trail: 0.4, smear: "streak" }), file("d.mov"), QUIET);
  for (const name of ["a.mp4", "b.webm", "d.mov"]) {
    const { flash, click, count } = await flashAndClick(file(name));
    assert.equal(count, 20, name);
    assert(Math.abs(flash - (FLASH - 8) / RATE) < 0.002, `${name}: the flash is at ${flash}`);
    assert(Math.abs(click - flash) < 0.25 / RATE, `${name}: the click is at ${click}, the flash at ${flash}`);
  }
});

test("uneven times are kept, with the sound in step, also where the file's clock starts late", async (file) => {
  const even = await clickingVideo(file("even.mp4"), scene);
  const dropping = "-vf select='not(between(n,3,6)+eq(n,11))' -vsync vfr -c:a copy -output_ts_offset 7";
  const input = await ffmpeg(`-i ${even} ${dropping}`, file("in.mkv")), before = await timesOf(input);
  for (const name of ["a.mp4", "b.webm"]) {
    await save(chronoVideo(await open(input, QUIET), { trail: 0.4 }), file(name), QUIET);
    const after = await timesOf(file(name)), { flash, click } = await flashAndClick(file(name));
    assert.equal(after.length, 25);
    after.forEach((time, at) => assert(Math.abs(time - after[0] - (before[at] - before[0])) < 0.002, `${name} ${at}`));
    assert(Math.abs(click - flash) < 1 / RATE, `${name}: the click is at ${click}, the flash at ${flash}`);
  }
});

test("a silent clip gives a silent trail, and windows and --fps give no sound", async (file) => {
  const input = await clickingVideo(file("in.mp4"), scene), silent = await ffmpeg(`-i ${input} -an`, file("mute.mp4"));
  const lighter = ["chrono", "--mode", "lighter"];
  assert.equal((await mareyOk([...lighter, silent, "--trail", "3f", "-o", file("a.mp4")])).stderr, "");
  await mareyOk([...lighter, input, "--video-in", "-3/1/.", "-o", file("b.mp4")]);
  const { stderr } = await mareyOk([...lighter, input, "--trail", "3f", "--fps", "10", "-o", file("c.mp4")]);
  assert.match(stderr, /--fps changes the timing, so the video is silent/);
  for (const name of ["a.mp4", "b.mp4", "c.mp4"]) {
    assert.deepEqual((await probe(file(name), "stream=codec_name", "a")).streams, [], name);
  }
});

test("the trail alone keeps its alpha in ProRes 4444 and VP9, and a format without alpha is refused", async (file) => {
  const options = { ...QUIET, trail: "all", trailOnly: true, poseFrames: [4, 14] };
  const frames = await Array.fromAsync(chronoVideo(scene.frames, options));
  const cover = scene.cover([4, 14]);
  for (const [name, codec] of [["a.mov", /^prores 4444$/], ["b.webm", /^vp9/], ["c.mkv", /^vp9/]]) {
    await save(frames, file(name), QUIET);
    const [{ codec_name, profile }] = (await probe(file(name), "stream=codec_name,profile")).streams;
    assert.match(`${codec_name} ${profile}`, codec);
    const { data, channels, type } = await (await open(file(name), QUIET)).at(29);
    assert.equal(channels, 4, name);
    const alphas = (among) => [...cover.keys()].filter((p) => among(cover[p])).map((p) => data[4 * p + 3]);
    const mean = (values) => values.reduce((sum, one) => sum + one) / values.length / (type === "u8" ? 255 : 65535);
    assert(mean(alphas((share) => share === 1)) > 0.95 && mean(alphas((share) => share === 0)) < 0.01, name);
  }
  await assert.rejects(save(frames, file("d.mp4"), QUIET), /needs a format with alpha/);
  const { code, stderr } = await marey(["chrono", "demo:", "--trail", "1s", "--trail-only", "-o", file("e.mp4")]);
  assert.equal(code, 2);
  assert.match(stderr, /--trail-only needs a format with alpha/);
});
