// From the darkroom's settings to the command line. The page shows what this gives, and the server runs it.
import type { Control, Form, ModeOffer, Settings } from "./protocol.ts";

/** The mode that some settings choose. */
export function modeOf(form: Form, settings: Settings): ModeOffer | undefined {
  return form.modes.find(({ name }) => name === (settings.mode ?? form.defaultMode));
}

/** The controls of the selector that a control has chosen. */
export function selectorControls(control: Control, settings: Settings): readonly Control[] {
  return control.selectors?.find(({ name }) => name === (settings[control.key] ?? control.default))?.controls ?? [];
}

/** Every control that has an effect with these settings, once. */
export function activeControls(form: Form, settings: Settings): Control[] {
  const { controls = [], preparing = [] } = modeOf(form, settings) ?? {};
  const own = controls.flatMap((control) => [control, ...selectorControls(control, settings)]);
  const video = form.video.filter(({ key }) => key === "trail" || settings.trail !== undefined);
  const all = [...own, ...preparing, ...video, ...form.saving];
  return [...new Map(all.map((control) => [control.key, control])).values()];
}

/** A flag with its value, written so that no value can be taken for another flag or an input. */
export function flagWords(name: string, value: string, { type, spread }: Partial<Control> = {}): string[] {
  if (type === "boolean" && /^(true|false)$/.test(value)) return [value === "true" ? `--${name}` : `--no-${name}`];
  if (spread && /^-?\d[\d./]*( -?\d[\d./]*)*$/.test(value)) return [`--${name}`, ...value.split(" ")];
  return type === "boolean" || spread || /^-(?![\d.])/.test(value) ? [`--${name}=${value}`] : [`--${name}`, value];
}

function controlWords(control: Control, value: string | undefined): string[] {
  if (value === undefined || value === control.default) return [];
  return control.key.startsWith("set:")
    ? ["--set", `${control.name}=${value}`]
    : flagWords(control.name, value, control);
}

/** A path that cannot be taken for an option, a format's prefix or stdout. */
export function plainPath(folder: string, name: string): string {
  return `${folder === "" && /^-|:/.test(name) ? "./" : folder}${name}`;
}

/** The words after `marey chrono`, in groups that belong together. */
export function commandGroups(form: Form, inputs: readonly string[], settings: Settings, output: string): string[][] {
  const { mode = form.defaultMode } = settings;
  return [
    [...inputs],
    [...form.fixed],
    // A trail has a default mode of its own.
    mode === form.defaultMode && settings.trail === undefined ? [] : ["--mode", mode],
    ...activeControls(form, settings).map((control) => controlWords(control, settings[control.key])),
    flagWords("output", output),
  ].filter((group) => group.length > 0);
}

/** A word as it must be typed. */
export function quoted(word: string, shell: Form["shell"]): string {
  if (shell === "windows") {
    return /^[\w+:./\\-]+$/.test(word)
      ? word
      : `"${word.replace(/(\\*)("|$)/g, (_, bars, end) => bars + bars + end + end)}"`;
  }
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
