// Any frame of a video file, asked for alone or among others, is the one that a straight decode gives.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Clip, crop, open, resize } from "../../mod.ts";
import { drawIndices, randomAt } from "../../lib/core/random.ts";
import { decodingPart } from "../../lib/engine/reduced_decoding.ts";
import { smallCopy } from "../../lib/operators/small_copies.ts";
import { framesOf, QUIET } from "../support/inputs.ts";
import { testWith } from "../support/needs.ts";
import { scratch } from "../support/programs.ts";
import { ffmpeg, OPEN_H264, patternVideo } from "../support/videos.ts";

const COUNT = 300, ASKED = 50;
const HEVC = "-c:v libx265 -preset ultrafast -x265-params keyint=30:bframes=4:open-gop=1:log-level=error";
const MPEG2 = "-c:v mpeg2video -bf 2 -g 15";

const encoded = (words) => (path) => patternVideo(path, COUNT, words);
const copied = (words, before) => async (path) =>
  ffmpeg(`${before} -i ${await patternVideo(`${path}.mp4`, COUNT, words)} -c copy`, path);

const KINDS = {
  "H.264 with open GOPs.mp4": encoded(OPEN_H264),
  "H.264 with open GOPs.mkv": encoded(OPEN_H264),
  "H.264 with open GOPs.ts": encoded(OPEN_H264),
  "H.264 with intra refresh.mp4": encoded("-c:v libx264 -preset veryfast -x264-params intra-refresh=1:keyint=30"),
  "H.264, interlaced.mts": encoded("-c:v libx264 -preset veryfast -flags +ildct -g 30 -vf setfield=tff -f mpegts"),
  "HEVC with open GOPs.mp4": encoded(HEVC),
  "HEVC with open GOPs.ts": encoded(HEVC),
  "HEVC of 10 bits.mov": encoded(`${HEVC} -pix_fmt yuv420p10le`),
  "VP9.webm": encoded("-c:v libvpx-vp9 -cpu-used 5 -g 40 -auto-alt-ref 1 -lag-in-frames 16"),
  "AV1.mp4": encoded("-c:v libaom-av1 -cpu-used 8 -g 40"),
  "MPEG-2.mpg": encoded(MPEG2),
  "MPEG-2.ts": encoded(MPEG2),
  "MPEG-2.mov": encoded(MPEG2),
  "MPEG-4 with B-frames.avi": encoded("-c:v mpeg4 -bf 2 -g 20"),
  "a variable rate.mp4": encoded(
    `-vf settb=1/9000,setpts=(N+N*N/200+mod(N\\,3)/4)/30/TB -fps_mode passthrough -enc_time_base 1/9000 ${OPEN_H264}`,
  ),
  "an edit list.mp4": copied(OPEN_H264, "-ss 1.5"),
  "an edit list in HEVC.mov": copied(HEVC, "-ss 1.95"),
};

for (const [name, make] of Object.entries(KINDS)) {
  testWith(["ffmpeg"], `frames in any order are those of a straight decode: ${name}`, async () => {
    using folder = scratch();
    const path = await make(folder.file(`a.${name.split(".").at(-1)}`));
    // Bytes are read through a pipe, from start to end.
    const straight = await framesOf(Deno.readFileSync(path)), clip = await open(path, QUIET);
    assert(clip instanceof Clip && straight.length > 200);
    assert.equal(clip.length, straight.length);
    // The frames next to key frames are where seeks go wrong.
    const asked = [29, 30, 149, 150, clip.length - 1, ...drawIndices(1, ASKED - 5, clip.length)]
      .sort((a, b) => randomAt(2, a) - randomAt(2, b));
    const wrongOf = (frames) => asked.filter((at, i) => Buffer.compare(bytesOf(frames[i]), bytesOf(straight[at])));
    assert.deepEqual(wrongOf(await Array.fromAsync(clip.pick(asked))), [], "together");
    assert.deepEqual(wrongOf(await Array.fromAsync(asked, (at) => clip.at(at))), [], "each by a seek of its own");
  });
}

function bytesOf({ data }) {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

testWith(["ffmpeg"], "a late stretch and a thousand scattered frames of a long video are exact", async () => {
  using folder = scratch();
  for (const name of ["a.mp4", "a.ts", "a.mkv"]) {
    const path = await patternVideo(folder.file(name), 2100, OPEN_H264, "64x36");
    const straight = await framesOf(Deno.readFileSync(path)), samplesOf = (frames) => frames.map(({ data }) => data);
    const late = await framesOf(path, { from: 1499 / 30, to: 1532 / 30 });
    assert.deepEqual(samplesOf(late), samplesOf(straight.slice(1499, 1532)), name);
    const asked = drawIndices(3, 1000, 2100), scattered = await Array.fromAsync((await open(path, QUIET)).pick(asked));
    assert.deepEqual(samplesOf(scattered), samplesOf(asked.map((at) => straight[at])), name);
  }
});

const HLG = "-color_trc arib-std-b67 -color_primaries bt2020 -colorspace bt2020nc -pix_fmt yuv420p10le";
const LOOKS = {
  "BT.709.mp4": "-colorspace bt709 -c:v libx264",
  "full range.mov": "-pix_fmt yuvj420p -c:v mjpeg",
  "wide pixels.mp4": "-vf setsar=3/2 -c:v libx264",
  "HLG.mp4": `${HLG} -c:v libx264`,
  "HLG.ts": `${HLG} -c:v libx264`,
  "grey.mkv": "-pix_fmt gray -c:v ffv1",
  "alpha.mov": "-pix_fmt rgba -c:v png",
};

testWith(["ffmpeg"], "a part and a small copy that ffmpeg makes look like those of the whole frame", async () => {
  using folder = scratch();
  const area = { x: 40, y: 20, width: 401, height: 301 }, size = { width: 100, height: 75 };
  for (const [name, words] of Object.entries(LOOKS)) {
    const path = await patternVideo(folder.file(name), 3, words, "640x360");
    const clip = (await open(path, { threads: 1, onWarning() {} })).pick([2]), expected = crop(await clip.at(0), area);
    const part = clip.mapPlans((plan) => decodingPart(plan, area)),
      small = part.mapPlans((plan) => smallCopy(plan, size));
    for (const [made, wanted] of [[part, expected], [small, resize(expected, { ...size, filter: "area" })]]) {
      const { data, type, channels } = await made.at(0), range = type === "u8" ? 1 : 257;
      assert.deepEqual([data.length, type, channels], [wanted.data.length, wanted.type, wanted.channels], name);
      const error = data.reduce((sum, value, i) => sum + Math.abs(value - wanted.data[i]), 0) / data.length / range;
      assert(error < 3, `${name}: ${error} levels`);
    }
  }
});
