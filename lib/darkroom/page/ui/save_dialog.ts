// Asks for a name and a format, and has marey write the file.
import { EXISTS, type Shelf, type Work, type WriteRequest, type Written } from "../../shared/protocol.ts";
import { isCancellation, messageOf, post, Refused } from "../server.ts";
import { openDialog } from "./dialog.ts";
import { box, type Child, element } from "./dom.ts";
import { toast } from "./toasts.ts";
import { type Choice, menu, progress } from "./widgets.ts";

export interface SaveJob {
  /** The dialog's heading, and the text of its button. */
  readonly verb: string;
  readonly shelf: Shelf;
  readonly name: string;
  /** Further controls. */
  readonly extras?: Child;
  onRename?(name: string): void;
  write(request: WriteRequest): Promise<Written>;
}

const SUFFIX = /\.([^.]*)$/;

/** How far the writing has come. It is fed from the status. */
const writing = progress("Writing");

export function showWriting(work: Work | undefined): void {
  writing.show(work);
}

/** A name without its suffix. */
export function stemOf(name: string): string {
  return name.replace(SUFFIX, "");
}

function row(label: string, control: HTMLElement): HTMLElement {
  return element("label", { class: "save-row" }, element("span", {}, label), control);
}

export function openSaveDialog({ verb, shelf, name: suggestion, extras, onRename, write }: SaveJob): void {
  const name = element("input", { type: "text", required: true, autofocus: true, spellcheck: "false" });
  const choices = shelf.formats.map((
    { suffix, summary },
  ): Choice => [suffix, `${suffix.toUpperCase()} · ${summary.split(/[:;(]/)[0]}`]);
  const format = menu("Format", [["", "By the name's suffix"], ...choices], (suffix) => {
    if (suffix) rename(`${stemOf(name.value)}.${suffix}`);
  });
  const problem = element("p", { class: "problem", role: "alert" });
  const cancel = element("button", { type: "button", class: "plain" }, "Cancel");
  const submit = element("button", { class: "primary" }, verb);
  const fields = element("fieldset", {}, row("Name", name), row("Format", format.node), extras);
  const folder = element("p", { class: "note" }, "Into ", element("code", {}, shelf.fullFolder));
  const form = element("form", {}, fields, folder, problem, writing.node, box("answers", cancel, submit));
  const dialog = openDialog(verb, "", form);
  let replace = false;

  function rename(text: string): void {
    const suffix = SUFFIX.exec(text)?.[1].toLowerCase();
    if (name.value !== text) name.value = text;
    format.show(choices.find(([known]) => known === suffix)?.[0] ?? "");
    [replace, problem.textContent, submit.textContent] = [false, "", verb];
    onRename?.(text);
  }

  async function save(): Promise<void> {
    fields.disabled = submit.disabled = true;
    problem.textContent = "";
    cancel.focus();
    try {
      const { path, warnings } = await write({ name: name.value, replace });
      dialog.close();
      warnings.forEach((message) => toast(message, "warning"));
      toast(`Wrote ${path}`);
    } catch (error) {
      replace ||= error instanceof Refused && error.status === EXISTS;
      problem.textContent = isCancellation(error) ? "Cancelled." : messageOf(error);
      submit.textContent = replace ? "Replace" : verb;
    }
    fields.disabled = submit.disabled = false;
    if (dialog.open) (replace ? submit : name).focus();
  }

  // A key that is still held must not answer the question whether to replace a file.
  form.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
  name.oninput = () => rename(name.value);
  form.onsubmit = (event) => {
    event.preventDefault();
    save();
  };
  cancel.onclick = () => fields.disabled ? post("cancel") : dialog.close();
  dialog.addEventListener("close", () => fields.disabled && post("cancel"));
  rename(suggestion);
  name.setSelectionRange(0, stemOf(suggestion).length);
}
