// Project files: a command of `marey chrono` as JSON, whose paths lead from the file's own folder.
import { blame, messageOf, UsageError } from "../../core/errors.ts";
import { kebabCase, type Parameter, type Parameters } from "../../core/parameters.ts";
import { statIfThere } from "../../host/files.ts";
import { isGlob } from "../../host/glob.ts";
import { fileName, splitPath } from "../../host/paths.ts";
import { builtIn } from "../../host/runtime.ts";
import { system } from "../../host/system.ts";
import { readTextFile } from "../../host/text.ts";
import type { Flags } from "./flags.ts";

const FORMAT = "marey project", VERSION = 1;

/** Values as one would type them, by the names of their flags. A flag that is repeated has a list. */
type Entries = Record<string, string | string[]>;

interface Project {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly inputs: readonly string[];
  /** The flags whose values are paths. */
  readonly paths: Entries;
  readonly options: Entries;
}

/** Flags that are repeated, although their declarations do not join the values. */
const LISTED = ["set", "pattern"];
/** A project is data, so it names no code; and the others say nothing of the picture. */
const NOT_SAVED = ["plugin", "debug", "wait", "printPath"];
/** A format's prefix, as in `gif:a.dat`. A drive has a single letter. */
const PREFIX = /^\w{2,}:/;

/** Whether the value of a parameter names a file or a folder. */
export function takesPath({ type, syntax }: Parameter): boolean {
  return type === "input" || /^(FILE|FOLDER|DIR|GLOB|PATH)\b/.test(syntax);
}

/** Changes the path in a name, and leaves its prefix alone. A name such as `demo:` holds none. */
function withPath(name: string, change: (path: string) => string): string {
  const prefix = statIfThere(name) ? "" : PREFIX.exec(name)?.[0] ?? "", path = name.slice(prefix.length);
  return path === "" || path === "-" || /^(demo:|\w+:\/\/)/.test(name) ? name : prefix + change(path);
}

/** A path from the root, through no link: `..` leads out of a folder's true place. */
function truePath(path: string): string {
  const { folder } = splitPath(path), { resolve } = builtIn("node:path");
  if (statIfThere(folder || ".")) return resolve(system.realPathSync(folder || "."), fileName(path));
  return resolve(system.realPathSync("."), path);
}

function fromFolder(folder: string, path: string): string {
  const { relative, sep } = builtIn("node:path");
  const way = relative(system.realPathSync(folder || "."), truePath(path)).replaceAll(sep, "/") || ".";
  return `${PREFIX.test(way) ? "./" : ""}${way}${fileName(path) === "" ? "/" : ""}`;
}

function inFolder(folder: string, path: string): string {
  if (builtIn("node:path").isAbsolute(path)) return path;
  const isPattern = isGlob(path) && !statIfThere(folder + path);
  const joined = (isPattern ? folder.replace(/[*?[{]/g, "[$&]") : folder) + path;
  return joined.startsWith("-") ? `./${joined}` : joined;
}

/** The text of a project that is to lie in a folder. */
export function projectText(flags: Flags, declared: Parameters, folder: string): string {
  const paths: Entries = {}, options: Entries = {};
  const relative = (name: string): string => withPath(name, (path) => fromFolder(folder, path));
  for (const [name, last] of Object.entries(flags.given)) {
    if (NOT_SAVED.includes(name)) continue;
    const list = declared[name].repeats
      ? flags.all(name).flatMap((value) => value.trim().split(/\s+/))
      : LISTED.includes(name) && flags.all(name);
    if (takesPath(declared[name])) paths[kebabCase(name)] = list ? list.map(relative) : relative(last);
    else options[kebabCase(name)] = list || last;
  }
  const project: Project = { format: FORMAT, version: VERSION, inputs: flags.positional.map(relative), paths, options };
  return `${JSON.stringify(project, null, 2)}\n`;
}

function parsed(text: string): Partial<Project> | null {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new UsageError(`expected a project in JSON: ${messageOf(error)}`);
  }
}

function textsOf(value: unknown, name: string): string[] {
  const values = [value].flat();
  if (values.every((one) => /^(string|number|boolean)$/.test(typeof one))) return values.map(String);
  throw new UsageError(`${name}: expected a text or a list of texts, got ${JSON.stringify(value)}`);
}

function flagsOf(entries: unknown, name: string, change: (value: string) => string): string[] {
  if (typeof entries !== "object" || entries === null || Array.isArray(entries)) {
    throw new UsageError(`${name}: expected an object, got ${JSON.stringify(entries)}`);
  }
  return Object.entries(entries).flatMap(([flag, value]) =>
    textsOf(value, flag).map((one) => `--${flag}=${change(one)}`)
  );
}

/** The command line that a project stands for, with paths that lead from the current folder. */
export function readProject(path: string): string[] {
  try {
    const { format, version, inputs = [], paths = {}, options = {} } = parsed(readTextFile(path)) ?? {};
    if (format !== FORMAT) throw new UsageError(`expected a project, whose "format" is "${FORMAT}"`);
    if (version !== VERSION) {
      const advice = version! > VERSION ? "; it needs a newer marey" : "";
      throw new UsageError(`expected a project of version ${VERSION}, got ${version ?? "none"}${advice}`);
    }
    const resolved = (name: string): string => withPath(name, (own) => inFolder(splitPath(path).folder, own));
    return [
      ...textsOf(inputs, "inputs").map(resolved),
      ...flagsOf(options, "options", (value) => value),
      ...flagsOf(paths, "paths", resolved),
    ];
  } catch (error) {
    throw blame(error, path);
  }
}
