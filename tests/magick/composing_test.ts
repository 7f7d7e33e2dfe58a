import assert from "node:assert/strict";
import { mareyFrames, testDifferences, testLines } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";

const ANY_ALPHA = "Over DstOver In DstIn Out DstOut Atop DstAtop Xor Src Dst Clear None Copy Plus Minus MinusSrc " +
  "Difference Exclusion Multiply Screen Divide DivideSrc Darken Lighten DarkenIntensity LightenIntensity Overlay " +
  "HardLight SoftLight PegtopLight LinearLight VividLight PinLight ColorDodge ColorBurn LinearDodge LinearBurn Hue " +
  "Saturate Luminize Colorize Bumpmap CopyRed CopyGreen CopyBlue CopyOpacity ChangeMask Modulate";

/** The overlay is opaque on the left and translucent on the right; the base at the top and at the bottom. */
const PAIR = "( a.pam[48x24+0+0] deeplogo.pam -append +repage ) ( b.pam[20x50+30+0] logo.pam +append +repage )";

testLines("exact", [
  ...ANY_ALPHA.split(" ").map((method) => `${PAIR} -geometry -5+7 -compose ${method} -composite`),
  "a.pam b.pam -compose ModulusAdd -composite",
  "a.pam b.pam -compose HardMix -composite",
  "grey.pam logo.pam -gravity center -composite",
  "deep.pam logo.pam -gravity southeast -geometry +3-4 -composite",
  "a.pam b.pam -compose blend -define compose:args=30,60 -composite",
  "a.pam logo.pam -compose dissolve -set option:compose:args 40 -composite",
  "a.pam b.pam -compose mathematics -define compose:args=0.5,0.2,0.3,0.1 -composite",
  "a.pam logo.pam -alpha set -compose src -define compose:outside-overlay=false -composite",
  "a.pam b.pam grey.pam -composite",
  "grey.pam -write mpr:mask +delete deep.pam -crop 71x53+0+0 +repage -mask mpr:mask -negate +mask",
  "a.pam -region 40x30+10+10 -negate +region",
  "a.pam b.pam -geometry 30x30+5+5 -composite",
  "a.pam b.pam -geometry 50%",
  "-geometry 40x40 a.pam",
  "a.pam b.pam -compose displace -define compose:args=5x3 -composite",
]);

testDifferences(`
# ImageMagick clips the first, and treats translucent pixels in these unlike its other blend modes.
254 levels 4.8 dB  | a.pam b.pam -compose ModulusSubtract -composite
198 levels 17.6 dB | logo.pam ( deeplogo.pam -flop ) -compose ModulusAdd -composite
252 levels 16.5 dB | logo.pam ( deeplogo.pam -flop ) -compose HardMix -composite
`);

// ImageMagick 6.9.11 clips here, against its own manual.
testWith(["convert"], "ModulusSubtract wraps round", async () => {
  const [{ data }] = await mareyFrames(
    "xc:rgb(200,100,50) xc:rgb(60,100,220) -compose ModulusSubtract -composite -depth 8",
  );
  assert.deepEqual([...data], [115, 0, 170]);
});
