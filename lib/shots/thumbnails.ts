// Tiny grey copies of a clip's frames, each decoded once.
import type { Frame } from "../core/frame.ts";
import type { Size } from "../core/geometry.ts";
import { clamp } from "../core/numbers.ts";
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
/** Levels by which noise moves a thumbnail's pixel, with less than what counts as motion. */
const NOISE_LEVELS = 3;

function levelsOf(frame: Frame): Uint8Array {
  const { data } = greyPlane(frame), levels = new Uint8Array(data.length);
  for (let p = 0; p < data.length; p++) levels[p] = clamp(255 * data[p] + 0.5, 0, 255);
  return levels;
}

function looksSame(a: Uint8Array, b: Uint8Array): boolean {
  for (let p = 0; p < a.length; p++) if (Math.abs(a[p] - b[p]) > NOISE_LEVELS) return false;
  return true;
}

export class Thumbnails {
  readonly size: Size;
  readonly #run: Run;
  readonly #small: Clip;
  /** As bytes, since a long clip has thousands. */
  readonly #levels = new Map<number, Uint8Array>();
  readonly #recent = new Map<Uint8Array, Glimpse>();

  constructor(run: Run, clip: Clip) {
    const { width, height } = clip.items[0].header!, scale = Math.min(1, Math.sqrt(PIXELS / width / height));
    this.size = { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
    this.#run = run;
    this.#small = smallCopies(run, clip, this.size);
  }

  /** Decodes those of some frames that are not there yet. */
  async load(positions: Iterable<number>): Promise<void> {
    const missing = [...new Set(positions)].filter((position) => !this.#levels.has(position)).sort((a, b) => a - b);
    let done = 0, last: Uint8Array | undefined;
    for await (const frame of readFrames(this.#run, this.#small.pick(missing))) {
      const levels = levelsOf(frame);
      if (!last || !looksSame(last, levels)) last = levels;
      this.#levels.set(missing[done++], last);
    }
  }

  /** A frame that has been loaded. Neighbours that look the same give the same glimpse, so waiting costs no work. */
  at(position: number): Glimpse {
    const levels = this.#levels.get(position)!, known = this.#recent.get(levels);
    if (known) return known;
    const glimpse = glimpseOf(
      planeOf(this.size.width, this.size.height, new Float32Array(levels).map((level) => level / 255)),
    );
    this.#recent.set(levels, glimpse);
    if (this.#recent.size > RECENT) this.#recent.delete(this.#recent.keys().next().value!);
    return glimpse;
  }
}
