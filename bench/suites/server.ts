// Small jobs one after another, as in a server. The times are of the CPU, not of the clock.
import { fileURLToPath } from "node:url";
import { type Row, sh, type Timing } from "../harness.ts";

const JOBS = fileURLToPath(new URL("../small_jobs.ts", import.meta.url));

/** The timing, and the most memory in the first half of the jobs. */
async function cpuOf(how: string, jobs: number): Promise<Timing & { halfway: number }> {
  const { seconds, megabytes } = JSON.parse((await sh(`"$DENO" run -q -A "${JOBS}" ${how} ${jobs}`)).stdout);
  return { seconds, megabytes: Math.max(...megabytes), halfway: Math.max(...megabytes.slice(0, megabytes.length / 2)) };
}

/** A shared pool against one thread, and its memory after 2000 jobs against that after 1000. */
export async function* suite(): AsyncGenerator<Row> {
  const [timing, marey] = [await cpuOf("one", 100), await cpuOf("pool", 100)];
  yield { name: "100 small jobs on a pool, CPU time", marey, peer: { name: "one thread", timing, atMost: 1.5 } };
  // V8's heap takes some hundreds of jobs to reach its full size.
  const long = await cpuOf("pool", 2000);
  yield { name: "2000 of them", marey: long, megabytesAtMost: 1.1 * long.halfway };
}
