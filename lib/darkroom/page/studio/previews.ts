// Keeps the preview in step with the settings.
import { commandGroups } from "../../shared/command_line.ts";
import type { PoseMap, PreviewFacts, PreviewRequest, Settings } from "../../shared/protocol.ts";
import { ask, fetchPicture, isCancellation, messageOf, type Picture } from "../server.ts";
import { numberingOf } from "./numbering.ts";
import { PoseFinder } from "./poses.ts";
import type { Session } from "./session.ts";

/**
 * Milliseconds that a preview may take before a newer one overtakes it. If each did so at once,
 * none would show while a slider moves.
 */
const PATIENCE = 350;
/** Milliseconds of rest after which a sharper preview is made. */
const REST = 300;

export const TAKEN_OVER = "Another tab has taken over; change a setting to go on here.";

/** Whether the picture is out of date, is yet to be finished, or is final. */
export type Phase = "developing" | "sharpening" | "done";
type View = PreviewRequest["view"];
type Effort = PreviewRequest["effort"];

/** The latest preview of one view, which may be out of date. */
interface Print {
  /** What it was made for. */
  readonly recipe: string;
  readonly picture?: Picture<PreviewFacts>;
  readonly problem?: string;
}

/** A preview comes with the map of its poses, so that a click needs to ask nobody. */
async function fetchPreview(request: PreviewRequest): Promise<Picture<PreviewFacts> & { map: PoseMap | null }> {
  const picture = await fetchPicture<PreviewFacts>("preview", {}, request), { poses, serial } = picture.facts;
  return { ...picture, map: poses ? await ask<PoseMap | null>("poses", { serial }) : null };
}

/** A text that differs whenever the picture of some settings would. */
export function recipeText({ form, state }: Session, settings: Settings): string {
  return JSON.stringify([state.version, commandGroups({ ...form, saving: [] }, [], settings, "")]);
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

  get phase(): Phase {
    if (this.#session.state.count === 0) return "done";
    if (!this.#session.isReady) return "developing";
    const isOther = this.#pending && (this.#pending.effort === "full" || this.#pending.recipe !== this.#recipe);
    if (!this.#current || isOther) return "developing";
    return this.#current.picture?.facts.improvable ? "sharpening" : "done";
  }

  /** Makes the preview from the frames at their true size. */
  makeFull(): void {
    if (!this.#session.isReady) return;
    this.#request("full");
    this.#session.update();
  }

  /** Those of the still. It shows whole while its crop is drawn, or if the crop is a video's. */
  get #settings(): Settings {
    const { command, isVideo, state: { marking } } = this.#session, { crop: _crop, trail: _trail, ...whole } = command;
    return isVideo || marking?.key === "crop" ? whole : command;
  }

  get #recipe(): string {
    return recipeText(this.#session, this.#settings);
  }

  get #current(): Print | undefined {
    const print = this.#prints[this.#view];
    return print?.recipe === this.#recipe ? print : undefined;
  }

  #follow(): void {
    const { isReady, state: { view } } = this.#session, pending = this.#pending;
    if (view !== "source") this.#view = view;
    const { phase } = this, plan = `${isReady} ${phase} ${this.#view} ${this.#recipe} ${pending?.since}`;
    if (plan === this.#planned) return;
    this.#planned = plan;
    clearTimeout(this.#timer);
    if (!isReady) return;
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
    const outcome = await fetchPreview({ settings: this.#settings, view, effort }).catch((error: Error) => error);
    if (this.#pending !== pending) return;
    this.#pending = undefined;
    if (version !== session.state.version) return session.update();
    if (outcome instanceof Error) {
      // Asking again at once would make two tabs overtake each other for ever.
      const problem = isCancellation(outcome) ? TAKEN_OVER : messageOf(outcome);
      this.#prints[view] = { recipe, problem };
      return session.update();
    }
    const { facts, bitmap, map } = outcome, numbering = numberingOf(settings, facts.skipped), { inClip } = numbering;
    for (const one of ["result", "mask"] as const) {
      // The poses that the page knows are those of the latest recipe, so no print of another may come back.
      if (one !== view && this.#prints[one]?.recipe === recipe) continue;
      this.#prints[one]?.picture?.bitmap.close();
      delete this.#prints[one];
    }
    [this.#prints[view], this.#latest] = [{ recipe, picture: outcome }, outcome];
    session.update({
      preview: {
        ...facts,
        bitmap,
        numbering,
        posed: facts.poses?.map(inClip) ?? [],
        finder: map ? new PoseFinder(map, inClip) : undefined,
      },
      count: facts.count,
      complete: true,
    });
  }
}
