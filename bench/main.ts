/** `deno task bench [SUITE…]` runs the named suites of `suites/`, or all, prints a table, and draws `chart.svg`. */
import { chartOf } from "./chart.ts";
import { type Row, sh, type Suite, Unavailable, WORK } from "./harness.ts";

function line({ name, marey, peer, megabytesAtMost }: Row): string {
  const ratio = peer ? marey.seconds / peer.timing.seconds : 0;
  const targets = [
    peer?.atMost && `${+peer.atMost.toFixed(2)}×`,
    megabytesAtMost && `${Math.round(megabytesAtMost)} MB`,
  ].filter(Boolean);
  const met = ratio <= (peer?.atMost ?? Infinity) && marey.megabytes <= (megabytesAtMost ?? Infinity);
  const cells = [
    name,
    `${marey.seconds.toFixed(2)} s`,
    marey.megabytes ? `${Math.round(marey.megabytes)} MB` : "",
    peer ? `${peer.name}, ${peer.timing.seconds.toFixed(2)} s` : "",
    peer ? `${ratio.toFixed(2)}×` : "",
    targets.length ? `${targets.join(", ")}: ${met ? "met" : "**missed**"}` : "",
  ];
  return `| ${cells.join(" | ")} |`;
}

const folder = new URL("suites/", import.meta.url), rows: Row[] = [];
const known = [...Deno.readDirSync(folder)].map(({ name }) => name.replace(/\.ts$/, "")).sort();
const names = Deno.args.length ? Deno.args : known, unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`there is no suite ${unknown}; expected some of ${known.join(", ")}`);
  Deno.exit(2);
}
// The first start fills Deno's cache.
await sh("marey chrono demo: --frames ./3/. -o warm.jpg");
console.log("| Job | marey | Peak memory | Peer | Ratio | Target |\n| --- | --- | --- | --- | --- | --- |");
for (const name of names) {
  try {
    const { suite } = await import(new URL(`${name}.ts`, folder).href) as { suite: Suite };
    for await (const row of suite()) console.log(line(rows[rows.push(row) - 1]));
  } catch (error) {
    console.error(`${name}: ${error instanceof Unavailable ? `skipped: ${error.message}` : error}`);
    if (!(error instanceof Unavailable)) Deno.exitCode = 1;
  }
}
Deno.writeTextFileSync(`${WORK}/results.json`, JSON.stringify(rows, null, 2));
Deno.writeTextFileSync(`${WORK}/chart.svg`, chartOf(rows));
