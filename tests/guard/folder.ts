// A folder of originals, with every kind of link to them.
import { save } from "../../mod.ts";
import { drawFrame } from "../support/frames.ts";
import { marey, scratch } from "../support/programs.ts";

/** A small planet, so that `stack` and `ninox` have something to work on. */
export function planet(shift) {
  const shade = (x, y) => Math.hypot(x - 30 - shift, y - 32) < 16 ? 0.6 + 0.2 * Math.sin((x - shift) / 2 + y) : 0;
  return drawFrame({ width: 64, height: 64, channels: 1, type: "u8" }, shade);
}

export const ORIGINALS = ["in/1.png", "in/2.png", "in/3.png"];

/** `ln` leads to the folder `in`; `soft.png`, `hard.png` and `links/1.png` lead to files in it. */
export async function originals({ links = true } = {}) {
  const folder = scratch();
  for (const name of ["in", "links"]) Deno.mkdirSync(folder.file(name));
  for (const [at, name] of ORIGINALS.entries()) await save(planet(at), folder.file(name), { threads: 1 });
  if (links) {
    Deno.symlinkSync("in", folder.file("ln"));
    Deno.symlinkSync("in/2.png", folder.file("soft.png"));
    Deno.symlinkSync("../in/3.png", folder.file("links/1.png"));
    Deno.linkSync(folder.file("in/1.png"), folder.file("hard.png"));
  }
  const read = (name) => Deno.readFileSync(folder.file(name)).toHex(), before = ORIGINALS.map(read);
  return {
    ...folder,
    read,
    changed: () => ORIGINALS.filter((name, at) => read(name) !== before[at]),
    list: (name) => [...Deno.readDirSync(folder.file(name))].map((entry) => entry.name).sort(),
    run: (line) => marey(line.split(" "), { cwd: folder.path }),
  };
}
