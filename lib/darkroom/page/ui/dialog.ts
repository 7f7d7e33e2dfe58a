import { type Child, element } from "./dom.ts";
import { icon } from "./icons.ts";

/** Opens a modal dialog, which is removed once it is closed. */
export function openDialog(heading: string, classes: string, ...content: Child[]): HTMLDialogElement {
  const close = element("button", { type: "button", class: "icon-only", "aria-label": "Close" }, icon("close"));
  const header = element("header", {}, element("h2", {}, heading), close);
  const dialog = element("dialog", { class: classes, "aria-label": heading }, header, ...content);
  close.onclick = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
