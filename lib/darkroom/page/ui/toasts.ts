// Short messages that go away by themselves.
import { isCancellation, messageOf } from "../server.ts";
import { button } from "./actions.ts";
import { box, element } from "./dom.ts";
import { icon } from "./icons.ts";

const MOST_TOASTS = 3;
const MILLISECONDS = { done: 5000, warning: 15_000 };

export const toasts: HTMLElement = element("div", { class: "toasts", role: "status" });

export function toast(message: string, kind: keyof typeof MILLISECONDS = "done"): void {
  if ([...toasts.children].some(({ textContent }) => textContent === message)) return;
  const dismiss = button({ label: "Dismiss", icon: "close", run: () => made.remove() });
  const made: HTMLElement = box(`toast ${kind}`, icon(kind), element("span", {}, message), dismiss);
  toasts.append(made);
  if (toasts.children.length > MOST_TOASTS) toasts.children[0].remove();
  setTimeout(() => made.remove(), MILLISECONDS[kind]);
}

/** Tells the user of a failure. */
export function complain(error: unknown): void {
  if (!isCancellation(error)) toast(messageOf(error), "warning");
}
