// The frames that the page has fetched. It holds only the most recent, so a sequence can have any length.
import type { FrameFacts } from "../../shared/protocol.ts";
import { fetchPicture, type Picture, suffices } from "../server.ts";

const MOST_BYTES = 768 << 20, MOST_FRAMES = 1000;
/** The frame on show and those on their way must stay, however large they are. */
const LEAST_FRAMES = 8;

export type Shown = Picture<FrameFacts>;

interface Entry {
  readonly side: number;
  readonly picture: Promise<Shown>;
  /** The picture, once it has come. */
  loaded?: Shown;
}

function bytesOf({ loaded }: Entry): number {
  return loaded ? 4 * loaded.bitmap.width * loaded.bitmap.height : 0;
}

export class FrameStore {
  /** The least recently used first. */
  readonly #entries = new Map<number, Entry>();
  readonly #route: string;
  #bytes = 0;

  constructor(route: string) {
    this.#route = route;
  }

  /** A frame with at least `side` pixels along its longer side, if it has so many. */
  get(index: number, side: number): Promise<Shown> {
    let entry = this.#entries.get(index);
    if (!entry || (entry.side < side && !(entry.loaded && suffices(entry.loaded, side)))) {
      this.#drop(index);
      entry = this.#fetch(index, side);
    }
    this.#entries.delete(index);
    this.#entries.set(index, entry);
    return entry.picture;
  }

  clear(): void {
    for (const index of this.#entries.keys()) this.#drop(index);
  }

  #fetch(index: number, side: number): Entry {
    const entry: Entry = { side, picture: fetchPicture(this.#route, { index, side }) };
    const isHeld = (): boolean => this.#entries.get(index) === entry;
    entry.picture.then((loaded) => {
      entry.loaded = loaded;
      if (isHeld()) this.#bytes += bytesOf(entry);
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
    this.#bytes -= bytesOf(entry);
    // The collector does not feel a bitmap's weight. Whoever waits for this one still gets to draw it.
    entry.picture.then(({ bitmap }) => setTimeout(() => bitmap.close()), () => {});
  }
}
