// Exit 0 means that every output was written; and what the system refuses gets a true message.
import assert from "node:assert/strict";
import { LimitError } from "../../lib/core/errors.ts";
import { affordableThreads } from "../../lib/engine/budget.ts";
import { positionsIn, Timetable } from "../../lib/pipeline/video/timetable.ts";
import { testWith } from "../support/needs.ts";
import { scratch, shell } from "../support/programs.ts";

const LINUX = ["Linux", () => Deno.build.os === "linux"];
/** Three small frames, and in descriptor 3 a pipe whose reader has left. */
const PRELUDE = `for n in 1 2 3; do printf 'P2 2 1 255 %s 9\\n' $n >f$n.pgm; done
mkfifo .pipe; exec 4<>.pipe 3>.pipe 4<&-\n`;

function test(name, body) {
  testWith(["bash", LINUX], name, async () => {
    using folder = scratch();
    const run = (script) => shell(`rm -f .pipe; ${PRELUDE}${script}`, { cwd: folder.path });
    await body(run, (file) => folder.names().includes(file), folder);
  });
}

test("a closed pipe that took the picture is quiet, and costs no other output", async (run, has) => {
  for (
    const [line, ...files] of [
      ["chrono f?.pgm -o ppm:- --output-blend blend.png --report a.json", "blend.png", "a.json"],
      ["chrono f?.pgm -m lighter --video-in ./1/. -o ppm:- --report b.json", "b.json"],
      ["convert f1.pgm -write ppm:- -print text c.png --report c.json", "c.png", "c.json"],
    ]
  ) {
    const { code, stderr } = await run(`marey ${line} >&3`);
    assert.deepEqual([code, stderr, files.filter(has)], [0, "", files], line);
  }
});

test("a closed pipe that leaves an output unwritten is a failure", async (run, has) => {
  for (
    const line of [
      "chrono f?.pgm -m lighter -o a.png --report -",
      "convert f1.pgm b.png --report -",
      "chrono f?.pgm --video-in ./1/. -o ppm:- --output-blend blend.gif",
    ]
  ) {
    const { code, stderr } = await run(`marey ${line} >&3`);
    assert.deepEqual([code, stderr], [1, "marey: stdout: cannot write it: its reader has closed the pipe\n"], line);
  }
  assert.deepEqual(["a.png", "b.png", "blend.gif"].filter(has), ["a.png", "b.png"]);
});

test("text that nobody reads stops neither the work nor the checks", async (run, has) => {
  assert.equal((await run("marey mogrify -print text -format png f?.pgm >&3")).code, 0);
  assert(["f1.png", "f2.png", "f3.png"].every(has));
  const { code, stderr } = await run("head -c 50 f3.png >cut.png; marey identify f?.png cut.png >&3");
  assert.deepEqual([code, /cut\.png/.test(stderr)], [1, true]);
  assert.equal((await run("marey identify - >&3 < <(while cat f1.png; do :; done)")).code, 0);
});

test("a full stdout is called that", async (run) => {
  for (const line of ["identify f1.pgm", "--help", "convert f1.pgm ppm:-"]) {
    const { code, stderr } = await run(`marey ${line} >/dev/full`);
    assert.deepEqual([code, stderr], [1, "marey: stdout: cannot write it: no space left on device\n"], line);
  }
});

test("a name that is not UTF-8 is called that, however it is come by", async (run, has) => {
  await run("mkdir -p s d/a d/$'\\xe9'; for to in s/a s/$'caf\\xe9' d/a/a d/$'\\xe9'/a; do cp f1.pgm $to.pgm; done");
  for (
    const line of ["s -o o.png", "'s/*.pgm' -o o.png", "s/* -o o.png", "'d/*/*.pgm' -o o.png", "f?.pgm -o $'\\xe9'.png"]
  ) {
    const { code, stderr } = await run(`marey chrono -m mean ${line}`);
    assert.deepEqual([code, /not valid UTF-8/.test(stderr), has("o.png")], [1, true, false], `${line}: ${stderr}`);
  }
  assert.equal((await run("marey chrono s -m mean --skip-bad -o o.png")).code, 0);
});

test("memory and open files lower the threads, with a warning if they were asked for", async (run, _, folder) => {
  const line = "marey chrono f?.pgm -m median -o o.png --report r.json --threads 64";
  const threads = () => JSON.parse(Deno.readTextFileSync(folder.file("r.json"))).threads;
  assert.match((await run(`${line} --memory 200M`)).stderr, /2 of the 64 threads.*--memory/);
  assert.equal(threads(), 2);
  const { code, stderr } = await run(`ulimit -n 90; ${line}`);
  assert.deepEqual([code, /ulimit -n/.test(stderr), threads() < 6], [0, true, true]);
  assert.deepEqual([2 ** 30, 500 * 2 ** 20].map((memory) => affordableThreads(64, memory).threads), [22, 9]);
  assert.deepEqual(affordableThreads(4, 2 ** 30), { threads: 4 });
});

Deno.test("a timetable skips empty windows at once, and refuses endless work", () => {
  const times = (videoIn, length, videoOut?) => [...new Timetable({ videoIn, videoOut }, length, 100).times()];
  assert.deepEqual(times({ start: -1e15, end: 1 }, 3), [0, 1, 2]);
  assert.deepEqual(times({ start: 0, end: 1e15, step: 5e14 }, 2), [-5e14, 1 - 5e14, 0, 1]);
  for (const length of [3, undefined]) assert.throws(() => times({ start: 0, end: 1e15 }, length), LimitError);
  assert.throws(() => times({ end: 1 }, 3, { end: 1e15 }), LimitError);
  for (const start of [undefined, -9, -2, 0, 3]) {
    for (const end of [undefined, -4, 1, 8]) {
      for (const [step, stride] of [[1, 1], [5, 1], [7, 3], [4, 2]]) {
        const table = new Timetable(
          { videoIn: { start, end, step }, videoOut: { start: -20, end: 20, step: stride } },
          3,
        );
        const all = positionsIn({ first: -20, end: 20, step: stride });
        assert.deepEqual([...table.times()], all.filter((time) => positionsIn(table.windowAt(time)).length > 0));
      }
    }
  }
});
