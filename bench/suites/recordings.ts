// Video as people shoot it: minutes long, and 4K. Neither may need a temporary file.
import { make, makeRelease, need, type Row, sh, SHARED, time, Unavailable, versus } from "../harness.ts";

const HELD = "tpad=start_duration=55:stop_duration=55:start_mode=clone:stop_mode=clone,noise=alls=3:allf=t";

function encoding(input: string, filters: string, output: string): string {
  return `ffmpeg -v error -i "$SHARED/cases/real/${input}" -vf ${filters} -an -c:v libx264 -preset veryfast ${output}`;
}

async function strobe(input: string): Promise<Row["marey"]> {
  const timing = await time(`marey chrono ${input} --mode strobe -o out.jpg --report recording.json`, 3);
  if (JSON.parse((await sh("cat recording.json")).stdout).spool?.onDisk) throw new Error(`${input} was spooled`);
  return timing;
}

export async function* suite(): AsyncGenerator<Row> {
  await need("ffmpeg");
  if (!(await sh('ls "$SHARED/cases/real" || true')).stdout) throw new Unavailable(`${SHARED} is missing`);
  await make("long.mp4", encoding("parkour-roof.mp4", HELD, "long.mp4"));
  await make("4k.mp4", encoding("parkour-dive.mp4", "scale=3840:2160", "4k.mp4"));
  const decode = "ffmpeg -v error -i long.mp4 -f null -";
  const plain = 'marey chrono "$SHARED/cases/real/parkour-roof.mp4" --mode strobe -o out.jpg';
  yield {
    name: "`strobe` of 4 s of action in 114 s of 720p",
    marey: await strobe("long.mp4"),
    peer: {
      name: "the action alone, and decoding all twice",
      timing: await time(`${plain} && ${decode} && ${decode}`, 3),
      atMost: 1,
    },
    megabytesAtMost: 600,
  };
  const release = await makeRelease();
  const beside = (job: (program: string) => string, times: number, runs: number): ReturnType<typeof versus> =>
    versus(job("marey"), { name: "the first release", script: job(release) }, 1 / times, runs);
  const of = (input: string) => (program: string): string => `${program} chrono ${input} --mode strobe -o out.jpg`;
  yield { name: "`strobe` of 2 s of 1080p", ...await beside(of('"$SHARED/cases/real/parkour-dive.mp4"'), 3, 3) };
  yield { name: "`strobe` of 2 s of 4K", ...await beside(of("4k.mp4"), 4, 3), megabytesAtMost: 700 };
  const ofAll = (program: string): string =>
    `for clip in "$SHARED"/cases/action/*/clip.mp4; do ${of('"$clip"')(program)} || exit; done`;
  yield { name: "`strobe` of 27 clips from a camera that follows", ...await beside(ofAll, 2, 1) };
}
