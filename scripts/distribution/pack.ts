import { join } from "node:path";
import { create, extract } from "npm:tar@8.2.0";
import { bundle } from "./bundle.ts";
import type { PackageUse } from "./packages.ts";
import { Stage } from "./stage.ts";

/** The first Node that has `using`. */
const OLDEST_NODE = 24;

/** An older Node cannot even parse marey, so the check is a file of its own. */
const BIN = `#!/usr/bin/env node
if (!globalThis.Deno && parseInt(process.versions.node) < ${OLDEST_NODE}) {
  console.error(\`marey: expected Node ${OLDEST_NODE} or later, got \${process.version}\`);
  process.exit(1);
}
const { main } = await import("./lib/cli/main.js");
process.exit(await main(process.argv.slice(2)));
`;

/**
 * The chunks that Vite makes of a page cannot be loaded in a worker. It copies a file that is named in this
 * way and changes the name, and workers then start from that copy of the bundle.
 */
const WORKER_ENTRY = `((copy: string): string => {
  const unchanged = new URL(["..", "..", "marey.js"].join("/"), import.meta.url).href;
  return copy === unchanged ? import.meta.url : copy;
})(new URL("../../marey.js", import.meta.url).href)`;

/** What `deno pack` leaves out of package.json. It also loosens pinned versions. */
function additionsFor(packages: readonly PackageUse[]): object {
  const optional = packages.filter(({ isOptional }) => isOptional);
  const pinned = (uses: readonly PackageUse[]): object =>
    Object.fromEntries(uses.map(({ name, version }) => [name, version]));
  return {
    bin: { marey: "./bin.js" },
    engines: { node: `>=${OLDEST_NODE}` },
    unpkg: "./marey.js",
    jsdelivr: "./marey.js",
    dependencies: pinned(packages.filter(({ isOptional }) => !isOptional)),
    peerDependencies: pinned(optional),
    peerDependenciesMeta: Object.fromEntries(optional.map(({ name }) => [name, { optional: true }])),
  };
}

/** Writes `marey.tgz`, the npm package. It holds the bundle too, for pages that have no bundler. */
export async function pack(into: string): Promise<void> {
  using stage = new Stage(({ isPortable }) => isPortable);
  const cwd = stage.folder, folder = join(cwd, "package"), manifest = join(folder, "package.json");
  stage.replace("lib/pipeline/worker.ts", /(const ENTRY: string =)[^;]+;/, `$1 ${WORKER_ENTRY};`);
  await stage.deno("pack", "--quiet", "--allow-dirty", "--no-source-maps", "--output", "plain.tgz");
  await extract({ file: join(cwd, "plain.tgz"), cwd });
  const completed = { ...JSON.parse(Deno.readTextFileSync(manifest)), ...additionsFor(stage.packages) };
  Deno.writeTextFileSync(manifest, `${JSON.stringify(completed, null, 2)}\n`);
  Deno.writeTextFileSync(join(folder, "bin.js"), BIN, { mode: 0o755 });
  await bundle(folder);
  await create({ file: join(into, "marey.tgz"), cwd, gzip: true, portable: true, noMtime: true }, ["package"]);
}
