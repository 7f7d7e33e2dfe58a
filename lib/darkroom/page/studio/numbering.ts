// The page names every frame by its number in the whole clip. A command counts only the frames that are left, so the
// numbers are changed on their way there. A choice that the trim hides is left out of the command, and stays here.
import type { Control, Form, Settings } from "../../shared/protocol.ts";
import { SYNTAX } from "./syntax.ts";
import { numbersIn, runsOf, type Trim, trimOf } from "./timeline.ts";

type Renumber = (frame: number) => number | undefined;

/** A range such as `5-99999999` is cut off here, beyond any clip. */
const MOST_FRAMES = 200_000;

/** The way between the clip's numbers and those that count what is left. */
export class Numbering {
  readonly #trim: Trim;
  /** The frames that are left out, rising, counted after the trim. */
  readonly #gaps: readonly number[];

  /** `leftOut` is in the clip's numbers. */
  constructor(settings: Settings, leftOut: readonly number[] = []) {
    this.#trim = trimOf(settings, Infinity);
    this.#gaps = [...new Set(leftOut)].flatMap((position) => this.#trimmed(position) ?? []).sort((a, b) => a - b);
  }

  #trimmed(position: number): number | undefined {
    const { start, end, step } = this.#trim, number = (position - start) / step;
    return position >= start && position < end && Number.isInteger(number) ? number : undefined;
  }

  readonly counted: Renumber = (position) => {
    const number = this.#trimmed(position);
    if (number === undefined || this.#gaps.includes(number)) return undefined;
    return number - this.#gaps.filter((gap) => gap < number).length;
  };

  readonly inClip = (counted: number): number => {
    const number = this.#gaps.reduce((own, gap) => gap <= own ? own + 1 : own, counted);
    return this.#trim.start + number * this.#trim.step;
  };
}

/** The numbering of a mode's frames. `skipped` are those that marey has left out itself. */
export function numberingOf(settings: Settings, skipped: readonly number[]): Numbering {
  return new Numbering(settings, [...numbersIn(settings.exclude, MOST_FRAMES), ...skipped]);
}

/** Some frames as the value of `--exclude`, such as `3,7-9`. */
export function spansText(frames: readonly number[]): string | undefined {
  return runsOf(frames).map(({ start, end }) => end - start > 1 ? `${start}-${end - 1}` : start).join(",") || undefined;
}

/** A value with other numbers for its frames. What cannot be read stays, for marey to say what is wrong with it. */
function renumbered(syntax: string, value: string, renumber: Renumber): string | undefined {
  if (syntax === SYNTAX.spans) {
    if (!/^\s*\d+(\s*-\s*\d+)?(\s*,\s*\d+(\s*-\s*\d+)?)*\s*$/.test(value)) return value;
    return spansText(numbersIn(value, MOST_FRAMES).flatMap((frame) => renumber(frame) ?? []));
  }
  const isList = syntax === SYNTAX.frame || syntax === SYNTAX.frameList;
  const words = value.trim().split(syntax === SYNTAX.strokes ? /\s+/ : /[\s,]+/).flatMap((word) => {
    const [, before = "", frame, after = ""] = (isList ? /^()(\d+)$/ : /^(.*@)(\d+)(.*)$/).exec(word) ?? [];
    if (frame === undefined) return [word];
    const number = renumber(Number(frame));
    return number === undefined ? [] : [`${before}${number}${after}`];
  });
  return words.join(isList ? "," : " ") || undefined;
}

/** The controls of any mode that have one of some syntaxes. */
export function everyControl(form: Form, ...syntaxes: readonly string[]): Control[] {
  const all = form.modes.flatMap(({ controls, preparing }) => [...controls, ...preparing]);
  return [...new Map(all.filter(({ syntax }) => syntaxes.includes(syntax)).map((one) => [one.key, one])).values()];
}

export const NAMING_FRAMES: readonly string[] = [SYNTAX.frame, SYNTAX.frameList, SYNTAX.pointers, SYNTAX.strokes];

function converted(settings: Settings, controls: readonly Pick<Control, "key" | "syntax">[], how: Renumber): Settings {
  const result = { ...settings };
  for (const { key, syntax } of controls.filter(({ key }) => key in settings)) {
    const value = renumbered(syntax, settings[key], how);
    if (value === undefined) delete result[key];
    else result[key] = value;
  }
  return result;
}

const EXCLUDE = [{ key: "exclude", syntax: SYNTAX.spans }];

/** The page's settings as a command takes them. */
export function forCommand(form: Form, settings: Settings, skipped: readonly number[]): Settings {
  const named = converted(settings, everyControl(form, ...NAMING_FRAMES), numberingOf(settings, skipped).counted);
  return converted(named, EXCLUDE, new Numbering(settings).counted);
}

/** A command's settings as the page holds them. */
export function fromCommand(form: Form, settings: Settings, skipped: readonly number[]): Settings {
  const own = converted(settings, EXCLUDE, new Numbering(settings).inClip);
  return converted(own, everyControl(form, ...NAMING_FRAMES), numberingOf(own, skipped).inClip);
}
