// Which runtime this is, and the code that marey takes from it and from npm. Codecs may import this file too.
import { explainPermission, MareyError, messageOf, ToolError } from "../core/errors.ts";

/** Where marey runs. */
export const RUNTIME: "Deno" | "Node" | "browser" = "Deno" in globalThis
  ? "Deno"
  : typeof globalThis.process?.getBuiltinModule === "function"
  ? "Node"
  : "browser";

/** A module of Node's, which Deno has too. It is not imported, since a bundler for browsers would stop at that. */
export const builtIn = ((name: string) => {
  if (RUNTIME === "browser") throw new ToolError(`this needs ${name}, which a browser does not have`);
  return process.getBuiltinModule(name);
}) as typeof process.getBuiltinModule;

/** The packages that a build holds or names for bundlers. `scripts/distribute.ts` fills it in. */
const LINKED: Readonly<Record<string, () => Promise<unknown>>> = {};

/** An import that no bundler follows. */
export function importUnseen(specifier: string): Promise<unknown> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ specifier);
}

async function importUnlinked(specifier: string): Promise<unknown> {
  const bare = specifier.replace(/^npm:(@?[^@]+)@[^/]+/, "$1");
  if (RUNTIME !== "Deno") return await importUnseen(bare);
  // Inside an installed package, Deno knows only bare names.
  return await importUnseen(specifier).catch((error) => importUnseen(bare).catch(() => Promise.reject(error)));
}

/**
 * Loads a package when it is first needed. Every package comes through here, with a pinned literal such as
 * `"npm:saxes@6.0.0"`, by which the builds find it. No bundler follows it, so a native add-on breaks none.
 */
export async function importPackage<Module>(specifier: `npm:${string}@${string}`): Promise<Module> {
  try {
    return await (LINKED[specifier]?.() ?? importUnlinked(specifier)) as Module;
  } catch (thrown) {
    const error = explainPermission(thrown), [, name] = /^npm:(@?[^@]+@[^/]+)/.exec(specifier)!;
    if (error instanceof MareyError) throw error;
    const isMissing = RUNTIME === "Node" && (error as { code?: string }).code === "ERR_MODULE_NOT_FOUND";
    const reason = isMissing
      ? `it is not installed; run npm install ${name}`
      : messageOf(error) + (RUNTIME === "browser" ? "; a page finds it only by an import map, and on one thread" : "");
    throw new ToolError(`cannot load the package ${name}: ${reason}`, { cause: error });
  }
}
