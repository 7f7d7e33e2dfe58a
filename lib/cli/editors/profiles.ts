// Where the editors keep a user's plug-ins.
import { join, resolve } from "node:path";
import { FileError } from "../../core/errors.ts";
import { statIfThere } from "../../host/files.ts";
import { listFolder } from "../../host/glob.ts";
import { fileName } from "../../host/paths.ts";
import { runProgram } from "../../host/process.ts";
import { system } from "../../host/system.ts";
import { readKritaSetting } from "./kritarc.ts";

export type Editor = "krita" | "gimp";

/** One user's folder of one editor. */
export interface Profile {
  /** Which of the plug-ins fits it. */
  readonly kind: "Krita" | "GIMP 2.10" | "GIMP 3";
  readonly folder: string;
}

function variable(name: string): string | undefined {
  return system.env.get(name) || undefined;
}

function inHome(...parts: string[]): string {
  const home = variable("HOME") ?? variable("USERPROFILE");
  if (!home) throw new FileError("cannot find the home folder, as HOME is not set; give --profile FOLDER");
  return join(home, ...parts);
}

function applicationFolder(xdg: string, ...fallback: string[]): string {
  if (system.build.os === "windows") return variable("APPDATA") ?? inHome("AppData", "Roaming");
  return system.build.os === "darwin" ? inHome("Library", "Application Support") : variable(xdg) ?? inHome(...fallback);
}

/** The file of Krita's settings, which is not in its profile. */
export function kritaSettingsFile(): string {
  if (system.build.os === "windows") return join(variable("LOCALAPPDATA") ?? inHome("AppData", "Local"), "kritarc");
  if (system.build.os === "darwin") return inHome("Library", "Preferences", "kritarc");
  return join(variable("XDG_CONFIG_HOME") ?? inHome(".config"), "kritarc");
}

function kritaFolder(): string {
  return readKritaSetting(kritaSettingsFile(), "", "ResourceDirectory") ??
    join(applicationFolder("XDG_DATA_HOME", ".local", "share"), "krita");
}

function gimpProfile(folder: string): Profile {
  return { kind: /^3\.\d+$/.test(fileName(folder)) ? "GIMP 3" : "GIMP 2.10", folder };
}

function gimpRoot(): string {
  return join(applicationFolder("XDG_CONFIG_HOME", ".config"), "GIMP");
}

/** GIMP takes a relative path in these variables from the home folder. */
function gimpProfilesOfVariables(): Profile[] {
  return ([["GIMP2_DIRECTORY", "GIMP 2.10"], ["GIMP3_DIRECTORY", "GIMP 3"]] as const).flatMap(([name, kind]) =>
    variable(name) ? { kind, folder: resolve(inHome(), variable(name)!) } : []
  );
}

/** The profiles that are there, or the one that was named. */
export function profilesOf(editor: Editor, named?: string): Profile[] {
  if (editor === "krita") return [{ kind: "Krita", folder: resolve(named ?? kritaFolder()) }];
  if (named !== undefined) return [gimpProfile(resolve(named))];
  const chosen = gimpProfilesOfVariables();
  if (chosen.length > 0 || !statIfThere(gimpRoot())) return chosen;
  const versions = listFolder(gimpRoot()).map(({ name }) => name).filter((name) => /^(2\.10|3\.\d+)$/.test(name));
  return versions.sort().map((name) => gimpProfile(join(gimpRoot(), name)));
}

/** Has a GIMP that has never run make its profile. In a folder made by others, it would skip its own setting up. */
export async function makeGimpProfiles(): Promise<Profile[]> {
  const words = ["--no-interface", "--no-data", "--no-fonts", "--batch-interpreter=plug-in-script-fu-eval"];
  await runProgram("gimp-console", [...words, "--batch=(gimp-quit 0)"], {
    advice: `found no profile in ${gimpRoot()}; start GIMP 2.10 or 3 once, or give --profile FOLDER`,
  });
  const profiles = profilesOf("gimp");
  if (profiles.length > 0) return profiles;
  throw new FileError(`GIMP has made no profile of version 2.10 or 3 in ${gimpRoot()}; give --profile FOLDER`);
}
