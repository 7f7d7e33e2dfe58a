// What the stage shows in the darkroom: the preview, the video or a source frame, and what is known about it.
import type { Status } from "../../shared/protocol.ts";
import { addReadout } from "../stage/readout.ts";
import type { Stage } from "../stage/stage.ts";
import { counted } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { progress } from "../ui/widgets.ts";
import { remedyButtons, wordingOf } from "./messages.ts";
import { Previews } from "./previews.ts";
import type { Session } from "./session.ts";
import { SourceView } from "./source_view.ts";
import { TrailView } from "./trail_view.ts";

export class Easel {
  readonly fullSize: Action = {
    label: "Preview at full size",
    keys: ["Shift+f"],
    run: () => this.#previews.makeFull(),
  };
  readonly trail: TrailView;
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #previews: Previews;
  readonly #problem = element("div", { class: "chip problem", role: "alert" });
  readonly #caption = element("span", { class: "caption" });
  readonly #fullButton = button(this.fullSize, "Full size");
  readonly #progress = progress("Making the preview");
  readonly #warnings = element("details", { class: "chip warnings", hidden: true });
  readonly #updateReadout: () => void;
  readonly #source: SourceView;
  /** The preview that is on the stage. */
  #shown?: object;

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage, this.#previews] = [session, stage, new Previews(session)];
    this.#updateReadout = addReadout(stage, () => this.#source.still);
    this.#source = new SourceView(stage, () => this.#describe());
    this.trail = new TrailView(session, stage, () => this.#update());
    const about = box("chip about-picture", this.#caption, this.#fullButton);
    stage.node.append(this.#problem, box("corner", about, this.#warnings), box("chip busy", this.#progress.node));
    stage.camera.mostFitted = 4;
    stage.onRescale = () => this.#showSource();
    session.listen(() => this.#update());
  }

  follow({ previewing, trail }: Status): void {
    this.trail.follow(trail);
    this.#progress.show(this.trail.work ?? previewing ?? { stage: "developing", done: 0 });
  }

  #update(): void {
    const { playsVideo, state: { view, preview } } = this.#session, { trail } = this, stage = this.#stage;
    const { phase } = playsVideo ? trail : this.#previews;
    const wanted = view !== "source" && preview && !trail.isShowing ? this.#previews.picture : undefined;
    this.#showSource();
    if (wanted && wanted !== this.#shown) stage.show(wanted.bitmap, wanted.facts, "Preview");
    this.#shown = wanted;
    stage.node.ariaBusy = String(phase === "developing");
    stage.node.dataset.phase = phase;
    stage.node.classList.toggle("waiting", view !== "source" && (playsVideo ? !trail.isShowing : !preview));
    this.#describe();
    this.#listWarnings(playsVideo ? trail.warnings : preview?.warnings ?? []);
  }

  #describe(): void {
    const { playsVideo, state } = this.#session, { trail } = this, isSource = state.view === "source";
    const preview = playsVideo ? undefined : state.preview && this.#previews.picture?.facts;
    const { problem: ofSettings } = playsVideo ? trail : this.#previews;
    const problem = isSource ? this.#source.problem ?? ofSettings : ofSettings;
    this.#showProblem(problem ?? "");
    this.#stage.node.classList.toggle("failed", (isSource ? this.#source.problem : problem) !== undefined);
    const size = `${preview?.exact ? "The export" : "Preview"} at ${Math.round(100 / (preview?.factor ?? 1))}%`;
    this.#caption.textContent = isSource ? this.#source.caption : trail.isShowing ? trail.caption : preview ? size : "";
    this.#updateReadout();
    this.#fullButton.hidden = isSource || (preview?.factor ?? 1) === 1;
  }

  #showProblem(message: string): void {
    const session = this.#session, node = this.#problem;
    if (node.dataset.key === (node.dataset.key = message)) return;
    if (message === "") return fill(node);
    const { text, remedies } = wordingOf(session, message);
    const back = session.canUndo &&
      button({ label: "Undo the last change", run: () => session.undo() }, "Take it back", "plain");
    fill(node, element("p", {}, text), remedyButtons(session, remedies, back));
  }

  #listWarnings(warnings: readonly string[]): void {
    const node = this.#warnings;
    if (node.dataset.key === warnings.join()) return;
    [node.dataset.key, node.hidden] = [warnings.join(), warnings.length === 0];
    const summary = element("summary", {}, icon("warning"), counted(warnings.length, "warning"));
    const session = this.#session, inClip = session.playsVideo ? undefined : session.state.preview?.numbering.inClip;
    const told = warnings.map((message) => wordingOf(session, message, inClip));
    fill(
      node,
      summary,
      ...told.flatMap(({ text, remedies }) => [element("p", {}, text), remedyButtons(session, remedies)]),
    );
  }

  #showSource(): void {
    const { version, playhead, view, clip, preview } = this.#session.state;
    // Until the first preview of a clip is there, its first frame stands in.
    const isWanted = clip && (view === "source" || !(preview || this.trail.isShowing));
    this.#source.want(isWanted ? { version, index: playhead, size: clip, rough: view !== "source" } : undefined);
  }
}
