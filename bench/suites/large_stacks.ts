// Stacks that are far larger than the memory.
import { make, makeClip, type Row, sh, time, versus } from "../harness.ts";

/** The clip ten times over, as links. */
const LOOPED = "mkdir looped && for i in 0 1 2 3 4 5 6 7 8 9; do " +
  'for f in clip/*.jpg; do ln -s "../$f" "looped/$i${f#clip/}"; done; done';
/** Twenty frames at 6000×4000, each linked ten times. */
const LARGE = "mkdir large && ffmpeg -v error -i clip/%03d.jpg -frames:v 20 -vf scale=6000:4000,noise=alls=4:allf=t " +
  "-q:v 3 -pix_fmt yuvj420p large/0%02d.jpg && (cd large && for i in 1 2 3 4 5 6 7 8 9; do " +
  'for f in 0*.jpg; do ln -s "$f" "$i${f#0}"; done; done)';

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  await make("looped", LOOPED);
  await make("large", LARGE);
  const hundred = { name: "100 frames", script: "marey chrono clip -o out.ppm" };
  const thousand = await versus("marey chrono looped -o looped.ppm", hundred, 11, 3);
  yield { name: "1,000 frames of 1080p", ...thousand, megabytesAtMost: 600 };
  const large = await time("marey chrono large -o out.jpg --report large.json", 1);
  if (JSON.parse((await sh("cat large.json")).stdout).spool?.onDisk) throw new Error("the large JPEGs were spooled");
  yield { name: "200 JPEGs of 24 megapixels, no temporary file", marey: large, megabytesAtMost: 1000 };
  // marey decodes for the pipe too, since decoders differ by a level; as `$DENO` it stays out of the peak.
  const feed = '"$DENO" run -q -A "$CLI" convert "looped/*.jpg" ppm:-';
  const piped = await time(`${feed} | marey chrono - --memory 500M --temp-dir . -o piped.ppm`, 1);
  await sh("cmp looped.ppm piped.ppm");
  yield { name: "1,000 frames of 1080p from a pipe, `--memory 500M`", marey: piped, megabytesAtMost: 600 };
}
