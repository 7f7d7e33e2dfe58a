import { ToolError, UsageError } from "../../core/errors.ts";
import * as parameter from "../../core/parameter_types.ts";
import { didYouMean } from "../../core/suggest.ts";
import { system } from "../../host/system.ts";
import { flagValues, parseFlags } from "../../pipeline/command/flags.ts";
import { helpFlags, helpList } from "../help.ts";
import { shellWords } from "../own_command.ts";
import { harmless, print, say } from "../terminal.ts";
import { homeIn, install, installedSetup, uninstall } from "./install.ts";
import { type Editor, makeGimpProfiles, type Profile, profilesOf } from "./profiles.ts";
import { DETAIL_FLAGS, makeLayers, REQUEST_PARAMETERS } from "./request.ts";
import { keepScratch } from "./scratch.ts";
import { currentSetup } from "./setup.ts";

const EDITORS: readonly Editor[] = ["krita", "gimp"];

/** The flags of `install` and `uninstall`. */
export const PROFILE_FLAGS = {
  profile: parameter.text({ syntax: "FOLDER", help: "Krita's resource folder, or GIMP's profile such as GIMP/3.0" }),
};

/** The flags of `run`. */
export const RUN_FLAGS: typeof REQUEST_PARAMETERS & typeof DETAIL_FLAGS = { ...REQUEST_PARAMETERS, ...DETAIL_FLAGS };

const MENUS: Readonly<Record<Profile["kind"], string>> = {
  "Krita": "Tools > Scripts",
  "GIMP 2.10": "Filters > Combine",
  "GIMP 3": "Filters > Combine",
};

function help(): string {
  return "Installs the plug-ins for Krita and GIMP.\n\nUsage: marey editors ACTION [OPTIONS]\n" +
    helpList("Actions", [
      ["install krita|gimp", "Put the plug-in into your profile, pointing at this marey"],
      ["uninstall krita|gimp", "Take it out again"],
      ["list [krita|gimp]", "Show where it is installed"],
      ["run SOURCE RESULT", "What the plug-ins call: write layers, with progress as JSON lines on stdout"],
      ["scratch", "Make a folder for a plug-in, and remove it once stdin closes"],
    ]) + helpFlags("Options", PROFILE_FLAGS) + helpFlags("With run", RUN_FLAGS);
}

function readEditors(words: readonly string[], fallback: readonly Editor[] = []): [Editor[], string | undefined] {
  const { given, positional } = parseFlags(words, PROFILE_FLAGS), names = positional.length > 0 ? positional : fallback;
  const editors = names.map((name) => {
    const editor = EDITORS.find((known) => known === name.toLowerCase());
    if (!editor) throw new UsageError(`expected krita or gimp, got "${name}"${didYouMean(name, EDITORS)}`);
    return editor;
  });
  if (editors.length === 0) throw new UsageError("expected krita or gimp");
  if (given.profile !== undefined && editors.length > 1) throw new UsageError("--profile is for one editor; name it");
  return [editors, given.profile];
}

async function installIn(words: readonly string[]): Promise<void> {
  const [editors, named] = readEditors(words), setup = await currentSetup();
  for (const editor of editors) {
    const found = profilesOf(editor, named), profiles = found.length > 0 ? found : await makeGimpProfiles();
    const usable = profiles.filter(({ kind }) => kind !== "GIMP 2.10" || system.build.os !== "windows");
    if (usable.length === 0) {
      throw new ToolError("on Windows the plug-in needs GIMP 3; GIMP 2.10 opens marey's PSD files");
    }
    for (const profile of usable) {
      install(profile, setup);
      say(`Installed in ${homeIn(profile)}\nStart ${profile.kind} anew, and look under ${MENUS[profile.kind]}.`);
    }
  }
}

function uninstallFrom(words: readonly string[]): void {
  const [editors, named] = readEditors(words);
  for (const editor of editors) {
    const removed = profilesOf(editor, named).filter(uninstall);
    for (const profile of removed) say(`Removed ${homeIn(profile)}`);
    if (removed.length === 0) say(`The plug-in for ${editor} is not installed.`);
  }
}

function describe(profile: Profile): string {
  const setup = installedSetup(profile);
  if (!setup) return `${profile.kind}: not installed in ${profile.folder}`;
  const runs = Array.isArray(setup.command)
    ? `marey ${setup.version}: ${shellWords(setup.command)}`
    : "damaged; install it again";
  return `${profile.kind}: installed in ${homeIn(profile)}\n  ${runs}`;
}

function list(words: readonly string[]): void {
  const [editors, named] = readEditors(words, EDITORS);
  for (const editor of editors) {
    print(
      `${harmless(profilesOf(editor, named).map(describe).join("\n")) || "GIMP: not installed; found no profile"}\n`,
    );
  }
}

async function run(words: readonly string[]): Promise<void> {
  const { given, all, positional } = parseFlags(words, RUN_FLAGS), [source, result] = positional;
  if (positional.length !== 2) throw new UsageError("expected the frames and the file to write; see --help");
  const request = { ...flagValues(given, RUN_FLAGS), options: all("option") };
  await makeLayers(source, result, request, (news) => print(`${JSON.stringify(news)}\n`));
}

const ACTIONS: Readonly<Record<string, (words: readonly string[]) => void | Promise<void>>> = {
  "install": installIn,
  "uninstall": uninstallFrom,
  list,
  run,
  "scratch": keepScratch,
  "serve-gimp": async ([purpose]) => (await import("../../../plugins/editors/gimp/plug_in.ts")).serveGimp(purpose),
};

/** `marey editors`. */
export async function main(given: readonly string[]): Promise<void> {
  const words = given.filter((word) => word !== "--debug"), [action = "", ...rest] = words;
  if (words.some((word) => word === "--help" || word === "-h")) return print(help());
  if (Object.hasOwn(ACTIONS, action)) return await ACTIONS[action](rest);
  const got = action ? `, got "${action}"${didYouMean(action, Object.keys(ACTIONS))}` : "; see --help";
  throw new UsageError(`expected install, uninstall or list${got}`);
}
