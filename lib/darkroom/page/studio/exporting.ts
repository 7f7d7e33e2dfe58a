// Exporting the picture, and saving the project.
import type { DarkroomSetup, ExportRequest, ProjectRequest, Status } from "../../shared/protocol.ts";
import { nameFor } from "../../shared/video_names.ts";
import { post } from "../server.ts";
import { type Action, button } from "../ui/actions.ts";
import { box } from "../ui/dom.ts";
import { openSaveDialog, showWriting, suffixIn } from "../ui/save_dialog.ts";
import { toast } from "../ui/toasts.ts";
import { type Choice, progress } from "../ui/widgets.ts";
import { wordingOf } from "./messages.ts";
import { fieldList } from "./panel.ts";
import type { Session } from "./session.ts";

/** Any other format is chosen by typing its suffix. */
const USUAL_FORMATS: readonly Choice[] = [
  ["jpg", "JPEG · small, for sharing"],
  ["png", "PNG · lossless"],
  ["webp", "WebP · small, for the web"],
  ["tif", "TIFF · lossless, for print"],
  ["psd", "PSD · layers, for Photoshop"],
  ["ora", "OpenRaster · layers, for GIMP and Krita"],
];
const VIDEO_FORMATS: readonly Choice[] = [
  ["mp4", "MP4 · plays anywhere"],
  ["webm", "WebM · for the web"],
  ["mov", "QuickTime · for editing"],
  ["gif", "GIF · silent, 256 colours"],
];
const LOSSY = /^(jpe?g|jfif|webp|avif|heic|heif|jxl|jp2|mp4|m4v|mov|mkv|webm)$/;

export class Exporting {
  readonly actions = {
    export: { label: "Export at full size", keys: ["e"], icon: "save", run: () => this.#export() },
    save: { label: "Save the project", keys: ["Ctrl+s"], icon: "project", run: () => this.#save() },
  } satisfies Record<string, Action>;
  /** Shows an export that no dialog of this page has started, as after a reload. */
  readonly node: HTMLElement;
  readonly #session: Session;
  readonly #setup: DarkroomSetup;
  readonly #options: HTMLElement;
  readonly #progress = progress("Exporting");
  #project: string;
  /** Whether this page has started the writing that the status tells of. */
  #isOwn = false;

  constructor(session: Session, setup: DarkroomSetup) {
    [this.#session, this.#setup, this.#project] = [session, setup, setup.project];
    const counts = ({ key }: { key: string }): boolean => key !== "quality" || LOSSY.test(this.#suffix);
    this.#options = fieldList(session, () => setup.form.saving.filter(counts)).node;
    const cancel = button({ label: "Cancel the export", run: () => post("cancel") }, "Cancel", "plain");
    this.node = box("chip exporting", "Exporting", this.#progress.node, cancel);
    this.node.hidden = true;
  }

  get #suffix(): string {
    return suffixIn(this.#session.output) ?? "jpg";
  }

  follow({ writing, written }: Status): void {
    const wasShown = !this.node.hidden;
    showWriting(writing);
    this.#progress.show(writing);
    this.node.hidden = !writing || this.#isOwn;
    if (writing || !wasShown || !written) return;
    const { path, failure, warnings } = written;
    for (const warning of warnings) toast(this.#reword(warning), "warning");
    if (failure) toast(`${path} was not written: ${this.#reword(failure)}`, "warning");
    else toast(`Wrote ${path}`);
  }

  readonly #reword = (message: string): string => wordingOf(this.#session, message).text;

  #export(): void {
    const session = this.#session, { shelf } = this.#setup;
    if (!session.isReady) return;
    const suits = ([suffix]: Choice): boolean =>
      shelf.formats.some((format) => format.suffix === suffix) &&
      nameFor(session.product, `.${suffix}`) === `.${suffix}`;
    openSaveDialog({
      verb: "Export",
      shelf,
      name: session.output,
      formats: (session.isVideo ? VIDEO_FORMATS : USUAL_FORMATS).filter(suits),
      extras: this.#options,
      // The preview has told of its own warnings.
      reword: (message) => session.state.preview?.warnings.includes(message) ? undefined : this.#reword(message),
      onRename: (output) => session.update({ output }),
      write: (request) => {
        this.#isOwn = true;
        return post("export", { ...request, settings: session.command } satisfies ExportRequest);
      },
    });
  }

  #save(): void {
    const session = this.#session, formats = [{ suffix: "marey", summary: "" }];
    if (!session.isReady) return;
    openSaveDialog({
      verb: "Save project",
      shelf: { ...this.#setup.shelf, formats },
      name: this.#project,
      formats: [["marey", "Project"]],
      onRename: (name) => this.#project = name,
      write: (request) => {
        this.#isOwn = true;
        const { command: settings, output } = session;
        return post("project", { ...request, settings, output } satisfies ProjectRequest);
      },
    });
  }
}
