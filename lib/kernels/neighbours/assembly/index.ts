export function sharpenRow(source: usize, length: usize, amount: f32, least: f32, blurred: usize): void {
  const gain = f32x4.splat(amount), limit = f32x4.splat(least);
  for (let at: usize = 0; at < length << 2; at += 16) {
    const own = v128.load(source + at), detail = f32x4.sub(own, v128.load(blurred + at));
    v128.store(blurred + at, f32x4.add(own, v128.andnot(f32x4.mul(detail, gain), f32x4.lt(f32x4.abs(detail), limit))));
  }
}

export function extremeRow(data: usize, offsets: usize, taps: usize, length: usize, sign: f32, out: usize): void {
  const lowest = f32x4.splat(-Infinity), signs = f32x4.splat(sign);
  for (const end = data + (length << 2); data < end; data += 64, out += 64) {
    let a = lowest, b = lowest, c = lowest, d = lowest;
    for (let k: usize = 0; k < taps << 2; k += 4) {
      const at = data + (load<u32>(offsets + k) << 2);
      a = f32x4.pmax(a, f32x4.mul(v128.load(at), signs));
      b = f32x4.pmax(b, f32x4.mul(v128.load(at, 16), signs));
      c = f32x4.pmax(c, f32x4.mul(v128.load(at, 32), signs));
      d = f32x4.pmax(d, f32x4.mul(v128.load(at, 48), signs));
    }
    v128.store(out, f32x4.mul(a, signs));
    v128.store(out, f32x4.mul(b, signs), 16);
    v128.store(out, f32x4.mul(c, signs), 32);
    v128.store(out, f32x4.mul(d, signs), 48);
  }
}

export function nudgeRow(data: usize, start: usize, length: usize, far: i32, near: i32, step: f32, out: usize): void {
  const signs = f32x4.splat(step < 0 ? -1 : 1), twice = f32x4.splat(2 * abs(step)), steps = f32x4.splat(step);
  const none = f32x4.splat(0);
  for (let at = start << 2; at < (start + length) << 2; at += 16) {
    const own = v128.load(data + at);
    const pulls = f32x4.ge(f32x4.mul(f32x4.sub(v128.load(data + at + (far << 2)), own), signs), twice);
    const agrees = f32x4.gt(f32x4.mul(f32x4.sub(v128.load(data + at + (near << 2)), own), signs), none);
    v128.store(out + at, f32x4.add(own, v128.and(steps, v128.and(pulls, agrees))));
  }
}

// @inline
function middle(a: v128, b: v128, c: v128): v128 {
  return f32x4.pmax(f32x4.pmin(a, b), f32x4.pmin(f32x4.pmax(a, b), c));
}

// Of three sorted triples, the median is that of the greatest least, the middle middle and the least greatest.
export function medianOfNine(data: usize, offsets: usize, length: usize, out: usize): void {
  const highest = f32x4.splat(Infinity), lowest = f32x4.splat(-Infinity);
  for (const end = data + (length << 2); data < end; data += 16, out += 16) {
    let low = lowest, high = highest, first = low, second = low, third = low;
    for (let k: usize = 0; k < 36; k += 12) {
      const a = v128.load(data + (load<u32>(offsets + k) << 2)), b = v128.load(data + (load<u32>(offsets + k, 4) << 2));
      const c = v128.load(data + (load<u32>(offsets + k, 8) << 2));
      low = f32x4.pmax(low, f32x4.pmin(f32x4.pmin(a, b), c));
      high = f32x4.pmin(high, f32x4.pmax(f32x4.pmax(a, b), c));
      first = second;
      second = third;
      third = middle(a, b, c);
    }
    v128.store(out, middle(low, middle(first, second, third), high));
  }
}
