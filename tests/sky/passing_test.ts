import assert from "node:assert/strict";
import { chronoResult, randomAt } from "../../mod.ts";
import { errorIn, horizonAt, isGround, levelAt, night } from "./night.ts";

const trails = (frames, options) => chronoResult(frames, { mode: "trails", threads: 1, onWarning() {}, ...options });
const line = (distance, peak) => peak * Math.exp(-(distance ** 2) / 1.5);
const QUIET = { count: 6, noise: 2, turn: 0.02 }, CLEAN = (await trails(night(QUIET))).picture;

/** Each kind of streak: its frame, its light, and its distance from a pixel. */
const STREAKS = {
  satellite: [1, () => 14, (x, y) => y - 20 - 0.3 * x],
  beacon: [0, (x) => x % 25 < 4 ? 170 : 25, (x, y) => y - 100 + 0.2 * x],
  strobe: [3, (x) => x % 14 < 2 ? 150 : 0, (x, y) => y - 45 - 0.05 * x],
  turning: [5, () => 80, (x, y) => y - 30 - (x - 150) ** 2 / 700],
  meteor: [2, (_x, y) => y > 30 && y < 85 ? 3 * (y - 25) : 0, (x, y) => x - 70 - 0.2 * y],
};
const lightOf = (...names) => (x, y, _c, f) =>
  names.map((name) => STREAKS[name]).reduce(
    (sum, [frame, peak, distance]) => sum + (f === frame && !isGround(x, y) ? line(distance(x, y), peak(x, y)) : 0),
    0,
  );

Deno.test("every kind of streak goes, is listed once with its frame, and takes no star along", async () => {
  for (const [name, [frame, peak, distance]] of Object.entries(STREAKS)) {
    const frames = night({ ...QUIET, extra: lightOf(name) }), on = (x, y) => Math.abs(distance(x, y)) < 1 && peak(x, y);
    const { picture, report } = await trails(frames, { aircraft: "remove" });
    assert.deepEqual(report.streaks.map((streak) => [streak.frame, streak.file]), [[frame, `night-${frame}`]], name);
    const [before, after] = [(await trails(frames)).picture, picture].map((own) => errorIn(own, CLEAN, on));
    assert(after < Math.max(2.5, before / 12), `${name}: ${after} of ${before}`);
    // No neighbour shows a star that comes into view in the last frame.
    assert(errorIn(picture, CLEAN, (x, y) => x < 290 && levelAt(CLEAN, x, y) > 80) < 3, name);
  }
});

Deno.test("a meteor is kept by its number, and a wrong number is refused", async () => {
  const frames = night({ ...QUIET, extra: lightOf("satellite", "meteor") });
  const { picture, report } = await trails(frames, { aircraft: "remove", keepStreaks: "1" });
  assert.deepEqual(report.streaks.map(({ frame, removed }) => [frame, removed]), [[1, true], [2, false]]);
  assert(levelAt(picture, 86, 80) > 180);
  await assert.rejects(trails(frames, { aircraft: "remove", keepStreaks: [2] }), /no streak 2; 2 were found/);
  await assert.rejects(trails(frames, { keepStreaks: "0" }), /needs --aircraft remove/);
  await assert.rejects(trails(frames, { aircraft: "remove", keepStreaks: "a" }), /expected whole numbers/);
});

const cloud = (x, y, _c, f) => isGround(x, y) ? 0 : 70 * Math.exp(-((x - 60 * f) ** 2) / 900 - (y - 60) ** 2 / 200);

Deno.test("stars, cloud, a wire and a lit roof are no streaks", async () => {
  const still = (x, y, _c, f) => line(y - 70 - 0.1 * x, 60) + (f === 3 && y > 185 && x > 40 && x < 140 ? 80 : 0);
  for (const extra of [undefined, cloud, still]) {
    assert.deepEqual((await trails(night({ ...QUIET, extra }), { aircraft: "remove" })).report.streaks, []);
  }
});

Deno.test("passing cloud goes, while the stars behind it and a light on the ground stay", async () => {
  const torch = (x, y, f) => f === 2 && y > horizonAt(x) + 25 && x < 100 ? 50 : 0;
  const frames = night({ ...QUIET, extra: (x, y, c, f) => cloud(x, y, c, f) + torch(x, y, f) });
  const { picture, report } = await trails(frames, { clouds: "remove" }), band = (_x, y) => Math.abs(y - 60) < 12;
  assert(errorIn((await trails(frames)).picture, CLEAN, band) > 30);
  assert(errorIn(picture, CLEAN, band) < 4, `${errorIn(picture, CLEAN, band)}`);
  assert(errorIn(picture, CLEAN, (x, y) => torch(x, y, 2) && y > 205) > 45);
  assert(report.clouds.cover.length === 6 && report.clouds.cover[2] > 0.04 && report.clouds.cover[2] < 0.15);
});

Deno.test("hot pixels go though they are smeared, and shine in only some of the frames", async () => {
  const places = Array.from({ length: 12 }, (_, k) => [20 + 22 * k, 15 + Math.floor(110 * randomAt(5, k))]);
  const stain = (x, y, c, f) =>
    places.reduce(
      (sum, [u, v], k) =>
        sum + ((k % 2 ? f > 1 : f < 3) && c === k % 3 ? 120 * Math.exp(-((x - u) ** 2 + (y - v) ** 2) / 1.6) : 0),
      0,
    );
  const frames = night({ ...QUIET, extra: stain });
  const excesses = async (hotPixels) => {
    const { picture } = await trails(frames, { hotPixels });
    return places.map((place) => levelAt(picture, ...place) - levelAt(CLEAN, ...place));
  };
  assert((await excesses("keep")).filter((excess) => excess > 30).length >= 10);
  assert(Math.max(...await excesses("remove")) < 10);
});
