// What the user can do. One declaration gives an action its keys, its button and its line in the help.
import { box, element } from "./dom.ts";
import { icon, type IconName } from "./icons.ts";
import { openDialog } from "./dialog.ts";

export interface Action {
  readonly label: string;
  /** Such as `k`, `Shift+ArrowLeft` or `Ctrl+s`. On a Mac, Command counts as Ctrl. */
  readonly keys?: readonly string[];
  readonly icon?: IconName;
  run(): void;
}

/** Actions under their headings in the help. */
export type ActionGroups = Readonly<Record<string, Readonly<Record<string, Action>>>>;

const KEY_NAMES: Readonly<Record<string, string>> = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
  PageUp: "PgUp",
  PageDown: "PgDn",
};

function keyText(key: string): string {
  return key.split(/(?<=\w)\+/).map((part) => KEY_NAMES[part] ?? part[0].toUpperCase() + part.slice(1)).join(" ");
}

function keyOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): string {
  const name = key === " " ? "Space" : key.length === 1 ? key.toLowerCase() : key;
  // Whether a sign such as ? needs Shift depends on the keyboard.
  return `${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey && /^[a-z]/i.test(name) ? "Shift+" : ""}${name}`;
}

/** Whether the element with the focus has a use of its own for a key. */
function isTaken(key: string, focused: Element): boolean {
  if (key === "F1" || key === "Escape" || /^Ctrl\+[^z]$/.test(key)) return false;
  if (focused.matches("input[type=text], input[type=number]")) return true;
  if (focused.matches("select")) return !key.startsWith("Ctrl+");
  if (/Arrow|Home|End|Page/.test(key)) return focused.matches("input[type=range], input[type=radio]");
  return /^(Space|Enter)$/.test(key) && focused.matches("button, summary, input[type=checkbox], input[type=radio]");
}

export function bindKeys(groups: ActionGroups): void {
  const actions = Object.values(groups).flatMap((group) => Object.values(group));
  addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.altKey || !event.key || document.querySelector("dialog[open]")) return;
    const key = keyOf(event), action = actions.find(({ keys }) => keys?.includes(key));
    if (!action || isTaken(key, event.target as Element)) return;
    event.preventDefault();
    action.run();
  });
}

export function showKeys(groups: ActionGroups): void {
  const row = ({ label, keys = [] }: Action): HTMLElement =>
    box("key-row", element("span", {}, label), ...keys.map((key) => element("kbd", {}, keyText(key))));
  const sections = Object.entries(groups).map(([heading, actions]) =>
    element("section", {}, element("h3", {}, heading), ...Object.values(actions).filter(({ keys }) => keys).map(row))
  );
  const cursor = "Tab reaches every control. On the picture, the arrows move a cursor, and Enter clicks.";
  openDialog("Keys", "wide", box("keys", ...sections), element("p", { class: "note" }, cursor));
}

/** A button that shows its icon alone, or with `text` if that is given. */
export function button({ label, keys, icon: name, run }: Action, text?: string, classes = ""): HTMLButtonElement {
  const made = element(
    "button",
    {
      type: "button",
      class: `${text === undefined ? "icon-only" : ""} ${classes}`,
      title: keys ? `${label} (${keyText(keys[0])})` : label,
      "aria-label": text === undefined && label,
    },
    name && icon(name),
    text !== undefined && element("span", {}, text),
  );
  made.onclick = () => run();
  // A click leaves the focus alone, or Space would press the button again where it should step.
  made.onmousedown = (event) => event.preventDefault();
  return made;
}
