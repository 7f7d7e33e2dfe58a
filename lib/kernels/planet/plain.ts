// Loops over planes of floats. Each step is rounded to single precision, in the order of the compiled twins.

const single = Math.fround;

function between(from: number, to: number, share: number): number {
  return single(from + single(single(to - from) * share));
}

/** For each inner row: how many pixels reach the threshold with their four neighbours, and the sum of their columns. */
export function countBright(
  plane: Float32Array,
  width: number,
  height: number,
  threshold: number,
  counts: Int32Array,
  columnSums: Uint32Array,
): void {
  for (let y = 1; y < height - 1; y++) {
    counts[y] = columnSums[y] = 0;
    for (let x = 1, i = y * width + 1; x < width - 1; x++, i++) {
      if (Math.min(plane[i], plane[i - 1], plane[i + 1], plane[i - width], plane[i + width]) >= single(threshold)) {
        counts[y]++;
        columnSums[y] += x;
      }
    }
  }
}

/** `out = a × gain + offset + b`. */
export function addScaled(
  a: Float32Array,
  gain: number,
  offset: number,
  b: Float32Array,
  count: number,
  out: Float32Array,
): void {
  for (let i = 0; i < count; i++) out[i] = single(single(a[i] * single(gain)) + single(offset)) + b[i];
}

/** In each of some grids: each value's excess over its four neighbours, summed, plus `own` times it, times `factor`. */
export function curvature(
  grids: Float32Array,
  width: number,
  height: number,
  count: number,
  own: number,
  factor: number,
  out: Float32Array,
): void {
  for (let row = 0, i = 0; row < count * height; row++) {
    const up = row % height > 0 ? width : 0, down = row % height < height - 1 ? width : 0;
    for (let x = 0; x < width; x++, i++) {
      const beside = single(grids[x > 0 ? i - 1 : i] + grids[x < width - 1 ? i + 1 : i]);
      const around = single(beside + single(grids[i - up] + grids[i + down]));
      out[i] = single(single(grids[i] * single(4 + single(own))) - around) * single(factor);
    }
  }
}

function cross(a: number, b: number, c: number, d: number): number {
  return single(single(a * b) + single(c * d));
}

/** Replaces each pair of `out`, and returns the dot product of `pairs` and `out`. Each holds all x, and then all y. */
function mapPairs(pairs: Float32Array, count: number, out: Float32Array, pairAt: (i: number) => number[]): number {
  const lanes = new Float32Array(4);
  for (let i = 0; i < count; i++) {
    [out[i], out[count + i]] = pairAt(i);
    lanes[i & 3] += cross(pairs[i], out[i], pairs[count + i], out[count + i]);
  }
  return lanes[0] + lanes[1] + lanes[2] + lanes[3];
}

/** Solves each cell's symmetric 2×2 block, with more on its diagonal, for its pair. Returns `pairs` · `out`. */
export function divideByBlocks(
  pairs: Float32Array,
  xx: Float32Array,
  xy: Float32Array,
  yy: Float32Array,
  diagonal: number,
  count: number,
  out: Float32Array,
): number {
  return mapPairs(pairs, count, out, (i) => {
    const a = single(xx[i] + single(diagonal)), b = xy[i], d = single(yy[i] + single(diagonal));
    // Rounding must not take the determinant of a block that holds one direction only to zero or below.
    const determinant = Math.max(cross(a, d, -b, b), single(single(a + d) * single(single(diagonal) / 2)));
    const x = pairs[i], y = pairs[count + i];
    return [cross(d, x, -b, y) / determinant, cross(a, y, -b, x) / determinant];
  });
}

/** Adds the product of each such block and its pair to `out`. Returns `pairs` · `out`. */
export function addTimesBlocks(
  pairs: Float32Array,
  xx: Float32Array,
  xy: Float32Array,
  yy: Float32Array,
  diagonal: number,
  count: number,
  out: Float32Array,
): number {
  return mapPairs(pairs, count, out, (i) => {
    const a = single(xx[i] + single(diagonal)), b = xy[i], d = single(yy[i] + single(diagonal));
    const x = pairs[i], y = pairs[count + i];
    return [out[i] + cross(a, x, b, y), out[count + i] + cross(d, y, b, x)];
  });
}

/**
 * Reads a coarse grid at (`left` + x × `step`, `top` + y × `step`) for each pixel, linearly and with its edges
 * continued, and adds the ramp `base` + x × `perX` + y × `perY`. `lines` is two rows of scratch.
 */
export function spreadGrid(
  grid: Float32Array,
  columns: number,
  rows: number,
  left: number,
  top: number,
  step: number,
  base: number,
  perX: number,
  perY: number,
  width: number,
  height: number,
  lines: Float32Array,
  out: Float32Array,
): void {
  for (let y = 0, ready = -1; y < height; y++) {
    const down = Math.min(Math.max(top + y * step, 0), rows - 1), row = Math.floor(down);
    for (let side = 0; side < 2 && row !== ready; side++) {
      const start = Math.min(row + side, rows - 1) * columns;
      for (let x = 0; x < width; x++) {
        const across = Math.min(Math.max(left + x * step, 0), columns - 1), column = Math.floor(across);
        const first = grid[start + column], second = grid[start + Math.min(column + 1, columns - 1)];
        lines[side * width + x] = first + (second - first) * (across - column) + base + x * perX;
      }
    }
    ready = row;
    for (let x = 0; x < width; x++) {
      out[y * width + x] = between(lines[x], lines[width + x], single(down - row)) + single(y * perY);
    }
  }
}

/**
 * Drizzle along one axis. Each source pixel is a drop of size `drop`, and each position an output pixel of size
 * `pixel`. Positions move so that linear sampling mixes two drops by their overlaps, whose sum scales the weight.
 */
export function snapToDrops(
  positions: Float32Array,
  weights: Float32Array,
  count: number,
  drop: number,
  pixel: number,
): void {
  const reach = (drop + pixel) / 2, most = Math.min(drop, pixel);
  for (let i = 0; i < count; i++) {
    const whole = Math.floor(positions[i]), part = positions[i] - whole;
    const first = Math.min(Math.max(reach - part, 0), most), second = Math.min(Math.max(reach - 1 + part, 0), most);
    positions[i] = whole + second / (first + second);
    weights[i] *= (first + second) / most;
  }
}

/** Scales the weight of each position that lies outside 0 to `last`. */
export function fadeOutside(
  positions: Float32Array,
  weights: Float32Array,
  count: number,
  last: number,
  factor: number,
): void {
  for (let i = 0; i < count; i++) if (positions[i] < 0 || positions[i] > last) weights[i] *= single(factor);
}

/**
 * Adds a tile of weighted pixels (`values` × `gain` + `offset`) to sums that are `stride` pixels wide, and hold each
 * pixel's weight behind its 1 or 3 channels. In `values`, a pixel of 3 channels takes the room of 4.
 */
export function addWeighted(
  values: Float32Array,
  channels: number,
  weights: Float32Array,
  width: number,
  height: number,
  gain: number,
  offset: number,
  stride: number,
  sums: Float32Array,
): void {
  const step = channels === 1 ? 1 : 4;
  for (let y = 0, p = 0; y < height; y++) {
    for (let x = 0, to = y * stride * (channels + 1); x < width; x++, p++) {
      for (let c = 0; c < channels; c++) {
        sums[to++] += single(single(single(values[p * step + c] * single(gain)) + single(offset)) * weights[p]);
      }
      sums[to++] += weights[p];
    }
  }
}
