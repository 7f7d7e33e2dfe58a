import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import {
  annotate,
  installedFonts,
  loadFont,
  measureText,
  solidFrame,
  textFrame,
} from "../../lib/operators/drawing/mod.ts";
import { scanOutline } from "../../lib/operators/drawing/raster/glyphs.ts";
import { fontFiles } from "../../lib/operators/drawing/text/installed.ts";
import { open } from "../../mod.ts";
import { fc, forAll } from "../support/frames.ts";
import { difference, magickFrames, mareyFrames, testDifferences } from "../support/magick.ts";
import { testWith } from "../support/needs.ts";
import { marey, scratch } from "../support/programs.ts";

const dejaVuFile = () => fontFiles().find((path) => path.endsWith("/DejaVuSans.ttf"));
const DEJAVU = ["DejaVu Sans", () => Boolean(dejaVuFile())];
const URW = ["the URW fonts", () => fontFiles().some((path) => path.includes("NimbusRoman"))];

/** The edges of what is dark on a light picture, and how much there is of it. */
function inkOf(frame) {
  const { width, data } = convertFrame(frame, { channels: 1, type: "u8" }), edges = [Infinity, Infinity, -1, -1];
  let weight = 0;
  for (const [i, level] of data.entries()) {
    weight += 255 - level;
    for (const [axis, position] of level < 170 ? [i % width, Math.floor(i / width)].entries() : []) {
      [edges[axis], edges[axis + 2]] = [Math.min(edges[axis], position), Math.max(edges[axis + 2], position)];
    }
  }
  return { edges, weight };
}

/** Each picture is within 2.5% of ImageMagick's in size, and its ink within 1 pixel or 1% in place and 9% in weight. */
function testText(line) {
  testWith(["convert", DEJAVU, URW], `convert ${line}`, async () => {
    const [ours, theirs] = await Promise.all([mareyFrames(line), magickFrames(line)]);
    assert.equal(ours.length, theirs.length);
    for (const [i, frame] of ours.entries()) {
      const [a, b] = [inkOf(frame), inkOf(theirs[i])],
        span = Math.max(b.edges[2] - b.edges[0], b.edges[3] - b.edges[1]);
      for (const side of ["width", "height"]) {
        assert(Math.abs(frame[side] / theirs[i][side] - 1) <= 0.025, `${i}: ${frame[side]}, not ${theirs[i][side]}`);
      }
      assert(
        a.edges.every((edge, k) => Math.abs(edge - b.edges[k]) <= Math.max(1, 0.01 * span)),
        `${i}: ${a.edges}, not ${b.edges}`,
      );
      assert(Math.abs(a.weight / b.weight - 1) < 0.09, `${i}: ink of ${a.weight}, not ${b.weight}`);
    }
  });
}

const GRAVITIES = "northwest north northeast west center east southwest south southeast".split(" ");
const onPaper = (...options) =>
  `-respect-parentheses -size 200x100 -pointsize 24 ${options.map((words) => `( xc: ${words} )`).join(" ")}`;

[
  onPaper(...GRAVITIES.map((gravity) => `-gravity ${gravity} -annotate +5+7 'Hxg Hi\\nthere'`)),
  onPaper(...GRAVITIES.map((gravity) => `-font DejaVu-Sans -gravity ${gravity} -draw "text 3,4 'PROOF'"`)),
  onPaper("-annotate +5+37 '%wx%h'", "-draw \"text 5,30 '%w\\n'\"", "-crop 150x80+20+10 -annotate +40+50 Hi"),
  onPaper(
    "-gravity center -annotate 30 Turned",
    "-gravity north -annotate 90x90+0+40 Down",
    "-annotate 0x20+20+50 Leaning",
    "-annotate -10x-10+20+70 Up",
  ),
  onPaper(
    "-undercolor gray20 -fill white -gravity south -annotate +0+5 ' Hxg '",
    "-box black -fill white -annotate 20x20+20+30 Box",
  ),
  onPaper(
    "-pointsize 60 -fill white -stroke black -strokewidth 2 -annotate +5+60 Hxg",
    "+antialias -annotate +5+60 Rough",
    "-tile pattern:gray0 -fill white -annotate +5+60 Tile",
  ),
  onPaper(
    "-kerning 3 -interword-spacing 25 -interline-spacing 9 -annotate +5+30 'Hxg Hi\\nthere'",
    "-density 144 -annotate +5+60 Dense",
  ),
  onPaper(
    `-draw "translate 50,20 rotate 20 scale 1.5,1.5 text 5,20 'Hxg'"`,
    `-draw "text-anchor middle decorate underline text 100,50 'Hxg'"`,
    `-draw "font DejaVu-Sans-Bold font-size 30 gravity east text 0,0 'Hxg'"`,
  ),
  "label:Hello label:'Two\\nlines' label:'Äpfel Ωμέγα Жук €5' -pointsize 72 label:'Hello, World' -pointsize 9 label:IMG_0042.jpg",
  "-pointsize 20 -weight bold label:Bold -style italic label:Both +weight label:Slanted +style -font Helvetica-Bold label:Named",
  "-pointsize 20 -font Times-Roman label:'The quick fox' -font Courier-Bold label:'The quick fox' -font DejaVu-Sans-Mono-Bold label:Mono +font -family 'DejaVu Serif' -weight 700 label:Family",
  "-size 320x label:'Day 12' -size x50 label:'Day 12' -size 64x64 label:'Day 12' -size 320x30 -gravity center label:'Day 12'",
  "-size 200x -pointsize 20 caption:'The quick brown fox jumps over the lazy dog' -gravity center -interline-spacing 5 caption:'A rather longer line\\nand a short'",
].forEach(testText);

testDifferences(
  String.raw`
# The edges of letters are not ImageMagick's.
115 levels 35.4 dB | a.pam -resize 320x -font Helvetica -pointsize 28 -fill #fff8 -gravity center -annotate 0 PROOF
50 levels 46.8 dB  | a.pam -resize 320x -font DejaVu-Sans -pointsize 28 -fill #fff8 -gravity center -annotate 0 PROOF

# ImageMagick fits these badly, or cuts them.
118 levels 27.9 dB | -font DejaVu-Sans -size 100x100 caption:'The quick brown fox jumps over the lazy dog'
124x16 not 39x64   | -font DejaVu-Sans caption:'The quick brown fox'
120x119 not 120x60 | -font DejaVu-Sans -size 120x label:'Two\nlines'
`,
  { needs: [DEJAVU, URW] },
);

Deno.test("an outline covers its area, also where the picture cuts it", () =>
  forAll(
    [fc.array(fc.integer({ min: 0, max: 900 }), { minLength: 6, maxLength: 6 }), fc.integer({ min: 1, max: 89 })],
    (tenths, cut) => {
      const triangle = tenths.map((value) => value / 10), [ax, ay, bx, by, cx, cy] = triangle;
      const covered = (shift, width) => {
        let sum = 0;
        const moved = triangle.map((value, i) => i % 2 ? value : value - shift);
        scanOutline([moved], new Float32Array(width), 90, (_, start, end, cover) =>
          cover.subarray(start, end).forEach((share) =>
            sum += share
          ));
        return sum;
      };
      const area = Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;
      assert(Math.abs(covered(0, cut) + covered(cut, 90) - area) < 0.2);
    },
  ));

Deno.test("a caption fits its box, as large as it can, and loses no word", () => {
  const text = "The quick brown fox jumps over the lazy dog",
    { edges } = inkOf(textFrame({ text, width: 100, height: 100, wrap: true }));
  assert(edges[2] < 100 && edges[2] > 75 && edges[3] < 100 && edges[3] > 70, `${edges}`);
  const weightOf = (options) => inkOf(textFrame({ text: "Supercalifragilistic expialidocious", ...options })).weight;
  assert(Math.abs(weightOf({ width: 30, wrap: true }) / weightOf({}) - 1) < 0.02);
});

Deno.test("composed and decomposed accents, and all kinds of line ends, are the same text", () => {
  assert.deepEqual(textFrame({ text: "e\u0301\r\nb\u200d" }), textFrame({ text: "é\nb" }));
  assert.deepEqual(measureText({ text: "ii\ni", pointSize: 14 }), { width: 6, height: 36, ascent: 14 });
});

testWith([DEJAVU], "a font loads by any of its names, from its file, from bytes and from a collection", async () => {
  const bytes = Deno.readFileSync(dejaVuFile()),
    collection = new Uint8Array(bytes.length + 16),
    view = new DataView(collection.buffer);
  collection.set(bytes, 16);
  [0x74746366, 0x10000, 1, 16].forEach((word, i) => view.setUint32(4 * i, word));
  for (let i = 0, at = 36; i < view.getUint16(20); i++, at += 16) view.setUint32(at, view.getUint32(at) + 16);
  const paper = solidFrame({ width: 80, height: 20 }),
    written = (font) => annotate(paper, { text: "AVé ∰", y: 15, font });
  const expected = written(await loadFont(bytes));
  assert.notDeepEqual(expected, written(undefined));
  for (const source of ["DejaVu-Sans", "dejavu sans book", dejaVuFile(), collection]) {
    assert.deepEqual(written(await loadFont(source)), expected);
  }
  assert(installedFonts().includes("DejaVu-Sans-Bold"));
  await assert.rejects(loadFont("DejaVu-Sams"), /no font named "DejaVu-Sams".*DejaVu-Sans/);
  await assert.rejects(loadFont(bytes.subarray(0, 2000)), { name: "FormatError" });
  await assert.rejects(loadFont(new TextEncoder().encode("wOF2")), /WOFF2 are not read/);
  await assert.rejects(loadFont("nowhere/font.ttf"), { name: "FileError" });
});

Deno.test("with no font installed, text is drawn, and what is missing is named", async () => {
  using folder = scratch();
  const words = ["-font", "Times-Bold", "-pointsize", "30", "label:Hi 日", "out.png"];
  const { code, stderr } = await marey(words, { cwd: folder.path, env: { MAREY_FONTS: folder.path } });
  assert.equal(code, 0, stderr);
  assert.match(stderr, /no font named "Times-Bold".*\n.*has no 日/);
  const expected = textFrame({ text: "Hi 日", pointSize: 30, font: "Helvetica-Bold" });
  assert(difference(await (await open(folder.file("out.png"))).at(0), expected).peak <= 1);
});

Deno.test("a text from a file is drawn as it is", async () => {
  using folder = scratch();
  const text = "100%w \\n", path = folder.file("text");
  Deno.writeTextFileSync(path, text);
  const [label, written] = await mareyFrames(`label:@${path} ( -size 80x20 xc: -annotate +0+15 @${path} )`);
  assert.deepEqual(label.data, textFrame({ text, type: "u16" }).data);
  assert.deepEqual(written.data, annotate(solidFrame({ width: 80, height: 20, type: "u16" }), { text, y: 15 }).data);
});
