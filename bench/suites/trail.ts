// `--trail` against ffmpeg merely encoding the same clip again, with marey's settings.
import { make, need, type Row, sh, SHARED, time, Unavailable, versus } from "../harness.ts";

/** The dive, forwards and backwards, so that it is one shot of any length. Each round has 122 frames of 1080p. */
function diving(rounds: number, output: string): string {
  const filters = `split[a][b];[b]reverse[r];[a][r]concat,loop=${rounds - 1}:122,setpts=N/30/TB`;
  const inputs = '-i "$SHARED/cases/real/parkour-dive.mp4" -f lavfi -i sine -map 1:a';
  return `ffmpeg -v error ${inputs} -filter_complex "${filters}" -t ${
    rounds * 122 / 30
  } -preset veryfast -crf 18 ${output}`;
}

export async function* suite(): AsyncGenerator<Row> {
  await need("ffmpeg");
  if (!(await sh('ls "$SHARED/cases/real" || true')).stdout) throw new Unavailable(`${SHARED} is missing`);
  await make("dives-4s.mp4", diving(1, "dives-4s.mp4"));
  await make("dives-12s.mp4", diving(3, "dives-12s.mp4"));
  const encoding = "-c:v libx264 -preset fast -crf 18 -c:a aac -b:a 192k -movflags +faststart";
  const peer = { name: "ffmpeg encoding it again", script: `ffmpeg -v error -y -i dives-4s.mp4 ${encoding} again.mp4` };
  const trail = (input: string): string => `marey chrono ${input} --trail 0.7s -o trail.mp4`;
  yield {
    name: "`--trail 0.7s`, 4 s of 1080p",
    ...await versus(trail("dives-4s.mp4"), peer, 3, 1),
    megabytesAtMost: 700,
  };
  yield { name: "the same, 12 s", marey: await time(trail("dives-12s.mp4"), 1), megabytesAtMost: 700 };
}
