// The main job with one plug-in file, run in every way that marey is handed out. The package has tests of its own.
import assert from "node:assert/strict";
import { slitScan } from "../../examples/slit_scan.ts";
import {
  assertJob,
  assertPackages,
  build,
  buildOk,
  burst,
  DENO,
  FILES,
  JOB,
  pictureOf,
  writeProgram,
} from "../support/distribution.ts";
import { ROOT, testWith } from "../support/needs.ts";
import { execute, scratch, succeed } from "../support/programs.ts";

const LAZY = "--unstable-lazy-dynamic-imports";

/** Serves the source. `statusOf` may have a path fail. */
function serveSource(statusOf = () => 200) {
  const asked = new Set();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const path = new URL(request.url).pathname.slice(1), text = await Deno.readTextFile(ROOT + path).catch(() => null);
    asked.add(path);
    return new Response(text, { status: text === null ? 404 : statusOf(path) });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, asked, [Symbol.asyncDispose]: () => server.shutdown() };
}

const emptyCache = (folder, name = "cache") => ({ DENO_DIR: folder.file(name), NO_PROXY: "127.0.0.1" });

Deno.test("the job's picture tells whether the plug-in has run, and with its parameter", async () => {
  using folder = await burst();
  const { data } = await pictureOf(folder);
  for (const options of [{}, { outlier: folder.file("brightest.ts") }]) {
    assert.notDeepEqual((await pictureOf(folder, options)).data, data);
  }
});

Deno.test("from the source at a URL: the command line and a program, also with a plug-in from there", async () => {
  using folder = await burst();
  await using server = serveSource();
  const { url } = server, env = emptyCache(folder), cli = `${url}/cli.ts`;
  const { stderr } = await assertJob(folder, DENO, ["run", LAZY, ...FILES, cli, ...JOB], { env });
  assert.deepEqual(stderr.split("\n").filter((line) => line && !line.includes(url)), [], "no package is fetched");
  assert.deepEqual(
    [...server.asked].filter((path) => /darkroom|cli\/ninox|codecs\/tiff|operators\/tone/.test(path)),
    [],
  );
  const mode = ["--mode", `${url}/examples/slit_scan.ts`], options = { mode: slitScan };
  await assertJob(folder, DENO, ["run", ...FILES, cli, ...JOB.slice(0, -4), ...mode], { env, options });
  await assertJob(folder, DENO, ["run", ...FILES, cli, ...JOB], { env });
  writeProgram(folder, `${url}/mod.ts`);
  await assertJob(folder, DENO, ["run", ...FILES, "--allow-import", "program.js"], { env });
});

Deno.test("a download that fails says so, also in a worker", async () => {
  using folder = await burst();
  for (const [path, status] of [["lib/cli/chrono/main.ts", 404], ["lib/engine/home.ts", 503]]) {
    await using server = serveSource((asked) => asked === path ? status : 200);
    const words = ["run", "--quiet", LAZY, ...FILES, `${server.url}/cli.ts`, ...JOB];
    const { code, stderr } = await execute(DENO, words, { cwd: folder.path, env: emptyCache(folder) });
    assert.equal(code, 1);
    assert.match(stderr, new RegExp(`^marey: cannot download ${server.url}/${path}: .*try again.*\n$`));
  }
});

testWith(["python3"], "from the bundle on Python's server, with an empty cache: one request", async () => {
  using folder = await burst();
  await buildOk("bundle", folder.file("site"));
  const args = ["-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", folder.file("site"), "0"];
  const server = new Deno.Command("python3", { args, stdout: "piped", stderr: "piped" }).spawn();
  const reader = server.stdout.getReader(), log = new Response(server.stderr).text();
  try {
    const url = `http://127.0.0.1:${
      /port (\d+)/.exec(new TextDecoder().decode((await reader.read()).value))[1]
    }/marey.js`;
    await assertJob(folder, DENO, ["run", ...FILES, url, ...JOB], { env: emptyCache(folder) });
    writeProgram(folder, url);
    await assertJob(folder, DENO, ["run", ...FILES, "--allow-import", "program.js"], { env: emptyCache(folder, "b") });
  } finally {
    server.kill();
    await Promise.all([server.status, reader.cancel()]);
  }
  assert.deepEqual((await log).match(/GET \S+/g), ["GET /marey.js", "GET /marey.js"]);
});

Deno.test("from the bundle, alone in a folder, also with a plug-in that imports it, with packages, and bundled again", async () => {
  using folder = await burst();
  await buildOk("bundle", folder.path);
  const run = ["run", "--cached-only", ...FILES, "marey.js"], env = emptyCache(folder);
  await assertJob(folder, DENO, [...run, ...JOB], { env });
  const example = Deno.readTextFileSync(`${ROOT}examples/slit_scan.ts`), options = { mode: slitScan };
  Deno.writeTextFileSync(folder.file("mine.ts"), example.replace("../lib/plugin_api.ts", "./marey.js"));
  await assertJob(folder, DENO, [...run, ...JOB.slice(0, -4), "--mode", "./mine.ts"], { env, options });
  await succeed(DENO, [...run, "label:marey", "offline.psd"], { cwd: folder.path, env });
  await assertPackages(folder, DENO, ["run", "--allow-all", "marey.js"]);
  writeProgram(folder, "./marey.js");
  await succeed(DENO, ["bundle", "--output", "bundled.js", "program.js"], { cwd: folder.path });
  assert.equal((await assertJob(folder, DENO, ["run", ...FILES, "bundled.js"])).text, "started\n");
});

Deno.test("bundled into a program, whose own code runs once", async () => {
  using folder = await burst();
  writeProgram(folder, new URL("../../mod.ts", import.meta.url).href);
  await succeed(DENO, ["bundle", "--output", "bundled.js", "program.js"], { cwd: folder.path });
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
