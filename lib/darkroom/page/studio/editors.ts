// An editor for any declared parameter, by its type. So a plug-in gets controls with no code of its own.
import type { Control } from "../../shared/protocol.ts";
import { box } from "../ui/dom.ts";
import { type Choice, menu, type Scale, segments, slider, textField, toggle } from "../ui/widgets.ts";
import { COMPOUND_EDITORS } from "./compound_editors.ts";
import type { Editing, Editor } from "./field.ts";
import { SYNTAX } from "./syntax.ts";

/** So many letters of choices fit side by side. */
const SEGMENT_ROOM = 18;
/** Whole numbers that count frames, so that their sliders can end with the clip. */
const MOST_FRAMES: Readonly<Record<string, number>> = { poses: 30, sample: Infinity };

/** A slider needs ends even where the declaration has none. Its field takes any number. */
function scaleOf({ name, type, syntax, min, max, default: initial }: Control, frames: number): Scale {
  const usual = Number(initial ?? 0), reach = Math.abs(usual) * 4 || (type === "integer" ? 100 : 1);
  const least = min ?? (usual < 0 || (max ?? 1) <= 0 ? Math.min(usual, max ?? 0) - reach : 0);
  if (syntax === SYNTAX.frame) return { min: least, max: frames - 1, step: 1 };
  if (Object.hasOwn(MOST_FRAMES, name)) return { min: least, max: Math.min(frames, MOST_FRAMES[name]), step: 1 };
  const most = max !== undefined && max - least <= 1e4 ? max : Math.min(max ?? Infinity, Math.max(least, 0) + reach);
  const step = type === "integer" ? 1 : Number(`1e${Math.floor(Math.log10((most - least) / 100 || 1))}`);
  return { min: least, max: most, step };
}

function numberEditor({ control, label, session, set }: Editing): Editor {
  const moved = slider(
    label,
    () => scaleOf(control, control.syntax === SYNTAX.frame ? session.state.count : session.used.length),
    (value) => set(String(value)),
  );
  const typed = textField(`${label}, as a number`, "auto", set);
  typed.node.className = "number";
  return {
    beside: box("slide", moved.node, typed.node),
    show(value): void {
      moved.show(value === undefined ? undefined : Number(value));
      typed.show(value ?? "");
    },
  };
}

function switchEditor({ control, label, set }: Editing): Editor {
  const { node, show } = toggle(label, (on) => set(on || control.default === "true" ? String(on) : ""));
  return { beside: node, show: (value) => show(value === "true") };
}

function choiceEditor({ control, label, set }: Editing): Editor {
  const offered = control.selectors?.map(({ name, summary }): Choice => [name, name, summary]) ??
    control.choices!.map((name): Choice => [name, name]);
  // A plug-in's own selector may be the default without being in the catalogue.
  const usual = control.default ?? "", lacksUsual = !offered.some(([name]) => name === usual);
  const choices = lacksUsual ? [[usual, usual || (control.selectors ? "none" : "auto")] as const, ...offered] : offered;
  const fits = !control.selectors && choices.length <= 4 &&
    choices.map(([, text]) => text).join("").length <= SEGMENT_ROOM;
  const { node, show } = (fits ? segments : menu)(label, choices, set);
  return {
    beside: node,
    show(value = ""): void {
      const chosen = choices.find(([name]) => name.toLowerCase() === value.toLowerCase());
      node.title = chosen?.[2] ?? "";
      show(chosen?.[0] ?? value);
    },
  };
}

function textEditor({ control, label, set }: Editing): Editor {
  const { node, show } = textField(label, control.syntax, set);
  return { beside: node, show: (value) => show(value ?? "") };
}

export function editorOf(editing: Editing): Editor {
  const { type, syntax, choices, selectors } = editing.control;
  if (Object.hasOwn(COMPOUND_EDITORS, syntax)) return COMPOUND_EDITORS[syntax](editing);
  if (choices ?? selectors) return choiceEditor(editing);
  if (type === "number" || type === "integer") return numberEditor(editing);
  // A custom parameter may list its few words in its syntax.
  if (/^\w+(\|\w+)+$/.test(syntax) && syntax === syntax.toLowerCase()) {
    return choiceEditor({ ...editing, control: { ...editing.control, choices: syntax.split("|") } });
  }
  return type === "boolean" ? switchEditor(editing) : textEditor(editing);
}
