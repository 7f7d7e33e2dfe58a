// The main job, run in every way that marey is handed out.
import assert from "node:assert/strict";
import { slitScan } from "../../examples/slit_scan.ts";
import { chrono, encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import { movingSquare } from "../support/frames.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { execute, scratch, succeed } from "../support/programs.ts";

const DENO = Deno.execPath(), FILES = ["--allow-read", "--allow-write"];
const JOB = "chrono --pattern in-*.jpg --output out.png --threads 2 --report report.json".split(" ");

async function burst() {
  const folder = scratch();
  for (const [i, frame] of movingSquare({ width: 64, height: 48 }, 7).entries()) {
    Deno.writeFileSync(folder.file(`in-${i}.jpg`), await encode(frame, "jpg"));
  }
  return folder;
}

/** Runs a program in the burst's folder, and checks the picture and the report that it leaves. */
async function assertJob(folder, program, args, { options = {}, env } = {}) {
  const result = await succeed(program, args, { cwd: folder.path, env });
  const expected = await chrono(await open(folder.file("in-*.jpg")), { threads: 1, ...options });
  assertPixels(await (await open(folder.file("out.png"))).at(0), expected);
  const { threads, kernels } = JSON.parse(Deno.readTextFileSync(folder.file("report.json")));
  assert.deepEqual([threads, kernels], [2, "simd"]);
  for (const name of ["out.png", "report.json"]) Deno.removeSync(folder.file(name));
  return result;
}

function writeProgram(folder, library, options = "") {
  Deno.writeTextFileSync(
    folder.file("program.js"),
    `import { chronoResult, open, save } from "${library}";
    console.log("started");
    const { picture, report } = await chronoResult(await open("in-*.jpg"), { threads: 2, ${options} });
    await save(picture, "out.png");
    Deno.writeTextFileSync("report.json", JSON.stringify(report));`,
  );
}

function build(what, into, ...more) {
  return execute(DENO, ["run", "--allow-all", `${ROOT}scripts/distribute.ts`, what, "--into", into, ...more]);
}

Deno.test("from a URL with an empty cache: the command line and a program, each with a plug-in from there", async () => {
  using folder = await burst();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const text = await Deno.readTextFile(ROOT + new URL(request.url).pathname.slice(1)).catch(() => null);
    return new Response(text, { status: text === null ? 404 : 200 });
  });
  const url = `http://127.0.0.1:${server.addr.port}`, env = { DENO_DIR: folder.file("cache"), NO_PROXY: "127.0.0.1" };
  const plugin = `${url}/examples/slit_scan.ts`, options = { mode: slitScan };
  const { stderr } = await assertJob(folder, DENO, ["run", ...FILES, `${url}/cli.ts`, ...JOB], { env });
  assert.deepEqual(stderr.split("\n").filter((line) => line && !line.includes(url)), [], "no package is fetched");
  await assertJob(folder, DENO, ["run", ...FILES, `${url}/cli.ts`, ...JOB, "--mode", plugin], { env, options });
  writeProgram(folder, `${url}/mod.ts`, `mode: "${plugin}"`);
  await assertJob(folder, DENO, ["run", ...FILES, "--allow-import", "program.js"], { env, options });
});

Deno.test("from the bundle, alone in a folder, also with a plug-in and text", async () => {
  using folder = await burst();
  const built = await build("bundle", folder.path), env = { DENO_DIR: folder.file("cache") };
  assert.equal(built.code, 0, built.stderr);
  const run = ["run", "--cached-only", ...FILES, "marey.js"];
  await assertJob(folder, DENO, [...run, ...JOB], { env });
  const example = Deno.readTextFileSync(`${ROOT}examples/slit_scan.ts`);
  Deno.writeTextFileSync(folder.file("mine.ts"), example.replace("../lib/plugin_api.ts", "./marey.js"));
  await assertJob(folder, DENO, [...run, ...JOB, "--mode", "./mine.ts"], { env, options: { mode: slitScan } });
  await succeed(DENO, [...run, "label:marey", "label.psd"], { cwd: folder.path, env });
  assert.equal(new Set((await (await open(folder.file("label.psd"))).at(0)).data).size > 2, true);
});

Deno.test("bundled into a program, whose own code runs once", async () => {
  using folder = await burst();
  writeProgram(folder, new URL("../../mod.ts", import.meta.url).href);
  await succeed(DENO, ["bundle", "--external", "npm:*", "--output", "bundled.js", "program.js"], { cwd: folder.path });
  assert.equal((await assertJob(folder, DENO, ["run", ...FILES, "bundled.js"])).text, "started\n");
});

testWith(["git"], "from a global install of a clone", async () => {
  using folder = await burst();
  await succeed("git", ["clone", "--quiet", ROOT, folder.file("clone")]);
  const install = ["install", "-g", "-n", "marey", "--root", folder.file("home"), "--allow-all"];
  await succeed(DENO, [...install, "--config", "deno.json", "cli.ts"], { cwd: folder.file("clone") });
  const env = { PATH: `${DENO.replace(/[\\/][^\\/]+$/, "")}:${Deno.env.get("PATH")}` };
  await assertJob(folder, folder.file("home/bin/marey"), JOB, { env });
});

testWith(["npm"], "from the package, installed elsewhere", async () => {
  using folder = await burst();
  const built = await build("pack", folder.path);
  assert.equal(built.code, 0, built.stderr);
  Deno.writeTextFileSync(folder.file("package.json"), '{ "type": "module" }');
  await succeed("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts", "./marey.tgz"], { cwd: folder.path });
  await assertJob(folder, DENO, ["run", ...FILES, "node_modules/@marey/marey/cli.js", ...JOB]);
  writeProgram(folder, "@marey/marey");
  await assertJob(folder, DENO, ["run", ...FILES, "program.js"]);
  await succeed(DENO, ["run", "--allow-all", "node_modules/@marey/marey/cli.js", "label:marey", "label.psd"], {
    cwd: folder.path,
  });
});

Deno.test("from an executable", async (test) => {
  using folder = await burst();
  const built = await build("compile", folder.path, Deno.build.target);
  const offline = built.code !== 0 && /dl\.deno\.land/.test(built.stderr) &&
    /error sending request|dns error|connect/i.test(built.stderr);
  await test.step({
    name: offline ? "skipped: deno compile could not download its runtime" : "it runs the main job",
    ignore: offline,
    async fn() {
      assert.equal(built.code, 0, built.stderr);
      await assertJob(folder, folder.file(`marey-${Deno.build.target}`), JOB);
    },
  });
});

Deno.test("importing starts nothing, and bytes to bytes needs no permission at all", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(
    folder.file("program.js"),
    `import { chrono, encode, open, take } from "${new URL("../../mod.ts", import.meta.url)}";
    const files = [];
    for await (const frame of take(await open("demo:"), 3)) files.push(await encode(frame, files.length ? "jpg" : "png"));
    console.log((await encode(await chrono(await open(files), { threads: 2 }), "png"))[1]);`,
  );
  assert.equal((await succeed(DENO, ["run", "--no-prompt", "program.js"], { cwd: folder.path })).text, "80\n");
});
