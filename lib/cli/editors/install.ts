// Puts a plug-in into a profile, and takes it out again.
import { dirname, join } from "node:path";
import { EDITOR_FILES } from "../../../plugins/editors/built.ts";
import { dialogScript, launcher } from "../../../plugins/editors/gimp/script.ts";
import { FileError } from "../../core/errors.ts";
import { attempt, statIfThere } from "../../host/files.ts";
import { writeOutput } from "../../host/output.ts";
import { system } from "../../host/system.ts";
import { writeKritaSetting } from "./kritarc.ts";
import { kritaSettingsFile, type Profile } from "./profiles.ts";
import { type Setup, SETUP_FILE } from "./setup.ts";

interface Layout {
  /** The plug-in's own folder. */
  readonly home: string;
  /** The texts of the files there. */
  inside(setup: Setup): Readonly<Record<string, string>>;
  /** The one file that the editor wants elsewhere. */
  readonly outside?: { readonly path: string; text(setup: Setup): string };
}

/** The Python files of one plug-in, with the module that both share. */
function python(plugin: string): Record<string, string> {
  const own = Object.entries(EDITOR_FILES).filter(([path]) => new RegExp(`^(${plugin}|python)/.*\\.py$`).test(path));
  return Object.fromEntries(own.map(([path, text]) => [path.split("/")[1], text]));
}

const LAYOUTS: Readonly<Record<Profile["kind"], Layout>> = {
  "Krita": {
    home: "pykrita/marey",
    inside: () => python("krita"),
    outside: { path: "pykrita/marey.desktop", text: () => EDITOR_FILES["krita/marey.desktop"] },
  },
  "GIMP 2.10": {
    home: "plug-ins/marey",
    inside: (setup) => ({ marey: launcher(setup) }),
    outside: { path: "scripts/marey.scm", text: dialogScript },
  },
  "GIMP 3": { home: "plug-ins/marey", inside: () => python("gimp3") },
};

/** The folder that the plug-in has, or would have. */
export function homeIn({ kind, folder }: Profile): string {
  return join(folder, LAYOUTS[kind].home);
}

/** What the installed plug-in points at, if one is installed. */
export function installedSetup(profile: Profile): Partial<Setup> | undefined {
  const path = join(homeIn(profile), SETUP_FILE);
  if (!statIfThere(path)) return undefined;
  const text = attempt("read", path, () => system.readTextFileSync(path));
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}

function write(path: string, text: string): void {
  attempt("write", path, () => system.mkdirSync(dirname(path), { recursive: true }));
  writeOutput(path, new TextEncoder().encode(text));
  if (text.startsWith("#!") && system.build.os !== "windows") {
    attempt("write", path, () => system.chmodSync(path, 0o755));
  }
}

function remove(path: string): void {
  if (statIfThere(path)) attempt("remove", path, () => system.removeSync(path, { recursive: true }));
}

/** Installs the plug-in, in place of an earlier one. */
export function install(profile: Profile, setup: Setup): void {
  const { inside, outside } = LAYOUTS[profile.kind], home = homeIn(profile);
  if (statIfThere(home) && !installedSetup(profile)) {
    throw new FileError(`${home}: marey has not written this; move it away first`);
  }
  remove(home);
  write(join(home, SETUP_FILE), `${JSON.stringify(setup, null, 2)}\n`);
  for (const [name, text] of Object.entries(inside(setup))) write(join(home, name), text);
  if (outside) write(join(profile.folder, outside.path), outside.text(setup));
  if (profile.kind === "Krita") writeKritaSetting(kritaSettingsFile(), "python", "enable_marey", "true");
}

/** Removes the plug-in, and says whether there was one. */
export function uninstall(profile: Profile): boolean {
  if (!installedSetup(profile)) return false;
  const { outside } = LAYOUTS[profile.kind];
  if (outside) remove(join(profile.folder, outside.path));
  remove(homeIn(profile));
  if (profile.kind === "Krita") writeKritaSetting(kritaSettingsFile(), "python", "enable_marey");
  return true;
}
