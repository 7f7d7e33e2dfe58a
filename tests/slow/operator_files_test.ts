// Operators whose result depends on the file that is read or written.
import assert from "node:assert/strict";
import { lineAgrees } from "../support/command_lines.ts";
import { assertAlike, mareyFrames, rowsOf, split } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { mareyOk, scratch, succeed } from "../support/programs.ts";

const DOT = "-size 20x16 xc:none -fill red -draw 'rectangle 4,4 12,9'";
const INPUTS = {
  "a.png": "rose:",
  "deep.png": "rose: -resize 90% -depth 16 -background #123456789abc",
  "blue.png": "rose: -alpha set -channel A -fx i/w +channel -depth 8 -background #3060c0",
  "grey.png": "rose: -colorspace gray -background gray40",
  "palette.png": `${DOT} -background lime`,
  "rose.gif": "rose: ( rose: -negate )",
  "clear.gif": `${DOT} -background none`,
};

const LINES = String.raw`
exact | convert blue.png -flatten out.png
exact | convert blue.png -alpha remove out.png
exact | convert blue.png -background white -flatten out.png
exact | convert blue.png palette.png -append out.png
2 levels 53.8 dB | convert blue.png -emboss 1 out.png
14 levels 55.7 dB | convert blue.png -rotate 20 out.png
exact | convert blue.png -shadow 80x2 out.png
exact | convert deep.png -virtual-pixel background -distort SRT 0.5,0 out.png
exact | convert grey.png -extent 90x60 out.png
exact | convert palette.png -extent 30x30 out.png
exact | convert rose.gif -splice 5x5 out-%d.png
exact | convert clear.gif -extent 30x30 out.png
exact | convert palette.png -fill white -draw 'point 0,0' -background white x.gif && convert x.gif -flatten out.png
exact | convert a.png -colorspace RGB out.ppm
exact | convert a.png -colorspace RGB out.tif
exact | convert a.png -grayscale Rec709Luminance out.pgm
6 levels 48.8 dB | convert a.png -colorspace RGB -quality 98 out.jpg
exact | convert a.png -colorspace CMYK -compress lzw out.tif
exact | convert deep.png -type ColorSeparation out.tif
text | convert a.png -colorspace CMYK x.jpg && identify -format '%[colorspace]' x.jpg
text | convert a.png -colorspace CMYK x.tif && convert x.tif -print '%[colorspace] ' -colorspace sRGB -format %[colorspace] info:
text | convert blue.png -crop 70x1+0+0 +repage -fill red -colorize 100 -channel A -fx 'int(i*i/999)/5' -depth 8 -format %c histogram:info:
text | convert a.png -define png:format=png48 x.png && identify -format %z x.png
`;

async function inputs() {
  const folder = scratch();
  for (const [name, line] of Object.entries(INPUTS)) await succeed("convert", [...split(line), folder.file(name)]);
  return folder;
}

for (const { verdict, line } of rowsOf(LINES)) {
  testWith(["convert"], line, async () => {
    using folder = await inputs();
    await lineAgrees(verdict, line, folder.path);
  });
}

for (const interlace of ["none", "plane"]) {
  testWith(["convert"], `a CMYK JPEG with -interlace ${interlace} shows its colours in both programs`, async () => {
    using folder = await inputs();
    const [source, inks, back] = ["a.png", "inks.jpg", "back.png"].map((name) => folder.file(name));
    await mareyOk([source, "-colorspace", "CMYK", "-interlace", interlace, "-quality", "98", inks]);
    assert.equal((await succeed("identify", ["-format", "%[colorspace]", inks])).text, "CMYK");
    await succeed("convert", [inks, "-colorspace", "sRGB", back]);
    const [wanted] = await mareyFrames(source);
    assertAlike("3 levels 50.0 dB", await mareyFrames(inks), [wanted], "read by marey");
    assertAlike("4 levels 48.8 dB", await mareyFrames(back), [wanted], "read by ImageMagick");
  });
}
