// What the stage shows in the darkroom: the preview or a source frame, and what is known about it.
import type { FrameFacts, Work } from "../../shared/protocol.ts";
import { fetchPicture, messageOf } from "../server.ts";
import { addReadout, type StillFrame } from "../stage/readout.ts";
import type { Stage } from "../stage/stage.ts";
import { coalesced, counted } from "../tools.ts";
import { type Action, button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { progress } from "../ui/widgets.ts";
import { Previews } from "./previews.ts";
import type { Session } from "./session.ts";

export class Easel {
  readonly fullSize: Action = {
    label: "Preview at full size",
    keys: ["Shift+f"],
    run: () => this.#previews.makeFull(),
  };
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #previews: Previews;
  readonly #problem = element("p", { class: "chip problem", role: "alert" });
  readonly #caption = element("span", { class: "caption" });
  readonly #fullButton = button(this.fullSize, "Full size");
  readonly #progress = progress("Preview");
  readonly #warnings = element("details", { class: "chip warnings", hidden: true });
  readonly #updateReadout: () => void;
  /** The preview on show, or the name of the source frame. */
  #shown?: object | string;
  #still?: StillFrame;
  #sourceProblem?: string;

  constructor(session: Session, stage: Stage) {
    [this.#session, this.#stage, this.#previews] = [session, stage, new Previews(session)];
    this.#updateReadout = addReadout(stage, () => this.#still);
    const about = box("chip about-picture", this.#caption, this.#fullButton);
    stage.node.append(this.#problem, box("corner", about, this.#warnings), box("chip busy", this.#progress.node));
    stage.camera.mostFitted = 4;
    stage.onRescale = () => this.#showSource();
    session.listen(() => this.#update());
  }

  showWork(work: Work | undefined): void {
    this.#progress.show(work ?? { stage: "developing", done: 0 });
  }

  /** Until the first preview of a clip is there, its first frame stands in. */
  get #wantsSource(): boolean {
    const { view, preview, clip } = this.#session.state;
    return clip !== undefined && (view === "source" || !preview);
  }

  #update(): void {
    const { view, preview } = this.#session.state, { picture, phase } = this.#previews, stage = this.#stage;
    if (this.#wantsSource) this.#showSource();
    else if (picture && preview && picture !== this.#shown) {
      stage.show(picture.bitmap, picture.facts, "Preview");
      [this.#shown, this.#still] = [picture, undefined];
      this.#updateReadout();
    }
    stage.node.ariaBusy = String(phase === "developing");
    stage.node.dataset.phase = phase;
    stage.node.classList.toggle("waiting", view !== "source" && !preview);
    this.#describe();
    this.#listWarnings(preview?.warnings ?? []);
  }

  #describe(): void {
    const { view, preview, playhead } = this.#session.state, isSource = view === "source";
    const problem = isSource ? this.#sourceProblem ?? this.#previews.problem : this.#previews.problem;
    this.#problem.textContent = problem ?? "";
    this.#stage.node.classList.toggle("failed", (isSource ? this.#sourceProblem : problem) !== undefined);
    const size = preview?.factor === 1 ? "Full size" : `Preview at ${Math.round(100 / (preview?.factor ?? 1))}%`;
    this.#caption.textContent = isSource
      ? `Frame ${playhead}`
      : preview
      ? `${size}  ·  ${preview.seconds.toFixed(2)} s`
      : "";
    this.#fullButton.hidden = isSource || (preview?.factor ?? 1) === 1;
  }

  #listWarnings(warnings: readonly string[]): void {
    const node = this.#warnings;
    if (node.dataset.key === warnings.join()) return;
    [node.dataset.key, node.hidden] = [warnings.join(), warnings.length === 0];
    const summary = element("summary", {}, icon("warning"), counted(warnings.length, "warning"));
    fill(node, summary, ...warnings.map((text) => element("p", {}, text)));
  }

  /** The reduced frame shows at once, and the true one once the playhead rests. */
  readonly #showSource = coalesced(async () => {
    const wanted = (): string | undefined => {
      const { version, playhead, view } = this.#session.state;
      return this.#wantsSource
        ? `${version} ${playhead} ${view === "source" ? this.#stage.shrink : "small"}`
        : undefined;
    };
    const name = wanted(), { playhead: index, clip, view } = this.#session.state, description = `Frame ${index}`;
    if (name === undefined || name === this.#shown) return;
    this.#sourceProblem = undefined;
    try {
      if (this.#still?.index !== index || view !== "source") {
        const { bitmap } = await fetchPicture("small", { index });
        if (!this.#wantsSource) return;
        this.#stage.show(bitmap, clip!, description);
        [this.#shown, this.#still] = [name, undefined];
        bitmap.close();
      }
      if (view !== "source" || wanted()?.split(" ")[1] !== String(index)) return;
      const { bitmap, facts } = await fetchPicture<FrameFacts>("frame", { index, shrink: this.#stage.shrink });
      if (!this.#wantsSource) return;
      this.#stage.show(bitmap, facts, description);
      [this.#shown, this.#still] = [name, { index, facts }];
      bitmap.close();
    } catch (error) {
      [this.#shown, this.#sourceProblem] = [name, messageOf(error)];
    }
    this.#describe();
    this.#updateReadout();
  });
}
