// Stacking against PlanetarySystemStacker, and centring with ranking on a long capture.
import { randomAt } from "../../lib/core/random.ts";
import { Clip } from "../../lib/engine/frames.ts";
import { planOfFrame } from "../../lib/engine/plan.ts";
import { createFrame, type Frame, save } from "../../mod.ts";
import { make, need, type Row, sh, SHARED, time, Unavailable, versus, WORK } from "../harness.ts";

const FRAMES = 10_000, FRAMES_A_SECOND = 500;

/** A banded, noisy disk of 260 pixels, somewhere near the middle. */
function planetFrame(seed: number): Frame {
  const frame = createFrame({ width: 640, height: 480, channels: 1, type: "u8" });
  const centreX = 290 + 60 * randomAt(seed, -1), centreY = 210 + 60 * randomAt(seed, -2);
  for (let i = 0; i < frame.data.length; i++) {
    const x = i % 640 - centreX, y = Math.floor(i / 640) - centreY;
    const cover = 1 / (1 + Math.exp((Math.hypot(x, y) - 130) / (1 + seed % 3)));
    frame.data[i] = cover * (170 + 30 * Math.sin(y / 7)) + 12 * randomAt(seed, i);
  }
  return frame;
}

async function centring(): Promise<Row> {
  const plans = Array.from({ length: 50 }, (_, seed) => planOfFrame(planetFrame(seed)));
  await save(new Clip(Array.from({ length: FRAMES }, (_, i) => plans[i % plans.length])), `${WORK}/long.ser`);
  try {
    return {
      name: "`ninox`, 10,000 frames of 640×480, SER to SER",
      marey: await time("marey ninox -qestimator -format=ser -outdir=centred -overwrite long.ser", 1),
      peer: {
        name: `${FRAMES_A_SECOND} frames a second`,
        timing: { seconds: FRAMES / FRAMES_A_SECOND, megabytes: 0 },
        atMost: 1,
      },
      megabytesAtMost: 400,
    };
  } finally {
    // The two captures take 6 GB.
    await sh("rm -rf long.ser centred Quality.txt");
  }
}

async function stacking(): Promise<Row> {
  await need("ffmpeg", "PlanetarySystemStacker");
  const video = `${SHARED}/cases/planet/moon.avi`;
  await Deno.stat(video).catch(() => Promise.reject(new Unavailable(`${video} is missing`)));
  // The peer writes beside its input, and its settings into the home folder.
  await make("moon.avi", 'cp "$SHARED/cases/planet/moon.avi" .');
  const script = 'HOME="$PWD" QT_QPA_PLATFORM=offscreen PlanetarySystemStacker moon.avi -s 15 --out_format tiff';
  const timed = await versus(
    "marey stack moon.avi --best 15% -o moon.tif",
    { name: "PlanetarySystemStacker", script },
    1 / 3,
  );
  return {
    name: "`stack`, 101 frames of the Moon at 1280×960",
    ...timed,
    megabytesAtMost: timed.peer!.timing.megabytes / 2,
  };
}

export async function* suite(): AsyncGenerator<Row> {
  yield await centring();
  yield await stacking();
}
