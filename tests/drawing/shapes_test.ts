import assert from "node:assert/strict";
import { convertFrame } from "../../lib/core/pixel_format.ts";
import { colourAt } from "../../lib/operators/colour/samples.ts";
import { draw, solidFrame } from "../../lib/operators/drawing/mod.ts";
import { drawFrame, fc, forAll, noiseFrame, shapes } from "../support/frames.ts";
import { difference, testDifferences, testLines } from "../support/magick.ts";

testLines("exact", [
  "a.pam -fill red -draw 'rectangle 20,20 70,50'",
  "a.pam -fill red -draw 'rectangle 20.3,20.5 70.7,50.2'",
  "a.pam -fill white -draw 'line 3,5 90,50'",
  "a.pam -stroke white -draw 'line 3,5 90,50'",
  "a.pam -stroke white -strokewidth 2 -draw 'line 3,5 90,50 line 5,60 90,60 line 5,5 5,50'",
  "a.pam -stroke white -strokewidth 7 -draw 'line 13,15 80,50'",
  "a.pam -fill white -draw 'roundrectangle 10,10 80,50 12,8'",
  "a.pam -fill white -stroke black -draw 'arc 10,10 80,50 30,250'",
  "a.pam -fill white -draw 'polygon 48,2 66,60 18,22 78,22 30,60'",
  "a.pam -fill white -draw 'fill-rule nonzero polygon 48,2 66,60 18,22 78,22 30,60'",
  "a.pam -fill none -stroke white -strokewidth 7 -draw 'stroke-linejoin bevel stroke-linecap square polyline 10,50 30,15 50,50 60,15 85,40'",
  "a.pam -fill none -stroke white -strokewidth 7 -draw 'stroke-linecap round stroke-linejoin round polyline 10,50 30,15 50,50 60,15 85,40'",
  `a.pam -fill blue -stroke white -draw "path 'M 10,30 C 20,0 40,0 50,30 S 80,60 90,30 Q 70,5 60,10 T 30,8 h -10 v 5 z'"`,
  "a.pam -fill none -stroke white -draw 'stroke-dasharray 5 3 line 5,10 90,50'",
  "a.pam -fill white -draw 'translate 48,32 rotate 30 rectangle -20,-10 20,10'",
  "a.pam -fill white -draw 'skewX 20 rectangle 10,10 50,40'",
  "a.pam -fill white -draw 'skewY 20 rectangle 10,20 50,40'",
  "a.pam -fill white -draw 'affine 1,0.2,-0.3,1,20,0 rectangle 10,10 50,40'",
  "a.pam -fill white -affine 1,0.2,-0.3,1,20,0 -draw 'rectangle 10,10 50,40'",
  "a.pam -fill white -draw 'point 10,10 point 20.5,7.6 line 30,30 30,30 rectangle 40,40 40,40'",
  "a.pam -fill white +antialias -stroke blue -draw 'circle 48,32 48,6 line 0,0 90,20'",
  "a.pam -fill blue -fuzz 20% -draw 'color 50,30 floodfill'",
  "a.pam -fill blue -fuzz 20% -draw 'color 50,30 replace'",
  "a.pam -fill blue -draw 'color 5,3 point'",
  "a.pam -fill blue -draw 'color 5,3 reset'",
  "a.pam -fill blue -bordercolor red -fuzz 30% -draw 'color 2,2 filltoborder'",
  "a.pam -fill none -fuzz 20% -draw 'matte 50,30 floodfill'",
  "a.pam -fill #0008 -fuzz 20% -draw 'matte 50,30 replace'",
  "a.pam -fuzz 25% -fill blue -floodfill +50+30 red",
  `a.pam -draw 'image over 10,5 0,0 "logo.pam"'`,
  `a.pam -gravity southeast -draw 'image over 3,5 24,20 "logo.pam"'`,
  `a.pam -draw 'image multiply 10,5 0,0 "logo.pam"'`,
  `a.pam -draw 'translate 40,0 rotate 30 image over 0,0 0,0 "logo.pam"'`,
  "a.pam -tile logo.pam -draw 'circle 48,32 48,6'",
  "a.pam -tile b.pam -draw 'rectangle 20,20 70,50'",
  "a.pam -draw 'push defs push pattern p 0,0 8,8 fill white rectangle 0,0 3,3 pop pattern pop defs fill url(#p) rectangle 0,0 60,40'",
  "a.pam -draw 'push defs push gradient g linear 0,0 60,0 stop-color red 0 stop-color blue 1 pop gradient pop defs fill url(#g) rectangle 0,0 60,40'",
  "a.pam -fill white -draw 'rotate 20 affine 1,0.2,-0.3,1,20,0 skewX 10 rectangle 10,10 30,30'",
  "a.pam -tile-offset +5+9 -tile b.pam -draw 'rectangle 20,20 70,50'",
  "a.pam -tile b.pam -draw 'color 0,0 reset'",
  "a.pam -stroke white -strokewidth 5 -fill none -draw 'polygon 48,8 66,55 18,22 78,22 30,55'",
  `a.pam -stroke white -linewidth 5 -fill none -draw "path 'M 10,10 L 70,10 70,50'"`,
  "a.pam -fill white -draw 'rectangle -20,-20 30,30 polygon 80,-40 200,30 60,300'",
  "clip.pam -fill white -draw 'line 0,0 60,40'",
  "a.pam -region 40x30+20+10 -fill white -draw 'rectangle 5,5 60,20'",
  "a.pam -fill blue -stroke white -draw 'circle 48,32 48,6'",
  "a.pam -fill white -draw 'circle 48,32 48,6'",
  "deep.pam -fill #0f08 -draw 'circle 30,20 30,6'",
  "grey.pam -fill red -draw 'circle 30,20 30,6'",
  "a.pam -draw 'fill #fff8 fill-opacity 0.4 circle 48,32 48,6'",
  "a.pam -fill none -stroke white -draw 'bezier 5,50 30,-30 60,90 90,10'",
  "deeplogo.pam -fill #0f08 -stroke #00fc -draw 'polygon 2,2 40,10 10,35'",
]);

testDifferences(`
# Pixels along the edges of curves and thick strokes.
45 levels 52.3 dB  | a.pam -fill none -stroke yellow -strokewidth 3 -draw 'circle 48,32 48,6'
3 levels 65.1 dB   | a.pam -stroke white -strokewidth 4 -fill none -draw 'rectangle 10,10 80,50'
58 levels 35.9 dB  | a.pam -stroke white -strokewidth 5 -fill #00f8 -draw 'roundrectangle 10,10 80,50 12,8'
124 levels 39.4 dB | a.pam -fill none -stroke white -strokewidth 7 -draw 'stroke-linejoin round polyline 10,50 30,15 50,50 60,15 85,40'
6 levels 62.2 dB   | a.pam -fill blue -stroke white -strokewidth 4 -draw "path 'M 20,40 A 25,15 20 1,1 60,45 l 10,10 M 5,5 L 30,5'"
93 levels 37.2 dB  | a.pam -fill blue -stroke white -strokewidth 3 -draw "path 'M 20,40 a 25,15 0 0,0 50,0 Z'"
55 levels 38.1 dB  | a.pam -fill none -stroke white -strokewidth 3 -draw 'stroke-dasharray 10 4 2 4 stroke-dashoffset 3 rectangle 10,10 80,50'
85 levels 38.8 dB  | a.pam -fill none -stroke white -strokewidth 2 -draw 'stroke-dasharray 6 circle 48,32 48,6'
27 levels 55.0 dB  | a.pam -fill white -stroke blue -draw 'scale 3,2 circle 15,15 15,5'
9 levels 60.9 dB   | a.pam -draw 'fill white fill-opacity 0.4 stroke blue stroke-opacity 50% stroke-width 4 circle 48,32 48,6'
2 levels 72.8 dB   | a.pam -draw 'push graphic-context fill white translate 10,10 circle 9,9 9,1 pop graphic-context rectangle 0,0 9,9'
251 levels 43.3 dB | logo.pam -fill #0f08 -stroke #00fc -strokewidth 3 -draw 'circle 30,20 30,6'
13 levels 62.5 dB  | a.pam -stroke white -strokewidth 5 -draw 'stroke-linecap round line 10,10 70,40'
10 levels 65.0 dB  | a.pam -fill white -stroke black -draw 'ellipse 48,32 40,20 300,100'

# ImageMagick joins the end of a thick open line to its start.
229 levels 18.7 dB | a.pam -fill none -stroke white -strokewidth 7 -draw 'polyline 10,50 30,15 50,50 60,15 85,40'
224 levels 18.6 dB | a.pam -fill none -stroke white -strokewidth 5 -draw 'arc 10,10 80,50 30,250'
224 levels 17.0 dB | a.pam -fill none -stroke white -strokewidth 5 -draw 'bezier 5,50 30,-30 60,90 90,10'

# ImageMagick's clip paths have jagged edges.
214 levels 28.5 dB | a.pam -draw 'push defs push clip-path "c" push graphic-context circle 48,32 48,6 pop graphic-context pop clip-path pop defs push graphic-context clip-path url(#c) fill white rectangle 0,0 96,40 pop graphic-context'
`);

const paper = solidFrame({ width: 100, height: 64 });
const inked = (frame, x, y) => colourAt(frame, x, y)[1] < 0.5;

Deno.test("a thick open line stays open, and takes round caps", () => {
  const drawing = "stroke-linecap round polyline 10,50 30,10 60,50 90,50";
  const frame = draw(paper, { drawing, fill: "none", stroke: "black", strokeWidth: 7 });
  assert.deepEqual([[20, 30], [92, 50], [93, 53], [60, 30], [30, 50]].map(([x, y]) => inked(frame, x, y)), [
    true,
    true,
    false,
    false,
    false,
  ]);
});

Deno.test("a filled ellipse has no gap in any row, wherever it lies", () =>
  forAll(
    [fc.integer({ min: 80, max: 120 }), fc.integer({ min: 56, max: 72 }), fc.integer({ min: 3, max: 25 })],
    (x, y, radius) => {
      const frame = draw(paper, { drawing: `ellipse ${x / 2},${y / 2} ${radius + 5},${radius} 0,360` });
      for (let row = Math.ceil(y / 2 - radius) + 1; row < y / 2 + radius; row++) {
        assert(inked(frame, x >> 1, row), `row ${row}`);
      }
    },
  ));

Deno.test("every pixel format gets the same picture, and keeps its type", () =>
  forAll([shapes({ most: 24 })], (shape) => {
    const frame = noiseFrame(shape), before = frame.data.slice();
    const options = {
      fill: "#20c08090",
      stroke: "#ff0000c0",
      strokeWidth: 3,
      drawing: "circle 9,9 9,2 text 2,20 'Ab'",
    };
    const result = draw(frame, options), wide = draw(convertFrame(frame, { type: "f32" }), options);
    assert.deepEqual([result.type, result.channels], [frame.type, frame.channels % 2 ? 3 : 4]);
    assert(difference(result, wide).psnr > 48);
    assert.deepEqual(frame.data, before);
  }));

Deno.test("floats beyond white survive beside and under paint, and grey stays grey", () => {
  const bright = drawFrame({ width: 4, height: 1, channels: 1, type: "f32" }, () => 3);
  assert.deepEqual([...draw(bright, { fill: "rgba(0,0,0,0.5)", drawing: "point 1,0" }).data], [3, 1.5, 3, 3]);
});

Deno.test("paint on nothing keeps its colour, however faint", () => {
  const frame = draw(solidFrame({ width: 20, height: 20, colour: "none" }), {
    fill: "#ff8000",
    drawing: "circle 10,10 10,3.3",
  });
  const shown = Array.from({ length: 400 }, (_, i) => colourAt(frame, i % 20, Math.floor(i / 20))).filter((pixel) =>
    pixel[3] > 0
  );
  assert(shown.some((pixel) => pixel[3] < 0.3));
  assert.deepEqual(new Set(shown.map((pixel) => pixel.slice(0, 3).join())), new Set([`1,${128 / 255},0`]));
});

Deno.test("a clip path holds until its group ends", () => {
  const drawing = `push clip-path hole circle 30,30 30,10 pop clip-path
    push graphic-context clip-path url(#hole) rectangle 0,0 99,30 pop graphic-context rectangle 80,50 90,60`;
  const frame = draw(paper, { drawing });
  assert.deepEqual([[30, 20], [30, 40], [70, 20], [85, 55]].map(([x, y]) => inked(frame, x, y)), [
    true,
    false,
    false,
    true,
  ]);
});

Deno.test("a radial gradient runs through all its stops", () => {
  const drawing =
    `push gradient g radial 50,30 50,30 20 stop-color red 0 stop-color lime 50% stop-color blue 1 pop gradient
    fill url(#g) color 0,0 reset`;
  const frame = draw(paper, { drawing });
  assert.deepEqual([50, 60, 90].map((x) => colourAt(frame, x, 30)), [[1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]]);
});
