// Small jobs one after another, as in a server. The times are of the CPU, not of the clock.
import { fileURLToPath } from "node:url";
import { type Row, sh, type Timing } from "../harness.ts";

const JOBS = fileURLToPath(new URL("../small_jobs.ts", import.meta.url));

async function cpuOf(how: string, jobs: number): Promise<Timing> {
  const { seconds, megabytes } = JSON.parse((await sh(`"$DENO" run -q -A "${JOBS}" ${how} ${jobs}`)).stdout);
  return { seconds, megabytes: Math.max(...megabytes) };
}

/** A shared pool against one thread, and its memory after ten times as many jobs. */
export async function* suite(): AsyncGenerator<Row> {
  const [timing, marey] = [await cpuOf("one", 100), await cpuOf("pool", 100)];
  yield { name: "100 small jobs on a pool, CPU time", marey, peer: { name: "one thread", timing, atMost: 1.5 } };
  yield { name: "1000 of them", marey: await cpuOf("pool", 1000), megabytesAtMost: 1.25 * marey.megabytes };
}
