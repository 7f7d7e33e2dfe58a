/**
 * Runs small jobs from bytes to bytes, as a server does, and prints their CPU time and the memory along the way.
 * Arguments: `one` thread, a `pool` of two or `fresh` workers; the number of jobs.
 */
import { chrono, createPool, encode, open, resize, step } from "../mod.ts";

const [how, jobs] = Deno.args, SAMPLES = 10;
const frames = resize(step(await open("demo:", { threads: 1 }), 4), { width: 640, height: 320 });
const files = await Array.fromAsync(frames, (frame) => encode(frame, "jpg"));
using pool = how === "pool" ? createPool({ threads: 2 }) : undefined;
const options = { pool, threads: how === "one" ? 1 : 2, untrusted: true, onWarning(): void {} };

async function job(): Promise<void> {
  await encode(await chrono(await open(files, options)), "jpg", options);
}

const start = process.cpuUsage(), megabytes: number[] = [];
for (let done = 1; done <= +jobs; done++) {
  await job();
  if (done % (+jobs / SAMPLES) === 0) megabytes.push(Math.round(Deno.memoryUsage().rss / 2 ** 20));
}
const { user, system } = process.cpuUsage(start);
console.log(JSON.stringify({ seconds: (user + system) / 1e6, megabytes }));
