// A landscape under turning stars.
import { make, need, type Row, time, versus } from "../harness.ts";

const SKY = "convert -seed 1 -size 3600x2800 xc: +noise Random -channel G -separate +channel -threshold 99.97% " +
  "\\( -size 3600x2800 xc: +noise Random -channel G -separate +channel -gamma 0.4 \\) -compose multiply -composite " +
  "-gaussian-blur 0x1.2 -level 0,10% +level 14%,100% night/sky.miff";
const GROUND = "convert -seed 2 -size 3000x2000 plasma:gray20-gray5 +level 0,25% \\( -size 3000x2000 xc:black " +
  "-fill white -draw 'polygon 0,1500 700,1300 1400,1450 2200,1250 3000,1400 3000,2000 0,2000' \\) " +
  "-alpha off -compose copy-opacity -composite night/ground.miff";
/** Sixteen JPEGs of 6 megapixels, in which the sky turns by about 100 pixels. */
const FRAMES = "for i in $(seq 10 25); do convert night/sky.miff -distort SRT 600,300,$(((i - 10) * 18))e-2 " +
  "-crop 3000x2000+300+400 +repage -colorspace sRGB -type TrueColor night/ground.miff -composite -seed $i -attenuate 0.4 +noise Gaussian " +
  "-quality 92 night/$i.jpg; done";

export async function* suite(): AsyncGenerator<Row> {
  await need("convert");
  await make("night", `mkdir night && ${SKY} && ${GROUND} && ${FRAMES} && rm night/*.miff`);
  const sigma = { name: "`--mode sigma`", script: "marey chrono night --mode sigma -o sigma.jpg" };
  const nightscape = await versus("marey chrono night --mode nightscape -o nightscape.jpg", sigma, 2.5, 3);
  const { megabytes } = await time("marey chrono night --mode sigma --align stars -o aligned.jpg", 1);
  yield {
    name: "`nightscape`, 16 JPEGs of 6 megapixels",
    ...nightscape,
    megabytesAtMost: megabytes,
  };
}
