// Trail videos against ffmpeg's nearest filters. Both sides write PPM frames to stdout.
import { makeClip, type Row, time, versus } from "../harness.ts";

function ffmpeg(filter: string, frames = 100): string {
  return `ffmpeg -v error -i clip/%03d.jpg -vf format=gbrp,${filter} -frames:v ${frames} -f image2pipe -c:v ppm - >/dev/null`;
}

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  const growing = "marey chrono clip --mode lighter --video-in ./1/. -o ppm:- >/dev/null";
  const lagfun = { name: "ffmpeg `lagfun`", script: ffmpeg("lagfun=decay=1") };
  yield { name: "growing `lighter` trail", ...await versus(growing, lagfun, 1) };
  // The filter takes two seconds for each window, so both make only the first 25.
  yield {
    name: "25 `outlier` windows of 25 frames",
    marey: await time("marey chrono clip --video-in 0/25/. --video-out 0/25/. -o ppm:- >/dev/null", 1),
    peer: { name: "ffmpeg `tmedian`", timing: await time(ffmpeg("tmedian=radius=12", 25), 1), atMost: 1 / 2 },
  };
}
