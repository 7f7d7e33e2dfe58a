// The frame around a control: its name, its help, and the way back to its default.
import type { Control } from "../../shared/protocol.ts";
import { sentenceCase } from "../tools.ts";
import { button } from "../ui/actions.ts";
import { box, type Child, element } from "../ui/dom.ts";
import { type Scale, slider, textField, type Widget } from "../ui/widgets.ts";
import type { Session } from "./session.ts";

/** What edits one parameter's text. */
export interface Editor {
  /** What stands beside the name. */
  readonly beside?: Child;
  readonly below?: readonly Child[];
  show(value: string | undefined): void;
}

/** What an editor is made from. */
export interface Editing {
  readonly control: Control;
  readonly label: string;
  readonly session: Session;
  /** Empty text brings back the default. */
  set(value: string): void;
}

export interface Field {
  readonly node: HTMLElement;
  update(): void;
}

/** Flags whose names say too little by themselves. */
const LABELS: ReadonlyMap<string, string> = new Map([["strip", "No metadata"]]);

export function createField(control: Control, session: Session, editorOf: (editing: Editing) => Editor): Field {
  const label = LABELS.get(control.key) ?? sentenceCase(control.name);
  const set = (value: string): void =>
    session.change({ [control.key]: value === "" || value === control.default ? undefined : value });
  const { beside, below = [], show } = editorOf({ control, label, session, set });
  const reset = button(
    { label: `Reset ${label.toLowerCase()}`, icon: "reset", run: () => set("") },
    undefined,
    "reset",
  );
  const name = element("span", { class: "name", title: `--${control.name}: ${control.help}` }, label);
  const node = element(
    "div",
    { class: "field", role: "group", "aria-label": label, "aria-description": control.help },
    box("head", name, reset, box("beside", beside)),
    ...below,
  );
  const update = (): void => {
    const value = session.valueOf(control);
    reset.hidden = value === control.default;
    show(value);
  };
  return { node, update };
}

/** A named slider with its number, for one part of a value. */
export function part(
  name: string,
  label: string,
  scale: () => Scale,
  onMove: (value: number) => void,
): Widget<number | undefined> {
  const moved = slider(label, scale, onMove);
  const typed = textField(`${label}, as a number`, "", (text) => text && isFinite(+text) && onMove(+text));
  typed.node.className = "number";
  return {
    node: box("part", name && element("span", {}, name), moved.node, typed.node),
    show(value): void {
      moved.show(value);
      typed.show(String(value ?? ""));
    },
  };
}
