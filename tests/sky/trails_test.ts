import assert from "node:assert/strict";
import { chronoResult, chronoVideo, encode, InputError, open, orient, randomAt, save } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { mareyOk, scratch } from "../support/programs.ts";
import { HEIGHT, lightAlong, lightAt, placeOf, SKY, STARS, turningSky, WIDTH } from "./sky.ts";

const trails = (frames, options, wanted) =>
  chronoResult(frames, { mode: "trails", threads: 1, onWarning() {}, ...options }, wanted);
const evenness = (light) => Math.min(...light) / Math.max(...light);
const OUTER = STARS.filter(({ radius }) => radius > 75), WAY = [0.02, 0.66];

const HOT = [{ x: 170, y: 20, colours: [0] }, { x: 20, y: 130, colours: [0, 1, 2] }, { x: 0, y: 90, colours: [2] }];
const heat = (x, y, c) => HOT.some((hot) => hot.x === x && hot.y === y && hot.colours.includes(c)) ? 255 : 0;
const headlights = (x, y, _c, f) => f === 5 && y > 115 && x < 120 ? 70 : 0;

Deno.test("trails closes the gaps that lighter leaves, at every depth, also those of faint stars", async () => {
  for (const type of ["u8", "u16", "f32"]) {
    const frames = turningSky({ type }), { picture, report } = await trails(frames);
    const plain = (await trails(frames, { gaps: "keep" })).picture;
    assert.equal(picture.type, type);
    assert.equal(report.gapsFilled, true);
    for (const star of OUTER) {
      assert(evenness(lightAlong(plain, star, ...WAY)) < 0.35);
      const closed = evenness(lightAlong(picture, star, ...WAY));
      assert(closed > 0.55, `${type}, radius ${star.radius}: ${closed}`);
    }
  }
});

Deno.test("filling makes no trail wider or longer, and leaves the sky alone", async () => {
  const frames = turningSky(), { picture } = await trails(frames);
  const lighter = (await chronoResult(frames, { mode: "lighter", threads: 1 })).picture;
  for (const star of STARS) {
    assert(Math.max(...lightAlong(picture, { ...star, radius: star.radius + 4 }, ...WAY)) < 7);
    assert(lightAt(picture, placeOf(star, -4 / star.radius)) < 7);
  }
  const rightOfTheTrails = (_, i) => i / 3 % WIDTH > 180;
  assert.deepEqual(picture.data.filter(rightOfTheTrails), lighter.data.filter(rightOfTheTrails));
});

Deno.test("noise alone gives no streaks", async () => {
  const shape = { width: 160, height: 120 };
  const frames = Array.from({ length: 6 }, (_, f) => drawFrame(shape, (_x, _y, _c, i) => 0.3 * randomAt(f, i) ** 8));
  const { picture } = await trails(frames, { hotPixels: "keep" });
  assert.deepEqual(picture.data, (await chronoResult(frames, { mode: "lighter", threads: 1 })).picture.data);
});

Deno.test("a trail is not drawn over a mast that stands before the sky", async () => {
  const { picture } = await trails(turningSky({ extra: (_x, y) => y === 90 || y === 91 ? -255 : 0 }));
  assert.equal(Math.max(...picture.data.subarray(90 * WIDTH * 3, 92 * WIDTH * 3)), 0);
});

Deno.test("hot pixels vanish, also through JPEG, and a lamp and the pole star stay", async () => {
  const glow = (x, y, atX, atY, size) => 150 * Math.exp(-((x - atX) ** 2 + (y - atY) ** 2) / 2 / size ** 2);
  const frames = turningSky({
    extra: (x, y, c) => heat(x, y, c) + glow(x, y, 180, 140, 1.2) + glow(x, y, 60, 40, 0.55),
  });
  const compressed = await Promise.all(
    frames.map(async (frame) => await (await open(await encode(frame, "jpeg", { quality: 95 }))).at(0)),
  );
  for (const input of [frames, compressed]) {
    const { picture, report } = await trails(input);
    assert.equal(report.hotPixels, HOT.length);
    // JPEG smears a colour over its whole block, so there a tenth may remain.
    for (const hot of HOT) {
      assert(lightAt(picture, hot) < (input === frames ? 5 : 23), `${lightAt(picture, hot)} at ${hot.x}`);
    }
    for (const light of [{ x: 180, y: 140 }, { x: 60, y: 40 }]) assert(lightAt(picture, light) > 130);
  }
  assert(lightAt((await trails(frames, { hotPixels: "keep" })).picture, HOT[0]) > 200);
});

Deno.test("a comet is brightest at its head, and the landscape keeps its brightness", async () => {
  const { picture } = await trails(turningSky({ extra: (x) => x > 190 ? 100 : 0 }), { comet: true });
  const [tail, middle, head] = [1, 6, 11].map((f) => lightAt(picture, placeOf(STARS[3], 0.06 * (f + 0.15))));
  assert(tail < middle / 2 && middle < head / 2 && head > STARS[3].peak * 0.7, `${[tail, middle, head]}`);
  assert(Math.abs(lightAt(picture, { x: 195, y: 10 }) - 100) < 4);
});

Deno.test("a headlit frame is named, or left out with its gap closed", async () => {
  const frames = turningSky({ extra: headlights }), ground = { x: 10, y: 140 };
  const kept = await trails(frames), { picture, report } = await trails(frames, { brightFrames: "skip" });
  assert.match(kept.report.warnings[0], /1 of 12 frames: night-5; --bright-frames skip/);
  assert(lightAt(kept.picture, ground) > 60 && lightAt(picture, ground) < 5);
  assert.match(report.warnings[0], /left out 1 of 12 .*night-5$/);
  assert.deepEqual(report.skipped.map(({ file }) => file), ["night-5"]);
  assert.equal(report.frames[5].file, "night-6");
  assert(evenness(lightAlong(picture, STARS[7], ...WAY)) > 0.55);
  assert.deepEqual((await trails(turningSky())).report.warnings, []);
});

Deno.test("leaving out nearly all frames is refused", async () => {
  const skipping = trails(turningSky(), { brightFrames: "skip", brightRatio: 1 });
  await assert.rejects(
    skipping,
    (error) => error instanceof InputError && /of 12 frames.*--bright-ratio/.test(error.message),
  );
});

Deno.test("the source picture names the frame with the aircraft", async () => {
  const frames = turningSky({ extra: (x, y, _c, f) => f === 7 && y === 5 && x > 100 ? 120 : 0 });
  const { picture, pictures: { source } } = await trails(frames, {}, ["source"]);
  assert.deepEqual([...new Set(source.data.subarray(5 * WIDTH + 101, 6 * WIDTH))], [7]);
  assert(lightAt(picture, { x: 150, y: 5 }) > 110);
});

Deno.test("dark frames remove glow and hot pixels without black dots, whatever their orientation tag", async () => {
  const fault = (x, y, c) => heat(x, y, c) + (x < 30 && y < 20 ? 40 : 0);
  const tagged = (frame, orientation) => ({ ...frame, meta: { orientation } });
  const dark = drawFrame({ width: WIDTH, height: HEIGHT }, (x, y, c) => fault(x, y, c) / 255);
  for (const mode of ["trails", "median", "plate"]) {
    const frames = turningSky({ extra: fault, count: 5 }).map((frame) => tagged(frame, 3));
    const options = { mode, dark: tagged(dark, 6), align: "none", matchExposure: false };
    const picture = orient((await trails(frames, options)).picture, { orientation: 3 });
    for (const { x, y } of [...HOT, { x: 10, y: 10 }]) {
      const colour = picture.data.subarray((y * WIDTH + x) * 3).subarray(0, 3);
      assert(colour.every((value) => Math.abs(value - SKY) < 6), `${mode}: ${colour} at ${x}`);
    }
  }
});

Deno.test("a growing trail video ends in the still", async () => {
  const frames = turningSky({ count: 6 }), options = { mode: "trails", threads: 1 };
  const video = await Array.fromAsync(chronoVideo(frames, { ...options, videoIn: "./1/." }));
  assert.deepEqual(video.at(-1).data, (await trails(frames)).picture.data);
});

Deno.test("--dark takes a file, a folder or a pattern, and threads and kernels change nothing", async () => {
  using folder = scratch();
  for (const name of ["lights", "darks"]) Deno.mkdirSync(folder.file(name));
  await save(turningSky({ extra: heat, count: 6 }), folder.file("lights/%d.ppm"));
  const dark = drawFrame({ width: WIDTH, height: HEIGHT }, (x, y, c) => (4 + heat(x, y, c)) / 255);
  await save([dark, dark], folder.file("darks/%d.ppm"));
  const variants = [["darks"], ["darks/*.ppm", "--threads", "1"], ["darks/0.ppm", "--kernels", "plain"]];
  const command = ["chrono", "lights", "-m", "trails", "--comet", "-o", "ppm:-", "--dark"];
  const [first, ...others] = await Promise.all(
    variants.map((words) => mareyOk([...command, ...words], { cwd: folder.path })),
  );
  for (const { stdout } of others) assert.deepEqual(stdout, first.stdout);
  assert(Math.abs(lightAt(await (await open(first.stdout)).at(0), HOT[1]) + 4) < 4);
});

Deno.test("at dusk, stars that barely move and the sky between leaves are no hot pixels", async () => {
  const leaves = (x, y) => x > 150 && randomAt(7, y * WIDTH + x) > 0.06;
  const frames = turningSky({ count: 6, turn: 0.001, extra: (x, y, _c, f) => leaves(x, y) ? -255 : 30 - 4 * f });
  const { picture, report } = await trails(frames);
  assert(report.hotPixels < 8, `${report.hotPixels} of about 400 holes`);
  for (const star of STARS.slice(0, 5)) assert(lightAt(picture, placeOf(star, 0)) > 30 + star.peak * 0.7);
});

Deno.test("a knock to the tripod is warned of, and a pause or a frame without stars is not", async () => {
  const steady = turningSky({ count: 16, turn: 0.04 }), down = 4 * WIDTH * 3;
  const knocked = steady.map((frame, f) => f < 9 ? frame : { ...frame, data: frame.data.slice().copyWithin(down, 0) });
  const { report } = await trails(knocked);
  assert.deepEqual(report.knocks, [9]);
  assert.match(report.warnings.join(), /moved before frame 9.*--align ground/);
  const clouded = steady.with(6, { ...steady[6], data: steady[6].data.slice().fill(SKY) });
  for (const frames of [steady, steady.toSpliced(5, 3), clouded]) {
    const { knocks, warnings } = (await trails(frames)).report;
    assert.deepEqual([knocks, warnings], [[], []]);
  }
});
