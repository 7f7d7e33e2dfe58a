// Plays frames in time. It leaves none out: if they come too slowly, it plays slower.
import type { Playback, Status } from "../../shared/protocol.ts";
import { clamp, coalesced } from "../tools.ts";
import { framesAfter, type Place, placeAfter, type Rules } from "./course.ts";
import { FrameStore, type Shown } from "./frame_store.ts";

const SPEEDS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 3 / 4, 1, 1.5, 2, 4, 8, 16];
/** How many frames are fetched before they are due. */
const AHEAD = 4;

/** Where a player shows its frames. */
export interface Screen {
  /** The pixels that it can show along a frame's longer side. */
  side(): number;
  /** Is given a frame, or why there is none. */
  show(index: number, frame: Shown | Error): void;
  /** Is called when any of the player's state has changed. */
  onChange(): void;
}

export class Player {
  playing: boolean;
  speed = 1;
  bounces = false;
  count = 0;
  /** The frame on the screen, which lags behind `index` while that one loads. */
  shownIndex?: number;
  readonly #playback: Playback;
  readonly #screen: Screen;
  readonly #store: FrameStore;
  #place: Place = { index: 0, direction: 1, returning: false, round: 0 };
  #complete = false;
  #version = -1;
  /** Absent until the user, `-loop` or the file has said. */
  #rounds?: number;
  #shown?: Shown | Error;
  #timer?: ReturnType<typeof setTimeout>;
  /** When the frame on show was due, so that small delays do not add up. */
  #due = -Infinity;

  /** `route` hands out the frames. */
  constructor(playback: Playback, screen: Screen, route = "frame") {
    this.#store = new FrameStore(route);
    [this.#playback, this.#screen, this.playing] = [playback, screen, playback.playing];
  }

  get index(): number {
    return this.#place.index;
  }

  /** The frame that is waited for. */
  get loading(): number | undefined {
    return this.index < this.count && this.index !== this.shownIndex ? this.index : undefined;
  }

  get backwards(): boolean {
    return this.#place.direction < 0;
  }

  get repeats(): boolean {
    return this.#rules.rounds > 1;
  }

  get #rules(): Rules {
    const rounds = this.#rounds ?? Infinity;
    return { count: this.count, complete: this.#complete, bounces: this.bounces, rounds };
  }

  /** Takes note of frames that have come, or that have replaced the others. */
  follow({ version, continues, count, complete }: Pick<Status, "version" | "continues" | "count" | "complete">): void {
    const isNew = version !== this.#version, wasAtEnd = this.index >= this.count - 1;
    if (!isNew && count === this.count && complete === this.#complete) return;
    if (isNew) this.#store.clear();
    if (isNew && !continues) {
      const { loop, playing } = this.#playback;
      [this.playing, this.#rounds, this.shownIndex] = [playing, loop === 0 ? Infinity : loop, undefined];
      this.#place = { ...this.#place, index: 0, returning: false, round: 0 };
    }
    [this.#version, this.count, this.#complete] = [version, count, complete];
    if (complete && count < 2) this.playing = false;
    const jumps = this.#playback.follows && wasAtEnd && !this.playing;
    if (jumps || (complete && this.index >= count)) this.#place = { ...this.#place, index: Math.max(0, count - 1) };
    if (isNew || this.#timer === undefined) this.refresh();
    else this.#screen.onChange();
  }

  togglePlaying(): void {
    this.playing = !this.playing && (this.count > 1 || !this.#complete);
    this.#due = -Infinity;
    const isOver = this.#complete && !placeAfter(this.#place, this.#rules);
    const start = this.backwards ? this.count - 1 : 0;
    this.#goTo(this.playing && isOver ? { index: start, returning: false, round: 0 } : {});
  }

  /** Stops, and goes so many frames on. A single step goes round the ends, if it may. */
  step(frames: number, mayWrap = true): void {
    this.playing = false;
    const index = this.index + frames, wraps = mayWrap && this.#complete && Math.abs(frames) === 1 && this.count > 0;
    this.seek(wraps ? (index + this.count) % this.count : index);
  }

  seek(index: number): void {
    this.#goTo({ index: clamp(index, 0, this.count - 1), round: 0 });
  }

  reverse(): void {
    this.#goTo({ direction: this.backwards ? 1 : -1, returning: false });
  }

  toggleRepeat(): void {
    this.#rounds = this.repeats ? 1 : Infinity;
    this.#goTo({ round: 0 });
  }

  toggleBounce(): void {
    this.bounces = !this.bounces;
    this.#goTo({ returning: false });
  }

  /** Goes so many notches faster. */
  changeSpeed(notches: number): void {
    this.speed = SPEEDS[clamp(SPEEDS.indexOf(this.speed) + notches, 0, SPEEDS.length - 1)];
    this.refresh();
  }

  /** Shows the current frame as large as the screen now needs it, and plays on from there. */
  refresh(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#screen.onChange();
    this.#present();
  }

  #goTo(changes: Partial<Place>): void {
    this.#place = { ...this.#place, ...changes };
    this.refresh();
  }

  readonly #present = coalesced(async () => {
    const place = this.#place, { index } = place, version = this.#version;
    if (index >= this.count) return;
    const frame = await this.#store.get(index, this.#screen.side()).catch((error: Error) => error);
    if (version !== this.#version) return;
    const facts = frame instanceof Error ? undefined : frame.facts;
    if (facts?.loop) this.#rounds ??= facts.loop;
    if (frame !== this.#shown) this.#screen.show(index, frame);
    [this.#shown, this.shownIndex] = [frame, index];
    if (place !== this.#place) return this.#screen.onChange();
    for (const next of framesAfter(place, this.#rules, this.playing ? AHEAD : 1)) {
      this.#store.get(next, this.#screen.side());
    }
    if (this.playing) this.#schedule(facts?.delay ?? this.#playback.delay);
    this.#screen.onChange();
  });

  #schedule(seconds: number): void {
    const next = placeAfter(this.#place, this.#rules), now = performance.now();
    if (!next) return void (this.playing = !this.#complete);
    const wait = 1000 * (seconds / this.speed + (next.round > this.#place.round ? this.#playback.pause : 0));
    const isOnTime = now >= this.#due && now - this.#due < wait;
    const due = (isOnTime ? this.#due : now) + wait;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#due = Math.min(due, performance.now());
      this.#goTo(next);
    }, due - now);
  }
}
