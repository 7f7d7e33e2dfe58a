// Single operators against ImageMagick, on the 1080p clip. Both sides read and write JPEG, and use all cores.
import { makeClip, need, type Row, time } from "../harness.ts";

/** The options of `mogrify`, the frames that it is given, and the greatest share of ImageMagick's time. */
const JOBS: readonly [options: string, frames: string, atMost: number][] = [
  ["-resize 640x -quality 85", "*", 1 / 3],
  ["-blur 0x4", "*", 1],
  ["-rotate 7", "*", 1],
  ["-blur 0x4", "001", 1],
  ["-rotate 7", "001", 1],
];

export async function* suite(): AsyncGenerator<Row> {
  await need("mogrify");
  await makeClip();
  for (const [options, frames, atMost] of JOBS) {
    const line = `mogrify -path out ${options} clip/${frames}.jpg`, fresh = "rm -rf out && mkdir out";
    // ImageMagick takes a minute for the slow ones.
    const runs = frames === "*" && atMost === 1 ? 1 : 5;
    yield {
      name: `\`mogrify ${options}\`, ${frames === "*" ? "100 frames" : "one frame"}`,
      marey: await time(`${fresh} && marey ${line}`, runs),
      peer: { name: "ImageMagick", timing: await time(`${fresh} && ${line}`, runs), atMost },
    };
  }
}
