// Any frame of a video file, asked for alone or among others, is the one that a straight decode gives.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Clip, open } from "../../mod.ts";
import { drawIndices, randomAt } from "../../lib/core/random.ts";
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
