import assert from "node:assert/strict";
import { parseNinoxCommand } from "../../lib/cli/ninox/command.ts";
import { rankedName, renumber } from "../../lib/cli/ninox/renumber.ts";
import { scratch } from "../support/programs.ts";

const parse = (line) => parseNinoxCommand(`-outdir=out ${line}`.trim().split(" "));

function withIni(text, line = "") {
  using folder = scratch();
  Deno.writeFileSync(folder.file("a.ini"), typeof text === "string" ? new TextEncoder().encode(text) : text);
  const { switches, ...rest } = parse(`${line} -ini=${folder.file("a.ini")}`.trim());
  return { ...rest, switches: { ...switches, ini: undefined } };
}

Deno.test("switches have ninox's defaults, synonyms and values", () => {
  const { switches, inputs, inputFilters } = parse(
    "-cut=200 -cuty=100 -threshold=9 -upsample=3/2 -debayer=1 -stretch -qrenumber",
  );
  const { width, height, cutx, cuty, threshhold, minpixels, resample, debayer, stretch, qestimator } = switches;
  assert.deepEqual([width, height, cutx, cuty, threshhold, minpixels], [200, 200, 200, 100, 9, 250]);
  assert.deepEqual([resample, debayer, stretch, qestimator, inputs, inputFilters], [
    1.5,
    "GBRG",
    220,
    [3, 5],
    ["."],
    [],
  ]);
  assert.deepEqual(parse("-inputfilter=0.3 -inputfilter").inputFilters, [0.3, 0.3]);
  assert.deepEqual(["2", "3", "4", "bggr"].map((name) => parse(`-debayer=${name}`).switches.debayer), [
    "RGGB",
    "BGGR",
    "GRBG",
    "BGGR",
  ]);
});

Deno.test("a wrong switch is named, with what was expected", () => {
  const messages = {
    "-widht=3": /no switch -widht; did you mean -width/,
    "-cut": /expected -cut=N/,
    "-levels=90,20": /-levels: expected MIN,MAX/,
    "-resample=1/0": /-resample: expected a factor/,
    "-debayer=5": /1 or GBRG/,
    "-qfunc=aperture": /aperture,R/,
    "-morphing=2": /needs a reference/,
  };
  for (const [line, message] of Object.entries(messages)) assert.throws(() => parse(line), message);
  assert.throws(() => parseNinoxCommand(["a.ser"]), /-outdir=FOLDER, or -overwrite/);
});

Deno.test("an INI file means what the same switches do, however Windows has saved it", () => {
  const expected = parse("-cut=200 -dbf -gamma=0.8 -qestimator=2,4");
  const plain = "[ninox]\ncut=200\ndbf\ngamma=0.8\nqestimator=2,4\n";
  const wide = new Uint8Array(Uint16Array.from(`\ufeff${plain}`, (letter) => letter.charCodeAt(0)).buffer);
  const untidy =
    '\ufeff; mine\r\n[Other]\r\ncut=9\r\n[ NINOX ]\r\n Cut = 200 ; px\r\n-dbf=yes\r\ngamma="0,8"\r\nqestimator=2, 4\r\ngrey=0';
  for (const text of [plain, wide, untidy, plain.replaceAll("\n", "\r")]) assert.deepEqual(withIni(text), expected);
  assert.throws(() => withIni("[ninox]\n\ncut=big"), /a\.ini, line 3: -cut: expected a whole number/);
  assert.throws(() => withIni("[ninx]\ncut=3"), /expected a section \[ninox\]/);
});

Deno.test("the command line wins over an INI file, wherever it stands", () => {
  const { switches, inputFilters } = withIni(
    "cut=200\ndbf=1\ninputfilter\ninputfilter",
    "-width=90 -dbf=0 -inputfilter=0.5",
  );
  assert.deepEqual([switches.width, switches.height, switches.dbf, inputFilters], [90, 200, false, [0.5]]);
});

Deno.test("a rank takes the place of a name's last number", () => {
  const names = ["d1/00234.bmp", "jup2-00017.fit", "a-q00003.fit", "seq12_red.tif", "mars.png"].map((name) =>
    rankedName(name, 7)
  );
  assert.deepEqual(names, ["d1/q00007.bmp", "jup2-q00007.fit", "a-q00007.fit", "seqq00007_red.tif", "mars-q00007.png"]);
});

Deno.test("renumbering loses no file when names collide, wherever it is stopped", () => {
  const ranked = ["q00002.fit", "q00000.fit", "7.fit", "q00001.fit", "007.fit"], all = [...ranked, "q00004.fit"].sort();
  const rename = Deno.renameSync;
  for (const overwrite of [false, true]) {
    for (let allowed = 0, finished; !finished; allowed++) {
      using folder = scratch();
      for (const name of all) Deno.writeTextFileSync(folder.file(name), name);
      let left = allowed;
      Deno.renameSync = (from, to) => left-- > 0 ? rename(from, to) : assert.fail("stopped");
      try {
        finished = renumber(ranked.map(folder.file), overwrite, () => {});
      } catch (error) {
        assert.match(error.message, /stopped/);
      } finally {
        Deno.renameSync = rename;
      }
      assert.deepEqual(folder.names().map((name) => Deno.readTextFileSync(folder.file(name))).sort(), all);
      finished?.forEach((path, rank) =>
        assert(path.includes(`q0000${rank}`) && Deno.readTextFileSync(path) === ranked[rank])
      );
    }
  }
});
