// Plays the trail video on the stage, while marey is still making it.
import type { TrailRequest, TrailStatus, Work } from "../../shared/protocol.ts";
import { messageOf, post } from "../server.ts";
import type { Stage } from "../stage/stage.ts";
import { coalesced } from "../tools.ts";
import { button } from "../ui/actions.ts";
import { box, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { slider } from "../ui/widgets.ts";
import type { Shown } from "../viewer/frame_store.ts";
import { Player } from "../viewer/player.ts";
import { type Phase, recipeText, TAKEN_OVER } from "./previews.ts";
import type { Session } from "./session.ts";

/** Milliseconds of rest after which the video is made anew. */
const REST = 400;
const PLAYBACK = { playing: true, delay: 1 / 25, pause: 0, loop: 0 };

/** What marey was last asked to make. With no recipe, it was asked to stop. */
interface Order {
  readonly recipe?: string;
  readonly serial?: number;
  readonly problem?: string;
}

export class TrailView {
  readonly controls: HTMLElement;
  /** Whether a frame of it is on the stage. */
  isShowing = false;
  caption = "";
  readonly #session: Session;
  readonly #stage: Stage;
  readonly #player: Player;
  readonly #onChange: () => void;
  readonly #play = button({ label: "Play or pause", keys: ["Space"], run: () => this.togglePlaying() });
  readonly #counter = element("span", { class: "hint" });
  readonly #scrubber = slider(
    "Frame of the video",
    () => ({ min: 0, max: this.#session.used.length - 1, step: 1 }),
    (index) => this.#player.step(index - this.#player.index, false),
  );
  #order: Order = {};
  #latest?: TrailStatus;
  #timer?: ReturnType<typeof setTimeout>;
  /** What was wanted when the timer was last set. */
  #planned?: string;

  constructor(session: Session, stage: Stage, onChange: () => void) {
    [this.#session, this.#stage, this.#onChange] = [session, stage, onChange];
    const screen = {
      side: (): number => stage.side,
      show: this.#show.bind(this),
      onChange: this.#showControls.bind(this),
    };
    this.#player = new Player(PLAYBACK, screen, "trail");
    this.controls = box("trail-controls", this.#play, this.#scrubber.node, this.#counter);
    this.#scrubber.node.onpointerup = () => this.#scrubber.node.blur();
    session.listen(() => this.#update());
  }

  get #recipe(): string {
    return recipeText(this.#session, this.#session.command);
  }

  /** That of the video which the settings ask for. */
  get #status(): TrailStatus | undefined {
    const { recipe, serial } = this.#order;
    return recipe === this.#recipe && serial === this.#latest?.serial ? this.#latest : undefined;
  }

  get problem(): string | undefined {
    const { recipe, serial = Infinity, problem } = this.#order;
    if (recipe !== this.#recipe) return undefined;
    return problem ?? ((this.#latest?.serial ?? 0) > serial ? TAKEN_OVER : this.#status?.failure);
  }

  get phase(): Phase {
    const status = this.#status;
    return this.problem || status?.complete ? "done" : status?.count ? "sharpening" : "developing";
  }

  get work(): Work | undefined {
    return this.#status?.work;
  }

  get warnings(): readonly string[] {
    return this.#status?.warnings ?? [];
  }

  togglePlaying(): void {
    this.#player.togglePlaying();
  }

  follow(status: TrailStatus | undefined): void {
    this.#latest = status;
    this.#update();
    this.#onChange();
  }

  #update(): void {
    const session = this.#session, { playsVideo } = session, status = this.#status;
    // While a tool is in hand, a video that is out of date is only stopped.
    const isKept = playsVideo || this.#order.recipe === this.#recipe;
    const wanted = session.isReady && isKept ? this.#recipe : undefined;
    if (wanted !== this.#planned) {
      this.#planned = wanted;
      clearTimeout(this.#timer);
      this.#timer = setTimeout(this.#ask, REST);
    }
    if (!playsVideo) this.isShowing = false;
    const { serial = 0, count = 0, complete = false } = playsVideo && status || {};
    // Paused, it stays at its moment, so that two looks can be compared.
    this.#player.follow({ version: serial, continues: !this.#player.playing, count, complete });
    this.#showControls();
    const trailPoses = status?.poses?.map(session.numbering.inClip);
    if (trailPoses && String(trailPoses) !== String(session.state.trailPoses)) session.update({ trailPoses });
  }

  readonly #ask = coalesced(async () => {
    const recipe = this.#planned, request: TrailRequest = recipe ? { settings: this.#session.command } : {};
    if (recipe === this.#order.recipe) return;
    this.#order = await post<number>("trail", request)
      .then((serial) => ({ recipe, serial }), (error) => ({ recipe, problem: messageOf(error) }));
    this.follow(this.#latest);
  });

  #show(_index: number, frame: Shown | Error): void {
    const size = this.#status?.size;
    if (frame instanceof Error || !size || !this.#session.playsVideo) return;
    const percent = Math.round(100 * frame.bitmap.width / size.width), wasShowing = this.isShowing;
    this.#stage.show(frame.bitmap, size, "Video");
    [this.isShowing, this.caption] = [true, `The export at ${percent}%, without its sound`];
    if (!wasShowing) this.#onChange();
  }

  #showControls(): void {
    const { playing, index, shownIndex } = this.#player, { used, playsVideo } = this.#session;
    this.controls.hidden = !playsVideo;
    if (!playsVideo) return;
    // Replacing the icon under a pressed pointer would lose the click.
    if (this.#play.ariaPressed !== String(playing)) fill(this.#play, icon(playing ? "pause" : "play"));
    this.#play.ariaPressed = String(playing);
    this.#scrubber.show(index);
    this.#counter.textContent = shownIndex === undefined ? "" : `Frame ${used[shownIndex] ?? shownIndex}`;
  }
}
