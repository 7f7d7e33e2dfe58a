// Twelve frames of the 1080p clip as the layers of a PSD, against ImageMagick.
import { make, makeClip, need, type Row, time } from "../harness.ts";

const FRAMES = "clip/00?.jpg clip/01[0-2].jpg";

export async function* suite(): AsyncGenerator<Row> {
  await need("convert");
  await makeClip();
  await make("layers.psd", `marey ${FRAMES} layers.psd`);
  yield {
    name: "write 12 layers as PSD",
    marey: await time(`marey ${FRAMES} psd:- >/dev/null`),
    peer: { name: "ImageMagick", timing: await time(`convert ${FRAMES} psd:- >/dev/null`) },
  };
  yield {
    name: "`max` of those layers",
    marey: await time("marey chrono layers.psd --mode max -o ppm:- >/dev/null"),
    peer: {
      name: "ImageMagick",
      timing: await time("convert 'layers.psd[1-12]' -evaluate-sequence max ppm:- >/dev/null"),
    },
  };
}
