// Draws the horizon pixel by pixel. The open sky's colour is carried on behind the ground, and whatever near the
// horizon has that colour is sky, also between branches.
import { colourChannels, createFrame, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, spread } from "../../core/numbers.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { binomial } from "../../vision/filters.ts";
import {
  above,
  countIn,
  countOf,
  dilate,
  distanceFrom,
  invert,
  paint,
  pixelsOf,
  regionsOf,
} from "../../vision/masks.ts";
import { type Plane, planeOf } from "../../vision/plane.ts";
import { moveBox, widen } from "../../vision/rectangles.ts";
import { quantile } from "../../vision/statistics.ts";
import { CellReader, meanPlane, minus, rangeUnder, smoothFrom, tilesOf } from "../cells.ts";
import { detailOf, FAINTEST, findOpenSky, type SkyEvidence } from "../open_sky.ts";
import {
  GROUND_LIKE,
  modelSky,
  SAMPLES,
  SKY_LIKE,
  squaredDistance,
  unlikeCells,
  type Weights,
  weightsOf,
} from "./sky_model.ts";

/** Sky is sought behind the ground up to this share of the picture's longer side from the open sky, or from a star. */
const DEEPEST_GAP = 0.05;
/** So many cells from where it was seen, the sky's colour is less sure, and its tolerance is greater by half. */
const UNSURE_CELLS = 12;
/** Where the open sky is rougher than usual over so many cells, as cloud makes it, its tolerance grows alike. */
const ROUGHNESS_SIGMA = 4;
/** A cell so strict that nothing in it passes for sky. */
const NO_SKY = 1000;
/** A thing that hangs in the sky by itself is ground if it differs from the sky by this share, in its clearest cell. */
const LONE_CONTRAST = 0.3;
/** A speck of ground or of sky with fewer pixels is noise, a hot pixel or the ghost of a star. */
const LEAST_PIXELS = 14;
/**
 * Smoothing gives the sky's first pixel a quarter of the ground's colour. That is undone where it makes so many
 * deviations that noise cannot be the cause, and the pixel itself has less than the second share of it.
 */
const CLEAR_EDGE = 5, RIM = 0.35;
const TILE = 64;

/** How pixels are judged. */
interface Judge {
  readonly side: number;
  readonly model: readonly Plane[];
  /** What a distance from the model is multiplied by; 0 where there is no doubt of the sky. */
  readonly strictness: Plane;
  readonly weights: Weights;
}

/** The weights for single pixels, which are smoothed over their neighbours. */
function pixelWeights(stack: Frame, side: number, model: readonly Plane[], known: Uint8Array): Weights {
  const { width, height, channels, data, type } = stack, columns = model[0].width, down = width * channels;
  const inRow = (i: number): number => data[i - channels] + 2 * data[i] + data[i + channels];
  return weightsOf(
    spread(pixelsOf(known), SAMPLES).map((cell) => {
      const x = clamp(cell % columns * side + (side >> 1), 1, width - 2);
      const y = clamp(Math.floor(cell / columns) * side + (side >> 1), 1, height - 2),
        first = (y * width + x) * channels;
      return model.map((plane, c) =>
        (inRow(first + c - down) + 2 * inRow(first + c) + inRow(first + c + down)) / 16 / SAMPLE_RANGE[type] -
        plane.data[cell]
      );
    }),
  );
}

/** Judges the pixels of a tile, and writes 255 for sky, 0 for ground, and what lies between. */
function judgeTile(stack: Frame, tile: Rectangle, { side, model, strictness, weights }: Judge, mask: Uint8Array): void {
  const area = clipRectangle(widen(tile, 1), stack)!, count = colourChannels(stack);
  const part = convertFrame(crop(stack, area), { channels: count, type: "f32" }) as Plane, { data } = binomial(part);
  const reader = new CellReader(strictness, side, tile.x, tile.width);
  const row = (): Float32Array => new Float32Array(tile.width);
  const rows = model.map(row), [red, green = red, blue = red] = rows, factors = row(), next = count === 3 ? 1 : 0;
  for (let y = tile.y; y < tile.y + tile.height; y++) {
    model.forEach((plane, c) => reader.row(plane, y, rows[c]));
    reader.row(strictness, y, factors);
    let i = ((y - area.y) * area.width + tile.x - area.x) * count;
    for (let x = 0, p = y * stack.width + tile.x; x < tile.width; x++, p++, i += count) {
      const level = (red[x] + green[x] + blue[x]) / 3;
      const r = data[i] - red[x], g = data[i + next] - green[x], b = data[i + 2 * next] - blue[x];
      let square = squaredDistance(r, g, b, level, weights);
      if (square > CLEAR_EDGE ** 2) {
        const own = part.data,
          lean = r * (own[i] - red[x]) + g * (own[i + next] - green[x]) + b * (own[i + 2 * next] - blue[x]);
        if (lean < RIM * (r * r + g * g + b * b)) square = 0;
      }
      mask[p] = 255 * clamp((GROUND_LIKE - Math.sqrt(square) * factors[x]) / (GROUND_LIKE - SKY_LIKE), 0, 1) + 0.5;
    }
  }
}

/**
 * The cells of the open sky that hold something else. They have another colour, they are thin, the witnesses show them too, and they
 * hang together with the ground or stand out clearly.
 */
function twigsOf(evidence: SkyEvidence, model: readonly Plane[], known: Uint8Array, sky: Uint8Array): Uint8Array {
  const { colours, witnesses, visits } = evidence, level = meanPlane(model), twigs = new Uint8Array(sky.length);
  const stack = meanPlane(colours), off = minus(stack, level).data, standing = unlikeCells(colours, model, known);
  const [detail, ...seen] = [stack, ...witnesses.map(meanPlane)].map(detailOf);
  const nearStar = dilate(above(visits, 0), level, 1), nearGround = dilate(invert(sky), level, 1);
  for (let p = 0; p < sky.length; p++) standing[p] &= sky[p] & ~(off[p] > 0 ? nearStar[p] : 0);
  // A branch may vanish against the sky for a cell or two.
  for (const { pixels } of regionsOf(dilate(standing, level, 1), level)) {
    const own = pixels.filter((p) => standing[p]);
    const product = (a: Float32Array, b: Float32Array): number => own.reduce((sum, p) => sum + a[p] * b[p], 0);
    const isThin = product(detail, off) > product(off, off) / 3;
    const isSteady = isThin && seen.every((other) => product(detail, other) > product(detail, detail) / 2);
    const isClear = own.length > 2 && own.some((p) => Math.abs(off[p]) > LONE_CONTRAST * level.data[p]);
    if (isSteady && (isClear || countIn(nearGround, pixels) > 0)) paint(twigs, own);
  }
  return twigs;
}

function strictnessOf(evidence: SkyEvidence, model: readonly Plane[], known: Uint8Array, sky: Uint8Array): Plane {
  const level = meanPlane(model), off = minus(meanPlane(evidence.calm), level).data;
  const [roughness] = smoothFrom([{ ...level, data: off.map(Math.abs) }], known, ROUGHNESS_SIGMA);
  const usual = quantile(spread(pixelsOf(known), SAMPLES).map((p) => roughness.data[p]), 0.5) + 1e-9;
  const standing = twigsOf(evidence, model, known, sky), seen = sky.slice();
  for (let p = 0; p < sky.length; p++) {
    [standing[p], seen[p]] = [standing[p] | sky[p] ^ 1, evidence.visits[p] > 0 ? 1 : sky[p]];
  }
  const doubtful = dilate(standing, level, 2),
    fromKnown = distanceFrom(known, level),
    fromSky = distanceFrom(seen, level);
  const deepest = DEEPEST_GAP * Math.max(level.width, level.height), strictness = planeOf(level.width, level.height);
  for (let p = 0; p < sky.length; p++) {
    const rough = Math.max(1, roughness.data[p] / Math.max(2 * usual, FAINTEST * level.data[p] / 2));
    const tolerance = rough * (1 + Math.min(1, fromKnown[p] / UNSURE_CELLS) / 2);
    strictness.data[p] = fromSky[p] > deepest ? NO_SKY : doubtful[p] / tolerance;
  }
  return strictness;
}

/** Turns the specks of a tile that are not wholly `value` into that. */
function dropSpecks(mask: Frame, tile: Rectangle, value: number): void {
  // What reaches the edge of this area from within the tile is no speck.
  const area = clipRectangle(widen(tile, LEAST_PIXELS), mask)!, others = crop(mask, area).data.slice() as Uint8Array;
  for (let p = 0; p < others.length; p++) others[p] = others[p] === value ? 0 : 1;
  for (const { pixels, box } of regionsOf(others, area)) {
    if (pixels.length >= LEAST_PIXELS || !clipRectangle(moveBox(box, area.x - tile.x, area.y - tile.y), tile)) continue;
    for (const p of pixels) {
      mask.data[(area.y + Math.floor(p / area.width)) * mask.width + area.x + p % area.width] = value;
    }
  }
}

/** A star that was seen in one cell in more than this share of the frames has left a ghost in their stack. */
const LINGERING = 0.2;

/** A ghost reaches so many pixels from its star, and is brighter than the sky by this share at least. */
const GHOST_RADIUS = 4, GHOST_CONTRAST = 0.12;

/**
 * The cells with the ghosts of stars that moved too little to drop out of the stack. Beside the ground, stars are not
 * found as such; but where the others linger, every small bright spot of the open sky is one.
 */
function ghostsOf(
  { colours, visits }: SkyEvidence,
  level: Plane,
  sky: Uint8Array,
  count: number,
  side: number,
): Uint8Array {
  const ghosts = above(visits, Math.max(1, Math.min(254, LINGERING * count))), reach = Math.ceil(GHOST_RADIUS / side);
  const isSlow = countOf(ghosts) > LINGERING * countOf(above(visits, 0));
  if (!isSlow) return dilate(ghosts, level, reach);
  const own = meanPlane(colours).data, open = dilate(sky, level, reach);
  const bright = open.map((near, p) => own[p] > (1 + GHOST_CONTRAST) * level.data[p] ? near : 0);
  for (const { pixels, box } of regionsOf(bright, level)) {
    if (Math.max(box.width, box.height) <= 4 * reach) paint(ghosts, pixels);
  }
  return dilate(ghosts, level, reach);
}

/** Gives the sky what is brighter than it in some cells. */
function claimGhosts(stack: Frame, side: number, level: Plane, ghosts: Uint8Array, mask: Uint8Array): void {
  const { width, channels, data, type } = stack, last = colourChannels(stack) - 1;
  for (const cell of pixelsOf(ghosts)) {
    const left = cell % level.width * side, top = Math.floor(cell / level.width) * side;
    for (let k = 0; k < side * side; k++) {
      const p = (top + Math.floor(k / side)) * width + left + k % side, i = p * channels;
      if (data[i] + data[i + (last >> 1)] + data[i + last] > 3 * level.data[cell] * SAMPLE_RANGE[type]) mask[p] = 255;
    }
  }
}

/** A grey picture of bytes, which is white where a stack of so many frames on the ground shows the sky. */
export function findHorizon(stack: Frame, count: number, side: number, evidence: SkyEvidence): Frame {
  const { width, height } = stack, mask = createFrame({ width, height, channels: 1, type: "u8" });
  const sky = findOpenSky(evidence), found = modelSky(evidence.colours, evidence.calm, sky);
  if (!found) return mask;
  const { model, known } = found, strictness = strictnessOf(evidence, model, known, sky);
  const judge = { side, model, strictness, weights: pixelWeights(stack, side, model, known) };
  const judged: Rectangle[] = [];
  for (const tile of tilesOf(stack, TILE)) {
    const [least, most] = rangeUnder(strictness, side, tile);
    if (most > 0 && least < NO_SKY) judged.push(tile);
    for (let row = tile.y; most === 0 && row < tile.y + tile.height; row++) {
      mask.data.fill(255, row * width + tile.x, row * width + tile.x + tile.width);
    }
  }
  for (const tile of judged) judgeTile(stack, tile, judge, mask.data as Uint8Array);
  const level = meanPlane(model);
  claimGhosts(stack, side, level, ghostsOf(evidence, level, sky, count, side), mask.data as Uint8Array);
  for (const value of [255, 0]) for (const tile of judged) dropSpecks(mask, tile, value);
  return mask;
}
