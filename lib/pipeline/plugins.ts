import { API_VERSION, type Definition, definitionsIn, pluginFault } from "../core/definition.ts";
import { PluginError, UsageError } from "../core/errors.ts";
import { didYouMean } from "../core/suggest.ts";
import { attempt, statIfThere } from "../host/files.ts";
import { builtIn } from "../host/runtime.ts";
import { system } from "../host/system.ts";
import { exportsOfPlugin, importHome } from "./homes.ts";

/** A plug-in: the path or URL of a module, an imported module, its function, a definition, or a list of definitions. */
export type Plugin = string | URL | object;

/** The functions that each kind of definition cannot do without; one of each list is enough. */
const NEEDS: Readonly<Record<string, readonly string[]>> = {
  mode: ["start", "run"],
  outlier: ["select"],
  background: ["select"],
  detector: ["detect"],
  matte: ["refine"],
  effect: ["apply"],
  operator: ["apply"],
  codec: ["open", "encode", "encodeSequence"],
  task: ["run"],
};

/** Whether a word names a module rather than a definition. */
export function isModuleSpecifier(word: string): boolean {
  return /[\\/]|\.[cm]?[jt]sx?$|^(npm|jsr):/.test(word);
}

function urlOf(specifier: string | URL): string {
  if (specifier instanceof URL || /^(https?|file|npm|jsr|data|marey):/.test(specifier)) return String(specifier);
  if (!statIfThere(specifier)?.isFile) {
    throw new PluginError(`cannot load the plug-in ${specifier}: there is no such file`);
  }
  const { pathToFileURL } = builtIn("node:url");
  return pathToFileURL(attempt("read", specifier, () => system.realPathSync(specifier))).href;
}

/** Refuses a definition that was written for another interface, or lacks what its kind needs. */
export function checkDefinition(definition: Definition): void {
  const { apiVersion, kind, name } = definition;
  if (apiVersion !== API_VERSION) {
    throw pluginFault(
      definition,
      `is written for version ${apiVersion} of the plug-in interface; this is version ${API_VERSION}`,
    );
  }
  if (!Object.hasOwn(NEEDS, kind)) {
    throw pluginFault(definition, `is of no known kind${didYouMean(String(kind), Object.keys(NEEDS))}`);
  }
  if (typeof name !== "string" || name === "") throw pluginFault(definition, "has no name");
  if (!NEEDS[kind].some((need) => typeof Reflect.get(definition, need) === "function")) {
    throw pluginFault(definition, `has no function ${NEEDS[kind].join(" or ")}`);
  }
}

/** Loads a plug-in and returns its definitions. Those from a path or URL run in the workers. */
export async function loadPlugin(plugin: Plugin): Promise<Definition[]> {
  const home = typeof plugin === "string" || plugin instanceof URL ? urlOf(plugin) : undefined;
  const exported = definitionsIn(home ? await importHome(home) : [plugin]);
  const definitions = exported.length > 0 || home ? exported : definitionsIn(await exportsOfPlugin(Object(plugin)));
  if (definitions.length === 0) {
    throw new PluginError(`the plug-in ${home ?? "object"} exports no mode, selector, operator or codec`);
  }
  for (const definition of definitions) {
    if (home) definition.home ??= home;
    checkDefinition(definition);
  }
  return definitions;
}

/** The built-in modes and selectors, followed by the definitions of the given plug-ins. */
export async function loadCatalogue(plugins: readonly Plugin[] = []): Promise<Definition[]> {
  return (await Promise.all(["marey:modes", ...plugins].map(loadPlugin))).flat();
}

/** The definition with a name; a later one hides an earlier one. `label` is how an error names the option. */
export function findDefinition(
  catalogue: readonly Definition[],
  kind: string,
  name: string,
  label: string,
): Definition {
  const ofKind = catalogue.filter((definition) => definition.kind === kind);
  const found = ofKind.findLast((definition) => definition.name === name);
  if (found) return found;
  const names = [...new Set(ofKind.map((definition) => definition.name))];
  throw new UsageError(`${label}: expected one of ${names.join(", ")}, got "${name}"${didYouMean(name, names)}`);
}
