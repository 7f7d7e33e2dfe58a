import assert from "node:assert/strict";
import { createFrame } from "../../lib/core/frame.ts";
import { readCaptureName, winjuposTime } from "../../lib/planet/capture_name.ts";
import * as planet from "../../lib/planet/mod.ts";
import { encode, open } from "../../mod.ts";
import { drawFrame, psnr } from "../support/frames.ts";
import { capture, rankCorrelation, shoot, torn } from "./simulate.ts";

function grey(rows, meta = {}) {
  return {
    width: rows[0].length,
    height: rows.length,
    channels: 1,
    type: "u8",
    meta,
    data: Uint8Array.from(rows.flat()),
  };
}

const ring = (middle) => grey([[100, 100, 100], [100, middle, 100], [20, 100, 180]]);

Deno.test("the centre is the mean of the pixels that reach the threshold with their four neighbours", () => {
  const frame = drawFrame({ width: 20, height: 12, channels: 1 }, (x, y) => {
    return x >= 3 && x <= 8 && y >= 4 && y <= 8 ? 40 / 255 : x === 15 && y === 2 ? 1 : 39 / 255;
  });
  const { x, y, pixels, clipped } = planet.findPlanet(frame, { minPixels: 12 });
  assert.deepEqual({ x, y, pixels, clipped }, { x: 5.5, y: 6, pixels: 12, clipped: false });
  assert.equal(planet.findPlanet(frame, { minPixels: 13 }), undefined);
  assert.equal(planet.findPlanet(frame, { minPixels: 1, threshold: 41 }), undefined);
});

Deno.test("a planet is found in every pixel format, and is clipped at every edge", () => {
  for (const format of [{ type: "u16" }, { type: "f32" }, { channels: 3 }, { bayer: "BGGR" }]) {
    const { x, y, clipped } = planet.findPlanet(shoot({ ...format, x: 31.3, y: 40.6, noise: 0.02 }));
    assert(Math.hypot(x - 31.3, y - 40.6) < 0.3 && !clipped, JSON.stringify(format));
  }
  for (const place of [{ x: 20 }, { x: 60 }, { y: 20 }, { y: 52 }]) assert(planet.findPlanet(shoot(place)).clipped);
});

Deno.test("centring moves by whole pixels, blacks out what is outside the cut, and keeps a mosaic's pattern", () => {
  const moved = planet.centrePlanet(shoot({ x: 30.5, y: 38.5, sky: 0.1 }), { width: 70, height: 64, cutWidth: 60 });
  const expected = shoot({ width: 70, height: 64, sky: 0.1 });
  assert.deepEqual(moved.data, expected.data.map((value, i) => i % 70 < 5 || i % 70 >= 65 ? 0 : value));
  const mosaic = planet.debayer(planet.centrePlanet(shoot({ x: 30.5, y: 38.5, bayer: "RGGB", sky: 0 })));
  const [red, green, blue] = mosaic.data.subarray(3 * (36 * 80 + 40));
  assert(red > green + 15 && green > blue + 15);
  assert.throws(
    () => planet.centrePlanet(createFrame(moved, { name: "a.fit" })),
    /a\.fit: expected a planet brighter than 40/,
  );
});

Deno.test("both measures of quality follow the blur, whatever the brightness, and give 0 for black", () => {
  const { frames, truths } = capture({
    warp: 0.2,
    noise: 0.005,
    jitter: 1,
    each: (i) => ({ gain: 0.8 + i % 3 * 0.2 }),
  });
  for (const options of [{}, { divisors: [2, 3] }, { aperture: 24 }]) {
    const qualities = frames.map((frame) => planet.frameQuality(frame, options));
    assert(rankCorrelation(qualities, truths.map(({ blur }) => blur)) < -0.9, JSON.stringify(options));
    assert.equal(planet.frameQuality(createFrame(frames[0]), options), 0);
  }
});

Deno.test("the gradient counts a pair when either pixel is bright, over the squared total", () => {
  const quality = planet.frameQuality(grey([[100, 10], [20, 30]]), { divisors: [1, 1] });
  assert(Math.abs(quality - (90 ** 2 + 80 ** 2) / 160 ** 2) < 1e-6);
});

Deno.test("a tear is found at its row, and sharp, noisy, ringed or mosaic frames have none", () => {
  for (
    const options of [{}, { noise: 0.06 }, { subject: "ringed" }, { bayer: "RGGB" }, { channels: 3 }, {
      subject: "surface",
    }]
  ) {
    const frame = shoot({ noise: 0.01, blur: 0.7, ...options });
    assert.deepEqual([planet.findTear(frame), planet.findTear(torn(frame))], [undefined, 36], JSON.stringify(options));
  }
});

Deno.test("the sharpest limb is no tear wherever it lies, but a dead line is", () => {
  for (const options of [{ scale: 0.4 }, { bayer: "RGGB" }, { subject: "ringed" }]) {
    for (let y = 35; y < 37; y += 0.25) assert.equal(planet.findTear(shoot({ ...options, y })), undefined);
  }
  const frame = shoot({ blur: 1 });
  frame.data.fill(0, 30 * 80, 31 * 80);
  assert.equal(planet.findTear(frame), 30);
});

Deno.test("the edges of a compressed frame's blocks are no tears, but a tear on one of them is", async () => {
  const soft = shoot({ width: 240, height: 216, scale: 3, blur: 2, gain: 0.8 });
  for (const quality of [15, 25, 35, 50]) {
    const frame = await (await open(await encode(soft, "jpeg", { quality }))).at(0), data = frame.data.slice();
    assert.equal(planet.findTear(frame), undefined, `quality ${quality}`);
    assert.equal(planet.findTear({ ...frame, data: data.copyWithin(104 * 240, 104 * 240 + 20) }), 104);
  }
});

Deno.test("the input filter compares with neighbours in which the darkest stands in for the brightest", () => {
  // Their mean is (6 × 100 + 20 + 20) / 8 = 80.
  assert.deepEqual([97, 96, 64, 40].map((middle) => planet.inputFilter(ring(middle)).data[4]), [80, 96, 64, 60]);
  assert.equal(planet.inputFilter(ring(97), { tolerance: 0.5 }).data[4], 97);
});

Deno.test("the pop filter replaces one pixel in each tile", () => {
  const frame = grey([[8, 8, 8, 8, 8, 8], [8, 99, 8, 8, 50, 8], [8, 8, 8, 8, 8, 8]]);
  assert.deepEqual(new Set(planet.popFilter(frame, { size: 3 }).data), new Set([8]));
  assert.deepEqual(new Set(planet.popFilter(frame, { size: 6 }).data), new Set([8, 50]));
});

Deno.test("the history filter passes the first frames, and then calms what leaves their range", async () => {
  const frames = [[10, 10], [200, 20], [100, 45], [0, 30]].map((row) => grey([row]));
  for (const given of [frames, frames.values()]) {
    const filtered = await Array.fromAsync(planet.historyFilter(given, { frames: 2 }));
    assert.deepEqual(filtered.map(({ data }) => [...data]), [[10, 10], [200, 20], [100, 30], [75, 30]]);
  }
});

Deno.test("a flat scales by its mean over its value, each colour of a mosaic by itself", () => {
  const flat = grey([[50, 100, 150, 0]]), dark = grey([[10, 10, 10, 10]]);
  assert.deepEqual([...planet.calibrate(grey([[50, 90, 130, 40]]), { flat, dark }).data], [60, 60, 60, 30]);
  const mosaic = grey([[90, 40], [40, 20]], { bayer: "RGGB" });
  assert.deepEqual(planet.calibrate(mosaic, { flat: grey([[10, 200], [200, 70]]) }).data, mosaic.data);
});

Deno.test("every mosaic is turned into its true colours", () => {
  const truth = shoot({ channels: 3, blur: 1.5 });
  for (const bayer of ["RGGB", "GRBG", "GBRG", "BGGR"]) {
    const colour = planet.debayer(shoot({ bayer, blur: 1.5 }));
    assert(psnr(colour.data, truth.data) > 42 && !colour.meta.bayer, bayer);
  }
});

Deno.test("stretching puts the brightest part at the peak, and passes over a hot pixel", () => {
  const frame = grey([[0, 0, 0, 255], [50, 100, 0, 0], [40, 80, 0, 0]]);
  assert.deepEqual([...planet.stretchPeak(frame, { peak: 200 / 255 }).data], [
    0,
    0,
    0,
    255,
    100,
    200,
    0,
    0,
    80,
    160,
    0,
    0,
  ]);
  assert.deepEqual(planet.stretchPeak(createFrame(frame)), createFrame(frame));
  assert.deepEqual([...planet.guardPixels(frame).data.subarray(8)], [0, 255, 0, 0]);
});

Deno.test("resampling repeats and averages pixels, and smooths only above a factor of 2", () => {
  const pair = grey([[0, 90], [0, 90]]),
    firstRow = (options) => [...planet.resampleBy(pair, options).data.subarray(0, 2 * options.factor)];
  assert.deepEqual(firstRow({ factor: 1.5 }), [0, 45, 90]);
  assert.deepEqual(firstRow({ factor: 2 }), [0, 0, 90, 90]);
  assert.deepEqual(firstRow({ factor: 3, smoothing: false }), [0, 0, 0, 90, 90, 90]);
  const [, , before, after] = firstRow({ factor: 3 });
  assert(before > 15 && before + after === 90);
});

Deno.test("derotation moves a spot along its latitude, to the left for a positive angle", () => {
  const globe = (longitude) => {
    const spot = 50 + Math.sqrt(40 ** 2 - 20 ** 2) * Math.sin(longitude * Math.PI / 180);
    return drawFrame(
      { width: 101, height: 101, channels: 1 },
      (x, y) => Math.hypot(x - 50, y - 50) > 40 ? 0 : 0.4 + 0.5 * Math.exp(-((x - spot) ** 2 + (y - 30) ** 2) / 8),
    );
  };
  for (const degrees of [30, -20]) {
    const brightest = ({ data }) => data.indexOf(data.reduce((a, b) => Math.max(a, b)));
    assert.equal(brightest(planet.derotate(globe(10), { degrees })), brightest(globe(10 - degrees)));
  }
});

Deno.test("morphing at level 1 takes out the shift, and at level 2 the warp too", async () => {
  for (const subject of ["globe", "surface"]) {
    const common = { subject, width: 128, height: 96, blur: 0.8, type: "u16" }, reference = shoot(common);
    const likeness = async (given, options) => {
      const [{ data }] = await Array.fromAsync(
        planet.morphOnto([shoot({ ...common, x: 70.2, y: 43.9, ...given })], { reference, ...options }),
      );
      const inner = (values) => values.filter((_, i) => Math.abs(i % 128 - 64) < 48 && Math.abs(i / 128 - 48) < 36);
      return psnr(inner(data), inner(reference.data), 65535);
    };
    assert(await likeness({}, { level: 1 }) > 48, subject);
    assert(
      await likeness({ warp: 1 }, { level: 2, across: 8 }) > await likeness({ warp: 1 }, { level: 1 }) + 10,
      subject,
    );
  }
  assert.throws(
    () => planet.morphOnto([shoot()], { reference: shoot({ width: 90 }) }),
    /reference of 80x72 like the frames, got 90x72/,
  );
});

Deno.test("the names of FireCapture and WinJUPOS give a time, and a stack's name rounds it", () => {
  assert.deepEqual(readCaptureName("Jup_20240103_211530_IR742"), {
    time: Date.parse("2024-01-03T21:15:30Z"),
    marks: "start",
    filter: "IR742",
  });
  assert.equal(readCaptureName("2024-01-03-2115_5-R-Jup").time, Date.parse("2024-01-03T21:15:30Z"));
  for (const name of ["20240230_211530_R", "20240103_251530", "jupiter"]) {
    assert.equal(readCaptureName(name), undefined);
  }
  assert.equal(winjuposTime(Date.parse("2023-12-31T23:59:58Z")), "2024-01-01-0000_0");
});
