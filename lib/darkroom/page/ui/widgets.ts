// Plain controls. Each shows a value that it is given, and reports the user's changes.
import type { Work } from "../../shared/protocol.ts";
import { clamp, sentenceCase } from "../tools.ts";
import { box, element, percent } from "./dom.ts";

export interface Widget<Value> {
  readonly node: HTMLElement;
  show(value: Value): void;
}

/** A value, with its text and a line of help. */
export type Choice = readonly [value: string, text: string, help?: string];

export interface Scale {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

let groups = 0;

/** Radio buttons side by side. */
export function segments(label: string, choices: readonly Choice[], onPick: (value: string) => void): Widget<string> {
  const name = `group-${groups++}`, inputs = choices.map(([value]) => element("input", { type: "radio", name, value }));
  const labels = choices.map(([value, text, help], at) => {
    inputs[at].onchange = () => onPick(value);
    // After a click, the arrows should still step through the frames.
    inputs[at].onclick = ({ pointerType }) => pointerType && inputs[at].blur();
    return element("label", { title: help }, inputs[at], element("span", {}, text));
  });
  return {
    node: element("div", { class: "segments", role: "radiogroup", "aria-label": label }, ...labels),
    show: (value) => inputs.forEach((input) => input.checked = input.value === value),
  };
}

export function menu(label: string, choices: readonly Choice[], onPick: (value: string) => void): Widget<string> {
  const options = choices.map(([value, text, help]) => element("option", { value, title: help }, text));
  const select = element("select", { "aria-label": label }, ...options);
  select.onchange = () => onPick(select.value);
  return { node: box("menu", select), show: (value) => select.value = value };
}

export function toggle(label: string, onSwitch: (on: boolean) => void): Widget<boolean> {
  const input = element("input", { type: "checkbox", role: "switch", "aria-label": label });
  input.onchange = () => onSwitch(input.checked);
  return { node: input, show: (on) => input.checked = on };
}

/** A text that counts once it is left, or Enter is pressed. */
export function textField(label: string, placeholder: string, onEnter: (text: string) => void): Widget<string> {
  const input = element("input", { type: "text", "aria-label": label, placeholder, spellcheck: "false" });
  let shown = "";
  input.onchange = () => {
    onEnter(input.value.trim());
    input.value = shown;
  };
  return {
    node: input,
    show(text): void {
      // What is being typed survives news from elsewhere.
      if (text !== shown) input.value = shown = text;
    },
  };
}

/** A slider, whose scale may change. With no value it looks empty. */
export function slider(label: string, scale: () => Scale, onMove: (value: number) => void): Widget<number | undefined> {
  const input = element("input", { type: "range", "aria-label": label });
  input.oninput = () => onMove(input.valueAsNumber);
  return {
    node: input,
    show(value): void {
      const { min, max, step } = scale();
      Object.assign(input, { min, max, step }).value = String(value ?? min);
      input.classList.toggle("unset", value === undefined);
      input.style.setProperty("--share", percent(clamp(((value ?? min) - min) / (max - min || 1), 0, 1)));
    },
  };
}

/** A bar with the name of the stage. It hides while there is no work. */
export function progress(label: string): Widget<Work | undefined> {
  const bar = element("progress", { "aria-label": label }), text = element("span"), node = box("work", text, bar);
  node.hidden = true;
  return {
    node,
    show(work): void {
      node.hidden = !work;
      if (!work) return;
      const { stage, done, total } = work,
        amount = total ? `${Math.floor(100 * done / total)}%` : Math.floor(done) || "";
      text.textContent = `${sentenceCase(stage)} ${amount}`;
      if (total) bar.value = done / total;
      else bar.removeAttribute("value");
    },
  };
}
