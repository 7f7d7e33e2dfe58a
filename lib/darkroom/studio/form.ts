// From declared parameters to the darkroom's controls, and from a command line to their first values.
import { system } from "../../host/system.ts";
import { pluginsNamed, recipeOfFlags, settingsOf } from "../../pipeline/command/recipe_flags.ts";
import { flagValues } from "../../pipeline/command/flags.ts";
import { TRAIL_FLAGS, VIDEO_FLAGS } from "../../pipeline/command/options.ts";
import { takesPath } from "../../pipeline/command/project_file.ts";
import type { Command } from "../../pipeline/command/command.ts";
import type { Definition } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import { camelCase, kebabCase, type Parameter, type Parameters } from "../../core/parameters.ts";
import type { Mode } from "../../engine/mode.ts";
import { RECIPE_PARAMETERS, STAGE_PARAMETERS } from "../../pipeline/chrono/recipe.ts";
import { SAVE_PARAMETERS } from "../../pipeline/save/save.ts";
import { defaultModeOf } from "../../pipeline/video/options.ts";
import type { BoundSelector } from "../../selectors/selector.ts";
import { Refusal } from "../server/replies.ts";
import { activeControls, flagWords, modeOf, selectorControls } from "../shared/command_line.ts";
import type { Control, Form, ModeOffer, Offer, Settings } from "../shared/protocol.ts";

/** Options that change no picture, or that decide how the reduced copy is made. */
const NOT_ON_THE_PAGE = /^orient$|Threads$/;
/** Flags that are written into the command line in another way. */
const REWRITTEN = ["pattern", "output", "plugin", "set", "mode"];

/** Of several definitions with one name, the last counts. */
function ofKind(catalogue: readonly Definition[], kind: string): Definition[] {
  return [...new Map(catalogue.filter((one) => one.kind === kind).map((one) => [one.name, one])).values()];
}

function controlsOf(declared: Parameters = {}, viaSet: boolean, catalogue: readonly Definition[]): Control[] {
  const controlOf = ([given, one]: [string, Parameter]): Control => {
    const name = kebabCase(given), { type, help, syntax, min, max, choices, selects, repeats } = one;
    const selectors = selects === undefined ? undefined : ofKind(catalogue, selects).map((selector): Offer => ({
      name: selector.name,
      summary: selector.summary ?? "",
      controls: controlsOf(selector.parameters, true, []),
    }));
    const key = viaSet ? `set:${name}` : name, spread = one.words !== undefined;
    return { key, name, type, help, syntax, default: one.default, min, max, choices, selectors, spread, repeats };
  };
  // The page must not have files read.
  return Object.entries(declared).filter(([name, one]) => !takesPath(one) && !NOT_ON_THE_PAGE.test(name)).map(
    controlOf,
  );
}

function modeOffer(mode: Mode, catalogue: readonly Definition[]): ModeOffer {
  const { name, summary = "", parameters, offers = [], defaults = {} } = mode;
  const preparing = controlsOf({ ...STAGE_PARAMETERS, seed: RECIPE_PARAMETERS.seed }, false, catalogue).map(
    (control) => {
      const own = defaults[camelCase(control.name)];
      return own === undefined ? control : { ...control, default: typeof own === "object" ? undefined : String(own) };
    },
  );
  // A plug-in's parameter may have the name of another flag.
  const controls = controlsOf(parameters, !mode.home?.startsWith("marey:"), catalogue);
  return { name, summary, controls, preparing, hasMask: offers.includes("blend") || offers.includes("source") };
}

/** The values that a command line gives to the controls of its mode. */
async function typedSettings(form: Form, { flags, catalogue }: Command): Promise<Settings> {
  const implied = defaultModeOf(flagValues(flags.given, VIDEO_FLAGS));
  const given = { ...implied && { mode: implied }, ...flags.given };
  const { mode, options } = await recipeOfFlags({ ...flags, given }, catalogue, () => {});
  const set = Object.fromEntries(Object.entries(settingsOf(flags)).map(([name, value]) => [camelCase(name), value]));
  const settings: Record<string, string> = { mode: mode.name };
  const take = ({ key, name, type, selectors, repeats }: Control, typed: Readonly<Record<string, string>>): void => {
    const value = (repeats && flags.all(camelCase(name)).join(" ")) || typed[camelCase(name)];
    if (value === undefined) return;
    if (selectors) settings[key] = (options[camelCase(name)] as BoundSelector).selector.name;
    else settings[key] = type === "boolean" ? String(/^(true|yes|on|1)$/i.test(value)) : value;
  };
  const { controls, preparing } = modeOf(form, settings)!;
  for (const control of [...preparing, ...form.video, ...form.saving]) take(control, flags.given);
  for (const control of controls) {
    take(control, { ...set, ...flags.given });
    for (const inner of selectorControls(control, settings)) take(inner, set);
  }
  return settings;
}

/** The words of a command line that no control stands for. */
function fixedWords(form: Form, settings: Settings, { flags }: Command, typed: readonly string[]): string[] {
  const everywhere = form.modes.flatMap(({ controls }) => controls);
  const taken = new Set([...activeControls(form, settings), ...everywhere].map(({ name }) => camelCase(name)));
  const others = Object.entries(flags.given).filter(([name]) => !taken.has(name) && !REWRITTEN.includes(name));
  return [
    ...[...new Set(pluginsNamed(typed))].flatMap((module) => flagWords("plugin", module)),
    ...others.flatMap(([name, value]) =>
      flagWords(kebabCase(name), value, /^(true|false)$/.test(value) ? { type: "boolean" } : {})
    ),
    ...Object.entries(settingsOf(flags)).filter(([name]) => !taken.has(camelCase(name))).flatMap((
      pair,
    ) => ["--set", pair.join("=")]),
  ];
}

/** The controls for the modes that a command line can name, and the values that it gives them. */
export async function formOf(command: Command, typed: readonly string[]): Promise<{ form: Form; settings: Settings }> {
  const { catalogue } = command, defaultMode = RECIPE_PARAMETERS.mode.default!;
  const modes = ofKind(catalogue, "mode").map((mode) => modeOffer(mode as Mode, catalogue));
  const rank = ({ name, controls }: ModeOffer): number =>
    name === defaultMode ? 0 : controls.some((control) => control.name === "pose-frames") ? 1 : 2;
  const open: Form = {
    modes: modes.sort((a, b) => rank(a) - rank(b)),
    defaultMode,
    video: controlsOf(TRAIL_FLAGS, false, catalogue),
    saving: controlsOf({ quality: SAVE_PARAMETERS.quality, strip: SAVE_PARAMETERS.strip }, false, catalogue),
    fixed: [],
    shell: system.build.os === "windows" ? "windows" : "posix",
  };
  const settings = await typedSettings(open, command);
  return { form: { ...open, fixed: fixedWords(open, settings, command, typed) }, settings };
}

/** Whether a command line says nothing of the mode: neither its name, nor an option that only the default one has. */
export function leavesModeOpen(form: Form, { flags }: Command): boolean {
  const own = modeOf(form, {})!.controls.map(({ name }) => camelCase(name));
  return !["mode", "set", "trail", ...own].some((name) => name in flags.given);
}

/** The settings that a page has sent. They can name no module: only what the catalogue holds. */
export function checkedSettings(form: Form, given: unknown): Settings {
  const isTexts = typeof given === "object" && given !== null &&
    Object.values(given).every((one) => typeof one === "string");
  if (!isTexts) throw new UsageError("expected settings whose values are text");
  const settings = given as Settings;
  if (!modeOf(form, settings)) throw new Refusal(403, `the darkroom was started with no mode "${settings.mode}"`);
  for (const { key, selectors, default: initial } of activeControls(form, settings)) {
    const chosen = settings[key] ?? initial;
    if (!selectors || chosen === initial || selectors.some(({ name }) => name === chosen)) continue;
    throw new Refusal(403, `the darkroom was started with no selector "${chosen}"`);
  }
  return settings;
}
