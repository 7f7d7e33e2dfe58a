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

/** The codes with which Deno refuses `npm:` inside an installed package, and with which a package is not found. */
const NO_NPM_SCHEME = "ERR_UNSUPPORTED_ESM_URL_SCHEME", NOT_FOUND = "ERR_MODULE_NOT_FOUND";

async function importUnlinked(specifier: string): Promise<unknown> {
  if (RUNTIME === "Deno") {
    try {
      return await importUnseen(specifier);
    } catch (error) {
      if (!messageOf(error).includes(NO_NPM_SCHEME)) throw error;
    }
  }
  const [, name, version, path] = /^npm:(@?[^@]+)@([^/]+)(.*)/.exec(specifier)!;
  return await importUnseen(name + path).catch((error) => {
    if (RUNTIME === "browser") {
      throw new Error(`${messageOf(error)}; a page needs an import map for it, and threads: 1`);
    }
    throw error.code === NOT_FOUND ? new Error(`it is not installed; run npm install ${name}@${version}`) : error;
  });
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
    throw new ToolError(`cannot load the package ${name}: ${messageOf(error)}`, { cause: error });
  }
}
