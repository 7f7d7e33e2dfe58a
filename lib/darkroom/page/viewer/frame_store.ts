// The frames that the page has fetched. It holds only the most recent, so a sequence can have any length.
import type { FrameFacts } from "../../shared/protocol.ts";
import { fetchPicture, type Picture } from "../server.ts";

const MOST_BYTES = 768 << 20, MOST_FRAMES = 1000;
/** The frame on show and those on their way must stay, however large they are. */
const LEAST_FRAMES = 8;

export type Shown = Picture<FrameFacts>;

interface Entry {
  readonly shrink: number;
  readonly picture: Promise<Shown>;
  bytes: number;
}

export class FrameStore {
  /** The least recently used first. */
  readonly #entries = new Map<number, Entry>();
  #bytes = 0;

  /** A frame that is at most `shrink` times smaller than it truly is. */
  get(index: number, shrink: number): Promise<Shown> {
    let entry = this.#entries.get(index);
    if (!entry || entry.shrink > shrink) {
      this.#drop(index);
      entry = this.#fetch(index, shrink);
    }
    this.#entries.delete(index);
    this.#entries.set(index, entry);
    return entry.picture;
  }

  clear(): void {
    for (const index of this.#entries.keys()) this.#drop(index);
  }

  #fetch(index: number, shrink: number): Entry {
    const entry: Entry = { shrink, picture: fetchPicture("frame", { index, shrink }), bytes: 0 };
    const isHeld = (): boolean => this.#entries.get(index) === entry;
    entry.picture.then(({ bitmap }) => {
      if (isHeld()) this.#bytes += entry.bytes = 4 * bitmap.width * bitmap.height;
      this.#makeRoom();
    }, () => isHeld() && this.#drop(index));
    return entry;
  }

  #makeRoom(): void {
    for (const oldest of this.#entries.keys()) {
      const { size } = this.#entries;
      if (size <= LEAST_FRAMES || (size <= MOST_FRAMES && this.#bytes <= MOST_BYTES)) return;
      this.#drop(oldest);
    }
  }

  #drop(index: number): void {
    const entry = this.#entries.get(index);
    if (!entry) return;
    this.#entries.delete(index);
    this.#bytes -= entry.bytes;
    // The collector does not feel a bitmap's weight. Whoever waits for this one still gets to draw it.
    entry.picture.then(({ bitmap }) => setTimeout(() => bitmap.close()), () => {});
  }
}
