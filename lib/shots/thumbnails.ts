// Tiny grey copies of a clip's frames, each decoded once.
import type { Size } from "../core/geometry.ts";
import type { Clip } from "../engine/frames.ts";
import { readFrames } from "../engine/map.ts";
import type { Run } from "../engine/run.ts";
import { smallCopies } from "../operators/small_copies.ts";
import { greyPlane, planeOf } from "../vision/plane.ts";
import { type Glimpse, glimpseOf } from "./change.ts";

/** As many as 128 by 72 have. A person who is a twentieth of the frame's height still covers several. */
const PIXELS = 9216;
/** Comparisons look back over no more glimpses than these. */
const RECENT = 24;

export class Thumbnails {
  readonly size: Size;
  readonly #run: Run;
  readonly #small: Clip;
  /** As bytes, since a long clip has thousands. */
  readonly #levels = new Map<number, Uint8Array>();
  readonly #recent = new Map<number, Glimpse>();

  constructor(run: Run, clip: Clip) {
    const { width, height } = clip.items[0].header!, scale = Math.min(1, Math.sqrt(PIXELS / width / height));
    this.size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
    this.#run = run;
    this.#small = smallCopies(run, clip, this.size);
  }

  /** Decodes those of some frames that are not there yet. */
  async load(positions: Iterable<number>): Promise<void> {
    const missing = [...new Set(positions)].filter((position) => !this.#levels.has(position)).sort((a, b) => a - b);
    let done = 0;
    for await (const frame of readFrames(this.#run, this.#small.pick(missing))) {
      this.#levels.set(
        missing[done++],
        new Uint8Array(Uint8ClampedArray.from(greyPlane(frame).data, (level) => 255 * level)),
      );
    }
  }

  /** A frame that has been loaded. */
  at(position: number): Glimpse {
    const known = this.#recent.get(position);
    if (known) return known;
    const levels = new Float32Array(this.#levels.get(position)!).map((level) => level / 255);
    const glimpse = glimpseOf(planeOf(this.size.width, this.size.height, levels));
    this.#recent.set(position, glimpse);
    if (this.#recent.size > RECENT) this.#recent.delete(this.#recent.keys().next().value!);
    return glimpse;
  }
}
