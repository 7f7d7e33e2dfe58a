// One line for each option; tests/slow/operator_lines_test.ts runs all of them.
import assert from "node:assert/strict";
import { GEOMETRY_OPTIONS } from "../../lib/cli/magick/options/geometry.ts";
import { NEIGHBOURHOOD_OPTIONS } from "../../lib/cli/magick/options/neighbourhood.ts";
import { TONE_OPTIONS } from "../../lib/cli/magick/options/tone.ts";
import { channelStatistics, countColours } from "../../lib/operators/tone/mod.ts";
import { difference, magickFrames, mareyFrames, split, testLines } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { LINES } from "./lines/mod.ts";

const names = [...GEOMETRY_OPTIONS, ...TONE_OPTIONS, ...NEIGHBOURHOOD_OPTIONS].map(({ name }) => name);
const firstLines = names.map((name) => LINES.find(({ line }) => split(line).includes(`-${name}`)));

Deno.test("every operator has a line that is held against ImageMagick", () => {
  assert.deepEqual(names.filter((_, index) => !firstLines[index]), []);
});

for (const { verdict, line, page } of new Set(firstLines.filter(Boolean))) testLines(verdict, [line], { page });

const both = async (line) => (await Promise.all([mareyFrames(line), magickFrames(line)])).map(([frame]) => frame);

testWith(["convert"], "each kind of noise has ImageMagick's mean and strength", async () => {
  const kinds = "Gaussian Impulse Laplacian Multiplicative Poisson Random Uniform".split(" ");
  for (
    const noise of [
      ...kinds.map((kind) => `+noise ${kind}`),
      "-attenuate 0.5 +noise Gaussian",
      "-evaluate GaussianNoise 2",
    ]
  ) {
    const [ours, theirs] = (await both(`-seed 1 -size 160x160 xc:#667799 -depth 16 ${noise}`)).map((frame) =>
      channelStatistics(frame)[0]
    );
    assert(Math.abs(ours.mean - theirs.mean) < 0.01, `${noise}: a mean of ${ours.mean}, not ${theirs.mean}`);
    assert(
      Math.abs(ours.deviation / theirs.deviation - 1) < 0.06,
      `${noise}: ${ours.deviation}, not ${theirs.deviation}`,
    );
  }
});

testWith(["convert"], "noise follows -seed, and differs from image to image", async () => {
  const noisy = async (seed) =>
    (await mareyFrames(`a.pam a.pam -seed ${seed} +noise Gaussian`)).map(({ data }) => data);
  const [first, second] = await noisy(1);
  assert.deepEqual(await noisy(1), [first, second]);
  assert.notDeepEqual(first, second);
  assert.notDeepEqual((await noisy(2))[0], first);
});

testWith(["convert"], "-spread moves pixels as far as ImageMagick's", async () => {
  const [source] = await mareyFrames("a.pam"),
    [ours, theirs] = (await both("a.pam -seed 1 -spread 4")).map((frame) => difference(frame, source).psnr);
  assert(Math.abs(ours - theirs) < 0.7, `${ours} dB, not ${theirs}`);
});

testWith(["convert"], "-colors keeps to its count, and stays at least as near the picture as ImageMagick", async () => {
  for (const [name, count] of [["a.pam", 8], ["a.pam", 256], ["b.pam", 32], ["grey.pam", 6], ["logo.pam", 24]]) {
    const [source] = await mareyFrames(name), [ours, theirs] = await both(`${name} +dither -colors ${count}`);
    assert(countColours(ours) <= count);
    assert(difference(ours, source).psnr >= difference(theirs, source).psnr, `${name} in ${count} colours`);
  }
});

testWith(["convert"], "dithering keeps the mean tone", async () => {
  const [ours, theirs] = await both("a.pam -monochrome");
  assert.equal(countColours(ours), 2);
  assert(Math.abs(channelStatistics(ours)[0].mean - channelStatistics(theirs)[0].mean) < 0.02);
});

testWith(["convert"], "+remap gives all images one palette", async () => {
  const [joined] = await mareyFrames("a.pam b.pam +remap +append");
  assert(countColours(joined) <= 256);
  assert(difference(joined, (await mareyFrames("a.pam b.pam +append"))[0]).psnr > 30);
});

testWith(["convert"], "an argument can be computed from the image", async () => {
  const [computed] = await mareyFrames("a.pam -threshold %[fx:w/2]% -resize %[fx:w/2]x");
  assert.deepEqual(computed.data, (await mareyFrames("a.pam -threshold 48% -resize 48x"))[0].data);
});

testWith(["convert"], "a wrong argument is refused with the option's name and the cause", async () => {
  const wrong = {
    "-blur soft": /^-blur: expected up to 2 numbers/,
    "-blur 0x1e9": /sigma to be a number from 0 to 5000/,
    "-convolve 1,2,3": /^-convolve: expected a kernel of 4, 9, 16 or more numbers, got 3/,
    "-morphology Dilate Blob": /^-morphology: expected one of unity, diamond/,
    "-morphology Dilate Disk:9999": /radius to be a number from 0 to 500/,
    "-colorspace CMYK -negate": /cannot apply -negate to CMYK/,
    "-evaluate Multipy 2": /did you mean Multiply/,
    "-fx u+": /^-fx: expected a number, a name or an opening parenthesis after "u\+"/,
    "-clut": /expected an image and a table/,
    "-shave 50x0": /would leave nothing of 96x64/,
    "-shear 90": /not a right angle/,
    "-resize 9000000%": /over the limit/,
    "-distort Affine '0,0 0,0 1,1 1,1 2,2 2,2'": /do not lie on one line/,
    "-distort SRT 0,0": /does not flatten the picture/,
  };
  for (const [words, message] of Object.entries(wrong)) {
    await assert.rejects(mareyFrames(`a.pam ${words}`), { message }, words);
  }
});
