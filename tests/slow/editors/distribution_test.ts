// Installing the plug-ins from each form in which marey is handed out, and running what they point at.
import assert from "node:assert/strict";
import { open, save } from "../../../mod.ts";
import { EDITOR_FILES } from "../../../plugins/editors/built.ts";
import { profilesIn } from "../../support/editors.ts";
import { movingSquare } from "../../support/frames.ts";
import { ROOT, testWith } from "../../support/needs.ts";
import { scratch, succeed } from "../../support/programs.ts";

const DENO = Deno.execPath();

async function assertInstalls(folder, entry, more) {
  const options = { cwd: folder.path, ...profilesIn(folder, more) }, home = folder.file("krita/pykrita/marey/");
  await succeed(DENO, ["run", "--allow-all", entry, "editors", "install", "krita", "--profile", "krita"], options);
  assert.equal(Deno.readTextFileSync(`${home}dialog.py`), EDITOR_FILES["krita/dialog.py"]);
  // An editor runs that command from some other folder.
  using elsewhere = scratch();
  await save(movingSquare({ width: 32, height: 16 }, 5), elsewhere.file("in/"), { threads: 1 });
  const [program, ...words] = JSON.parse(Deno.readTextFileSync(`${home}setup.json`)).command;
  assert(words.at(-1).endsWith(entry), words.join(" "));
  const job = "editors run --mode outlier --align none in out.psd".split(" ");
  await succeed(program, [...words, ...job], { ...options, cwd: elsewhere.path });
  assert.equal((await open(elsewhere.file("out.psd"))).length, 2);
}

function build(what, folder) {
  return succeed(DENO, ["run", "--allow-all", `${ROOT}scripts/distribute.ts`, what, "--into", folder.path]);
}

Deno.test("editors install, from a URL", async () => {
  using folder = scratch();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    const text = pathname.endsWith(".ts") ? await Deno.readTextFile(ROOT + pathname.slice(1)).catch(() => null) : null;
    return new Response(text, { status: text === null ? 404 : 200 });
  });
  const env = { DENO_DIR: folder.file("cache"), NO_PROXY: `127.0.0.1,${Deno.env.get("NO_PROXY") ?? ""}` };
  await assertInstalls(folder, `http://127.0.0.1:${server.addr.port}/cli.ts`, env);
});

Deno.test("editors install, from the bundle", async () => {
  using folder = scratch();
  await build("bundle", folder);
  await assertInstalls(folder, "marey.js");
});

testWith(["npm"], "editors install, from the package", async () => {
  using folder = scratch();
  await build("pack", folder);
  Deno.writeTextFileSync(folder.file("package.json"), '{ "type": "module" }');
  await succeed("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts", "./marey.tgz"], { cwd: folder.path });
  await assertInstalls(folder, "node_modules/@marey/marey/cli.js");
});
