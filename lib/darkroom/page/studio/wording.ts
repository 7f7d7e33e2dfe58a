// marey's messages speak of flags, and count the frames that are left. Here they speak of the page.
import { type Control, damagedFrameNote } from "../../shared/protocol.ts";
import { sentenceCase } from "../tools.ts";
import { SYNTAX } from "./syntax.ts";

/** What a message suggests, as something that a button can do. */
export type Remedy =
  & { readonly label: string }
  & ({ readonly key: string; readonly value: string } | { readonly tool: Control } | { readonly leaveOut: number });

export interface Wording {
  readonly text: string;
  readonly remedies: readonly Remedy[];
}

/** What a message is put into words with. */
export interface Vocabulary {
  readonly controls: readonly Control[];
  readonly modes: readonly string[];
  inClip(counted: number): number;
}

/** The controls that are tools on the picture, by the names on their buttons. */
export const TOOL_NAMES: Readonly<Record<string, string>> = {
  subject: "Follow",
  "not-subject": "Reject",
  brush: "Brush",
  crop: "Crop",
};
const ON_THE_FILMSTRIP: Readonly<Record<string, string>> = { frames: "the trim", exclude: "leaving out frames" };

/** A flag, and the word after it. */
const FLAG = /(?<![\w-])--(no-)?([a-z][a-z-]*)(?: ([^\s,;:)]+(?:,\d+)*))?/g;
const DAMAGED = new RegExp(`${damagedFrameNote("(\\d+)")}$`);
const FRAME_NUMBERS = /\b(frames? (?:from )?)(\d+(?:(?:, | to |, got | and )\d+)*)/g;

/** The value that a word gives to a control, if it is one. */
function valueIn({ type, choices, selectors, syntax }: Control, word = ""): string | undefined {
  const words = choices ?? selectors?.map(({ name }) => name) ??
    syntax.split("|").filter((one) => /^[a-z]+$/.test(one));
  return words.includes(word) || (type !== "boolean" && /^\d|^[a-z]+\/[\d.]/.test(word)) ? word : undefined;
}

/** Advice that the page cannot follow is no help. */
function withoutOtherAdvice(text: string, isKnown: (name: string) => boolean): string {
  const isFit = (part: string): boolean => [...part.matchAll(FLAG)].every(([, , name]) => isKnown(name));
  const [statement, ...advice] = text.split("; ");
  const kept = advice.map((clause) => clause.split(", or ").filter(isFit).join(", or ")).filter(Boolean);
  return [statement, ...kept].join("; ");
}

export function reworded(message: string, { controls, modes, inClip }: Vocabulary): Wording {
  const remedies: Remedy[] = [], controlOf = (name: string) => controls.find((one) => one.name === name);
  const damaged = DAMAGED.exec(message)?.[1];
  if (damaged) remedies.push({ label: `Leave out frame ${damaged}`, leaveOut: Number(damaged) });

  function flagInWords(name: string, word: string | undefined, isNegated: boolean, isAdvice: boolean): string {
    const control = controlOf(name),
      label = `“${TOOL_NAMES[name] ?? sentenceCase(name)}”`,
      rest = word ? ` ${word}` : "";
    const offer = (remedy: Remedy): void => void (isAdvice && remedies.push(remedy));
    if (name === "mode" && modes.includes(word!)) {
      offer({ label: `Switch to ${sentenceCase(word!)}`, key: "mode", value: word! });
      return `the mode “${sentenceCase(word!)}”`;
    }
    if (!control || name in ON_THE_FILMSTRIP) return (ON_THE_FILMSTRIP[name] ?? label) + rest;
    const { key, syntax, type } = control, value = valueIn(control, word);
    if (syntax === SYNTAX.pointers || syntax === SYNTAX.area) {
      offer({ label: name in TOOL_NAMES ? TOOL_NAMES[name] : `Draw the ${name}`, tool: control });
    } else if (type === "boolean") {
      offer({ label: `Turn ${isNegated ? "off" : "on"} ${sentenceCase(name)}`, key, value: String(!isNegated) });
    } else if (value) offer({ label: `Set ${sentenceCase(name)} to ${value}`, key, value });
    if (value) return `${label} set to ${value}`;
    return (isNegated ? `${label} turned off` : label) + (word === syntax ? "" : rest);
  }

  const plain = message.replace(DAMAGED, "")
    .replace(FRAME_NUMBERS, (_, lead, numbers: string) => lead + numbers.replace(/\d+/g, (own) => `${inClip(+own)}`))
    .replace(/--from ([\d.:]+) --to ([\d.:]*\d)/g, "$1 to $2 s").replace(/ in the report\b/g, "");
  const fit = withoutOtherAdvice(plain, (name) => name === "mode" || controlOf(name) !== undefined);
  const text = fit.replace(
    FLAG,
    (_, no, name, word, at) => flagInWords(name, word, Boolean(no), fit.lastIndexOf("; ", at) >= 0),
  );
  // A file's name keeps its case.
  return {
    text: /^[a-z]+ /.test(text) && !/^[^:]*\.\w+(\[\d+\])?:/.test(text) ? text[0].toUpperCase() + text.slice(1) : text,
    remedies,
  };
}
