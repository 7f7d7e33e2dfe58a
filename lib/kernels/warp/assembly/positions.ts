export function projectRow(
  x: f32,
  stepX: f32,
  y: f32,
  stepY: f32,
  w: f32,
  stepW: f32,
  pixels: usize,
  xs: usize,
  ys: usize,
): void {
  const far = f32x4.splat(-1e9), none = f32x4.splat(0), four = f32x4.splat(4);
  let index = f32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < pixels << 2; at += 16, index = f32x4.add(index, four)) {
    const divisor = f32x4.add(f32x4.splat(w), f32x4.mul(index, f32x4.splat(stepW))), seen = f32x4.gt(divisor, none);
    const across = f32x4.add(f32x4.splat(x), f32x4.mul(index, f32x4.splat(stepX)));
    const down = f32x4.add(f32x4.splat(y), f32x4.mul(index, f32x4.splat(stepY)));
    v128.store(xs + at, v128.bitselect(f32x4.div(across, divisor), far, seen));
    v128.store(ys + at, v128.bitselect(f32x4.div(down, divisor), far, seen));
  }
}

export function locateRow(positions: usize, pixels: usize, low: f32, high: f32, out: usize): void {
  const least = f32x4.splat(low), most = f32x4.splat(high), origin = i32x4.splat(<i32> low << 10);
  const phases = f32x4.splat(1024), half = f32x4.splat(0.5);
  for (let at: usize = 0; at < pixels << 2; at += 16) {
    const held = f32x4.pmin(most, f32x4.pmax(least, v128.load(positions + at)));
    const steps = i32x4.trunc_sat_f32x4_s(f32x4.floor(f32x4.add(f32x4.mul(held, phases), half)));
    v128.store(out + at, i32x4.sub(steps, origin));
  }
}

export function coverRow(
  xs: usize,
  ys: usize,
  pixels: usize,
  width: f32,
  height: f32,
  range: f32,
  step: usize,
  out: usize,
): void {
  const none = f32x4.splat(0), one = f32x4.splat(1), bytes = step << 2;
  out += bytes - 4;
  for (let at: usize = 0; at < pixels << 2; at += 16, out += bytes << 2) {
    const x = v128.load(xs + at), y = v128.load(ys + at);
    const across = f32x4.pmax(none, f32x4.pmin(f32x4.add(x, one), f32x4.sub(f32x4.splat(width), x)));
    const down = f32x4.pmax(none, f32x4.pmin(f32x4.add(y, one), f32x4.sub(f32x4.splat(height), y)));
    const cover = f32x4.mul(f32x4.mul(f32x4.pmin(one, across), f32x4.pmin(one, down)), f32x4.splat(range));
    v128.store32_lane(out, cover, 0);
    v128.store32_lane(out + bytes, cover, 1);
    v128.store32_lane(out + 2 * bytes, cover, 2);
    v128.store32_lane(out + 3 * bytes, cover, 3);
  }
}
