import assert from "node:assert/strict";
import { chrono, chronoVideo, encode, evaluateSequence, open, resize, step } from "../../mod.ts";

const small = resize(step(await open("demo:", { threads: 1 }), 4), { width: 160, height: 80 });
const frames = await Array.fromAsync(small), files = await Promise.all(frames.map((frame) => encode(frame, "ppm")));

const CALLS = {
  open: (options) => open(files, options),
  outlier: (options) => chrono(frames, { slice: "rows/8", ...options }),
  "aligned median": (options) => chrono(frames, { mode: "median", align: "shift", slice: "rows/8", ...options }),
  strobe: (options) => chrono(frames, { mode: "strobe", ...options }),
  evaluateSequence: (options) => evaluateSequence(frames, "max", { slice: "rows/8", ...options }),
  video: (options) => encode(chronoVideo(frames, { mode: "lighter", videoIn: "0/3/." }), "pam", options),
};

for (const [name, call] of Object.entries(CALLS)) {
  Deno.test(`the overall share of ${name} rises in steps, never falls, and is 1 only at the end`, async () => {
    const shares = [];
    await call({ threads: 1, onWarning() {}, onProgress: ({ overall }) => shares.push(overall) });
    assert.deepEqual(shares, shares.toSorted((a, b) => a - b));
    assert(shares[0] >= 0 && shares[0] < 0.3 && new Set(shares).size > 5, String(shares));
    assert.equal(shares.at(-1), 1);
    assert(shares.indexOf(1) >= shares.length - 2, String(shares));
  });
}
