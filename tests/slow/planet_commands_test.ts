// `marey ninox`, `marey stack` and the `-ninox-` options of `convert`, as a user runs them.
import assert from "node:assert/strict";
import * as library from "../../mod.ts";
import { capture, score, serBytes, shoot, torn } from "../planet/simulate.ts";
import { drawFrame } from "../support/frames.ts";
import { ASTROPY } from "../support/judges.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch, succeed } from "../support/programs.ts";

const { frames: FRAMES } = capture({
  count: 6,
  warp: 0,
  noise: 0.004,
  each: (i) => ({ blur: [2, 0.5, 3, 1.5, 2.5, 1][i] }),
});

const floats = (frame) => library.convertFrame(frame, { type: "f32" });

/** A scratch folder with these files in it, and ways to run marey there. */
async function workplace(files = { "a.ser": serBytes(FRAMES) }) {
  const folder = scratch(), words = (line) => [...line.split(" "), "--threads=1"];
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(folder.file(name).replace(/\/[^/]*$/, ""), { recursive: true });
    if (content.data) await library.save(content, folder.file(name));
    else {Deno.writeFileSync(
        folder.file(name),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );}
  }
  return {
    ...folder,
    run: (line) => mareyOk(words(line), { cwd: folder.path }),
    async fails(line, code, message) {
      const result = await marey(words(line), { cwd: folder.path });
      assert.match(result.stderr, message);
      assert.equal(result.code, code);
    },
    list: (name) => [...Deno.readDirSync(folder.file(name))].map((entry) => entry.name).sort(),
    text: (name) => Deno.readTextFileSync(folder.file(name)),
    frames: async (name) => await Array.fromAsync(await library.open(folder.file(name))),
    frame: async (name) => await (await library.open(folder.file(name))).at(0),
  };
}

Deno.test("frames of a capture are named by their index, lie under its folder, and are not replaced unasked", async () => {
  const frames = [FRAMES[0], library.createFrame(FRAMES[0]), torn(FRAMES[2]), FRAMES[3], shoot({ x: 70 })];
  using here = await workplace({ "night/20240103_211500_R.ser": serBytes(frames) });
  const { stderr } = await here.run("ninox -cut=60 -dbf -outdir=a/b night");
  assert.deepEqual(here.list("night/a/b"), ["20240103_211500_R-00000.fit", "20240103_211500_R-00003.fit"]);
  for (const text of [stderr, here.text(".ninox/brokenframes.txt")]) {
    assert.match(text, /\[1\]:? empty.*\[2\]:? torn.*\[4\]:? clipped/s);
  }
  const first = await here.frame("night/a/b/*-00000.fit");
  assert.deepEqual(first.data, library.guardPixels(library.centrePlanet(FRAMES[0], { width: 60, height: 60 })).data);
  assert.deepEqual([first.meta.taken, first.meta.properties["fits:FILTER"]], [Date.parse("2024-01-03T21:15:00Z"), "R"]);
  await here.fails("ninox -outdir=a/b night", 1, /00000\.fit: it exists; give -overwrite/);
  await here.run("ninox -outdir=a/b -overwrite -noprotect night");
  assert.deepEqual((await here.frame("night/a/b/*-00000.fit")).data, library.centrePlanet(FRAMES[0]).data);
});

Deno.test("stills keep their names, formats and depths, and ninox.ini is read from the current folder", async () => {
  const stills = {
    "a.bmp": shoot({ channels: 3, x: 30 }),
    "b.fit": shoot({ type: "u16" }),
    "c.fit": shoot({ type: "f32" }),
  };
  using here = await workplace({
    ...stills,
    "ninox.ini": "[ninox]\r\ncut=64\r\nheight=8\r\noverwrite=1\r\n",
    "notes.txt": "seeing 3/5",
  });
  await here.run("ninox -height=56");
  assert.deepEqual(here.names(), ["a.bmp", "b.fit", "c.fit", "ninox.ini", "notes.txt"]);
  for (const [name, { channels, type }] of Object.entries(stills)) {
    const frame = await here.frame(name);
    assert.deepEqual([frame.width, frame.height, frame.channels, frame.type], [64, 56, channels, type]);
    assert(Math.abs(library.findPlanet(frame).x - 31.5) < 0.6);
  }
});

Deno.test("-qrenumber orders files, or the frames of a SER, from the sharpest; -qwrite leaves its samples", async () => {
  using here = await workplace();
  const best = [1, 5, 3, 0, 4, 2].map((i) => library.centrePlanet(FRAMES[i]).data);
  await here.run("ninox -qestimator=2,3 -qwrite -qrenumber -format=png -outdir=out a.ser");
  assert.deepEqual((await here.frames("out")).map(({ data }) => data), best);
  const lines = here.text("Quality.txt").trim().split("\n").map((line) => line.split(" "));
  assert.deepEqual(lines.map(([name]) => name), best.map((_, rank) => `out/a-q0000${rank}.png`));
  assert(lines.every(([, quality], i) => i === 0 || +quality < +lines[i - 1][1]));
  assert.deepEqual([(await here.frame("sample_2.ppm")).width, (await here.frame("sample_3.ppm")).width], [40, 26]);
  await here.run("ninox -qrenumber -qfunc=aperture,24 -format=ser -outdir=out a.ser");
  assert.deepEqual((await here.frames("out/a.ser")).map(({ data }) => data), best);
});

Deno.test("a run that is killed while it renumbers has lost no frame", async () => {
  const frames = Array.from(
    { length: 400 },
    (_, i) => ({ ...FRAMES[i % 6], data: FRAMES[i % 6].data.slice().fill(i % 20, 0, 1).fill(i / 20, 1, 2) }),
  );
  using here = await workplace({ "a.ser": serBytes(frames) });
  await here.run("ninox -nocutout -qrenumber -outdir=out a.ser");
  const watcher = Deno.watchFs(here.file("out"));
  const args = [
    "run",
    "-qA",
    `${ROOT}cli.ts`,
    "ninox",
    "-nocutout",
    "-qrenumber",
    "-qfunc=aperture,9",
    "-overwrite",
    "out",
  ];
  const child = new Deno.Command(Deno.execPath(), { args, cwd: here.path }).spawn();
  child.status.then(() => watcher.close()).catch(() => {});
  for await (const { paths } of watcher) if (paths.some((path) => path.includes("_ranking"))) child.kill("SIGKILL");
  await child.status;
  assert.equal(new Set((await here.frames("out")).map(({ data }) => data[0] + 20 * data[1])).size, 400);
});

Deno.test("a clipped planet never ranks first, and a black frame ranks last with 0", async () => {
  const frames = [shoot({ x: 88 }), shoot({ blur: 3 }), library.createFrame(FRAMES[0]), shoot({ blur: 2 })];
  using here = await workplace({ "a.ser": serBytes(frames) });
  await here.run("ninox -nocutout -qestimator -outdir=out a.ser");
  const [clipped, soft, black, sharper] = here.text("Quality.txt").trim().split("\n").map((line) =>
    +line.split(" ")[1]
  );
  assert(sharper > soft && soft > clipped && black === 0);
});

Deno.test("each step gives the same pixels from ninox, from convert and from the library", async () => {
  const flat = drawFrame({ ...FRAMES[0] }, (x) => 0.5 + x / 400), reference = shoot({ x: 42 });
  using here = await workplace({ "a.ser": serBytes(FRAMES), "flat.png": flat, "ref.png": reference });
  const { calibrate, debayer, derotate, flip, flop, gamma, historyFilter, inputFilter, level } = library;
  const { morphOnto, popFilter, resampleBy, stretchPeak } = library;
  const chains = {
    "gaincomp=flat.png inputfilter=0.1 popfilter=4 history=2 invert": (clip) =>
      flip(
        historyFilter(
          popFilter(
            inputFilter(calibrate(clip, { flat: floats(flat) }), { tolerance: 0.1 }),
            { size: 4 },
          ),
          { frames: 2 },
        ),
      ),
    "levels=10,200 mirror derotate=-12": (clip) =>
      derotate(flop(level(clip, { black: 10 / 255, white: 200 / 255 })), { degrees: -12 }),
    "istretch=0.7 debayer=3 resample=3/2": (clip) =>
      resampleBy(debayer(stretchPeak(clip, { peak: 0.7 }), { pattern: "BGGR" }), { factor: 1.5 }),
    "morph-ref=ref.png morph-across=5 morphing=2 gamma=0.7": (clip) =>
      gamma(morphOnto(clip, { reference: floats(reference), across: 5 }), { gamma: 0.7 }),
    "nosmoothing resample=3 stretch=200": (clip) =>
      stretchPeak(resampleBy(clip, { factor: 3, smoothing: false }), { peak: 200 / 255 }),
  };
  for (const [switches, chain] of Object.entries(chains)) {
    await here.run(`ninox -nocutout -format=ser -outdir=out -overwrite -${switches.replaceAll(" ", " -")} a.ser`);
    await here.run(`convert a.ser -ninox-${switches.replaceAll(" ", " -ninox-").replaceAll("=", " ")} b.ser`);
    const expected = await Array.fromAsync(chain(FRAMES));
    for (const name of ["out/a.ser", "b.ser"]) {
      const same = (await here.frames(name)).map(({ data }, at) =>
        data.every((value, i) => value === expected[at].data[i])
      );
      assert.deepEqual(same, expected.map(() => true), `${name}: ${switches}`);
    }
  }
});

Deno.test("-wavelet-sharpen does what the library's operator does", async () => {
  using here = await workplace({ "a.ser": serBytes(FRAMES.slice(0, 1)) });
  await here.run("convert a.ser -define wavelet:scale=2 -wavelet-sharpen 1,2 b.ser");
  const [{ data }] = await here.frames("b.ser");
  assert.deepEqual(data, library.waveletSharpen(FRAMES[0], { strengths: [1, 2], scale: 2 }).data);
  assert.notDeepEqual(data, FRAMES[0].data);
  await here.fails("convert a.ser -wavelet-sharpen much b.ser", 2, /-wavelet-sharpen.*expected a strength/);
});

Deno.test("convert skips, centres, measures and sorts as ninox does", async () => {
  using here = await workplace({ "a.ser": serBytes([...FRAMES, torn(FRAMES[1]), shoot({ gain: 0.2 })]) });
  await here.run("ninox -dbf -cut=60 -threshold=60 -qrenumber -format=ser -outdir=out a.ser");
  const line =
    "convert a.ser -ninox-dbf -ninox-threshold 60 -ninox-cut 60 -ninox-qrenumber -write b.ser -format %[ninox:quality]\\n info:";
  const { text, stderr } = await here.run(line);
  assert.match(stderr, /a\.ser\[6\]: torn.*a\.ser\[7\]: empty/s);
  assert.equal(text, here.text("Quality.txt").replace(/^\S+ /gm, ""));
  assert.deepEqual(
    ...await Promise.all(["b.ser", "out/a.ser"].map(async (name) => (await here.frames(name)).map(({ data }) => data))),
  );
  await here.fails("convert a.ser -ninox-levels 9 b.ser", 2, /-ninox-levels.*expected MIN,MAX/);
  await here.fails("convert a.ser -ninox-minpixels 9999 -ninox-centre b.ser", 1, /all 8 were skipped/);
});

Deno.test("a SER with another id, no count, a cut-off frame or either byte order gives the same stack", async () => {
  const { frames } = capture({ count: 5, type: "u16" }), whole = serBytes([...frames, frames[0]]);
  const files = {
    "id.ser": serBytes(frames, { id: "FireCapture" }),
    "zero.ser": serBytes(frames, { count: 0 }),
    "cut.ser": whole.subarray(0, -900),
  };
  for (const flag of [0, 1]) {
    for (const big of [false, true]) files[`${flag}-${big}.ser`] = serBytes(frames, { flag, big });
  }
  using here = await workplace(files);
  const { stderr } = await here.run("stack . -o out/");
  assert.match(stderr, /cut\.ser.*says 6 frames.*5 whole/);
  assert.match(stderr, /zero\.ser.*says 0 frames/);
  const stacks = await here.frames("out"), { picture } = await library.stackPlanet(frames);
  assert.deepEqual(stacks.map(({ data }) => data), Object.keys(files).map(() => picture.data));
  await here.run("ninox -format=ser -outdir=centred");
  for (const name of Object.keys(files)) {
    assert.deepEqual(
      (await here.frames(`centred/${name}`)).map(({ data }) => data),
      frames.map((frame) => library.centrePlanet(frame).data),
    );
  }
});

Deno.test("16-bit and float FITS in one folder stack as one capture", async () => {
  const { frames } = capture({ count: 8, type: "u16" });
  const mixed = frames.map((frame, i) => i % 2 ? library.convertFrame(frame, { type: "f32" }) : frame);
  using here = await workplace(Object.fromEntries(mixed.map((frame, i) => [`in/${i}.fit`, frame])));
  await here.run("stack in -o out.fit --float");
  const got = await here.frame("out.fit"), { picture } = await library.stackPlanet(frames, { float: true });
  assert(got.type === "f32" && got.data.every((value, i) => Math.abs(value - picture.data[i]) < 1e-4));
});

testWith(
  [ASTROPY],
  "a Bayer FITS that was cropped at an odd offset keeps its colours through crops and flips",
  async () => {
    using here = await workplace({
      "whole.pgm": shoot({ bayer: "RGGB", width: 81, height: 73, x: 43, y: 33, blur: 1 }),
    });
    const script = `import numpy; from astropy.io import fits
rows = numpy.frombuffer(open("whole.pgm", "rb").read()[-81 * 73:], "u1").reshape(73, 81)
cards = dict(BAYERPAT="RGGB", XBAYROFF=1, YBAYROFF=1, ROWORDER="TOP-DOWN")
fits.writeto("a.fit", rows[1:, 1:], fits.Header(cards))`;
    await succeed("/usr/bin/python3", ["-c", script], { cwd: here.path });
    await here.run("ninox -width=62 -height=58 -cutx=57 -invert -mirror -noprotect -outdir=out a.fit");
    await here.run("convert a.fit -crop 71x69+3+2 b.fit");
    for (const name of ["a.fit", "b.fit", "out/a.fit"]) {
      await here.run(`stack ${name} -o stack.tif`);
      const { data } = await here.frame("stack.tif");
      const [red, green, blue] = [0, 1, 2].map((c) =>
        data.reduce((sum, value, i) => i % 3 === c ? sum + value : sum, 0)
      );
      assert(Math.abs(green / red - 0.8) < 0.02 && Math.abs(blue / red - 0.55) < 0.02, name);
    }
  },
);

Deno.test("several captures are named for WinJUPOS, and one that fails does not stop the rest", async () => {
  using here = await workplace({
    "a.ser": serBytes(FRAMES, { start: "2024-01-03T23:59:47Z" }),
    "20240105_010200_G.ser": serBytes(FRAMES),
    "black.ser": serBytes([library.createFrame(FRAMES[0])]),
  });
  await here.fails(
    "stack a.ser black.ser 20240105_010200_G.ser -o jup.tif --plot plot.png --report r.json",
    1,
    /black\.ser: .*1 empty/,
  );
  assert.deepEqual(here.names().filter((name) => /^2024-/.test(name)), [
    "2024-01-04-0000_2-jup.tif",
    "2024-01-04-0000_2-plot.png",
    "2024-01-05-0102_0-jup-G.tif",
    "2024-01-05-0102_0-plot-G.png",
  ]);
  assert.equal(JSON.parse(here.text("r.json")).captures[0].middle, "2024-01-04T00:00:12.000Z");
  await here.fails("stack a.ser -o a.ser", 2, /a\.ser is an input/);
  await here.fails("stack a.ser -o x.tif --drizzle 4", 2, /--drizzle: expected one of/);
});

Deno.test("stack takes only the frames that --frames and --exclude leave", async () => {
  using here = await workplace({ "a.ser": serBytes(FRAMES), "part.ser": serBytes([1, 2, 4].map((i) => FRAMES[i])) });
  await here.run("stack a.ser --frames 1/5/. --exclude 2 -o trimmed.tif");
  await here.run("stack part.ser -o part.tif");
  assert.deepEqual((await here.frame("trimmed.tif")).data, (await here.frame("part.tif")).data);
  await here.fails("stack a.ser --frames 9/./. -o x.tif", 1, /--frames leaves none of the 6 frames/);
});

Deno.test("--skip-bad leaves out stills of another size, and those whose damage shows late", async () => {
  const whole = await library.encode(FRAMES[3], "png"), small = library.resize(FRAMES[0], { width: 20 });
  const good = (folder) => Object.fromEntries([0, 1, 2].map((i) => [`${folder}/${i}.png`, FRAMES[i]]));
  const bad = { "bad/3.png": whole.subarray(0, whole.length >> 1), "bad/4.png": small, "bad/5.png": "" };
  using here = await workplace({ ...good("good"), ...good("bad"), ...bad });
  await here.run("stack good -o good.tif");
  await here.run("stack bad --skip-bad -o bad.tif --report r.json");
  assert.deepEqual((await here.frame("bad.tif")).data, (await here.frame("good.tif")).data);
  const { skipped } = JSON.parse(here.text("r.json")).captures[0];
  assert.deepEqual(skipped.map(({ file }) => file).sort(), Object.keys(bad));
  await here.run("ninox -skip-bad -outdir=out bad");
  assert.deepEqual(here.list("bad/out"), ["0.png", "1.png", "2.png"]);
});

Deno.test("a stack replaces an earlier one among its frames, but no frame, and no other output", async () => {
  using here = await workplace(Object.fromEntries(FRAMES.map((frame, i) => [`in/${i}.png`, frame])));
  await here.run("stack in -o in/stack.png");
  const first = await here.frame("in/stack.png");
  assert.match((await here.run("stack in -o in/stack.png")).stderr, /in\/stack\.png is this run's output/);
  assert.deepEqual((await here.frame("in/stack.png")).data, first.data);
  await here.fails("stack in -o in/1.png", 2, /in\/1\.png is an input/);
  await here.fails("stack in -o out.png --plot png:in/2.png", 2, /in\/2\.png is an input/);
  for (const more of ["--plot ./out.png", "--report out.png"]) {
    await here.fails(`stack in -o out.png ${more}`, 2, /two outputs would be written/);
  }
  assert.deepEqual(here.names(), ["in"]);
});

Deno.test("every option of stack reaches the picture, and threads do not change it", async () => {
  const { frames } = capture({ count: 20, bayer: "GBRG", fringe: 1.5, sky: 0.05 }),
    dark = drawFrame(frames[0], () => 0.04);
  const flat = drawFrame(dark, (x) => 0.6 + x / 900);
  using here = await workplace({
    "a.ser": serBytes(frames, { colour: 10 }),
    "dark.ser": serBytes([dark, dark]),
    "flat.png": flat,
  });
  const line =
    "stack a.ser -o out.tif --best 60% --dark dark.ser --flat flat.png --drizzle 3 --rgb-align --sharpen --threads 3";
  await mareyOk(line.split(" "), { cwd: here.path });
  const options = { best: 12, drizzle: 3, rgbAlign: true, dark: floats(dark), flat: floats(flat) };
  const { picture } = await library.stackPlanet(frames, { ...options, sharpen: 1 });
  assert.deepEqual((await here.frame("out.tif")).data, picture.data);
  assert(score((await library.stackPlanet(frames, options)).picture, { scale: 3, sky: 0.01 }) > 27);
});
