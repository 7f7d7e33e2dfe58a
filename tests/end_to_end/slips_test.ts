// Slips of the hand that must lose nothing, and must say what was meant.
import assert from "node:assert/strict";
import { save } from "../../mod.ts";
import { movingSquare } from "../support/frames.ts";
import { marey, mareyOk, scratch } from "../support/programs.ts";

async function burst() {
  const folder = scratch();
  await save(movingSquare({ width: 32, height: 16 }, 3), folder.file("in-%d.png"), { threads: 1 });
  return folder;
}

async function assertRefused(folder, line, message) {
  const contents = () => folder.names().map((name) => [name, Deno.readFileSync(folder.file(name))]);
  const before = contents(), { code, stderr } = await marey(line.split(" "), { cwd: folder.path });
  assert.match(stderr, message, line);
  assert.equal(code, 2, line);
  assert.deepEqual(contents(), before, line);
}

Deno.test("a report replaces an earlier report, but no picture or option file", async () => {
  using folder = await burst();
  Deno.writeTextFileSync(folder.file("job.chrono"), "--pattern in-*.png --output out.png");
  for (
    const line of [
      "chrono -o out.png --report in-0.png in-1.png in-2.png",
      "job.chrono --report job.chrono",
      "stack -o out.png --report in-0.png in-1.png in-2.png",
      "ninox -outdir=out -report=in-0.png",
    ]
  ) await assertRefused(folder, line, /is no earlier report/);
  for (const mode of ["lighter", "darker"]) {
    await mareyOk(["job.chrono", "--report", "report", "--threads=1", "-m", mode], { cwd: folder.path });
    assert.equal(JSON.parse(Deno.readTextFileSync(folder.file("report"))).mode, mode);
  }
});

Deno.test("the picture does not replace a dark frame", async () => {
  using folder = await burst();
  await assertRefused(folder, "chrono in-1.png in-2.png --dark in-0.png -o png:in-0.png", /in-0\.png is an input/);
});

Deno.test("a tool that is mistyped or left out is named", async () => {
  using folder = await burst();
  await assertRefused(folder, "crono . -o out.png", /no tool or file crono; did you mean chrono/);
  await assertRefused(folder, ". -o out.png", /-o belongs to marey chrono/);
  await assertRefused(folder, ". --mode strobe out.png", /did you mean marey chrono/);
  Deno.renameSync(folder.file("in-0.png"), folder.file("stak"));
  await mareyOk(["stak", "out.png"], { cwd: folder.path });
});
