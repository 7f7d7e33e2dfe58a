// What is printed, held against ImageMagick's text, with marey in this process.
import assert from "node:assert/strict";
import { main as convert } from "../../lib/cli/magick/tools/convert.ts";
import { bytesText, numberText } from "../../lib/cli/magick/describe/numbers.ts";
import { colourNames } from "../../lib/operators/colour/names.ts";
import { assertSameText } from "../support/command_lines.ts";
import { split, wordsOf } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { scratch, succeed } from "../support/programs.ts";

/** The last word is an output such as `info:`, which gets a file. */
async function textOf(words) {
  using folder = scratch();
  assert.equal(await convert([...words.slice(0, -1), words.at(-1) + folder.file("out")]), 0);
  return Deno.readTextFileSync(folder.file("out"));
}

const LINES = [
  String
    .raw`a.pam grey.pam deep.pam logo.pam -format '%d|%e|%f|%t|%m|%b|%B|%w|%h|%z|%q|%A|%G|%k|%x|%y|%U|%T|%D|%Q\n' info:`,
  String.raw`clip.pam -format '%p %s %n %[scenes] %[fx:t] %[fx:n]\n' info:`,
  String.raw`logo.pam -crop 30x20+5+7 -format '%g %O %P %W %H %X %Y %@\n' info:`,
  String
    .raw`a.pam deep.pam logo.pam -format '%[mean] %[min] %[max] %[standard-deviation] %[skewness] %[kurtosis] %[entropy]\n' info:`,
  String
    .raw`a.pam grey.pam deep.pam logo.pam -format '%[channels] %[colorspace] %[opaque] %[bit-depth] %[depth]\n' info:`,
  "a.pam grey.pam logo.pam -format %# info:",
  String.raw`a.pam deep.pam logo.pam -format '%[pixel:p{30,20}] %[hex:p{30,20}] %[fx:mean.r] %[fx:w/h]\n' info:`,
  String.raw`a.pam b.pam -format '%[fx:u.mean-v.mean] %[fx:s.p{3,4}.g]\n' info:`,
  String.raw`a.pam -scale 1x1! -format %[pixel:u] info:`,
  String.raw`a.pam -precision 3 -format '%[fx:pi] %[mean] %[fx:w*h*100]' info:`,
  String.raw`a.pam -format '  a\tb\\c &lt;&amp; 5% 100%d %% %' info:`,
  String.raw`-comment %wx%h -label %t a.pam -set mine '%c %l' -format '%[mine]' info:`,
  String.raw`a.pam -set option:half %[fx:w/2] -define other=x -format '%[half] %[other]' info:`,
  String.raw`a.pam -set option:size %wx%h +delete xc:red -format %wx%h info:`,
  String.raw`-delay 1x20 -dispose previous a.pam b.pam -set delay %[fx:t*7] -format '%T %D|' info:`,
  String.raw`a.pam -units PixelsPerInch -density 300x150 -format '%x %y %U' info:`,
  String.raw`a.pam b.pam -metric PSNR -compare -format %[distortion] info:`,
  String.raw`-size 1x256 gradient: -depth 8 -crop 1x1 -format '%[fx:int(255*r)] ' info:`,
  "a.pam -crop 3x2+10+22 txt:",
  "deeplogo.pam -crop 3x2+10+22 txt:",
  "grey.pam -crop 3x2+10+22 txt:",
  "a.pam -scale 1x1! txt:",
  "xc:red xc:none xc:gray50 xc:#fff8 txt:",
  "a.pam -crop 4x4+0+0 -format %c histogram:info:",
];

for (const line of LINES) {
  testWith(["convert"], `convert ${line}`, async () => {
    const words = await wordsOf(line);
    assertSameText(await textOf(words), (await succeed("convert", words)).text);
  });
}

testWith(["convert"], "every colour with a name is called as ImageMagick calls it", async () => {
  const words = [...[...new Set(colourNames().values())].map((digits) => `xc:#${digits}`), "+append", "txt:"];
  assert.equal(await textOf(words), (await succeed("convert", words)).text);
});

Deno.test("a % in a file's name or comment is not expanded again", async () => {
  using folder = scratch();
  const file = folder.file("%w%[fx:1+1].png");
  await convert([...split("xc:red -set comment %%h%%[fx:2+2]"), folder.file("plain.png")]);
  Deno.renameSync(folder.file("plain.png"), file);
  assert.equal(await textOf([file, ...split("-set label '%t %c' -format %l info:")]), "%w%[fx:1+1] %h%[fx:2+2]");
});

Deno.test("txt: reads what it writes, and says what is wrong with other text", async () => {
  using folder = scratch();
  await convert([...split("-size 3x2 gradient:#ff000080-blue"), folder.file("pixels.txt")]);
  assert.equal(await textOf([folder.file("pixels.txt"), "txt:"]), Deno.readTextFileSync(folder.file("pixels.txt")));
  Deno.writeTextFileSync(folder.file("notes.txt"), "Dear reader");
  await assert.rejects(convert([folder.file("notes.txt"), "null:"]), /notes.txt: it lists no pixels/);
});

Deno.test("numbers are printed as C's %g does", () => {
  const values = [0, 100000, 999999.5, 1234567, 0.0001, 0.00001234, -0.5, 1 / 3, Infinity];
  assert.equal(
    values.map((value) => numberText(value)).join(" "),
    "0 100000 1e+06 1.23457e+06 0.0001 1.234e-05 -0.5 0.333333 inf",
  );
  assert.deepEqual([bytesText(999999, 6), bytesText(6000020, 6), bytesText(6000020, 6, 1024)], [
    "999999B",
    "6.00002MB",
    "5.72206MiB",
  ]);
});
