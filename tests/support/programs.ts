import assert from "node:assert/strict";
import { ROOT } from "./needs.ts";

/** With MAREY_JUDGES, test files are made and judged by that folder's programs, and only marey uses those on the PATH. */
function judgeOf(program) {
  const folder = Deno.env.get("MAREY_JUDGES");
  return folder && /^(ffmpeg|ffprobe|convert|identify|compare)$/.test(program) ? `${folder}/${program}` : program;
}

/** Runs a program to its end. `text` is stdout as text. */
export async function execute(program, args, { input, ...options } = {}) {
  const child = new Deno.Command(judgeOf(program), {
    args,
    stdin: input ? "piped" : "null",
    stdout: "piped",
    stderr: "piped",
    ...options,
    env: { NO_COLOR: "1", ...options.env },
  }).spawn();
  const feeding = input && new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await feeding;
  return { code, stdout, text: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Like `execute`, but the program must succeed. */
export async function succeed(program, args, options) {
  const result = await execute(program, args, options);
  assert.equal(result.code, 0, `${program} ${args.join(" ")}\n${result.stderr}`);
  return result;
}

function denoArguments(args, permissions = ["--allow-all"]) {
  return ["run", "--quiet", ...permissions, `${ROOT}cli.ts`, ...args];
}

/** Runs the command line. */
export function marey(args, { permissions, ...options } = {}) {
  return execute(Deno.execPath(), denoArguments(args, permissions), options);
}

/** Runs the command line, which must succeed. */
export function mareyOk(args, { permissions, ...options } = {}) {
  return succeed(Deno.execPath(), denoArguments(args, permissions), options);
}

/** Runs a bash script in which `marey` is the command line. A failure anywhere in a pipe fails it. */
export function shell(script, options = {}) {
  const prelude = 'set -o pipefail; marey() { "$MAREY_DENO" run --quiet --allow-all "$MAREY_CLI" "$@"; }\n';
  const env = { MAREY_DENO: Deno.execPath(), MAREY_CLI: `${ROOT}cli.ts`, ...options.env };
  return execute("bash", ["-c", prelude + script], { ...options, env });
}

/** A folder that is removed at the end of a `using` block. */
export function scratch() {
  const path = Deno.makeTempDirSync({ prefix: "marey-test-" });
  return {
    path,
    file: (name) => `${path}/${name}`,
    names: () => [...Deno.readDirSync(path)].map((entry) => entry.name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}
