// The ImageMagick-style tools against ImageMagick, on the 1080p clip.
import { make, makeClip, need, type Row, sh, time } from "../harness.ts";

const PIPED_FRAMES = 5000;

/** Debian's policy would send ImageMagick to the disk, or stop it. */
const POLICY = `<policymap>${
  Object.entries({ memory: "8GiB", map: "8GiB", area: "4GP", disk: "16GiB" })
    .map(([name, value]) => `<policy domain="resource" name="${name}" value="${value}"/>`).join("")
}</policymap>`;

/** One line, under both programs. */
async function against(name: string, line: string, atMost?: number, runs = 3): Promise<Row> {
  return {
    name,
    marey: await time(`marey ${line}`, runs),
    peer: { name: "ImageMagick", timing: await time(`MAGICK_CONFIGURE_PATH=roomy ${line}`, 1), atMost },
  };
}

/** A single start is too short to time beside that of the shell, so each figure is of 40. */
async function starts(name: string, words: string): Promise<Row> {
  const repeated = (script: string): string => `for i in {1..40}; do "$DENO" run -q -A ${script} >/dev/null; done`;
  return {
    name: `${name}, 40 times`,
    marey: await time(repeated(`"$CLI" ${words}`), 3),
    peer: { name: "an empty Deno script", timing: await time(repeated("empty.ts"), 3), atMost: 4 },
  };
}

export async function* suite(): AsyncGenerator<Row> {
  await need("convert", "mogrify", "compare");
  await makeClip();
  await make("empty.ts", ": > empty.ts");
  await sh(`mkdir -p out roomy && echo '${POLICY}' > roomy/policy.xml`);
  yield await starts("`identify` of one file", "identify clip/001.jpg");
  yield await against("GIF of 50 frames", "convert -delay 4 clip/0[0-4]?.jpg clip/050.jpg out/clip.gif", 1, 1);
  yield await against(
    "`-evaluate-sequence median`, 20 frames",
    "convert clip/0[12]?.jpg -evaluate-sequence median out/median.ppm",
  );
  yield await against("`compare -metric RMSE`", "compare -metric RMSE clip/001.jpg clip/002.jpg null: || test $? = 1");
  const source = "ffmpeg -v error -i clip/%03d.jpg -vf format=rgb24,loop=loop=-1:size=10 " +
    `-fps_mode passthrough -frames:v ${PIPED_FRAMES} -f image2pipe -c:v ppm -`;
  const sink = `ffmpeg -v error -f image2pipe -c:v ppm -i - -f framecrc - | grep -c '^0,' | grep -qx ${PIPED_FRAMES}`;
  yield {
    name: "5,000 piped frames through `-resize 50%`",
    marey: await time(`${source} | marey - -resize 50% ppm:- | ${sink}`, 1),
    megabytesAtMost: 400,
  };
}
