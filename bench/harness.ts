// Times whole processes, and compares marey with a peer that runs beside it.
import { fileURLToPath } from "node:url";

/** Where clips are made and commands run. It is kept between runs. */
export const WORK: string = Deno.env.get("MAREY_BENCH_FOLDER") ?? fileURLToPath(new URL("work", import.meta.url));
/** The folder of shared cases beside the project, which some suites need. */
export const SHARED: string = fileURLToPath(new URL("../../shared", import.meta.url));
const CLI = fileURLToPath(new URL("../cli.ts", import.meta.url));

/** What a command took. */
export interface Timing {
  /** The median wall time. */
  readonly seconds: number;
  /** The peak resident memory of its largest process; of marey's alone, if it runs marey. */
  readonly megabytes: number;
}

/** One line of the results. */
export interface Row {
  readonly name: string;
  readonly marey: Timing;
  /** What it is compared with, and the greatest ratio of marey's time to the peer's that meets the target. */
  readonly peer?: { readonly name: string; readonly timing: Timing; readonly atMost?: number };
  /** The target for marey's peak memory. */
  readonly megabytesAtMost?: number;
}

/** A file in `suites/` exports one of these as `suite`. It yields its rows as it measures them. */
export type Suite = () => AsyncGenerator<Row>;

/** Thrown by a suite that cannot run here. */
export class Unavailable extends Error {}

function bash(script: string): Promise<Deno.CommandOutput> {
  Deno.mkdirSync(WORK, { recursive: true });
  const prelude = 'set -o pipefail; marey() { /usr/bin/time -f %M -a -o "$PEAKS" "$DENO" run -q -A "$CLI" "$@"; }\n';
  const env = { DENO: Deno.execPath(), CLI, PEAKS: `${WORK}/peaks`, SHARED };
  return new Deno.Command("/usr/bin/time", { args: ["-f", "%M", "bash", "-c", prelude + script], cwd: WORK, env })
    .output();
}

/** Runs a bash script in the work folder, where `marey`, `$DENO`, `$CLI` and `$SHARED` are defined. It must succeed. */
export async function sh(script: string): Promise<{ stdout: string; stderr: string }> {
  const { success, stdout, stderr } = await bash(script), decoder = new TextDecoder();
  if (!success) throw new Error(`${script}\n${decoder.decode(stderr)}`);
  return { stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Stops the suite unless these programs are installed. */
export async function need(...programs: string[]): Promise<void> {
  for (const program of programs) {
    if (!(await bash(`command -v ${program}`)).success) throw new Unavailable(`${program} is not installed`);
  }
}

/** Runs a script that makes a file or folder in the work folder, unless an earlier run has. */
export async function make(name: string, script: string): Promise<void> {
  await sh(`[ -e "${name}.done" ] || { rm -rf "${name}" && { ${script}; } && touch "${name}.done"; }`);
}

async function timeOnce(script: string): Promise<Timing> {
  await sh(': > "$PEAKS"');
  const start = performance.now(), { stderr } = await sh(script), seconds = (performance.now() - start) / 1000;
  const peaks = Deno.readTextFileSync(`${WORK}/peaks`).match(/^\d+$/gm) ?? stderr.match(/\d+(?=\s*$)/)!;
  return { seconds, megabytes: Math.max(...peaks.map(Number)) / 1024 };
}

/** Times scripts in turns, so that a machine whose speed drifts treats them alike. */
async function timeInTurns(scripts: readonly string[], runs: number): Promise<Timing[]> {
  const timings = scripts.map((): Timing[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, script] of scripts.entries()) timings[index].push(await timeOnce(script));
  }
  return timings.map((all) => ({
    seconds: all.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs >> 1],
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes)),
  }));
}

/** Times a script. Give long ones a single run. */
export async function time(script: string, runs = 5): Promise<Timing> {
  return (await timeInTurns([script], runs))[0];
}

/** What marey is compared with. */
export interface Peer {
  readonly name: string;
  readonly script: string;
}

/** Only decoding the clip, with libjpeg-turbo on all cores. */
export const FLOOR: Peer = { name: "floor", script: 'ls clip/*.jpg | xargs -P"$(nproc)" -n1 djpeg -outfile /dev/null' };

/** Times a script in turns with a peer's. */
export async function versus(
  script: string,
  peer: Peer,
  atMost?: number,
  runs = 5,
): Promise<Pick<Row, "marey" | "peer">> {
  const [marey, timing] = await timeInTurns([script, peer.script], runs);
  return { marey, peer: { name: peer.name, timing, atMost } };
}

/** Makes `clip/001.jpg` to `clip/100.jpg`: a street scene at 1920×1080, with sensor noise. */
export async function makeClip(): Promise<void> {
  await need("ffmpeg", "djpeg");
  const video = (await sh("find /usr/share/doc/opencv-doc -name vtest.avi || true")).stdout.split("\n")[0];
  if (!video) throw new Unavailable("vtest.avi is missing; install Debian's opencv-doc");
  const filters = "scale=1920:1080:flags=lanczos,noise=alls=4:allf=t";
  await make(
    "clip",
    `mkdir clip && ffmpeg -v error -i ${video} -frames:v 100 -vf ${filters} -q:v 2 -pix_fmt yuvj420p clip/%03d.jpg`,
  );
}

/** The commit that later ones are compared with. */
const RELEASE = "ca9e966";

/** Unpacks the release, and returns the command that runs it. */
export async function makeRelease(): Promise<string> {
  await make(RELEASE, `mkdir ${RELEASE} && git -C "$(dirname "$CLI")" archive ${RELEASE} | tar -x -C ${RELEASE}`);
  const command = `"$DENO" run -q -A ${RELEASE}/cli.ts`;
  await sh(`${command} chrono demo: --mode strobe -o warm.jpg && marey chrono demo: --mode strobe -o warm.jpg`);
  return command;
}
