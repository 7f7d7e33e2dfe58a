// Fills what no frame shows with patches of what they do, from the edge of each hole inwards (Criminisi and others, 2004).
import { colourChannels, type Frame, SAMPLE_RANGE } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import type { Rectangle } from "../../core/metadata.ts";
import { clamp, indices, spread } from "../../core/numbers.ts";
import { isOpaque, toSample } from "../../core/pixel_format.ts";
import { crop } from "../../operators/geometry/crop.ts";
import { dilate, distanceFrom, invert, pixelsOf } from "../../vision/masks.ts";
import { intersection, scaleBox, widen } from "../../vision/rectangles.ts";
import { clipRectangle } from "../../operators/geometry/canvas.ts";

/** A patch reaches so many cells from its centre. Large patches keep structure, and small ones find a match. */
const RADIUS = 5;
/** The numbers of a cell: three colours, and how much detail it has across and down. All are in 8-bit levels. */
const FEATURES = 5;
/** So many places are tried for each patch, and then the neighbours of the best. */
const CANDIDATES = 1200;
/** What a cell's distance costs, in squared levels: across, and down. Scenery changes far more with height. */
const ACROSS_COST = 0.4, DOWN_COST = 5;
/**
 * What it costs if a patch brings in what its surroundings do not have, against a misfit on its rim. With none, a road
 * that is as bright as a cloud brings its guard rail into the sky. So many cells of each side are compared.
 */
const NOVELTY_COST = 2, NOVELTY_SAMPLE = 17;
/** The share of the difference between two patches' mean colours that is made up for. */
const TONE_MATCH = 0.7;

/** The picture cell by cell. */
interface Cells extends Size {
  /** The side of a cell in pixels. */
  readonly side: number;
  readonly features: Float32Array;
  /** 1 for a cell that has its features. */
  readonly known: Uint8Array;
  /** 1 for a cell that has all its pixels. */
  readonly whole: Uint8Array;
  /** For a cell that was filled: how many cells right and down its source lies, and what is added to its colours. */
  readonly shifts: Int16Array;
  readonly offsets: Float32Array;
}

/** The cells of a patch that is to be filled. */
interface Gap {
  readonly centre: number;
  readonly known: readonly number[];
  readonly open: readonly number[];
  /** Known cells up to twice as far from its centre. */
  readonly around: readonly number[];
}

/** Whether a box of a plate has a pixel that no frame shows. */
function hasHole({ data, width, channels }: Frame, box: Rectangle | null): boolean {
  for (let y = box?.y ?? 0; box && y < box.y + box.height; y++) {
    for (let i = (y * width + box.x + 1) * channels - 1, end = i + box.width * channels; i < end; i += channels) {
      if (data[i] === 0) return true;
    }
  }
  return false;
}

/** Writes the features of a box. Returns false if it shows nothing. */
function describe(plate: Frame, box: Rectangle, stride: number, out: Float32Array): boolean {
  const { data, width, channels } = plate, step = colourChannels(plate) === 3 ? 1 : 0, range = SAMPLE_RANGE[plate.type];
  const right = box.x + box.width, bottom = box.y + box.height;
  let count = 0;
  for (let y = box.y; y < bottom; y += stride) {
    for (let x = box.x; x < right; x += stride) {
      const i = (y * width + x) * channels + step;
      if (data[i - step + channels - 1] === 0) continue;
      for (let c = 0; c < 3; c++) out[c] += data[i + (c - 1) * step];
      out[3] += Math.abs(data[i] - data[i + Math.min(stride, right - 1 - x) * channels]);
      out[4] += Math.abs(data[i] - data[i + Math.min(stride, bottom - 1 - y) * width * channels]);
      count++;
    }
  }
  for (let k = 0; k < FEATURES; k++) out[k] *= (k < 3 ? 255 : 510) / range / (count || 1);
  return count > 0;
}

/** Only holes within `area` are to be filled. */
function cellsOfPlate(plate: Frame, side: number, area: Rectangle): Cells {
  const width = Math.ceil(plate.width / side), height = Math.ceil(plate.height / side), count = width * height;
  const features = new Float32Array(FEATURES * count), known = new Uint8Array(count), whole = new Uint8Array(count);
  for (let cell = 0; cell < count; cell++) {
    const box = clipRectangle(
      { x: cell % width * side, y: Math.floor(cell / width) * side, width: side, height: side },
      plate,
    )!;
    const showsAny = describe(
      plate,
      box,
      Math.ceil(side / 4),
      features.subarray(FEATURES * cell, FEATURES * (cell + 1)),
    );
    whole[cell] = Number(!hasHole(plate, box));
    known[cell] = whole[cell] || Number(showsAny && !hasHole(plate, intersection(box, area)));
  }
  return {
    width,
    height,
    side,
    features,
    known,
    whole,
    shifts: new Int16Array(2 * count),
    offsets: new Float32Array(3 * count),
  };
}

/** The cells around one, as far as they lie on the grid. */
function patchAround({ width, height }: Size, centre: number, radius: number): number[] {
  const x = centre % width,
    y = Math.floor(centre / width),
    box = clipRectangle(widen({ x, y, width: 1, height: 1 }, radius), { width, height })!;
  return indices(box.width * box.height).map((k) =>
    (box.y + Math.floor(k / box.width)) * width + box.x + k % box.width
  );
}

/** The mean squared difference between some cells and those that lie `shift` further, or more once it passes `limit`. */
function mismatch({ features }: Cells, cells: readonly number[], shift: number, limit: number): number {
  let sum = 0;
  for (let k = 0, most = limit * cells.length; k < cells.length && sum < most; k++) {
    for (let i = FEATURES * cells[k], j = i + FEATURES * shift, end = i + FEATURES; i < end; i++, j++) {
      sum += (features[i] - features[j]) ** 2;
    }
  }
  return sum / cells.length;
}

/** The mean squared difference between the cells that lie `shift` further and the most like of those around. */
function novelty(cells: Cells, open: readonly number[], shift: number, around: readonly number[]): number {
  const leastGap = (cell: number): number =>
    around.reduce((least, other) => Math.min(least, mismatch(cells, [other], cell - other, least)), Infinity);
  return open.reduce((sum, cell) => sum + leastGap(cell + shift), 0) / open.length;
}

/** The centre of the patch that best goes on from a gap's known cells. `isSource` marks the whole patches. */
function bestSource(cells: Cells, gap: Gap, candidates: readonly number[], isSource: Uint8Array): number {
  const { width } = cells, { centre, known } = gap;
  const open = spread(gap.open, NOVELTY_SAMPLE), around = spread(gap.around, NOVELTY_SAMPLE);
  let best = candidates[0], least = Infinity;
  const tryOut = (source: number): void => {
    if (!isSource[source]) return;
    const far = ACROSS_COST * Math.abs(source % width - centre % width) +
      DOWN_COST * Math.abs((source / width | 0) - (centre / width | 0));
    let cost = far < least ? far + mismatch(cells, known, source - centre, least - far) : far;
    if (cost < least) cost += NOVELTY_COST * novelty(cells, open, source - centre, around);
    if (cost < least) [best, least] = [source, cost];
  };
  for (const source of patchAround(cells, centre, 3 * RADIUS)) tryOut(source);
  for (const source of candidates) tryOut(source);
  for (const source of patchAround(cells, best, 3)) tryOut(source);
  return best;
}

function copyPatch(cells: Cells, { centre, known, open }: Gap, source: number): void {
  const { width, features, shifts, offsets } = cells, shift = source - centre;
  const lack = [0, 1, 2].map((c) =>
    TONE_MATCH * known.reduce((sum, cell) =>
      sum + features[FEATURES * cell + c] - features[FEATURES * (cell + shift) + c], 0) /
    known.length
  );
  for (const cell of open) {
    for (let k = 0; k < FEATURES; k++) {
      features[FEATURES * cell + k] = features[FEATURES * (cell + shift) + k] + (lack[k] ?? 0);
    }
    shifts.set([source % width - centre % width, (source / width | 0) - (centre / width | 0)], 2 * cell);
    offsets.set(lack, 3 * cell);
    cells.known[cell] = 1;
  }
}

/** The centres of the patches that are wholly known, with a cell to spare for blending. */
function sourcesOf({ width, height, whole }: Cells, radius: number): Uint8Array {
  const reach = radius + 1;
  return invert(dilate(invert(whole), { width, height }, reach)).map((inside, cell) => {
    const x = cell % width, y = Math.floor(cell / width);
    return Number(inside === 1 && x >= reach && y >= reach && x < width - reach - 1 && y < height - reach - 1);
  });
}

/** Finds a source for every unknown cell of an area. Returns false if the picture has too little to take from. */
function findSources(cells: Cells, area: Rectangle): boolean {
  const { width, known } = cells, depth = distanceFrom(known, cells);
  const radius = [RADIUS, 2, 1].find((reach) => sourcesOf(cells, reach).includes(1));
  if (radius === undefined) return false;
  const isSource = sourcesOf(cells, radius), candidates = spread(pixelsOf(isSource), CANDIDATES);
  const holes = indices(area.width * area.height).map((k) =>
    (area.y + Math.floor(k / area.width)) * width + area.x + k % area.width
  );
  for (const centre of holes.filter((cell) => !known[cell]).sort((a, b) => depth[a] - depth[b])) {
    if (known[centre]) continue;
    const patch = patchAround(cells, centre, radius), seen = patch.filter((cell) => known[cell]);
    // Beyond the area nothing is filled, so a corner may have no known cell near it yet.
    if (seen.length === 0) seen.push(centre);
    const around = patchAround(cells, centre, 2 * radius).filter((cell) => known[cell]);
    const open = patch.filter((cell) => !known[cell]);
    const gap = { centre, known: seen, open, around: around.length > 0 ? around : seen };
    copyPatch(cells, gap, bestSource(cells, gap, candidates, isSource));
  }
  return true;
}

/** Draws the pixels between the centres of four cells, as a blend of what each of them takes. */
function drawBetween(plate: Frame, cells: Cells, column: number, row: number, area: Rectangle, out: Frame): void {
  const { side, shifts, offsets } = cells,
    { data, channels, type } = plate,
    colours = colourChannels(plate),
    range = SAMPLE_RANGE[type];
  const corners = [0, 1, 2, 3].map((k) =>
    clamp(row + (k >> 1), 0, cells.height - 1) * cells.width + clamp(column + (k & 1), 0, cells.width - 1)
  );
  if (corners.every((cell) => shifts[2 * cell] === 0 && shifts[2 * cell + 1] === 0)) return;
  const left = column * side + (side >> 1), top = row * side + (side >> 1), sums = new Float64Array(colours);
  for (let y = Math.max(top, area.y); y < top + side && y < area.y + area.height; y++) {
    for (let x = Math.max(left, area.x); x < left + side && x < area.x + area.width; x++) {
      const across = (x - left + 0.5) / side,
        down = (y - top + 0.5) / side,
        o = ((y - area.y) * area.width + x - area.x) * channels;
      let total = 0;
      sums.fill(0);
      for (let k = 0; k < 4; k++) {
        const cell = corners[k],
          i = ((y + shifts[2 * cell + 1] * side) * plate.width + x + shifts[2 * cell] * side) * channels;
        if (!data[i + colours]) continue;
        const weight = (k & 1 ? across : 1 - across) * (k >> 1 ? down : 1 - down);
        for (let c = 0; c < colours; c++) sums[c] += weight * (data[i + c] + offsets[3 * cell + c] * range / 255);
        total += weight;
      }
      if (total === 0) continue;
      for (let c = 0; c < colours; c++) out.data[o + c] = toSample(sums[c] / total, type);
      out.data[o + colours] = range;
    }
  }
}

/** A part of a plate with alpha, with its holes filled. `side` is that of a cell, in pixels. */
export function filledPart(plate: Frame, area: Rectangle, side: number): Frame {
  const part = crop(plate, area);
  if (isOpaque(part)) return part;
  const cells = cellsOfPlate(plate, side, area), inCells = clipRectangle(scaleBox(area, 1 / side), cells)!;
  if (!findSources(cells, inCells)) return part;
  const out = { ...part, data: part.data.slice() };
  for (let row = inCells.y - 1; row < inCells.y + inCells.height; row++) {
    for (let column = inCells.x - 1; column < inCells.x + inCells.width; column++) {
      drawBetween(plate, cells, column, row, area, out);
    }
  }
  return out;
}
