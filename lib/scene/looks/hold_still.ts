// `--align subject`: follows the subject instead of the scenery, as a photographer does who pans with it.
import { InputError } from "../../core/errors.ts";
import type { Point, Size } from "../../core/geometry.ts";
import { chain, IDENTITY, invert, type Matrix, project, shifting } from "../../core/matrix.ts";
import { clamp, indices } from "../../core/numbers.ts";
import type { Clip } from "../../engine/frames.ts";
import type { Run } from "../../engine/run.ts";
import { Arena } from "../../kernels/arena.ts";
import { warp } from "../../operators/geometry/warp.ts";
import type { CameraState } from "../../register/options.ts";
import { above, erode, pixelsOf } from "../../vision/masks.ts";
import { fit, type Match, squaredError } from "../../vision/motion_fit.ts";
import { flowPyramid, LEAST_FLOW_SIDE, opticalFlow } from "../../vision/optical_flow.ts";
import { planeOf } from "../../vision/plane.ts";
import { quantile } from "../../vision/statistics.ts";
import { nearestIndex, readFootage, resizing, sketchOf, smallSketches } from "../footage.ts";
import { detectMotion } from "../motion/detect.ts";
import { lumaPlane, type Sketch } from "../sketch.ts";

/** A small copy, and the pixels of the subject in it. */
interface Glimpse {
  readonly sketch: Sketch;
  readonly body: Int32Array;
}

/** So many of the subject's pixels are enough to fit four numbers, and fewer than the second are too few. */
const MOST_MATCHES = 1500, LEAST_PIXELS = 20;
/** In a small copy's pixels: the errors at which a match counts half, as the fit closes in on what moves as one. */
const TOLERANCES = [2, 1, 0.5, 0.3, 0.3];
/** A frame is held against the middle one itself, which stops drift, while this share of the subject still fits. */
const LEAST_DIRECT_AGREEMENT = 0.25;
/** The user is told if typically less than this share of the subject stays sharp. */
const LEAST_SHARP_SHARE = 0.2;

/** In degrees: the turns from one frame to the next that are tried. A somersault makes 30, and the flow finds 5. */
const TURNS = [0, -9, 9, -18, 18, -27, 27, -36, 36];
/** A turn of so many degrees must fit twice as well as none, or a swinging leg would tip a runner over. */
const DOUBTFUL_TURN = 45;
/** The shifts that are tried, in steps of this share of the body's size, and on how many of its pixels. */
const SEARCH = [0, -1, 1, -2, 2, -3, 3], SEARCH_STEP = 0.06, PROBES = 200;

function bodyOf(mask: Uint8Array, size: Size): Int32Array {
  const whole = above(mask, 127), core = pixelsOf(erode(whole, size, 2));
  return core.length >= 4 * LEAST_PIXELS ? core : pixelsOf(whole);
}

function centreOfBody(body: Int32Array, { width }: Size): Point {
  const mean = (valueOf: (p: number) => number): number => body.reduce((sum, p) => sum + valueOf(p), 0) / body.length;
  return [mean((p) => p % width), mean((p) => Math.floor(p / width))];
}

/** The turn and shift, near that of the bodies' centres, under which the subject looks most alike in two copies. */
function roughMove(from: Glimpse, to: Glimpse, size: Size): Matrix {
  const [x, y] = centreOfBody(from.body, size), [u, v] = centreOfBody(to.body, size), { width, height } = size;
  const stride = Math.ceil(from.body.length / PROBES), probes = from.body.filter((_, i) => i % stride === 0);
  const step = Math.max(1, SEARCH_STEP * Math.sqrt(from.body.length));
  let best = IDENTITY, least = Infinity;
  for (const degrees of TURNS) {
    const cos = Math.cos(degrees * Math.PI / 180), sin = Math.sin(degrees * Math.PI / 180);
    for (const right of SEARCH) {
      for (const down of SEARCH) {
        const turn: Matrix = [cos, -sin, u + right * step, sin, cos, v + down * step, 0, 0, 1];
        const matrix = chain(turn, shifting(-x, -y));
        const gap = probes.reduce((sum, p) => {
          const [column, row] = project(matrix, p % width, Math.floor(p / width));
          const q = clamp(Math.round(row), 0, height - 1) * width + clamp(Math.round(column), 0, width - 1);
          for (let c = 0; c < 3; c++) sum += Math.abs(from.sketch[4 * p + c] - to.sketch[4 * q + c]);
          return sum;
        }, 0);
        const cost = gap * (1 + Math.abs(degrees) / DOUBTFUL_TURN);
        if (cost < least) [best, least] = [matrix, cost];
      }
    }
  }
  return best;
}

/** Improves a guess of the shift, turn and zoom that take the subject of one copy onto another. */
function refined(from: Glimpse, to: Sketch, guess: Matrix, size: Size): { matrix: Matrix; agreement: number } {
  using arena = new Arena();
  const { width } = size, own = lumaPlane(from.sketch, size, arena);
  const other = warp(lumaPlane(to, size, arena), { matrix: guess, outside: "edge" }).data as Float32Array;
  const { us, vs } = opticalFlow(
    arena,
    flowPyramid(arena, own),
    flowPyramid(arena, planeOf(width, size.height, other)),
  );
  const stride = Math.ceil(from.body.length / MOST_MATCHES), sampled = from.body.filter((_, i) => i % stride === 0);
  const matches = Array.from(sampled, (p): Match => {
    const x = p % width, y = Math.floor(p / width);
    // Flow is surest where there is detail.
    const slope = Math.hypot(own.data[p + 1] - own.data[p - 1], own.data[p + width] - own.data[p - width]) || 0;
    return {
      x,
      y,
      u: x + us[p],
      v: y + vs[p],
      normalX: 1,
      normalY: 0,
      roundness: 1,
      vote: 1,
      precision: 1 + Math.min(slope, 30),
    };
  });
  let rest = shifting(quantile(matches.map(({ x, u }) => u - x), 0.5), quantile(matches.map(({ y, v }) => v - y), 0.5));
  for (const tolerance of TOLERANCES) {
    const weights = matches.map((match) => match.precision / (1 + squaredError(rest, match) / tolerance ** 2) ** 2);
    rest = fit(matches, weights, "similarity");
  }
  const agreement = matches.filter((match) => squaredError(rest, match) < 1).length / matches.length;
  return { matrix: chain(guess, rest), agreement };
}

/** For each frame, the map that lays its subject on that of the first. */
export async function measureSubject(run: Run, clip: Clip): Promise<CameraState[]> {
  const footage = await readFootage(run, clip), { size, fullSize, positions } = footage;
  const canFlow = clip.length > 1 && Math.min(size.width, size.height) >= LEAST_FLOW_SIDE;
  const found = canFlow ? await detectMotion(run, footage, {}) : { masks: [] };
  const bodies = found.masks.map((mask) => bodyOf(mask, size));
  const seen = positions.filter((_, i) => bodies[i]?.length >= LEAST_PIXELS);
  if (seen.length === 0) throw new InputError(`--align subject: nothing moves in these ${clip.length} frames`);
  if (found.doubtful) {
    run.warn("--align subject: it is not clear what the subject is, so something else may be held still");
  }
  const others = indices(clip.length).filter((position) => !positions.includes(position));
  const sketches = await smallSketches(run, footage, others);
  const glimpseOf = (position: number): Glimpse => {
    const nearest = nearestIndex(footage, position), isOwn = positions[nearest] === position;
    return {
      sketch: isOwn ? sketchOf(footage.frames[nearest]) : sketches[others.indexOf(position)],
      body: bodies[nearest],
    };
  };

  const middle = seen[seen.length >> 1], key = glimpseOf(middle);
  const held = indices(clip.length).map(() => ({ matrix: IDENTITY, agreement: 1, aligned: true }));
  for (const step of [-1, 1]) {
    for (let last = middle, position = middle + step; position in held; position += step) {
      const before = glimpseOf(last), next = glimpseOf(position);
      held[position] = { ...held[last], agreement: 0, aligned: false };
      if (next.body.length < LEAST_PIXELS) continue;
      const chained = chain(
        refined(before, next.sketch, roughMove(before, next, size), size).matrix,
        held[last].matrix,
      );
      const direct = refined(key, next.sketch, chained, size), centre = centreOfBody(key.body, size);
      const [[a, b], [c, d]] = [chained, direct.matrix].map((matrix) => project(matrix, ...centre));
      const trusts = direct.agreement >= LEAST_DIRECT_AGREEMENT && Math.hypot(a - c, b - d) < 2 * TOLERANCES[0];
      held[position] = { matrix: trusts ? direct.matrix : chained, agreement: direct.agreement, aligned: true };
      last = position;
    }
  }
  if (quantile(held.map(({ agreement }) => agreement), 0.5) < LEAST_SHARP_SHARE) {
    run.warn("--align subject: the subject changes too much to stay sharp; use fewer frames, with --from and --to");
  }
  const down = resizing(fullSize, size);
  return held.map((state, position) => ({
    ...state,
    matrix: position === 0 ? IDENTITY : chain(invert(down), held[0].matrix, invert(state.matrix), down),
  }));
}
