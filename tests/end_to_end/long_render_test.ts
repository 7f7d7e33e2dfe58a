import assert from "node:assert/strict";
import { encode, open } from "../../mod.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { marey, mareyOk, scratch, shell, succeed } from "../support/programs.ts";

const COUNT = 24, VIDEO = ["chrono", "in", "--video-in", "-4/1/.", "--threads", "2"];
const POSIX = ["a POSIX system", () => Deno.build.os !== "windows"];

async function burst(...folders) {
  const folder = scratch();
  for (const name of ["in", ...folders]) Deno.mkdirSync(folder.file(name));
  for (const [i, frame] of movingSquare({ width: 96, height: 64 }, COUNT).entries()) {
    Deno.writeFileSync(folder.file(`in/${i}.ppm`), await encode(frame, "ppm"));
  }
  return folder;
}

const namesIn = (path) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();
const filesIn = (path) => Object.fromEntries(namesIn(path).map((name) => [name, Deno.readFileSync(`${path}/${name}`)]));

function start(args, cwd) {
  const options = { cwd, stdin: "piped", stdout: "null", stderr: "null" };
  return new Deno.Command(Deno.execPath(), { args: ["run", "-A", `${ROOT}cli.ts`, ...args], ...options }).spawn();
}

async function until(happened) {
  for (let tries = 0; !happened(); tries++) {
    assert(tries < 6000, `waited a minute for ${happened}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

testWith(["parallel"], "three shards under GNU parallel write the files of one run", async () => {
  using folder = await burst("one", "three");
  const cwd = folder.path, outputs = (name) => ["-o", `${name}/f.png`, "--output-blend", `${name}/b.png`];
  await mareyOk([...VIDEO, ...outputs("one")], { cwd });
  const line = [Deno.execPath(), "run", "-A", `${ROOT}cli.ts`, ...VIDEO, ...outputs("three"), "--shard", "{}/3"];
  await succeed("parallel", ["--will-cite", "-q", ...line, ":::", "1", "2", "3"], { cwd });
  assert.equal(namesIn(folder.file("one")).length, 2 * COUNT);
  assert.deepEqual(filesIn(folder.file("three")), filesIn(folder.file("one")));
});

Deno.test("a run that is killed halfway and resumed writes the files of one run", async () => {
  using folder = await burst("one", "two");
  const cwd = folder.path;
  await mareyOk([...VIDEO, "-o", "one/f.png"], { cwd });
  // Fed half of the frames through a pipe that stays open, the run cannot finish before it is killed.
  const child = start([...VIDEO.with(1, "-"), "-o", "two/f.png"], cwd), writer = child.stdin.getWriter();
  for (let i = 0; i < COUNT / 2; i++) await writer.write(Deno.readFileSync(folder.file(`in/${i}.ppm`)));
  await until(() => namesIn(folder.file("two")).filter((name) => name.endsWith(".png")).length >= 4);
  child.kill("SIGKILL");
  await child.status;
  await writer.abort().catch(() => {});
  const written = namesIn(folder.file("two")).filter((name) => name.endsWith(".png")).length;
  await mareyOk([...VIDEO, "-o", "two/f.png", "--resume", "--report", "report.json"], { cwd });
  const { video } = JSON.parse(Deno.readTextFileSync(folder.file("report.json")));
  assert.deepEqual(video, { skipped: written, pictures: COUNT - written });
  assert.deepEqual(filesIn(folder.file("two")), filesIn(folder.file("one")));
});

Deno.test("blend frames go to their own folder, and a video can be frames on stdout", async () => {
  using folder = await burst("out", "blend");
  const cwd = folder.path, short = [...VIDEO, "--video-out", "3/6/."];
  await mareyOk([...short, "-o", "out/f.ppm", "--output-blend", "blend/b.png"], { cwd });
  assert.deepEqual(namesIn(folder.file("blend")), ["b-00000.png", "b-00001.png", "b-00002.png"]);
  const { stdout } = await mareyOk([...short, "-o", "ppm:-"], { cwd });
  assert.deepEqual([...stdout], Object.values(filesIn(folder.file("out"))).flatMap((bytes) => [...bytes]));
});

testWith(["ffmpeg"], "a video can be one MP4 or one GIF", async () => {
  using folder = await burst();
  for (const name of ["trail.mp4", "trail.gif"]) {
    await mareyOk([...VIDEO, "-o", name], { cwd: folder.path });
    assert.equal((await Array.fromAsync(await open(folder.file(name), { threads: 1 }))).length, COUNT);
  }
});

Deno.test("--resume and --shard are refused where they cannot work", async () => {
  using folder = await burst();
  const refusals = [
    [[...VIDEO, "-o", "ppm:-", "--resume"], /--resume needs numbered pictures/],
    [["chrono", "in", "-o", "a.png", "--shard", "1/2"], /--shard is for trail videos/],
    [[...VIDEO, "-o", "a.png", "--shard", "0/2"], /--shard.*K from 1/],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await marey(args, { cwd: folder.path });
    assert.match(stderr, message);
    assert.equal(code, 2);
  }
});

for (const [signal, code] of [["SIGINT", 130], ["SIGTERM", 143]]) {
  testWith([POSIX], `${signal} leaves no spool and no output`, async () => {
    using folder = await burst("temp");
    const child = start(["chrono", "-", "--memory", "64K", "--temp-dir", "temp", "-o", "out.png"], folder.path);
    const writer = child.stdin.getWriter();
    for (let i = 0; i < COUNT; i++) await writer.write(Deno.readFileSync(folder.file(`in/${i}.ppm`)));
    await until(() => namesIn(folder.file("temp")).some((name) => namesIn(folder.file(`temp/${name}`)).length > 2));
    child.kill(signal);
    assert.equal((await child.status).code, code);
    await writer.abort().catch(() => {});
    assert.deepEqual([folder.names(), namesIn(folder.file("temp"))], [["in", "temp"], []]);
  });
}

testWith([POSIX, "bash", "cat"], "a spool with no room names the folder and the room needed", async () => {
  using folder = await burst("temp");
  const line = "trap '' XFSZ; cat in/*.ppm | (ulimit -f 8; marey chrono - --memory 64K --temp-dir temp -o out.png)";
  const { stderr } = await shell(line, { cwd: folder.path, env: { DENO_DIR: folder.file("cache") } });
  assert.match(stderr, /temporary folder temp is full: the frames need more than .*KiB/);
  assert.deepEqual(namesIn(folder.file("temp")), []);
});
