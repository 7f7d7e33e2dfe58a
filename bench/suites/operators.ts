// Single operators against ImageMagick, on the 1080p clip. Both sides read and write JPEG, and use all cores.
import { makeClip, need, type Row, time } from "../harness.ts";

/** Patterns for so many frames of the clip. */
const FRAMES = { "100 frames": "*", "20 frames": "0[12]?", "one frame": "001" };

/** The options of `mogrify`, the frames that it is given, the greatest share of ImageMagick's time, and the runs. */
const JOBS: readonly [options: string, frames: keyof typeof FRAMES, atMost: number, runs: number][] = [
  ["-resize 640x -quality 85", "100 frames", 1 / 3, 3],
  ["-blur 0x4", "20 frames", 1, 1],
  ["-rotate 7", "20 frames", 1, 1],
  ["-blur 0x4", "one frame", 1, 5],
  ["-rotate 7", "one frame", 1, 5],
];

export async function* suite(): AsyncGenerator<Row> {
  await need("mogrify");
  await makeClip();
  for (const [options, frames, atMost, runs] of JOBS) {
    const line = `mogrify -path out ${options} clip/${FRAMES[frames]}.jpg`, fresh = "rm -rf out && mkdir out";
    yield {
      name: `\`mogrify ${options}\`, ${frames}`,
      marey: await time(`${fresh} && marey ${line}`, runs),
      peer: { name: "ImageMagick", timing: await time(`${fresh} && ${line}`, runs), atMost },
    };
  }
}
