// Tests that need outside programs or the shared cases skip without them and say why. With MAREY_SKIP_NOTHING
// set, as in .ci/run, they fail instead.
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const UNIX = ["Unix", () => Deno.build.os !== "windows"];
export const SHARED = fileURLToPath(new URL("../../../shared/", import.meta.url));

/** How to tell a working program from a missing one, or from another of the same name. */
const PROOFS = { convert: [["-version"], /Version: ImageMagick/] };
const known = new Map();

function exists(path) {
  try {
    return Boolean(Deno.statSync(path));
  } catch {
    return false;
  }
}

/** The full path of a program, if it is installed. */
export function which(program) {
  const windows = Deno.build.os === "windows", folders = (Deno.env.get("PATH") ?? "").split(windows ? ";" : ":");
  return folders.map((folder) => `${folder}/${program}${windows ? ".exe" : ""}`).find(exists);
}

/** A need is `shared`, a program's name, or `[name, function]` for anything else. */
export function has(need) {
  if (Array.isArray(need)) return need[1]();
  if (need === "shared") return exists(`${SHARED}cases`);
  if (!known.has(need)) {
    const [args, expected] = PROOFS[need] ?? [];
    const says = () => new TextDecoder().decode(new Deno.Command(need, { args }).outputSync().stdout);
    known.set(need, Boolean(which(need)) && (!args || expected.test(says())));
  }
  return known.get(need);
}

export function testWith(needs, name, fn) {
  const missing = needs.filter((need) => !has(need)).map((need) => need === "shared" ? "../shared" : [need].flat()[0]);
  if (missing.length === 0) return Deno.test(name, fn);
  Deno.test({
    name: `${name} (needs ${missing.join(", ")})`,
    ignore: !Deno.env.get("MAREY_SKIP_NOTHING"),
    fn() {
      throw new Error(`missing in CI: ${missing.join(", ")}`);
    },
  });
}
