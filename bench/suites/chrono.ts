// The main job on the 1080p clip.
import { FLOOR, makeClip, type Row, versus } from "../harness.ts";

const JOB = 'marey chrono --pattern "clip/*.jpg" --output out.jpg';
const EXTREME_PLUGIN = new URL("../extreme_plugin.ts", import.meta.url).href;

async function* againstFloor(): AsyncGenerator<Row> {
  const jobs: [name: string, flags: string, atMost: number, runs?: number][] = [
    ["`outlier`, defaults", "", 2, 7],
    ["`forward` over `median`", "-l forward -b median", 4],
    ["`average` over `average`", "-l average -b average", 4],
    ["`backward` over `first`", "-l backward -b first", 4],
    ["`rel/3/5` threshold", "-t rel/3/5", 4],
    ["`lighter`", "-m lighter", 1.5, 7],
    ["`darker`", "-m darker", 2],
  ];
  for (const [name, flags, atMost, runs = 3] of jobs) {
    yield { name, ...await versus(`${JOB} ${flags}`, FLOOR, atMost, runs), megabytesAtMost: 400 };
  }
}

async function* againstItself(): AsyncGenerator<Row> {
  const builtIn = { name: "the built-in", script: JOB }, single = { name: "one thread", script: `${JOB} --threads 1` };
  yield { name: "`extreme` as a plug-in", ...await versus(`${JOB} --outlier "${EXTREME_PLUGIN}"`, builtIn, 2, 3) };
  yield { name: "two threads", ...await versus(`${JOB} --threads 2`, single, 1 / 1.8) };
}

export async function* suite(): AsyncGenerator<Row> {
  await makeClip();
  yield* againstFloor();
  yield* againstItself();
}
