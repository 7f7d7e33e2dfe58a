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
  /** The formats in the menu; by default all of the shelf's. */
  readonly formats?: readonly Choice[];
  /** Puts a message into the page's words, or drops a warning that is known. */
  reword?(message: string): string | undefined;
  /** Further controls. */
  readonly extras?: Child;
  /** Hears of the name, with its suffix. */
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

/** A name's suffix, in lower case. */
export function suffixIn(name: string): string | undefined {
  return SUFFIX.exec(name)?.[1].toLowerCase();
}

function row(label: string, control: HTMLElement): HTMLElement {
  return element("label", { class: "save-row" }, element("span", {}, label), control);
}

export function openSaveDialog(job: SaveJob): void {
  const { verb, shelf, name: suggestion, formats, extras, reword = (message) => message, onRename, write } = job;
  const name = element("input", { type: "text", required: true, autofocus: true, spellcheck: "false" });
  const choices = formats ?? shelf.formats.map((
    { suffix, summary },
  ): Choice => [suffix, `${suffix.toUpperCase()} · ${summary.split(/[:;(]/)[0]}`]);
  const format = menu("Format", [["", "By the name's suffix"], ...choices], (suffix) => {
    if (suffix) rename(`${hasSuffix(name.value) ? stemOf(name.value) : name.value}.${suffix}`);
  });
  const problem = element("p", { class: "problem", role: "alert" });
  const cancel = element("button", { type: "button", class: "plain" }, "Cancel");
  const submit = element("button", { class: "primary" }, verb);
  const replace = element("button", { type: "button", class: "plain replace", hidden: true }, "Replace");
  const fields = element("fieldset", {}, row("Name", name), choices.length > 1 && row("Format", format.node), extras);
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
  let question: string | undefined, reading: number | undefined, lastSuffix = choices[0][0];

  /** In `take 1.5` or `Mr. Smith` the dot starts none. */
  function hasSuffix(text: string): boolean {
    const suffix = suffixIn(text) ?? "";
    return shelf.formats.some((known) => known.suffix === suffix) ||
      (choices.length > 1 && /^[a-z][a-z\d]{1,4}$/.test(suffix));
  }

  /** The name, with the suffix of the format in the menu if it has none. */
  function fullName(): string {
    const text = name.value || stemOf(suggestion);
    return hasSuffix(text) ? text : `${text.replace(/\.$/, "")}.${lastSuffix}`;
  }

  /** Shows a question, or with none takes the last one back. Its button is never the one that has led to it. */
  function ask(text?: string): void {
    question = text;
    problem.textContent = text ?? "";
    [replace.hidden, replace.disabled] = [text === undefined, true];
    clearTimeout(reading);
    if (text !== undefined) reading = setTimeout(() => replace.disabled = false, READING_TIME);
  }

  function rename(text: string): void {
    if (name.value !== text) name.value = text;
    const listed = choices.find(([known]) => known === suffixIn(fullName()))?.[0];
    lastSuffix = listed ?? lastSuffix;
    format.show(listed ?? "");
    ask();
    onRename?.(fullName());
  }

  async function save(agreed?: string): Promise<void> {
    fields.disabled = submit.disabled = true;
    ask();
    // On Cancel, a second Enter would stop the writing.
    form.focus();
    try {
      const { path, warnings } = await write({ name: fullName(), replace: agreed });
      dialog.close();
      warnings.flatMap((message) => reword(message) ?? []).forEach((message) => toast(message, "warning"));
      toast(`Wrote ${path}`);
    } catch (error) {
      if (error instanceof Refused && error.status === EXISTS) ask(error.message);
      else problem.textContent = isCancellation(error) ? "Cancelled." : reword(messageOf(error)) ?? messageOf(error);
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
  cancel.onclick = ({ detail }) =>
    detail <= 1 && (fields.disabled || !writing.node.hidden ? post("cancel") : dialog.close());
  dialog.addEventListener("close", () => fields.disabled && post("cancel"));
  rename(suggestion);
  name.setSelectionRange(0, stemOf(suggestion).length);
}
