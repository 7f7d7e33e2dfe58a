// Keeps the preview in step with the settings.
import { commandGroups } from "../../shared/command_line.ts";
import type { PreviewFacts, PreviewRequest } from "../../shared/protocol.ts";
import { fetchPicture, isCancellation, messageOf, type Picture } from "../server.ts";
import type { Session } from "./session.ts";
import { usedPositions } from "./timeline.ts";

/**
 * Milliseconds that a preview may take before a newer one overtakes it. If each did so at once,
 * none would show while a slider moves.
 */
const PATIENCE = 350;
/** Milliseconds of rest after which a sharper preview is made. */
const REST = 300;

export class Previews {
  /** The latest, which may be out of date. */
  picture?: Picture<PreviewFacts>;
  /** Why the current settings give no picture. */
  problem?: string;
  readonly #session: Session;
  /** What the last request was for. */
  #asked = "";
  #view: PreviewRequest["view"] = "result";
  #pending?: { readonly since: number; readonly effort: PreviewRequest["effort"] };
  #timer?: ReturnType<typeof setTimeout>;

  constructor(session: Session) {
    this.#session = session;
    session.listen(() => this.#follow());
  }

  /** Whether the picture is out of date, is yet to be sharpened, or is final. */
  get phase(): "developing" | "sharpening" | "done" {
    if (this.#pending && this.#pending.effort !== "fine") return "developing";
    return this.#pending || (this.picture?.facts.improvable && !this.problem) ? "sharpening" : "done";
  }

  /** Makes the preview from the frames at their true size. */
  makeFull(): void {
    if (this.#session.state.count === 0) return;
    this.#request("full");
    this.#session.update();
  }

  /** A text that differs whenever the preview would. */
  get #wanted(): string {
    const { form, settings, state } = this.#session;
    return JSON.stringify([state.version, this.#view, commandGroups({ ...form, saving: [] }, [], settings, "")]);
  }

  #follow(): void {
    const { view, count } = this.#session.state;
    if (view !== "source") this.#view = view;
    if (count === 0 || this.#wanted === this.#asked) return;
    const wait = this.#pending?.effort === "quick" ? this.#pending.since + PATIENCE - performance.now() : 0;
    clearTimeout(this.#timer);
    if (wait > 0) this.#timer = setTimeout(() => this.#follow(), wait);
    else this.#request("quick");
  }

  async #request(effort: PreviewRequest["effort"]): Promise<void> {
    const session = this.#session, { settings } = session, pending = { since: performance.now(), effort };
    clearTimeout(this.#timer);
    [this.#asked, this.#pending] = [this.#wanted, pending];
    const request: PreviewRequest = { settings, view: this.#view, effort };
    const outcome = await fetchPicture<PreviewFacts>("preview", {}, request).catch((error: Error) => error);
    if (this.#pending !== pending) return;
    this.#pending = undefined;
    if (outcome instanceof Error) {
      if (!isCancellation(outcome)) this.problem = messageOf(outcome);
      return session.update();
    }
    const { facts } = outcome, used = usedPositions(settings, { count: session.state.count, skipped: facts.skipped });
    this.picture?.bitmap.close();
    [this.picture, this.problem] = [outcome, undefined];
    if (facts.improvable && effort === "quick") this.#timer = setTimeout(() => this.#request("fine"), REST);
    session.update({ preview: { ...facts, posed: facts.poses?.map((number) => used[number]) ?? [] } });
  }
}
