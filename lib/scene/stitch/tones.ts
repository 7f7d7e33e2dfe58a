// Makes the tones of frames meet. First each gets one gain a colour, solved for all frames together, so that nothing
// drifts along a pan. Then each takes on the broad tones of their mean, which hides vignetting and what is left.
import { colourChannels, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Matrix } from "../../core/matrix.ts";
import { indices } from "../../core/numbers.ts";
import { distanceFrom } from "../../vision/masks.ts";
import { fitMembrane, type Lattice, latticeAt } from "../../vision/membrane.ts";
import { weightedMedian } from "../../vision/statistics.ts";
import { marginOf, type SmallCanvas, type Tile } from "./tile.ts";

/** The side of a block, in pixels of the small canvas. Tones are compared block by block. */
const BLOCK = 16;
/** Added to a level before its logarithm is taken, so that the noise of black does not count. */
const BLACK = 8;
/** A brighter pixel may be clipped, and says nothing of the exposure. */
const CLIPPED = 250;
const GAIN_ROUNDS = 12;
/** The share of its gain that a frame keeps in each round. The rest pulls it back to its own exposure. */
const KEPT_GAIN = 0.97;
/** For the broad tones: the ties between blocks, the pull back to no change, and the ratio of a thing that moved. */
const TENSION = { stiffness: 2.5, rest: 0.01, outlier: 0.05 };

/** The logarithm of the factor of each colour, over a part of the small canvas. */
export interface Shading extends Lattice {
  /** The block of the first node. */
  readonly column: number;
  readonly row: number;
}

/** The logarithm of each block's mean colours, and how much of it is scenery that is not clipped. */
interface Blocks extends Shading {
  readonly weights: Float32Array;
}

function blocksOf(tile: Tile): Blocks {
  const { box, away, pixels } = tile,
    column = Math.floor(box.x / BLOCK),
    row = Math.floor(box.y / BLOCK),
    margin = marginOf(tile);
  const width = Math.ceil((box.x + box.width) / BLOCK) - column, height = Math.ceil((box.y + box.height) / BLOCK) - row;
  const values = new Float32Array(3 * width * height), weights = new Float32Array(width * height);
  for (let y = 0; y < box.height; y += 2) {
    const first = (((box.y + y) / BLOCK | 0) - row) * width - column;
    for (let x = 0, p = y * box.width; x < box.width; x += 2, p += 2) {
      const i = 4 * p, block = first + ((box.x + x) / BLOCK | 0);
      if (pixels[i + 3] === 0 || away[p] < margin || pixels[i + 1] > CLIPPED) continue;
      for (let c = 0; c < 3; c++) values[3 * block + c] += pixels[i + c];
      weights[block]++;
    }
  }
  for (let i = 0; i < values.length; i++) values[i] = Math.log(BLACK + values[i] / (weights[i / 3 | 0] || 1));
  // Two blocks can be compared only if both are nearly whole.
  return {
    column,
    row,
    width,
    height,
    length: 3,
    values,
    weights: weights.map((count) => (4 * count / BLOCK ** 2) ** 6),
  };
}

/** The mean tones of the whole canvas. */
export type Consensus = Blocks;

function blockIn(all: Consensus, { column, row, width }: Blocks, block: number): number {
  return (row + (block / width | 0)) * all.width + column + block % width;
}

/** Each frame fades towards its edges, so that the mean has no steps there. */
function feathered({ weights, width, height }: Blocks): Float32Array {
  const outside = Uint8Array.from(weights, (weight, block) => {
    const x = block % width, y = block / width | 0;
    return Number(weight < 0.5 || x === 0 || y === 0 || x === width - 1 || y === height - 1);
  });
  return distanceFrom(outside, { width, height }).map((depth, block) => weights[block] * (0.1 + depth * depth));
}

function consensusOf(
  frames: readonly Blocks[],
  fades: readonly Float32Array[],
  gains: readonly number[][],
  canvas: Size,
): Consensus {
  const width = Math.ceil(canvas.width / BLOCK), height = Math.ceil(canvas.height / BLOCK);
  const values = new Float32Array(3 * width * height), weights = new Float32Array(width * height);
  const all = { column: 0, row: 0, width, height, length: 3, values, weights };
  frames.forEach((own, k) => {
    for (let block = 0; block < own.weights.length; block++) {
      const at = blockIn(all, own, block), weight = fades[k][block];
      for (let c = 0; c < 3; c++) values[3 * at + c] += weight * (own.values[3 * block + c] + gains[k][c]);
      weights[at] += weight;
    }
  });
  for (let i = 0; i < values.length; i++) values[i] /= weights[i / 3 | 0] || 1;
  return { ...all, weights: weights.map((weight) => Math.min(1, 20 * weight)) };
}

/** What a frame's blocks lack of the consensus. */
function shortfallOf(own: Blocks, all: Consensus): Blocks {
  const values = own.values.map((value, i) => all.values[3 * blockIn(all, own, i / 3 | 0) + i % 3] - value);
  return {
    ...own,
    values,
    weights: own.weights.map((weight, block) => weight * all.weights[blockIn(all, own, block)]),
  };
}

function medianGains({ values, weights }: Blocks): number[] {
  const known = indices(weights.length).filter((block) => weights[block] > 0.2),
    shares = known.map((block) => weights[block]);
  return [0, 1, 2].map((c) => weightedMedian(known.map((block) => values[3 * block + c]), shares) || 0);
}

/** The tones that all tiles should have. */
export function toneConsensus(tiles: readonly Tile[], canvas: SmallCanvas): Consensus {
  const frames = tiles.map(blocksOf), fades = frames.map(feathered);
  let gains = frames.map(() => [0, 0, 0]);
  for (let round = 0; round < GAIN_ROUNDS; round++) {
    const all = consensusOf(frames, fades, gains, canvas);
    gains = frames.map((own) => medianGains(shortfallOf(own, all)).map((gain) => KEPT_GAIN * gain));
  }
  return consensusOf(frames, fades, gains, canvas);
}

/** What gives a tile the tones of the consensus. */
export function shadingOf(tile: Tile, all: Consensus): Shading {
  const { weights, ...shortfall } = shortfallOf(blocksOf(tile), all), gains = medianGains({ ...shortfall, weights });
  const rest = { ...shortfall, values: shortfall.values.map((value, i) => value - gains[i % 3]) };
  return { ...shortfall, values: fitMembrane(rest, weights, TENSION).values.map((value, i) => value + gains[i % 3]) };
}

/** The factor of a colour at a pixel of the small canvas. */
export function factorAt(shading: Shading, x: number, y: number, c: number): number {
  return Math.exp(
    latticeAt(shading, (x + 0.5) / BLOCK - 0.5 - shading.column, (y + 0.5) / BLOCK - 0.5 - shading.row, c),
  );
}

/** The factors change so slowly that they are worked out only every so many pixels. */
const STRIDE = 8;

/** Changes one colour of a row, which starts at sample `i`, by shares that run from knot to knot. */
function shadeRow({ data, width, channels, type }: Frame, i: number, knots: Float32Array): void {
  const unit = 1 / SAMPLE_RANGE[type], half = type === "f32" ? 0 : 0.5, most = half ? SAMPLE_RANGE[type] : Infinity;
  for (let x = 0, k = 0; x < width; k++) {
    const step = (knots[k + 1] - knots[k]) / STRIDE;
    for (let change = knots[k], end = Math.min(width, x + STRIDE); x < end; x++, i += channels, change += step) {
      // What is burnt out stays white.
      const value = data[i], level = value * unit, square = level < 1 ? level * level : 1, fourth = square * square;
      const shaded = value * (1 + change * (1 - fourth * fourth * fourth)) + half;
      data[i] = shaded < most ? shaded : most;
    }
  }
}

/** Shades a picture in place. `toSmall` takes its pixels to the small canvas, and only scales and shifts. */
export function shade(picture: Frame, shading: Shading, toSmall: Matrix): void {
  const { width, height, channels } = picture, colours = colourChannels(picture);
  const knots = new Float32Array(Math.ceil(width / STRIDE) + 1);
  for (let c = 0; c < colours; c++) {
    const knotsAt = (y: number): Float32Array =>
      knots.map((_, k) =>
        factorAt(shading, toSmall[0] * k * STRIDE + toSmall[2], toSmall[4] * y + toSmall[5], colours === 1 ? 1 : c) - 1
      );
    for (let y = 0, lower = knotsAt(0), upper = lower; y < height; y++) {
      if (y % STRIDE === 0) [upper, lower] = [lower, knotsAt(y + STRIDE)];
      for (let k = 0; k < knots.length; k++) knots[k] = upper[k] + (lower[k] - upper[k]) * (y % STRIDE) / STRIDE;
      shadeRow(picture, y * width * channels + c, knots);
    }
  }
}
