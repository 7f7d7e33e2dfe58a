import assert from "node:assert/strict";
import { chronoResult, encode, open, orient, stackPlanet } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { errorIn, HEIGHT, night, onStars, truthOf, WIDTH } from "./night.ts";

const SHAPE = { width: 40, height: 30, channels: 1, type: "u16" }, ORANGE = [0.6, 0.4, 0.2];
const siteOf = (bayer, x, y) => "RGB".indexOf(bayer[2 * (y & 1) + (x & 1)]);
const mosaic = (valueAt, meta = { bayer: "GRBG" }) => ({
  ...drawFrame(SHAPE, (x, y) => valueAt(siteOf("GRBG", x, y), x, y)),
  meta,
});
const stack = (frames, options) => chronoResult(frames, { mode: "mean", threads: 1, onWarning() {}, ...options });

function assertColour({ data, channels }, colour) {
  assert.equal(channels, 3);
  data.forEach((value, i) => assert(Math.abs(value / 65535 - colour[i % 3]) < 0.002, `${value / 65535} at ${i}`));
}

Deno.test("a declared or named mosaic becomes colour, and none keeps it a mosaic", async () => {
  const declared = mosaic((c) => ORANGE[c]), bare = { ...declared, meta: {} };
  assertColour((await stack([declared, declared])).picture, ORANGE);
  assertColour((await stack([declared, declared].values())).picture, ORANGE);
  assertColour((await stack([bare, bare], { debayer: "GRBG" })).picture, ORANGE);
  const { picture } = await stack([declared, declared], { debayer: "none" });
  assert.deepEqual([picture.data, picture.meta.bayer], [declared.data, "GRBG"]);
});

Deno.test("darks, flats and bias undo glow and vignetting, also as masters that were stacked in colour", async () => {
  const shade = (x) => 0.7 + 0.6 * x / 39, glow = (c, y) => 0.05 + 0.02 * c + y / 600;
  const light = mosaic((c, x, y) => ORANGE[c] * shade(x) + glow(c, y)), dark = mosaic((c, _x, y) => glow(c, y), {});
  const flat = mosaic((c, x) => [0.3, 0.6, 0.4][c] * shade(x) + 0.05, {}), bias = mosaic(() => 0.05, {});
  const inColour = async (frame) => (await stack([frame], { debayer: "GRBG" })).picture;
  for (const masters of [{ dark, flat }, { dark: await inColour(dark), flat: await inColour(flat) }]) {
    const { data } = (await stack([light, light], { ...masters, bias })).picture;
    // Each site's flat is scaled by its own mean, and the sites lie half a pixel to either side of the middle.
    data.forEach((value, i) => assert(Math.abs(value / 65535 / ORANGE[i % 3] - 1) < 0.03, `${value} at ${i}`));
  }
  await assert.rejects(
    stack([light], { flat: drawFrame({ width: 8, height: 8 }, () => 1) }),
    /expected a flat of 40x30/,
  );
});

Deno.test("mosaics are aligned in colour, also after a meridian flip", async () => {
  const options = { count: 4, turn: 0.005, ground: false, type: "u16", noise: 2 };
  const frames = night(options).map((frame, f) => {
    const { data } = f < 2 ? frame : orient(frame, { orientation: 3 }),
      shape = { ...SHAPE, width: WIDTH, height: HEIGHT };
    return {
      ...drawFrame(shape, (x, y, _c, p) => data[3 * p + siteOf("RGGB", x, y)] / 65535),
      meta: { bayer: "RGGB" },
    };
  });
  const { picture, report } = await stack(frames, { mode: "sigma", align: "auto", canvas: "first" }),
    truth = truthOf(options);
  assert.deepEqual(report.alignment.unaligned, []);
  assert(errorIn(picture, truth, onStars(truth)) < 4);
  const meanOf = (c) =>
    picture.data.reduce((sum, value, i) => sum + (i % picture.channels === c) * value, 0) / WIDTH / HEIGHT;
  assert(Math.abs((meanOf(2) - meanOf(0)) / 257 - 8) < 0.5);
});

Deno.test("a FITS result keeps the observation's cards, and counts the stack", async () => {
  const meta = {
    bayer: "GRBG",
    taken: Date.UTC(2020, 1, 2),
    properties: { "fits:OBJECT": "M 27", "fits:EXPTIME": "6.5" },
  };
  const frame = await (await open(await encode(mosaic((c) => ORANGE[c], meta), "fits"))).at(0);
  const written = await (await open(await encode((await stack([frame, frame, frame])).picture, "fits"))).at(0);
  assert.deepEqual(written.meta.properties, { ...meta.properties, "fits:STACKCNT": "3", "fits:LIVETIME": "19.5" });
  assert.deepEqual([written.meta.taken, written.meta.bayer, written.channels], [meta.taken, undefined, 3]);
});

Deno.test("stacking a star field as a planet names the right command", async () => {
  const warnings = [], frames = night({ count: 3, turn: 0, ground: false });
  await stackPlanet(frames, { threads: 1, onWarning: (text) => warnings.push(text) });
  assert.match(warnings.join(), /field of stars.*marey chrono INPUT --mode sigma --align stars/);
});
