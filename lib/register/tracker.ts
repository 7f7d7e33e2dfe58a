// Follows the camera through a sequence. Each frame is compared with the oldest key frame that it overlaps well, not
// with its neighbour, so errors add up only from key to key, and not at all while the camera stays or comes back.
import type { Point, Size } from "../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project } from "../core/matrix.ts";
import { disagreement, gridOf } from "../vision/homography.ts";
import type { Plane } from "../vision/plane.ts";
import { applyCurves, fitCurves } from "./exposure.ts";
import type { FramePyramid } from "./frame_pyramid.ts";
import { type Effort, type Guesses, KeyFrame, type Registration, withHindsight } from "./key_frame.ts";
import type { ToneCurves } from "./tone_curves.ts";

/** What is known of one frame, in the pixels of its pyramid. */
export interface Sighted {
  /** From its pixels to the first frame's; absent if it could not be aligned. */
  readonly toFirst?: Matrix;
  /** Where in it the background was found. */
  readonly points: readonly Point[];
  /** The share of the background that agreed. */
  readonly agreement: number;
  readonly curves?: ToneCurves;
  /** A better `toFirst`, from what the frames since have shown. It holds on to much memory. */
  revise?(): Matrix;
}

interface Key {
  readonly frame: KeyFrame;
  readonly toFirst: Matrix;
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

/** The share of a frame that a matrix takes into another. */
export function shareInView(matrix: Matrix, size: Size): number {
  const points = gridOf(size, 12).map(([x, y]) => project(matrix, x, y));
  return points.filter(([u, v]) => u >= 0 && v >= 0 && u < size.width && v < size.height).length / points.length;
}

function overlap(matrix: Matrix, size: Size): number {
  return Math.min(shareInView(matrix, size), shareInView(invert(matrix), size));
}

/** It is made outside the tracker so that it does not keep the frame's pyramid alive. */
function reviser(keyToFirst: Matrix, { matrix, agreeing }: Registration): () => Matrix {
  return () => chain(keyToFirst, invert(withHindsight({ matrix, agreeing })));
}

export class Tracker {
  readonly #compact: boolean;
  readonly #keys: Key[] = [];
  /** Makes a key of the last aligned frame, unless it is one. A subject may hide what the older keys share with the next. */
  #previous?: () => Key;
  /** The last frame, if it could not be aligned. After a cut, or a blank first frame, the sequence goes on from it. */
  #stray?: Key;
  #toFirst = IDENTITY;
  /** From the pixels of the last aligned frame but one to the last one's. */
  #step = IDENTITY;
  #lost = 0;

  constructor(compact: Effort["compact"]) {
    this.#compact = compact;
  }

  #keyOf(pyramid: FramePyramid, curves?: ToneCurves): Key {
    const frame = new KeyFrame(pyramid.levels), colours = applyCurves(pyramid.colours, curves);
    return { frame, toFirst: this.#toFirst, colours, share: 0.7, misses: 0 };
  }

  #guess(key: Key): Matrix {
    return chain(invert(this.#toFirst), key.toFirst);
  }

  /** The camera may have gone on as before, or stopped. */
  #guesses(key: Key, size: Size): Guesses {
    const still = this.#guess(key);
    return disagreement(this.#step, IDENTITY, size) > 1 ? [still, chain(this.#step, still)] : [still];
  }

  /** The keys to try in turn: the oldest good one, the one that overlaps most, and the newest. */
  #candidates(size: Size): Set<Key> {
    const overlaps = new Map(this.#keys.map((key) => [key, overlap(this.#guess(key), size)]));
    const oldest = this.#keys.find((key) => overlaps.get(key)! >= GOOD_OVERLAP && key.misses < 3);
    const nearest = this.#keys.reduce((best, key) => overlaps.get(key)! >= overlaps.get(best)! ? key : best);
    return new Set([oldest ?? nearest, nearest, this.#keys.at(-1)!]);
  }

  #register({ levels }: FramePyramid): [Key, Registration] | undefined {
    let best: [Key, Registration] | undefined, turns = this.#lost < 3 || this.#lost % 8 === 0;
    const attempt = (key: Key): void => {
      const effort = { enough: Math.min(0.55, 0.75 * key.share), turns: turns && !best, compact: this.#compact };
      const found = key.frame.register(levels, this.#guesses(key, levels[0]), effort);
      key.misses = found && found.share >= POOR_SHARE ? 0 : key.misses + 1;
      if (found && found.share > 1.2 * (best?.[1].share ?? 0)) best = [key, found];
      turns = false;
    };
    for (const key of this.#candidates(levels[0])) if (!best || best[1].share < POOR_SHARE) attempt(key);
    if (this.#previous && !(best && best[1].share >= POOR_SHARE)) attempt(this.#previous());
    if (!best && this.#stray) attempt(this.#stray);
    return best;
  }

  #keep(key: Key): void {
    if (this.#keys.push(key) > MOST_KEYS) this.#keys.splice(MOST_KEYS / 4, 1);
  }

  next(pyramid: FramePyramid): Sighted {
    const size = pyramid.levels[0];
    if (this.#keys.length === 0) {
      this.#keep(this.#keyOf(pyramid));
      return { toFirst: IDENTITY, points: gridOf(size), agreement: 1 };
    }
    const registered = this.#register(pyramid);
    if (!registered) {
      const [key] = this.#candidates(size), curves = fitCurves(key.colours, pyramid, this.#guess(key));
      this.#lost++;
      this.#stray = this.#keyOf(pyramid, curves);
      return { points: [], agreement: 0, curves };
    }
    const [key, found] = registered, curves = fitCurves(key.colours, pyramid, found.matrix);
    if (!this.#keys.includes(key)) this.#keep(key);
    key.frame.learn(found);
    key.share = found.share;
    const { matrix, agreeing } = found, toFirst = chain(key.toFirst, invert(matrix));
    [this.#step, this.#toFirst, this.#lost, this.#stray] = [
      chain(invert(toFirst), this.#toFirst),
      toFirst,
      0,
      undefined,
    ];
    const asKey = (): Key => {
      const fresh = this.#keyOf(pyramid, curves);
      fresh.frame.learnFrom(key.frame, invert(matrix));
      return fresh;
    };
    const covered = this.#keys.some((other) => other.misses < 2 && overlap(this.#guess(other), size) >= GOOD_OVERLAP);
    this.#previous = covered ? asKey : undefined;
    if (!covered) this.#keep(asKey());
    return {
      toFirst,
      points: agreeing.filter((_, i) => i % Math.ceil(agreeing.length / 48) === 0).map(({ u, v }) => [u, v]),
      agreement: found.share,
      curves,
      revise: reviser(key.toFirst, found),
    };
  }
}
