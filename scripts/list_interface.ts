/** Lists the public interface. Run as a program, it adds what is new to the listing; it never takes a line out. */
import { SUMMARIES } from "../lib/cli/summaries.ts";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** The committed listing. */
export const LISTING = `${ROOT}tests/release/interface.txt`;

/** The modules that programs may import. */
export const ENTRY_MODULES = ["mod.ts", "lib/plugin_api.ts", "testing.ts"] as const;

interface Member {
  readonly name: string;
  readonly jsDoc?: { readonly tags?: readonly { readonly kind: string }[] };
}

interface DocSymbol extends Member {
  readonly declarations: readonly {
    readonly declarationKind?: string;
    readonly def?: { readonly properties?: Member[]; readonly methods?: Member[]; readonly elements?: DocSymbol[] };
  }[];
}

async function deno(root: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: root }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

function namesOf({ name, declarations }: DocSymbol): string[] {
  const exported = declarations.filter(({ declarationKind }) => declarationKind !== "private");
  const members = exported.flatMap((
    { def },
  ) => [...def?.properties ?? [], ...def?.methods ?? [], ...def?.elements ?? []]);
  const promised = members.filter(({ jsDoc }) => !jsDoc?.tags?.some(({ kind }) => kind === "internal"));
  return exported.length > 0 ? [name, ...promised.map((member) => `${name}.${member.name}`)] : [];
}

/** The names that a module exports, and their members as `Name.member`. */
export async function exportsOf(module: string, root: string = ROOT): Promise<string[]> {
  const { nodes } = JSON.parse(await deno(root, "doc", "--json", module)) as {
    nodes: Record<string, { symbols: DocSymbol[] }>;
  };
  return Object.values(nodes).flatMap(({ symbols }) => symbols.flatMap(namesOf));
}

/** The terms in the left column of a tool's help: flags, modes and selectors. */
async function termsOf(tool: string, root: string): Promise<string[]> {
  const help = await deno(root, "run", "--allow-all", "cli.ts", tool, "--help");
  const terms = [...help.matchAll(/^ {2,6}(?:(-\w), )?(--?[a-z][\w-]*|[a-z][\w-]*(?= {2}))/gm)].flatMap((found) =>
    found.slice(1)
  );
  return [tool, ...terms.filter(Boolean).map((term) => `${tool} ${term}`)].map((line) => `marey ${line}`);
}

/** Every export with its members, and every tool with its flags, one a line. `root` is a copy of the project. */
export async function currentInterface(root: string = ROOT): Promise<string[]> {
  const lines: string[][] = [];
  for (const module of ENTRY_MODULES) lines.push((await exportsOf(module, root)).map((name) => `${module} ${name}`));
  for (const tool of Object.keys(SUMMARIES)) lines.push(await termsOf(tool, root));
  // The members of the plug-in interface's types stand once, under `mod.ts`.
  return lines.flat().filter((line) => !/^lib\S+ \w+\./.test(line));
}

if (import.meta.main) {
  const lines = new Set([...Deno.readTextFileSync(LISTING).split("\n"), ...await currentInterface()]);
  Deno.writeTextFileSync(LISTING, `${[...lines].filter(Boolean).sort().join("\n")}\n`);
}
