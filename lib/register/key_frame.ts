// Finds one frame's patches in another, and from them how the camera moved between the two.
import type { Point } from "../core/geometry.ts";
import { chain, invert, type Matrix, project } from "../core/matrix.ts";
import { type Feature, findFeatures } from "../vision/features.ts";
import { disagreement, enlargement, rotation } from "../vision/homography.ts";
import { principalStrengths, RADIUS, type Template, templateAt, trackPatch } from "../vision/lucas_kanade.ts";
import { type Match, squaredError } from "../vision/motion_fit.ts";
import type { Plane } from "../vision/plane.ts";
import { ransac, refineOnInliers, scatterOf, support, supportFor, TOLERANCE } from "../vision/ransac.ts";
import { searchShifts } from "../vision/shift_search.ts";
import { biweight } from "../vision/statistics.ts";
import { isWidelyWitnessed } from "./witnesses.ts";

interface Landmark extends Feature {
  /** From 0 to 1: how often it has lately moved with the background. */
  trust: number;
  vote: number;
  /** How often it has been found, and how many of those times it lay just where the background did. */
  found: number;
  close: number;
  readonly templates: Template[];
}

type Sighting = Match & { readonly landmark: Landmark };

export interface Registration {
  /** From the key frame's pixels to the other frame's. */
  readonly matrix: Matrix;
  /** The support that it has, out of what the landmarks in view could give. */
  readonly share: number;
  /** What rival registrations are compared by. */
  readonly score: number;
  readonly sightings: readonly Sighting[];
  readonly agreeing: readonly Sighting[];
  readonly inView: readonly Landmark[];
}

export interface Effort {
  /** The share at which to look no further. */
  readonly enough: number;
  /** Whether to try turns of the camera, which takes long. */
  readonly turns: boolean;
  /** Whether detail in one small part of the picture will do. It may well be the subject. */
  readonly compact: boolean;
}

/** Where to look first. The wider searches start from the first. */
export type Guesses = readonly [Matrix, ...Matrix[]];

/** Normalised cross-correlation below which a patch counts as lost: at full size, and on a coarser level. */
const MIN_CORRELATION = 0.7, MIN_COARSE_CORRELATION = 0.6;
/** A landmark of this clarity is surely detail. */
const CLEAR = 0.8;
/** Up to so many times the scatter, a landmark lies where the background does. */
const CLOSE = 7;
const TURNS = [1, -1, 2, -2, 3, -3, 4, -4].map((step) => step * Math.PI / 18);

/** The map from small steps in the other frame to steps at a point of the key frame. */
function axesAt(matrix: Matrix, { x, y }: Feature, [u, v]: Point): number[] {
  const depth = matrix[6] * x + matrix[7] * y + matrix[8];
  const a = matrix[0] - u * matrix[6], b = matrix[1] - u * matrix[7];
  const c = matrix[3] - v * matrix[6], d = matrix[4] - v * matrix[7], scale = depth / (a * d - b * c);
  return [d * scale, -b * scale, -c * scale, a * scale];
}

function adjustTrust(inView: readonly Landmark[], agreeing: readonly Sighting[], rate: number): void {
  const agreed = new Set(agreeing.map((sighting) => sighting.landmark));
  for (const landmark of inView) {
    landmark.trust += ((agreed.has(landmark) ? 1 : 0.1) - landmark.trust) * rate;
    landmark.vote = landmark.trust * landmark.clarity;
  }
}

/** A frame that others are compared with. */
export class KeyFrame {
  readonly #levels: readonly Plane[];
  readonly #landmarks: readonly Landmark[];

  constructor(levels: readonly Plane[]) {
    this.#levels = levels;
    this.#landmarks = findFeatures(levels[0])
      .map((feature) => ({ ...feature, trust: 0.5, vote: 0.5 * feature.clarity, found: 0, close: 0, templates: [] }));
  }

  #template(landmark: Landmark, level: number, axes: readonly number[]): Template {
    const known = landmark.templates[level];
    if (known?.axes.every((value, i) => Math.abs(value - axes[i]) < 0.012)) return known;
    const [x, y] = [landmark.x, landmark.y].map((value) => (value + 0.5) / 2 ** level - 0.5);
    return landmark.templates[level] = templateAt(this.#levels[level], x, y, axes);
  }

  #sight(landmark: Landmark, levels: readonly Plane[], guess: Matrix, top: number): Sighting | undefined {
    const start = project(guess, landmark.x, landmark.y), axes = axesAt(guess, landmark, start);
    let [u, v] = start;
    for (let level = top; level > 0; level--) {
      const size = 2 ** level, template = this.#template(landmark, level, axes);
      const found = trackPatch(template, levels[level], (u + 0.5) / size - 0.5, (v + 0.5) / size - 0.5, 0.2);
      if (found && found.correlation > MIN_COARSE_CORRELATION) {
        [u, v] = [(found.x + 0.5) * size - 0.5, (found.y + 0.5) * size - 0.5];
      }
    }
    const template = this.#template(landmark, 0, axes), found = trackPatch(template, levels[0], u, v, 0.03);
    if (!found || !(found.correlation > MIN_CORRELATION)) return undefined;
    // A patch of an evenly shaded sky looks alike wherever it is put.
    if (1 - found.correlation ** 2 > 0.7 * template.detail) return undefined;
    const { xx, xy, yy, energy } = template, [most, least] = principalStrengths(xx, xy, yy);
    const angle = Math.atan2(2 * xy, xx - yy) / 2, variance = (1 - found.correlation ** 2) * energy / most / 30;
    return {
      landmark,
      x: landmark.x,
      y: landmark.y,
      u: found.x,
      v: found.y,
      normalX: Math.cos(angle),
      normalY: Math.sin(angle),
      roundness: least / most,
      vote: landmark.vote,
      precision: landmark.trust / (0.002 + variance),
    };
  }

  #inView(matrix: Matrix): Landmark[] {
    const { width, height } = this.#levels[0];
    return this.#landmarks.filter(({ x, y }) => {
      const [u, v] = project(matrix, x, y);
      return u >= RADIUS && v >= RADIUS && u < width - RADIUS - 1 && v < height - RADIUS - 1;
    });
  }

  #isConvincing({ sightings, agreeing, share, matrix }: Registration, compact: boolean): boolean {
    const area = matrix[0] * matrix[4] - matrix[1] * matrix[3];
    // A patch on an edge fits a wrong motion by chance far more often than a spot does, and so does one of noise.
    const evidence = agreeing.reduce(
      (sum, { roundness, landmark }) =>
        sum + Math.min(1, 0.2 + 3 * roundness) * Math.min(1, landmark.clarity / CLEAR) ** 2,
      0,
    );
    const majority = agreeing.length / sightings.length;
    if (!(area > 0.2 && area < 5)) return false;
    if (evidence < (majority > 0.6 ? 4 : majority > 0.3 || share > 0.15 ? 12 : 25)) return false;
    return compact || isWidelyWitnessed(agreeing, this.#levels[0]);
  }

  /** Follows the landmarks from a guess, down from the level `top`, and again from each result until that holds still. */
  #refine(levels: readonly Plane[], guess: Matrix, top: number, compact: boolean): Registration | undefined {
    for (let round = 1;; round++) {
      const sightings = this.#inView(guess).flatMap((mark) => this.#sight(mark, levels, guess, top) ?? []);
      if (sightings.length < 3) return undefined;
      const rough = ransac(sightings, guess), change = disagreement(rough, guess, levels[0]);
      if (round < 4 && (change > 2 || top > 0)) {
        [guess, top] = [rough, change > 16 && round === 1 ? Math.min(top, 1) : 0];
        continue;
      }
      const matrix = refineOnInliers(rough, sightings);
      const agreeing = sightings.filter((sighting) => squaredError(matrix, sighting) < TOLERANCE ** 2);
      const inView = this.#inView(matrix), score = supportFor(matrix, sightings);
      const result = { matrix, sightings, agreeing, inView, score, share: Math.min(1, score / support(inView)) };
      return this.#isConvincing(result, compact) ? result : undefined;
    }
  }

  /** Starting points with the level to follow them from, the cheapest first. */
  *#guesses(levels: readonly Plane[], near: Guesses, turns: () => boolean): Generator<[Matrix, number]> {
    const [guess] = near,
      last = levels.length - 1,
      top = Math.max(0, last - 1),
      up = enlargement(2 ** last),
      down = invert(up);
    const search = (from: Matrix, count: number): ReturnType<typeof searchShifts> =>
      searchShifts(this.#levels[last], levels[last], chain(down, from, up), count);
    for (const start of near) yield [start, 0];
    yield [guess, top];
    for (const { matrix } of search(guess, 3)) yield [chain(up, matrix, down), top];
    if (!turns()) return;
    const centre: Point = [levels[0].width / 2, levels[0].height / 2];
    const turned = TURNS.flatMap((angle) => search(chain(rotation(angle, centre), guess), 1));
    for (const { matrix } of turned.sort((a, b) => b.score - a.score).slice(0, 2)) yield [chain(up, matrix, down), top];
  }

  /** Finds this frame in another, or nothing if no motion is convincing. */
  register(
    levels: readonly Plane[],
    guesses: Guesses,
    { enough, turns, compact }: Effort,
  ): Registration | undefined {
    if (this.#landmarks.length < 4) return undefined;
    let best: Registration | undefined;
    for (const [start, top] of this.#guesses(levels, guesses, () => turns && (best?.share ?? 0) < enough / 3)) {
      const result = this.#refine(levels, start, top, compact);
      if (result && result.score > (best?.score ?? 0)) best = result;
      if (best && best.share >= enough) break;
    }
    return best;
  }

  /** Gives more say to the landmarks that moved with the background, and less to the others. */
  learn({ matrix, sightings, agreeing, inView }: Registration): void {
    const reach = Math.min(TOLERANCE, CLOSE * scatterOf(matrix, agreeing));
    for (const sighting of sightings) {
      sighting.landmark.found++;
      sighting.landmark.close += biweight(squaredError(matrix, sighting) / reach ** 2);
    }
    adjustTrust(inView, agreeing, 0.25);
  }

  /** Learns which landmarks are background from a frame whose motion is known. */
  learnFrom(other: KeyFrame, matrix: Matrix): void {
    const inView = this.#inView(matrix);
    const agreeing = inView.flatMap((landmark) => this.#sight(landmark, other.#levels, matrix, 0) ?? [])
      .filter((sighting) => squaredError(matrix, sighting) < TOLERANCE ** 2);
    adjustTrust(inView, agreeing, 0.7);
  }
}

/** Fits a motion again, once later frames have shown which landmarks drift: clouds, or someone who then walks off. */
export function withHindsight({ matrix, agreeing }: Pick<Registration, "matrix" | "agreeing">): Matrix {
  const matches = agreeing.map((sighting) => {
    const { found, close } = sighting.landmark, standing = 0.001 + (close / found) ** 4;
    return { ...sighting, vote: sighting.vote * standing, precision: sighting.precision * standing };
  });
  return refineOnInliers(matrix, matches);
}
