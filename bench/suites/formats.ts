// The clip in other formats, and what it costs to refuse a hostile file.
import { bombs } from "../../tests/support/bombs.ts";
import { make, makeClip, need, type Row, time, type Timing, versus, WORK } from "../harness.ts";

/** Folders of the clip, with ffmpeg's options for them. */
const STILLS = [
  { name: "PNG", folder: "png", options: "-pix_fmt rgb24 -pred mixed" },
  { name: "16-bit TIFF", folder: "tif", options: "-pix_fmt rgb48le -compression_algo raw" },
];

async function* medians(): AsyncGenerator<Row> {
  await need("vips");
  for (const { name, folder, options } of STILLS) {
    await make(folder, `mkdir ${folder} && ffmpeg -v error -i clip/%03d.jpg ${options} ${folder}/%03d.${folder}`);
    const vips = `vips bandrank "$(echo ${folder}/*)" vips.tif --index 50`;
    yield {
      name: `the clip as ${name}, \`median\``,
      marey: await time(`marey chrono ${folder} --mode median -o out.tif`, 3),
      peer: { name: "`vips bandrank`", timing: await time(vips, 1), atMost: 1 / 3 },
    };
  }
}

async function worstBomb(): Promise<Row> {
  const { refused, harmless } = bombs(), timings: Timing[] = [];
  Deno.mkdirSync(`${WORK}/bombs`, { recursive: true });
  for (const [name, bytes] of Object.entries({ ...refused, ...harmless })) {
    Deno.writeFileSync(`${WORK}/bombs/${name}`, bytes);
    timings.push(await time(`marey convert bombs/${name} out.png 2>/dev/null; [ $? = ${name in refused ? 1 : 0} ]`, 1));
  }
  const worst = (key: keyof Timing): number => Math.max(...timings.map((timing) => timing[key]));
  return {
    name: `the worst of ${timings.length} hostile files`,
    marey: { seconds: worst("seconds"), megabytes: worst("megabytes") },
    peer: { name: "one second", timing: await time("sleep 1", 1), atMost: 1 },
    megabytesAtMost: 200,
  };
}

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  await make(
    "clip.mp4",
    "ffmpeg -v error -i clip/%03d.jpg -vf scale=out_range=tv,format=yuv420p -c:v libx264 clip.mp4",
  );
  const decoding = {
    name: "ffmpeg decoding it to RGB",
    script: "ffmpeg -v error -i clip.mp4 -pix_fmt rgb24 -f rawvideo - >/dev/null",
  };
  yield { name: "the clip as an H.264 file", ...await versus("marey chrono clip.mp4 -o out.jpg", decoding, 2) };
  yield await worstBomb();
  yield* medians();
}
