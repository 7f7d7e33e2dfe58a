import { at, storeUpTo } from "../../assembly/floats";

function spreadRow(row: usize, columns: i32, left: f64, step: f64, base: f64, perX: f64, width: i32, to: usize): void {
  for (let x = 0; x < width; x++) {
    const place = left + <f64> x * step, last = <f64> (columns - 1);
    const across = place < 0 ? 0 : place > last ? last : place, column = <i32> across;
    const first = <f64> load<f32>(at(row, column)), second = <f64> load<f32>(at(row, min(column + 1, columns - 1)));
    store<f32>(at(to, x), <f32> (first + (second - first) * (across - <f64> column) + base + <f64> x * perX));
  }
}

export function spreadGrid(
  grid: usize,
  columns: i32,
  rows: i32,
  left: f64,
  top: f64,
  step: f64,
  base: f64,
  perX: f64,
  perY: f64,
  width: i32,
  height: i32,
  lines: usize,
  out: usize,
): void {
  const lower = at(lines, width);
  for (let y = 0, ready = -2; y < height; y++, out = at(out, width)) {
    const down = min(max(top + <f64> y * step, 0), <f64> (rows - 1)), row = <i32> down;
    if (row !== ready) {
      if (row === ready + 1) memory.copy(lines, lower, <usize> width << 2);
      else spreadRow(at(grid, row * columns), columns, left, step, base, perX, width, lines);
      spreadRow(at(grid, min(row + 1, rows - 1) * columns), columns, left, step, base, perX, width, lower);
      ready = row;
    }
    const share = f32x4.splat(<f32> (down - <f64> row)), ramp = f32x4.splat(<f32> (<f64> y * perY));
    for (let x = 0; x < width; x += 4) {
      const first = v128.load(at(lines, x)), rise = f32x4.mul(f32x4.sub(v128.load(at(lower, x)), first), share);
      storeUpTo(at(out, x), f32x4.add(f32x4.add(first, rise), ramp), width - x);
    }
  }
}

export function snapToDrops(positions: usize, weights: usize, count: i32, drop: f64, pixel: f64): void {
  const reach = (drop + pixel) / 2, most = min(drop, pixel);
  for (let i = 0; i < count; i++) {
    const position = <f64> load<f32>(at(positions, i)), whole = floor(position), part = position - whole;
    const before = reach - part, after = reach - 1 + part;
    const first = before < 0 ? 0 : before > most ? most : before, second = after < 0 ? 0 : after > most ? most : after;
    store<f32>(at(positions, i), <f32> (whole + second / (first + second)));
    store<f32>(at(weights, i), <f32> (<f64> load<f32>(at(weights, i)) * ((first + second) / most)));
  }
}

export function fadeOutside(positions: usize, weights: usize, count: i32, last: f32, factor: f32): void {
  const zero = f32x4.splat(0), end = f32x4.splat(last), factors = f32x4.splat(factor);
  for (let i = 0; i < count; i += 4) {
    const position = v128.load(at(positions, i)), outside = v128.or(f32x4.lt(position, zero), f32x4.gt(position, end));
    if (!v128.any_true(outside)) continue;
    const weight = v128.load(at(weights, i));
    storeUpTo(at(weights, i), v128.bitselect(f32x4.mul(weight, factors), weight, outside), count - i);
  }
}

export function addWeighted(
  values: usize,
  channels: i32,
  weights: usize,
  width: i32,
  height: i32,
  gain: f32,
  offset: f32,
  stride: i32,
  sums: usize,
): void {
  const gains = f32x4.splat(gain), offsets = f32x4.splat(offset);
  for (let y = 0; y < height; y++) {
    let sum = at(sums, y * stride * (channels + 1));
    const end = at(weights, width);
    if (channels === 1) {
      for (; weights < end; weights += 4, values += 4, sum += 8) {
        const weight = load<f32>(weights);
        store<f32>(sum, load<f32>(sum) + (load<f32>(values) * gain + offset) * weight);
        store<f32>(sum, load<f32>(sum, 4) + weight, 4);
      }
    }
    for (; weights < end; weights += 4, values += 16, sum += 16) {
      // The spare lane may hold anything, and a subnormal number would slow the arithmetic down.
      const colours = f32x4.add(f32x4.mul(f32x4.replace_lane(v128.load(values), 3, 0), gains), offsets);
      v128.store(
        sum,
        f32x4.add(v128.load(sum), f32x4.mul(f32x4.replace_lane(colours, 3, 1), v128.load32_splat(weights))),
      );
    }
  }
}
