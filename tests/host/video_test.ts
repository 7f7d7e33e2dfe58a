import assert from "node:assert/strict";
import { chrono, chronoResult, encode, FormatError, InputError, LimitError, open, save, ToolError } from "../../mod.ts";
import { betweenFades } from "../../lib/pipeline/chrono/fade_stage.ts";
import { drawFrame } from "../support/frames.ts";
import { assertNear, ffmpegFile, flat, framesOf, marked, pixel, QUIET, whiteCorners } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

const test = (name, fn) =>
  testWith(["ffmpeg", "ffprobe"], name, async () => {
    using folder = scratch();
    await fn(folder.file);
  });

const LOSSLESS = "-c:v libx264 -qp 0 -preset ultrafast", PLAIN = `${LOSSLESS} -pix_fmt yuv420p`;
const ramp = (count) => Array.from({ length: count }, (_, i) => flat(Array(3).fill(20 + 10 * i)));
const numbersOf = (frames) => frames.map((frame) => Math.round((pixel(frame)[0] - 20) / 10));

async function streamOf(path) {
  const words = "-v error -count_frames -show_streams -of json".split(" ");
  return JSON.parse((await succeed("ffprobe", [...words, path])).text).streams[0];
}

test("colours are right for each range, matrix and pixel format", async (file) => {
  const colour = [200, 90, 30];
  const kinds = [
    ["yuv420p", "bt709", "tv"],
    ["yuv420p", "bt709", "pc"],
    ["yuv420p", "smpte170m", "tv"],
    ["yuv420p", "bt2020nc", "tv"],
    ["yuv444p", "bt709", "pc"],
    ["yuv420p10le", "bt709", "tv"],
  ];
  for (const [format, matrix, range] of kinds) {
    const scale = `scale=out_color_matrix=${matrix.replace("nc", "")}:out_range=${range}:flags=accurate_rnd`;
    const words = `-vf ${scale},format=${format} -colorspace ${matrix} -color_range ${range} ${LOSSLESS}`;
    const [frame] = await framesOf(await ffmpegFile(file("a.mp4"), [flat(colour)], words));
    assertNear(pixel(frame, 8, 8), colour, 2, `${format} ${matrix} ${range}`);
    assert.equal(frame.type, format.includes("10") ? "u16" : "u8");
  }
});

test("HLG and PQ footage is not washed out", async (file) => {
  const colours = [[30, 30, 30], [160, 60, 40], [119, 119, 119]];
  const frame = drawFrame({ width: 48, height: 16 }, (x, _y, c) => colours[x >> 4][c] / 255);
  for (const curve of ["arib-std-b67", "smpte2084"]) {
    const toHdr = `zscale=tin=iec61966-2-1:pin=bt709:t=${curve}:p=bt2020:m=bt2020nc:r=tv:npl=203,format=yuv420p10le`;
    const tags = `-color_trc ${curve} -color_primaries bt2020 -colorspace bt2020nc`;
    const [seen] = await framesOf(await ffmpegFile(file("a.mp4"), [frame], `-vf ${toHdr} ${tags} ${LOSSLESS}`));
    colours.forEach((colour, i) => assertNear(pixel(seen, 16 * i + 8, 8), colour, 3, curve));
  }
});

test("a phone's rotation is applied, and wide pixels are made square", async (file) => {
  await ffmpegFile(file("a.mp4"), [marked()], PLAIN);
  // The track's matrix, as a phone that is held upright writes it: a quarter turn clockwise.
  const bytes = Deno.readFileSync(file("a.mp4")), at = new TextDecoder("latin1").decode(bytes).indexOf("tkhd") + 44;
  [0, 1, 0, -1, 0].forEach((value, i) => new DataView(bytes.buffer).setInt32(at + 4 * i, value << 16));
  const [turned] = await framesOf(bytes);
  assert.deepEqual([turned.width, turned.height, whiteCorners(turned)], [40, 60, ["right top"]]);
  const [wide] = await framesOf(await ffmpegFile(file("b.mp4"), [marked()], `-vf setsar=3/2 ${PLAIN}`));
  assert.deepEqual([wide.width, wide.height], [90, 40]);
});

test("odd sizes, alpha and interlacing are read", async (file) => {
  const odd = await ffmpegFile(file("a.mkv"), [marked(61, 41), marked(61, 41)], "-c:v ffv1 -pix_fmt yuv420p");
  const seen = (await framesOf(odd)).map((frame) => [frame.width, frame.height, whiteCorners(frame)]);
  assert.deepEqual(seen, Array(2).fill([61, 41, ["left top"]]));
  const [clear] = await framesOf(await ffmpegFile(file("b.mov"), [flat([9, 99, 199, 128])], "-c:v png"));
  assert.deepEqual(pixel(clear), [9, 99, 199, 128]);
  const bar = (i) => drawFrame({ width: 96, height: 32 }, (x) => x >> 3 === i ? 1 : 0);
  const fields = await ffmpegFile(
    file("c.mts"),
    [1, 3, 5, 7, 9, 11].map(bar),
    "-vf interlace=lowpass=0 -flags +ildct -crf 5 -pix_fmt yuv420p -c:v libx264 -f mpegts",
  );
  const frames = await framesOf(fields);
  assert.equal(frames.length, 3);
  assertNear([16, 17].flatMap((y) => [44, 60].map((x) => pixel(frames[1], x, y)[0])), [255, 0, 255, 0], 12);
});

test("a variable frame rate doubles no frame, and each has its time", async (file) => {
  const path = await ffmpegFile(file("a.mp4"), ramp(5), `-vf setpts=N*N/10/TB -fps_mode vfr ${PLAIN}`);
  const frames = await framesOf(path);
  assert.deepEqual(numbersOf(frames), [0, 1, 2, 3, 4]);
  assert.deepEqual(frames.map(({ meta }) => meta.time), [0, 0.1, 0.4, 0.9, 1.6]);
});

test("from and to take times, in any container", async (file) => {
  for (const name of ["a.mp4", "a.mkv", "a.mts"]) {
    const path = await ffmpegFile(file(name), ramp(20), `-pix_fmt yuv420p -c:v libx264 -crf 1 -g 8`);
    const frames = await framesOf(path, { from: "0:01.1", to: "1400ms" });
    assert.deepEqual(numbersOf(frames), [11, 12, 13], name);
    assert.deepEqual(frames.map(({ meta }) => meta.time), [1.1, 1.2, 1.3], name);
  }
  assert.deepEqual(numbersOf(await framesOf(file("a.mp4"), { from: 1.75 })), [18, 19]);
  await assert.rejects(framesOf(file("a.mp4"), { from: 9 }), InputError, "no frame from 9 s on");
  await assert.rejects(framesOf(file("a.mp4"), { from: "soon" }), /expected a time such as/);
});

test("a stream of video is read, also when ffmpeg must start again", async (file) => {
  const path = await ffmpegFile(file("-a:b %d.mp4"), ramp(4), `${LOSSLESS} -pix_fmt yuv444p`);
  assert.deepEqual(numbersOf(await framesOf(ReadableStream.from([Deno.readFileSync(path)]))), [0, 1, 2, 3]);
  assert.deepEqual(numbersOf(await framesOf(path)), [0, 1, 2, 3]);
});

test("a video gives the same picture on threads and through the disk", async (file) => {
  const clip = await open("demo:", QUIET), path = await ffmpegFile(file("a.mp4"), clip.pick([0, 5, 10, 15, 20]), PLAIN);
  const options = { onWarning() {} }, expected = await chrono(await framesOf(path), { ...options, threads: 1 });
  const { picture, report } = await chronoResult(await open(path), { ...options, threads: 2, memory: "32M" });
  assert(report.spool.inMemory > 0 && report.spool.onDisk > 0, JSON.stringify(report.spool));
  assert.deepEqual(picture.data, expected.data);
});

test("what is no video, is cut off or is too large gets a named error", async (file) => {
  await succeed("ffmpeg", [..."-v error -f lavfi -i sine=d=0.1".split(" "), file("sound.mp4")]);
  await assert.rejects(
    framesOf(file("sound.mp4")),
    (error) => error instanceof FormatError && /sound.mp4: it holds no video/.test(error.message),
  );
  await ffmpegFile(file("a.mp4"), ramp(4), PLAIN);
  await assert.rejects(framesOf(file("a.mp4"), { maxPixels: 255 }), LimitError);
  Deno.truncateSync(file("a.mp4"), 200);
  await assert.rejects(
    framesOf(file("a.mp4")),
    (error) => error instanceof ToolError && /a.mp4: .*moov atom/.test(error.message),
  );
  Deno.writeTextFileSync(file("list.mp4"), "ffconcat version 1.0\nfile sound.mp4\n");
  await assert.rejects(framesOf(file("list.mp4")), /list.mp4: .*whitelist/);
});

test("MP4 is written as browsers need it, also at odd sizes", async (file) => {
  const frames = Array(3).fill(flat([200, 90, 30], { width: 33, height: 21 }));
  await save(frames, file("a.mp4"), { ...QUIET, fps: 12.5 });
  const { codec_name, pix_fmt, width, height, r_frame_rate, nb_read_frames, color_space } = await streamOf(
    file("a.mp4"),
  );
  assert.deepEqual(
    [codec_name, pix_fmt, width, height, r_frame_rate, nb_read_frames, color_space],
    ["h264", "yuv420p", 34, 22, "25/2", "3", "bt709"],
  );
  assert.match(new TextDecoder("latin1").decode(Deno.readFileSync(file("a.mp4"))), /moov.*mdat/s);
  assertNear(pixel((await framesOf(file("a.mp4")))[2], 33, 21), [200, 90, 30], 3);
  await assert.rejects(save([flat(1), flat(1, { width: 8 })], file("b.mp4"), QUIET), /frame 1 is 8x16/);
});

test("every container reads back, from bytes too, and keeps the input's rate", async (file) => {
  for (const format of ["mp4", "mov", "mkv", "webm", "mpg", "y4m"]) {
    const frames = await framesOf(await encode(Array(3).fill(flat([200, 90, 30])), format, QUIET));
    assert.equal(frames.length, 3, format);
    assertNear(pixel(frames[1], 8, 8), [200, 90, 30], 4, format);
  }
  await ffmpegFile(file("a.mp4"), ramp(9), `-r 30000/1001 ${PLAIN}`);
  await save(await open(file("a.mp4"), QUIET), file("b.mp4"));
  assert.equal((await streamOf(file("b.mp4"))).r_frame_rate, "30000/1001");
});

test("a fade to black is left out of a picture of outliers, unless it is wanted", async (file) => {
  const frames = [...Array(9).fill(160), 140, 90, 40, 0].map((level) => flat([level, level, level])), warnings = [];
  const video = await open(await ffmpegFile(file("a.mp4"), frames, PLAIN), {
    threads: 1,
    onWarning: (text) => warnings.push(text),
  });
  assertNear(pixel(await chrono(video)), [160, 160, 160], 1);
  assert.match(warnings.join(), /left out the last 4 of 13 frames.*--keep-black/);
  assert.deepEqual(pixel(await chrono(video, { keepBlack: true })), [0, 0, 0]);
});

Deno.test("only a fade between black and a steady scene counts as one", () => {
  const steady = Array(8).fill(0.5);
  assert.deepEqual(betweenFades([0, 0, 0.2, 0.47, ...steady, 0.01]), { start: 4, end: 12 });
  const others = [[0, 0.1, 0.2, 0.3, 0.4, 0.5], [...steady, 0.3], [...steady, 0, ...steady], [0, 0.03, 0.03, 0.03], []];
  for (const levels of others) assert.deepEqual(betweenFades(levels), { start: 0, end: levels.length });
});
