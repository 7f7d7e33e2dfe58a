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

/** How long a new question cannot be answered, in milliseconds. Systems take clicks up to 500 apart for a double one. */
const READING_TIME = 700;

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
  const replace = element("button", { type: "button", class: "plain replace", hidden: true }, "Replace");
  const fields = element("fieldset", {}, row("Name", name), row("Format", format.node), extras);
  const folder = element("p", { class: "note" }, "Into ", element("code", {}, shelf.fullFolder));
  const form = element(
    "form",
    { tabindex: "-1" },
    fields,
    folder,
    problem,
    writing.node,
    box("answers", replace, cancel, submit),
  );
  const dialog = openDialog(verb, "", form);
  let question: string | undefined, reading: number | undefined;

  /** Shows a question, or with none takes the last one back. Its button is never the one that has led to it. */
  function ask(text?: string): void {
    question = text;
    problem.textContent = text ?? "";
    [replace.hidden, replace.disabled] = [text === undefined, true];
    clearTimeout(reading);
    if (text !== undefined) reading = setTimeout(() => replace.disabled = false, READING_TIME);
  }

  function rename(text: string): void {
    const suffix = SUFFIX.exec(text)?.[1].toLowerCase();
    if (name.value !== text) name.value = text;
    format.show(choices.find(([known]) => known === suffix)?.[0] ?? "");
    ask();
    onRename?.(text);
  }

  async function save(agreed?: string): Promise<void> {
    fields.disabled = submit.disabled = true;
    ask();
    // On Cancel, a second Enter would stop the writing.
    form.focus();
    try {
      const { path, warnings } = await write({ name: name.value, replace: agreed });
      dialog.close();
      warnings.forEach((message) => toast(message, "warning"));
      toast(`Wrote ${path}`);
    } catch (error) {
      if (error instanceof Refused && error.status === EXISTS) ask(error.message);
      else problem.textContent = isCancellation(error) ? "Cancelled." : messageOf(error);
    }
    fields.disabled = submit.disabled = false;
    if (dialog.open) name.focus();
  }

  form.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
  // The question was about the choices as they were.
  fields.addEventListener("change", ({ target }) => target !== name && ask());
  replace.onclick = ({ detail }) => detail <= 1 && save(question);
  name.oninput = () => rename(name.value);
  form.onsubmit = (event) => {
    event.preventDefault();
    save();
  };
  cancel.onclick = ({ detail }) => detail <= 1 && (fields.disabled ? post("cancel") : dialog.close());
  dialog.addEventListener("close", () => fields.disabled && post("cancel"));
  rename(suggestion);
  name.setSelectionRange(0, stemOf(suggestion).length);
}
