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

type View = PreviewRequest["view"];
type Effort = PreviewRequest["effort"];

/** The latest preview of one view, which may be out of date. */
interface Print {
  /** What it was made for. */
  readonly recipe: string;
  readonly picture?: Picture<PreviewFacts>;
  readonly problem?: string;
}

export class Previews {
  readonly #session: Session;
  /** Each view keeps its own, so that switching back and forth costs nothing. */
  readonly #prints: Partial<Record<View, Print>> = {};
  #view: View = "result";
  #latest?: Picture<PreviewFacts>;
  #pending?: { readonly since: number; readonly effort: Effort; readonly recipe: string; readonly view: View };
  #timer?: ReturnType<typeof setTimeout>;
  /** What was wanted when the timer was last set. */
  #planned = "";

  constructor(session: Session) {
    this.#session = session;
    session.listen(() => this.#follow());
  }

  /** The one to show: the right one, or else the last that was made. */
  get picture(): Picture<PreviewFacts> | undefined {
    return this.#current?.picture ?? this.#latest;
  }

  /** Why the settings give no picture. */
  get problem(): string | undefined {
    return this.#current?.problem;
  }

  /** Whether the picture is out of date, is yet to be sharpened, or is final. */
  get phase(): "developing" | "sharpening" | "done" {
    if (this.#session.state.count === 0) return "done";
    const isOther = this.#pending && (this.#pending.effort === "full" || this.#pending.recipe !== this.#recipe);
    if (!this.#current || isOther) return "developing";
    return this.#current.picture?.facts.improvable ? "sharpening" : "done";
  }

  /** Makes the preview from the frames at their true size. */
  makeFull(): void {
    if (this.#session.state.count === 0) return;
    this.#request("full");
    this.#session.update();
  }

  /** A text that differs whenever the picture would. */
  get #recipe(): string {
    const { form, settings, state } = this.#session;
    return JSON.stringify([state.version, commandGroups({ ...form, saving: [] }, [], settings, "")]);
  }

  get #current(): Print | undefined {
    const print = this.#prints[this.#view];
    return print?.recipe === this.#recipe ? print : undefined;
  }

  #follow(): void {
    const { view, count } = this.#session.state, pending = this.#pending;
    if (view !== "source") this.#view = view;
    const { phase } = this, plan = `${phase} ${this.#view} ${this.#recipe} ${pending?.since}`;
    if (count === 0 || plan === this.#planned) return;
    this.#planned = plan;
    clearTimeout(this.#timer);
    if (pending?.recipe === this.#recipe && pending.view === this.#view) return;
    if (phase === "done") return;
    const wait = pending?.effort === "quick" ? pending.since + PATIENCE - performance.now() : 0;
    if (phase === "sharpening") this.#timer = setTimeout(() => this.#request("fine"), REST);
    else if (wait > 0) this.#timer = setTimeout(() => this.#request("quick"), wait);
    else this.#request("quick");
  }

  async #request(effort: Effort): Promise<void> {
    const session = this.#session, { settings, state: { version } } = session, view = this.#view, recipe = this.#recipe;
    const pending = this.#pending = { since: performance.now(), effort, recipe, view };
    clearTimeout(this.#timer);
    const request: PreviewRequest = { settings, view, effort };
    const outcome = await fetchPicture<PreviewFacts>("preview", {}, request).catch((error: Error) => error);
    if (this.#pending !== pending) return;
    this.#pending = undefined;
    if (version !== session.state.version) return session.update();
    if (outcome instanceof Error) {
      // Asking again at once would make two tabs overtake each other for ever.
      const problem = isCancellation(outcome)
        ? "Another tab has taken over; change a setting to go on here."
        : messageOf(outcome);
      this.#prints[view] = { recipe, problem };
      return session.update();
    }
    const { facts } = outcome, used = usedPositions(settings, { count: facts.count, skipped: facts.skipped });
    for (const one of ["result", "mask"] as const) {
      // The poses that the page knows are those of the latest recipe, so no print of another may come back.
      if (one !== view && this.#prints[one]?.recipe === recipe) continue;
      this.#prints[one]?.picture?.bitmap.close();
      delete this.#prints[one];
    }
    [this.#prints[view], this.#latest] = [{ recipe, picture: outcome }, outcome];
    session.update({
      preview: { ...facts, posed: facts.poses?.map((number) => used[number]) ?? [] },
      count: facts.count,
      complete: true,
    });
  }
}
