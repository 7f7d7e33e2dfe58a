import { at } from "../../assembly/floats";
import { SUMS } from "../layout";

// @inline
function labelAt(labels: usize, p: i32): i32 {
  return load<u16>(labels + (<usize> p << 1));
}

// @inline
function link(from: i32, to: i32, places: i32, targets: usize, counts: usize): void {
  for (let i = from * places, end = i + places; i < end; i++) {
    const count = load<i32>(at(counts, i));
    if (count !== 0 && labelAt(targets, i) !== to) continue;
    store<u16>(targets + (<usize> i << 1), to);
    store<i32>(at(counts, i), count + 1);
    break;
  }
}

export function linkBorders(labels: usize, width: i32, height: i32, places: i32, targets: usize, counts: usize): void {
  for (let row = 0; row < width * (height - 1); row += width) {
    for (let p = row; p < row + width - 1; p++) {
      const own = labelAt(labels, p), right = labelAt(labels, p + 1), below = labelAt(labels, p + width);
      if (own !== right) {
        link(own, right, places, targets, counts);
        link(right, own, places, targets, counts);
      }
      if (own !== below) {
        link(own, below, places, targets, counts);
        link(below, own, places, targets, counts);
      }
    }
  }
}

export function linkAlongFlow(
  us: usize,
  vs: usize,
  sound: usize,
  own: usize,
  other: usize,
  width: i32,
  height: i32,
  unsound: f32,
  sums: usize,
  places: i32,
  targets: usize,
  counts: usize,
): void {
  const ifSound = f32x4.splat(1), ifNot = f32x4(unsound, unsound, 1, 0);
  for (let y = 0; y < height; y++) {
    for (let x = y & 1, p = y * width + x; x < width; x += 2, p += 2) {
      const u = load<f32>(at(us, p)), v = load<f32>(at(vs, p)), label = labelAt(own, p), sum = at(sums, 4 * label);
      const isSound = load<u8>(sound + p) !== 0;
      v128.store(sum, f32x4.add(v128.load(sum), f32x4.mul(f32x4(u, v, 1, 1), isSound ? ifSound : ifNot)));
      if (!isSound) continue;
      const q = <i32> (<f64> y + v + 0.5) * width + <i32> (<f64> x + u + 0.5);
      link(label, labelAt(other, q), places, targets, counts);
    }
  }
}

export function takeStrongest(
  targets: usize,
  counts: usize,
  superpixels: i32,
  places: i32,
  kept: i32,
  keptTargets: usize,
  weights: usize,
): void {
  for (let first = 0; first < superpixels * places; first += places) {
    for (let k = 0; k < kept; k++, keptTargets += 2, weights += 4) {
      let best = first, most = load<i32>(at(counts, first));
      for (let i = first + 1; i < first + places; i++) {
        const count = load<i32>(at(counts, i));
        best = select(i, best, count > most);
        most = max(most, count);
      }
      store<u16>(keptTargets, labelAt(targets, best));
      store<f32>(weights, <f32> most);
      store<i32>(at(counts, best), 0);
    }
  }
}

// @inline
function coloursAt(pixels: usize, p: i32, last: i32): v128 {
  const lanes = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at(pixels, p))));
  return i32x4.replace_lane(lanes, 3, last);
}

// @inline
function addTo(sum: usize, lanes: v128): void {
  v128.store(sum, i32x4.add(v128.load(sum), lanes));
}

export function sumAgainst(
  own: usize,
  labels: usize,
  other: usize,
  width: i32,
  height: i32,
  m: usize,
  sums: usize,
): void {
  const across = f64x2(load<f64>(m), load<f64>(m, 24)), shift = f64x2(load<f64>(m, 16), load<f64>(m, 40));
  const limits = f64x2(<f64> width, <f64> height), tiltX = load<f64>(m, 48), depth = load<f64>(m, 64);
  for (let y = 0; y < height; y += 2) {
    const down = f64x2(load<f64>(m, 8) * y, load<f64>(m, 32) * y), tiltY = load<f64>(m, 56) * y;
    for (let x = y >> 1 & 1, p = y * width + x; x < width; x += 2, p += 2) {
      const scale = 1 / (tiltX * x + tiltY + depth);
      const moved = f64x2.add(f64x2.add(f64x2.mul(across, f64x2.splat(<f64> x)), down), shift);
      const place = f64x2.add(f64x2.mul(moved, f64x2.splat(scale)), f64x2.splat(0.5));
      if (!(scale > 0) || !i64x2.all_true(v128.and(f64x2.ge(place, f64x2.splat(0)), f64x2.lt(place, limits)))) continue;
      const whole = i32x4.trunc_sat_f64x2_s_zero(place), sum = at(sums, SUMS * labelAt(labels, p));
      const a = coloursAt(own, p, 1);
      const b = coloursAt(other, i32x4.extract_lane(whole, 1) * width + i32x4.extract_lane(whole, 0), 0);
      addTo(sum, a);
      addTo(sum + 16, b);
      addTo(sum + 32, i32x4.dot_i16x8_s(v128.shuffle<i32>(a, b, 1, 5, 1, 7), v128.shuffle<i32>(a, b, 1, 5, 5, 7)));
    }
  }
}
