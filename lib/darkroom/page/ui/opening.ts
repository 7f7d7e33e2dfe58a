// Opening files: by dropping them on the page, or with the browser's file picker.
import { type LeftOut, leftOutText } from "../../shared/left_out.ts";
import { messageOf, post } from "../server.ts";
import { type Action, button } from "./actions.ts";
import { box, element } from "./dom.ts";
import { complain, toast } from "./toasts.ts";
import { progress } from "./widgets.ts";

const NESTED = "it is a folder within the folder";

async function entriesIn(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader(), all: FileSystemEntry[] = [];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return all;
    all.push(...some);
  }
}

function fileOf(entry: FileSystemEntry): Promise<File | LeftOut> {
  const file = entry.name;
  if (!entry.isFile) return Promise.resolve({ file, reason: NESTED });
  return new Promise((resolve) =>
    (entry as FileSystemFileEntry).file(resolve, () => resolve({ file, reason: "the browser cannot read it" }))
  );
}

/** The files of a drop. A folder stands for the files in it, as it does on the command line. */
async function filesOf({ items }: DataTransfer): Promise<(File | LeftOut)[]> {
  // The items are gone once the event is over.
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const lists = dropped.map(async ({ entry, file }) => {
    if (!entry?.isDirectory) return file ? [file] : [];
    const inside = await entriesIn(entry as FileSystemDirectoryEntry);
    return await Promise.all(inside.filter(({ name }) => !name.startsWith(".")).map(fileOf));
  });
  return (await Promise.all(lists)).flat();
}

/** The files of a folder that was picked. The browser lists those of the folders within it too. */
function pickedFiles(files: readonly File[]): (File | LeftOut)[] {
  const inside = Map.groupBy(files, ({ webkitRelativePath }) => webkitRelativePath.split("/")[1]);
  return [...inside].filter(([name]) => !name.startsWith(".")).map(([name, [file]]) =>
    file.webkitRelativePath.split("/").length > 2 ? { file: name, reason: NESTED } : file
  );
}

export class Opener {
  readonly action: Action = { label: "Open files", keys: ["Ctrl+o"], icon: "file", run: () => this.#picker.click() };
  readonly folderAction: Action = { label: "Open a folder", icon: "open", run: () => this.#folderPicker.click() };
  readonly #folderPicker = element("input", { type: "file", webkitdirectory: true, hidden: true });
  readonly #picker = element("input", { type: "file", multiple: true, hidden: true });
  readonly #progress = progress("Opening");
  readonly #curtain = box("curtain", box("card", element("h2", {}, "Drop to open"), this.#progress.node));
  #busy = false;

  constructor() {
    const curtain = this.#curtain;
    curtain.hidden = true;
    document.body.append(this.#picker, this.#folderPicker, curtain);
    this.#folderPicker.onchange = () =>
      this.#send(pickedFiles([...this.#folderPicker.files!])).finally(() => this.#folderPicker.value = "");
    this.#picker.onchange = () => this.#send([...this.#picker.files!]).finally(() => this.#picker.value = "");
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      curtain.hidden = false;
    });
    curtain.ondragleave = () => curtain.hidden = !this.#busy;
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      filesOf(event.dataTransfer).then((files) => this.#send(files)).catch(complain).finally(() => {
        curtain.hidden = !this.#busy;
      });
    });
  }

  /** What an empty page shows. */
  invitation(heading: string, text: string): HTMLElement {
    const trail = box("trail", ...Array.from({ length: 7 }, () => element("i")));
    const choose = button(this.action, "Choose files", "primary");
    return box(
      "invitation",
      trail,
      element("h2", {}, heading),
      element("p", {}, text),
      box("buttons", choose, button(this.folderAction, "Choose a folder", "plain")),
    );
  }

  async #send(dropped: readonly (File | LeftOut)[]): Promise<void> {
    if (this.#busy) return;
    const files = dropped.filter((one) => one instanceof File);
    const leftOut = dropped.filter((one): one is LeftOut => !(one instanceof File));
    [this.#busy, this.#curtain.hidden] = [true, false];
    this.#curtain.classList.add("busy");
    try {
      await post("drop/start");
      for (const [done, file] of files.entries()) {
        this.#progress.show({ stage: "copying", done, total: files.length > 1 ? files.length : undefined });
        await post("drop/file", file, { name: file.name, modified: file.lastModified })
          .catch((error) => leftOut.push({ file: file.name, reason: messageOf(error) }));
      }
      this.#progress.show({ stage: "opening", done: 0 });
      leftOut.push(...(await post<{ leftOut: LeftOut[] }>("drop/open")).leftOut);
    } catch (error) {
      complain(error);
    }
    if (leftOut.length > 0) toast(leftOutText(leftOut), "warning");
    this.#progress.show(undefined);
    this.#curtain.classList.remove("busy");
    [this.#busy, this.#curtain.hidden] = [false, true];
  }
}
