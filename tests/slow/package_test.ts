// The npm package, installed elsewhere, under Deno, Node and Chromium.
import assert from "node:assert/strict";
import { stripTypeScriptTypes } from "node:module";
import { encode, open } from "../../mod.ts";
import { assertPixels } from "../../testing.ts";
import {
  assertJob,
  assertPackages,
  buildOk,
  burst,
  DENO,
  FILES,
  JOB,
  pictureOf,
  PLUGIN,
  writeProgram,
} from "../support/distribution.ts";
import { testWith, which } from "../support/needs.ts";
import { launchChromium } from "../support/pages.ts";
import { execute, succeed } from "../support/programs.ts";

const NODE = Deno.env.get("MAREY_NODE") ?? which("node"), PACKAGE = "node_modules/@marey/marey";
const hasCurrentNode = () =>
  NODE &&
  parseInt(new TextDecoder().decode(new Deno.Command(NODE, { args: ["-v"] }).outputSync().stdout).slice(1)) >= 24;

const VITE = "vite@7.3.8";

/** Formats that a page writes and reads again, with no loss. */
const FORMATS = ["png", "tif", "ppm", "bmp", "miff", "fits", "psd", "ora"];

/** A page's script: the job from bytes to bytes, and the picture through each format. */
const pageScript = (library) =>
  `import { chronoResult, createPool, encode, open } from "${library}";
  document.title += "started";
  globalThis.job = async (formats) => {
    const files = await Promise.all([0, 1, 2, 3, 4, 5, 6, 7, 8].map(async (i) => (await fetch("/in-" + i + ".jpg")).blob()));
    const warnings = [], pool = createPool({ threads: 2, onWarning: (warning) => warnings.push(warning) });
    const options = { outlier: new URL("/brightest.js", location), set: { channel: 2 } };
    const { picture, report } = await chronoResult(await open(files, { pool }), options), copies = [];
    for (const format of formats) {
      const copy = await (await open(await encode(picture, format), { pool })).at(0);
      copies.push([...await encode(copy, "png")]);
    }
    const refusals = await Promise.all([open("a.jpg"), encode([picture], "mp4")].map((call) => call.catch(String)));
    pool.close();
    return { copies, threads: report.threads, kernels: report.kernels, warnings, refusals };
  };`;

function serveFolder(folder, isolated) {
  const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname, search } = new URL(request.url);
    const body = search
      ? `<!doctype html><script type="module" src="${search.slice(1)}"></script>`
      : await Deno.readFile(folder.file(pathname.slice(1))).catch(() => null);
    const type = search ? "text/html" : "text/javascript";
    const headers = { "content-type": type, "access-control-allow-origin": "*", ...isolated && isolation };
    return new Response(body, { status: body ? 200 : 404, headers });
  });
}

async function assertPage(browser, folder, script, isolated) {
  await using server = serveFolder(folder, isolated);
  const page = await browser.newPage(), faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(`http://127.0.0.1:${server.addr.port}/?/${script}`);
  await page.waitForFunction("globalThis.job").catch((error) => assert.fail(faults.join("\n") || error));
  const { copies, threads, kernels, warnings, refusals } = await page.evaluate(`job(${JSON.stringify(FORMATS)})`);
  assert.deepEqual([await page.title(), faults, threads, kernels], ["started", [], isolated ? 2 : 1, "simd"]);
  await page.close();
  assert.match(warnings.join(), isolated ? /^$/ : /1 of the 2 threads.*cross-origin isolation/);
  assert.match(refusals.join("\n"), /a browser has no files.*\n.*browser/);
  const picture = await pictureOf(folder);
  for (const [i, format] of FORMATS.entries()) {
    const expected = await (await open(await encode(picture, format))).at(0);
    assertPixels(await (await open(new Uint8Array(copies[i]))).at(0), expected);
  }
  assertPixels(await (await open(new Uint8Array(copies[0]))).at(0), picture);
}

testWith(
  ["npm", "chromium", "ffmpeg", ["Node 24", hasCurrentNode]],
  "the package, installed elsewhere",
  async (test) => {
    using folder = await burst();
    const cwd = folder.path, bin = folder.file("node_modules/.bin/marey");
    await buildOk("pack", cwd);
    Deno.writeTextFileSync(folder.file("package.json"), '{ "type": "module" }');
    await succeed("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts", "./marey.tgz", VITE], { cwd });
    writeProgram(folder, "@marey/marey");

    await test.step("under Deno", async () => {
      await assertJob(folder, DENO, ["run", ...FILES, `${PACKAGE}/cli.js`, ...JOB]);
      await assertJob(folder, DENO, ["run", ...FILES, "program.js"]);
      await assertPackages(folder, DENO, ["run", "--allow-all", `${PACKAGE}/cli.js`]);
    });

    await test.step("under Node", async () => {
      const env = { PATH: `${NODE.replace(/[\\/][^\\/]+$/, "")}:${Deno.env.get("PATH")}` };
      await assertJob(folder, bin, JOB, { env });
      await assertJob(folder, NODE, [`${PACKAGE}/marey.js`, ...JOB]);
      assert.equal((await assertJob(folder, NODE, ["program.js"])).text, "started\n");
      await assertJob(folder, NODE, ["--input-type=module", "-e", Deno.readTextFileSync(folder.file("program.js"))]);
      await assertPackages(folder, bin, [], env);
    });

    await test.step("under Node, with pipes, video, the spool and failures", async () => {
      const marey = (words, input) => execute(NODE, [bin, ...words.split(" ")], { cwd, input });
      const { stdout } = await marey("in-*.jpg ppm:-");
      const piped = await marey("chrono - -o ppm:- --memory 1K --compression gzip --threads 2", stdout);
      assertPixels(await (await open(piped.stdout)).at(0), await pictureOf(folder, {}));
      assert.equal((await marey("in-*.jpg clip.mp4")).code, 0);
      assert.equal((await marey("chrono clip.mp4 -o video.png")).code, 0);
      await succeed(DENO, ["run", "-A", `${PACKAGE}/cli.js`, "chrono", "clip.mp4", "-o", "deno.png"], { cwd });
      assertPixels(...await Array.fromAsync(await open([folder.file("video.png"), folder.file("deno.png")])));
      const { code, stderr } = await marey("in-0.jpg in-1.jpg/a.png");
      assert.deepEqual([code, stderr], [1, "marey: in-1.jpg/a.png: cannot write it: not a directory\n"]);
    });

    await test.step("ONNX Runtime is not installed with it, and is asked for by name", async () => {
      Deno.writeTextFileSync(folder.file("model.onnx"), "");
      const words = "chrono demo: --frames ././4 -m strobe --matte-model model.onnx -o neural.png".split(" ");
      for (const [program, ...start] of [[NODE, bin], [DENO, "run", "-A", `${PACKAGE}/cli.js`]]) {
        assert.match(
          (await execute(program, [...start, ...words], { cwd })).stderr,
          /run npm install onnxruntime-node@\d/,
        );
      }
    });

    await test.step("its types catch a mistake", async () => {
      const check = (options) => {
        const code = `import { chrono, encode } from "@marey/marey";
        new Response(await encode(await chrono([], ${options}), "png"));`;
        Deno.writeTextFileSync(folder.file("typed.ts"), code);
        return execute(DENO, ["check", "typed.ts"], { cwd });
      };
      assert.equal((await check('{ align: "auto" }')).code, 0);
      assert.match((await check('{ treshold: "5%" }')).stderr, /there is no such option/);
    });

    await test.step("in Chromium: as it is, from another origin, bundled and split by Vite, with and without isolation", async () => {
      await using otherOrigin = serveFolder(folder, false);
      Deno.writeTextFileSync(folder.file("brightest.js"), stripTypeScriptTypes(Deno.readTextFileSync(PLUGIN)));
      const libraries = {
        "plain.js": `/${PACKAGE}/marey.js`,
        "foreign.js": `http://127.0.0.1:${otherOrigin.addr.port}/${PACKAGE}/marey.js`,
        "source.js": "@marey/marey",
      };
      for (const [name, library] of Object.entries(libraries)) {
        Deno.writeTextFileSync(
          folder.file(name),
          pageScript(library),
        );
      }
      await succeed(DENO, ["bundle", "--platform", "browser", "--output", "bundled.js", "source.js"], { cwd });
      const vite = {
        base: "/split/",
        build: { outDir: "split", rollupOptions: { input: "source.js", output: { entryFileNames: "split.js" } } },
      };
      Deno.writeTextFileSync(folder.file("vite.config.js"), `export default ${JSON.stringify(vite)};`);
      await succeed(NODE, ["node_modules/vite/bin/vite.js", "build"], { cwd });
      const browser = await launchChromium(which("chromium"));
      try {
        for (const script of ["plain.js", "foreign.js", "bundled.js", "split/split.js"]) {
          for (const isolated of [true, false]) await assertPage(browser, folder, script, isolated);
        }
      } finally {
        await browser.close();
      }
    });
  },
);
