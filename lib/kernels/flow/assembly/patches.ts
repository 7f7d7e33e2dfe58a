import { at, storeUpTo } from "../../assembly/floats";
import {
  CLEARLY_BETTER,
  DAMPING,
  FORGIVEN,
  MARGIN,
  MOST_STEPS,
  NOISE_COST,
  PATCH,
  PATCH_STEP,
  PIXEL_NOISE,
} from "../layout";
import { fixed, indexOf } from "./pixels";

const AREA = PATCH * PATCH;

// What `compare` found last: the sum of the differences, and their products with the two gradients.
let errorSum: f64 = 0, errorAcross: f64 = 0, errorDown: f64 = 0;

// @inline
function total(lanes: v128): f64 {
  const pairs = i32x4.add(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return <f64> (i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1));
}

// @inline
function totalOfShorts(lanes: v128): f64 {
  return total(i32x4.extadd_pairwise_i16x8_s(lanes));
}

// @inline
function centred(products: f64, firstSum: f64, secondSum: f64): f64 {
  return products - FORGIVEN / AREA * firstSum * secondSum;
}

// @inline
function rowBetween(row: usize, left: v128, right: v128): v128 {
  return i16x8.add(i16x8.mul(v128.load8x8_u(row), left), i16x8.mul(v128.load8x8_u(row + 1), right));
}

// @inline
function rowErrors(own: usize, upper: v128, lower: v128, down: v128): v128 {
  const level = i16x8.shr_u(i16x8.add(upper, i16x8.q15mulr_sat_s(i16x8.sub(lower, upper), down)), 3);
  return i16x8.sub(level, i16x8.shl(v128.load8x8_u(own), 4));
}

// @inline
function gradient(row: usize, step: i32): v128 {
  return i16x8.sub(v128.load8x8_u(row + step), v128.load8x8_u(row - step));
}

/** The cost of moving the patch at `own` to a place in the other picture. */
function compare(own: usize, to: usize, width: i32, height: i32, x: f64, y: f64): f64 {
  const stride = width + 2 * MARGIN, toX = fixed(x, width), toY = fixed(y, height);
  const left = i16x8.splat(<i16> (128 - (toX & 127))), right = i16x8.splat(<i16> (toX & 127));
  const down = i16x8.splat(<i16> ((toY & 127) << 8));
  let other = to + indexOf(width, toX >> 7, toY >> 7), upper = rowBetween(other, left, right);
  let sum = i32x4.splat(0), squares = sum, alongX = sum, alongY = sum;
  for (let row = 0; row < PATCH; row++, own += stride) {
    other += stride;
    const lower = rowBetween(other, left, right), errors = rowErrors(own, upper, lower, down);
    sum = i16x8.add(sum, errors);
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(errors, errors));
    alongX = i32x4.add(alongX, i32x4.dot_i16x8_s(errors, gradient(own, 1)));
    alongY = i32x4.add(alongY, i32x4.dot_i16x8_s(errors, gradient(own, stride)));
    upper = lower;
  }
  errorSum = totalOfShorts(sum);
  errorAcross = total(alongX);
  errorDown = total(alongY);
  return centred(total(squares), errorSum, errorSum);
}

export function searchPatches(
  from: usize,
  to: usize,
  width: i32,
  height: i32,
  columns: i32,
  rows: i32,
  us: usize,
  vs: usize,
  costs: usize,
  direction: i32,
): void {
  const stride = width + 2 * MARGIN;
  for (let done = 0; done < columns * rows; done++) {
    const i = direction > 0 ? done : columns * rows - 1 - done;
    const x = min(width - PATCH, i % columns * PATCH_STEP), y = min(height - PATCH, i / columns * PATCH_STEP);
    const own = from + indexOf(width, x, y);
    let u = <f64> load<f32>(at(us, i)), v = <f64> load<f32>(at(vs, i));
    let cost = compare(own, to, width, height, x + u, y + v), sum = errorSum, alongX = errorAcross, alongY = errorDown;
    for (let start = 0; start < (direction > 0 ? 3 : 2); start++) {
      const other = start === 0
        ? (done % columns > 0 ? i - direction : i)
        : done >= columns
        ? i - direction * columns
        : i;
      const nextU = start < 2 ? <f64> load<f32>(at(us, other)) : 0,
        nextV = start < 2 ? <f64> load<f32>(at(vs, other)) : 0;
      if (abs(nextU - u) + abs(nextV - v) <= 0.25) continue;
      const next = compare(own, to, width, height, x + nextU, y + nextV);
      if (next >= CLEARLY_BETTER * cost - NOISE_COST) continue;
      u = nextU;
      v = nextV;
      cost = next;
      sum = errorSum;
      alongX = errorAcross;
      alongY = errorDown;
    }
    let sumsX = i32x4.splat(0), sumsY = sumsX, squaresX = sumsX, squaresY = sumsX, products = sumsX;
    for (let row = 0; row < PATCH; row++) {
      const across = gradient(own + row * stride, 1), down = gradient(own + row * stride, stride);
      sumsX = i16x8.add(sumsX, across);
      sumsY = i16x8.add(sumsY, down);
      squaresX = i32x4.add(squaresX, i32x4.dot_i16x8_s(across, across));
      squaresY = i32x4.add(squaresY, i32x4.dot_i16x8_s(down, down));
      products = i32x4.add(products, i32x4.dot_i16x8_s(across, down));
    }
    const sumX = totalOfShorts(sumsX), sumY = totalOfShorts(sumsY), xy = centred(total(products), sumX, sumY);
    const xx = centred(total(squaresX), sumX, sumX) + DAMPING, yy = centred(total(squaresY), sumY, sumY) + DAMPING;
    const scale = 0.125 / (xx * yy - xy * xy);
    for (let step = 0; step < MOST_STEPS; step++) {
      const pullX = centred(alongX, sumX, sum), pullY = centred(alongY, sumY, sum);
      const du = (yy * pullX - xy * pullY) * scale, dv = (xx * pullY - xy * pullX) * scale;
      if (abs(du) + abs(dv) < 0.02) break;
      const nextU = u - du, nextV = v - dv, next = compare(own, to, width, height, x + nextU, y + nextV);
      if (next >= cost) break;
      u = nextU;
      v = nextV;
      cost = next;
      sum = errorSum;
      alongX = errorAcross;
      alongY = errorDown;
    }
    store<f32>(at(us, i), <f32> u);
    store<f32>(at(vs, i), <f32> v);
    store<f32>(at(costs, i), <f32> cost);
  }
}

// @inline
function addTo(address: usize, lanes: v128): void {
  v128.store(address, f32x4.add(v128.load(address), lanes));
}

// @inline
function addFour(p: i32, errors: v128, floor: v128, u: v128, v: v128, weights: usize, outU: usize, outV: usize): void {
  const error = f32x4.convert_i32x4_s(errors),
    weight = f32x4.div(f32x4.splat(1), f32x4.add(floor, f32x4.mul(error, error)));
  addTo(at(weights, p), weight);
  addTo(at(outU, p), f32x4.mul(weight, u));
  addTo(at(outV, p), f32x4.mul(weight, v));
}

export function spreadPatches(
  from: usize,
  to: usize,
  width: i32,
  height: i32,
  columns: i32,
  rows: i32,
  us: usize,
  vs: usize,
  costs: usize,
  weights: usize,
  outU: usize,
  outV: usize,
): void {
  const stride = width + 2 * MARGIN, pixels = width * height;
  memory.fill(weights, 0, <usize> pixels << 2);
  memory.fill(outU, 0, <usize> pixels << 2);
  memory.fill(outV, 0, <usize> pixels << 2);
  for (let i = 0; i < columns * rows; i++) {
    const x = min(width - PATCH, i % columns * PATCH_STEP), y = min(height - PATCH, i / columns * PATCH_STEP);
    const ownU = load<f32>(at(us, i)), ownV = load<f32>(at(vs, i)), u = f32x4.splat(ownU), v = f32x4.splat(ownV);
    const toX = fixed(<f64> x + ownU, width), toY = fixed(<f64> y + ownV, height);
    const left = i16x8.splat(<i16> (128 - (toX & 127))), right = i16x8.splat(<i16> (toX & 127));
    const down = i16x8.splat(<i16> ((toY & 127) << 8));
    const floor = f32x4.splat(<f32> (<f64> PIXEL_NOISE + <f64> load<f32>(at(costs, i)) / (2 * AREA)));
    let own = from + indexOf(width, x, y), other = to + indexOf(width, toX >> 7, toY >> 7);
    let upper = rowBetween(other, left, right);
    for (let row = 0, p = y * width + x; row < PATCH; row++, own += stride, p += width) {
      other += stride;
      const lower = rowBetween(other, left, right), errors = rowErrors(own, upper, lower, down);
      addFour(p, i32x4.extend_low_i16x8_s(errors), floor, u, v, weights, outU, outV);
      addFour(p + 4, i32x4.extend_high_i16x8_s(errors), floor, u, v, weights, outU, outV);
      upper = lower;
    }
  }
  for (let p = 0; p < pixels; p += 4) {
    const weight = v128.load(at(weights, p));
    storeUpTo(at(outU, p), f32x4.div(v128.load(at(outU, p)), weight), pixels - p);
    storeUpTo(at(outV, p), f32x4.div(v128.load(at(outV, p)), weight), pixels - p);
  }
}
