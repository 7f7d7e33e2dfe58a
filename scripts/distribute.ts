/**
 * Builds what is handed out, into `dist/` or the folder after `--into`:
 * `bundle` one JavaScript file, `pack` an npm package, `compile [TARGET…]` single-file executables.
 */
import { join, resolve } from "node:path";
import { bundle } from "./distribution/bundle.ts";
import { compile } from "./distribution/compile.ts";
import { pack } from "./distribution/pack.ts";
import { ROOT } from "./distribution/stage.ts";

const [what, ...rest] = Deno.args, flag = rest.indexOf("--into");
const into = resolve(flag < 0 ? join(ROOT, "dist") : rest.splice(flag, 2)[1]);
Deno.mkdirSync(into, { recursive: true });
await { bundle, pack, compile }[what as "bundle" | "pack" | "compile"](into, rest);
console.log(into);
