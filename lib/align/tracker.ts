// Follows the camera through a sequence. Each frame is compared with the oldest key frame that it overlaps well, not
// with its neighbour, so errors add up only from key to key, and not at all while the camera stays or comes back.
import { applyCurves, fitCurves } from "./exposure.ts";
import { type Effort, KeyFrame, type Registration } from "./key_frame.ts";
import { chain, gridOf, IDENTITY, invert, type MotionMatrix, type Point, project, type Size } from "./matrix.ts";
import type { Plane, Sketch } from "./pyramid.ts";
import type { ToneCurves } from "./tone_curves.ts";

/** What is known of one frame, in the pixels of its sketch. */
export interface Sighted {
  /** From its pixels to the first frame's; absent if it could not be aligned. */
  readonly toFirst?: MotionMatrix;
  /** Where in it the background was found. */
  readonly points: readonly Point[];
  /** The share of the background that agreed. */
  readonly agreement: number;
  readonly curves?: ToneCurves;
}

interface Key {
  readonly frame: KeyFrame;
  readonly toFirst: MotionMatrix;
  /** Its colours, matched to the first frame's. */
  readonly colours: readonly Plane[];
  /** The share of its last registration. */
  share: number;
  /** How many frames in a row it has served badly. */
  misses: number;
}

/** A frame that overlaps every key by less than this becomes one. */
const GOOD_OVERLAP = 0.68;
const POOR_SHARE = 0.3;
const MOST_KEYS = 32;

function overlap(matrix: MotionMatrix, size: Size): number {
  const inside = (through: MotionMatrix): number =>
    gridOf(size, 12).filter(([x, y]) => {
      const [u, v] = project(through, x, y);
      return u >= 0 && v >= 0 && u < size.width && v < size.height;
    }).length;
  return Math.min(inside(matrix), inside(invert(matrix))) / 144;
}

export class Tracker {
  readonly #compact: boolean;
  readonly #keys: Key[] = [];
  /** The last frame, if it could not be aligned. After a cut, or a blank first frame, the sequence goes on from it. */
  #stray?: Key;
  #toFirst = IDENTITY;
  #lost = 0;

  constructor(compact: Effort["compact"]) {
    this.#compact = compact;
  }

  #keyOf(sketch: Sketch, curves?: ToneCurves): Key {
    const frame = new KeyFrame(sketch.levels), colours = applyCurves(sketch.colours, curves);
    return { frame, toFirst: this.#toFirst, colours, share: 0.7, misses: 0 };
  }

  #guess(key: Key): MotionMatrix {
    return chain(invert(this.#toFirst), key.toFirst);
  }

  /** The keys to try in turn: the oldest good one, the one that overlaps most, and the newest. */
  #candidates(size: Size): Set<Key> {
    const overlaps = new Map(this.#keys.map((key) => [key, overlap(this.#guess(key), size)]));
    const oldest = this.#keys.find((key) => overlaps.get(key)! >= GOOD_OVERLAP && key.misses < 3);
    const nearest = this.#keys.reduce((best, key) => overlaps.get(key)! >= overlaps.get(best)! ? key : best);
    return new Set([oldest ?? nearest, nearest, this.#keys.at(-1)!]);
  }

  #register({ levels }: Sketch): [Key, Registration] | undefined {
    let best: [Key, Registration] | undefined, turns = this.#lost < 3 || this.#lost % 8 === 0;
    const attempt = (key: Key): void => {
      const effort = { enough: Math.min(0.55, 0.75 * key.share), turns: turns && !best, compact: this.#compact };
      const found = key.frame.register(levels, this.#guess(key), effort);
      key.misses = found && found.share >= POOR_SHARE ? 0 : key.misses + 1;
      if (found && found.share > 1.2 * (best?.[1].share ?? 0)) best = [key, found];
      turns = false;
    };
    for (const key of this.#candidates(levels[0])) if (!best || best[1].share < POOR_SHARE) attempt(key);
    if (!best && this.#stray) attempt(this.#stray);
    return best;
  }

  #keep(key: Key): void {
    if (this.#keys.push(key) > MOST_KEYS) this.#keys.splice(MOST_KEYS / 4, 1);
  }

  next(sketch: Sketch): Sighted {
    const size = sketch.levels[0];
    if (this.#keys.length === 0) {
      this.#keep(this.#keyOf(sketch));
      return { toFirst: IDENTITY, points: gridOf(size), agreement: 1 };
    }
    const registered = this.#register(sketch);
    if (!registered) {
      const [key] = this.#candidates(size), curves = fitCurves(key.colours, sketch, this.#guess(key));
      this.#lost++;
      this.#stray = this.#keyOf(sketch, curves);
      return { points: [], agreement: 0, curves };
    }
    const [key, found] = registered, curves = fitCurves(key.colours, sketch, found.matrix);
    if (key === this.#stray) this.#keep(key);
    key.frame.learn(found);
    key.share = found.share;
    [this.#toFirst, this.#lost, this.#stray] = [chain(key.toFirst, invert(found.matrix)), 0, undefined];
    const covered = this.#keys.some((other) => other.misses < 2 && overlap(this.#guess(other), size) >= GOOD_OVERLAP);
    if (!covered) {
      const fresh = this.#keyOf(sketch, curves);
      fresh.frame.learnFrom(key.frame, invert(found.matrix));
      this.#keep(fresh);
    }
    const points = found.agreeing.filter((_, i, all) => i % Math.ceil(all.length / 48) === 0);
    return { toFirst: this.#toFirst, points: points.map(({ u, v }) => [u, v]), agreement: found.share, curves };
  }
}
