import assert from "node:assert/strict";
import { main } from "../../lib/cli/magick/tools/conjure.ts";
import { ELEMENTS } from "../../lib/cli/magick/msl/elements.ts";
import { colourAt } from "../../lib/operators/colour/samples.ts";
import { annotate, measureText, save, solidFrame } from "../../mod.ts";
import { assertAlike, magickFrames } from "../support/magick.ts";
import { argumentsFor, framesIn, SCRIPTS } from "../support/msl.ts";
import { testWith } from "../support/needs.ts";
import { marey, scratch } from "../support/programs.ts";

const onRose = (elements) =>
  `<group><image id="b"><read filename="%[in]/b.pam"/></image><image id="logo"><read filename="%[in]/logo.pam"/></image>
    <image><read filename="%[in]/a.pam"/>${elements}<write filename="%[out]"/></image></group>`;

/** The scripts that are not within one level, with their measured distance. */
const DIFFERENCES = { filters: "9 levels 54.2 dB", drawing: "128 levels 53.9 dB" };

/** Elements that ImageMagick 7's conjure does otherwise than `convert` 6.9, or not at all. */
const MORE = [
  ['<charcoal radius="1" sigma="1"/>', "-charcoal 1x1"],
  ['<emboss radius="0" sigma="1"/>', "-emboss 0x1"],
  ['<edge radius="1"/><threshold threshold="30%"/>', "-edge 1 -threshold 30%"],
  ['<normalize/><equalize/><gamma red="1.5" blue="0.7"/><strip/>', "-normalize -equalize -gamma 1.5,1,0.7"],
  [
    '<reduce-noise radius="3"/><opaque color="red" fill="blue" fuzz="25%"/>',
    "-noise 3 -fill blue -fuzz 25% -opaque red",
  ],
  ['<border geometry="3" fill="blue"/><trim/><repage geometry="0x0+0+0"/>', "-bordercolor blue -border 3 -trim"],
  ['<matte-floodfill x="50" y="30" opacity="65535" fuzz="20%"/>', "-fill none -fuzz 20% -draw 'matte 50,30 floodfill'"],
  ['<set density="144" colorspace="gray"/><resample geometry="72"/>', "-colorspace gray -resize 50%"],
  ['<set opacity="25%"/>', "-alpha set -channel A -evaluate set 75%"],
  ['<composite image="b" compose="blend" blend="30"/>', "b.pam -compose blend -define compose:args=30 -composite"],
  ['<composite image="logo" rotate="90" x="4" y="9"/>', "( logo.pam -rotate 90 ) -geometry +8+5 -composite"],
  ['<texture image="logo"/>', "-tile logo.pam -draw 'rectangle 0,0 95,63'"],
];

for (
  const [name, [script, line]] of [
    ...Object.entries(SCRIPTS),
    ...MORE.map(([elements, options]) => [elements, [onRose(elements), `a.pam ${options}`]]),
  ]
) {
  testWith(["convert"], `the script of ${name} gives what ImageMagick's convert does`, async () => {
    using folder = scratch();
    const [theirs] = await Promise.all([magickFrames(line), main(await argumentsFor(folder, script))]);
    assertAlike(DIFFERENCES[name] ?? "exact", await framesIn(folder.file("out.png")), theirs, name);
  });
}

/** Runs a script in which `%[here]` is the folder. */
function conjure(folder, script, ...words) {
  Deno.writeTextFileSync(folder.file("script.msl"), script);
  return main([...words, "-here", folder.path, folder.file("script.msl")]);
}

Deno.test("every element runs with no more than it needs", async () => {
  using folder = scratch();
  const needs = {
    composite: 'image="a"',
    stereo: 'image="a"',
    texture: 'image="a"',
    map: 'image="a"',
    read: 'filename="xc:"',
    write: 'filename="null:"',
    swap: 'indexes="0,1"',
  };
  const images = Object.keys(ELEMENTS).map((name) =>
    `<image size="9x9" color="red"><read filename="gradient:"/><${name} ${
      needs[name] ?? ""
    }/><write filename="%[here]/${name}.pam"/></image>`
  );
  await conjure(folder, `<group><image id="a" size="9x9" color="blue"/>${images.join("")}</group>`, "-quiet");
  assert.equal(folder.names().length, images.length + 1);
});

Deno.test("a mistake names its line, and an unknown word stops the script before it writes", async () => {
  using folder = scratch();
  const start = '<image color="red">\n<write filename="%[here]/out.png"/>\n';
  await assert.rejects(
    conjure(folder, `${start}<resise/></image>`),
    /script.msl:3: <resise>: there is no such element.*resize/,
  );
  await assert.rejects(
    conjure(folder, `${start}<blur sigmar="1"/></image>`),
    /:3: <blur>: it has no attribute sigmar.*sigma/,
  );
  await assert.rejects(conjure(folder, `${start}<blur>`), /script.msl: its XML is not well formed/);
  assert.deepEqual(folder.names(), ["script.msl"]);
  await assert.rejects(conjure(folder, "<image>\n<flip/></image>"), /:2: <flip>: there is no image yet/);
  await assert.rejects(
    conjure(folder, '<image color="red"><crop geometry="wide"/></image>'),
    /<crop>: .*expected a geometry/,
  );
  await assert.rejects(
    conjure(folder, '<image color="red"><composite image="x"/></image>'),
    /id of an earlier <image>, got "x"/,
  );
  await assert.rejects(conjure(folder, "<group>".repeat(200) + "</group>".repeat(200)), { name: "LimitError" });
  await assert.rejects(main(["-key", "value"]), /expected the name of a script/);
});

Deno.test("a script reads no entity, runs no command and loads no plug-in", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.file("secret"), "blue");
  Deno.writeTextFileSync(folder.file("plugin.ts"), `Deno.writeTextFileSync("${folder.file("ran")}", "");`);
  const doctype = `<!DOCTYPE image [<!ENTITY secret SYSTEM "file://${folder.file("secret")}">]>`,
    pipe = "|touch %[here]/ran";
  await assert.rejects(
    conjure(folder, `${doctype}<image color="red"><comment>&secret;</comment></image>`),
    /undefined entity/,
  );
  const pipes = [
    `<read filename="${pipe}"/>`,
    `<write filename="ppm:${pipe}"/>`,
    `<read filename="tile:${pipe}"/>`,
    `<set tile="${pipe}"/><draw primitive="point 0,0"/>`,
  ];
  for (const element of pipes) {
    await assert.rejects(
      conjure(folder, `<image color="red">${element}</image>`, "--allow-pipes"),
      /runs no command|no such file/,
    );
  }
  await assert.rejects(
    conjure(folder, '<image color="red"><process name="%[here]/plugin.ts"/></image>'),
    /no such element/,
  );
  await conjure(
    folder,
    '<image color="red"><set process="%[here]/plugin.ts" plugin="%[here]/plugin.ts" chrono="%[here]/plugin.ts"/></image>',
  );
  assert.deepEqual(folder.names(), ["plugin.ts", "script.msl", "secret"]);
});

Deno.test("values are filled in once, and a file's properties do not replace keys", async () => {
  using folder = scratch();
  const paper = solidFrame({ width: 120, height: 20 }), text = "@it's %w \\n &lt;";
  await save({ ...paper, meta: { properties: { here: "elsewhere", words: "other" } } }, folder.file("in.png"));
  const script = `<image><read filename="%[here]/in.png"/><annotate text="%[words]" y="15"/><comment> 5%w </comment>
    <set label="%[words]"/><write filename="%[here]/out.png"/></image>`;
  await conjure(folder, script, "-words", text);
  const [frame] = await framesIn(folder.file("out.png")), { comment, label } = frame.meta.properties;
  assertAlike("exact", [frame], [annotate(paper, { text, y: 15 })], "the text");
  assert.deepEqual([comment, label], ["5%w", text]);
});

Deno.test("an image keeps the pixels that it read, and its settings to itself", async () => {
  using folder = scratch();
  await save(solidFrame({ width: 4, height: 4, colour: "red" }), folder.file("a.png"));
  const script = `<group><image id="old"><read filename="%[here]/a.png"/></image>
    <image size="8x8" color="blue" fill="lime"><write filename="%[here]/a.png"/><composite image="old"/><write filename="%[here]/b.png"/></image>
    <image color="white"><draw primitive="point 0,0"/><read filename="xc:"/><write filename="%[here]/c%02d.png"/></image></group>`;
  await conjure(folder, script, "-quiet");
  const [[both], [dot]] = await Promise.all(["b.png", "c00.png"].map((name) => framesIn(folder.file(name))));
  assert.deepEqual([colourAt(both, 3, 3), colourAt(both, 4, 4), dot.width, colourAt(dot, 0, 0)], [
    [1, 0, 0, 1],
    [0, 0, 1, 1],
    1,
    [0, 0, 0, 1],
  ]);
});

Deno.test("a script on stdin prints sizes and measures", async () => {
  const script = `<image size="5x3" color="red"><get width="w"/><query-font-metrics text="Hello" pointsize="20"/>
    <print output="%[w] %h %[msl:font-metrics.width]\\n"/></image>`;
  const { text, code } = await marey(["conjure", "-"], { input: new TextEncoder().encode(script) });
  assert.deepEqual([code, text], [0, `5 3 ${measureText({ text: "Hello", pointSize: 20 }).width}\n`]);
});
