const STRAIGHT: f32 = 1, DIAGONAL: f32 = 1.375;

// @inline
function lesser(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmin(f32x4.splat(a), f32x4.splat(b)), 0);
}

/** Lowers a row's distances by those of the row next to it. */
function stepFromRow(row: usize, other: usize, width: i32): void {
  const last = <usize> (width - 1) << 2;
  for (let at: usize = 0; at <= last;) {
    if (at > 0 && at + 16 <= last) {
      const beside = f32x4.pmin(v128.load(other + at - 4), v128.load(other + at + 4));
      const straight = f32x4.add(v128.load(other + at), f32x4.splat(STRAIGHT));
      const least = f32x4.pmin(straight, f32x4.add(beside, f32x4.splat(DIAGONAL)));
      v128.store(row + at, f32x4.pmin(v128.load(row + at), least));
      at += 16;
      continue;
    }
    const beside = lesser(load<f32>(other + (at > 0 ? at - 4 : at)), load<f32>(other + (at < last ? at + 4 : at)));
    store<f32>(row + at, lesser(load<f32>(row + at), lesser(load<f32>(other + at) + STRAIGHT, beside + DIAGONAL)));
    at += 4;
  }
}

function stepAlongRow(at: usize, step: isize, width: i32): void {
  let least = v128.load32_splat(at);
  for (let x = 1; x < width; x++) {
    at += step;
    least = f32x4.pmin(f32x4.add(least, f32x4.splat(STRAIGHT)), v128.load32_splat(at));
    v128.store32_lane(at, least, 0);
  }
}

export function chamferDistance(mask: usize, width: i32, height: i32, out: usize): void {
  const stride = <usize> width << 2, far = <f32> (width + height);
  for (let y = 0, row = out; y < height; y++, row += stride, mask += width) {
    for (let x = 0; x < width; x++) store<f32>(row + (<usize> x << 2), load<u8>(mask + x) ? 0 : far);
    if (y > 0) stepFromRow(row, row - stride, width);
    stepAlongRow(row, 4, width);
  }
  for (let y = height - 1; y >= 0; y--) {
    const row = out + <usize> y * stride;
    if (y < height - 1) stepFromRow(row, row + stride, width);
    stepAlongRow(row + stride - 4, -4, width);
  }
}

// @inline
function greatestOfRows(above: usize, own: usize, below: usize, at: usize): v128 {
  return f32x4.pmax(f32x4.pmax(v128.load(above + at), v128.load(own + at)), v128.load(below + at));
}

export function greatestAround(values: usize, width: i32, height: i32, out: usize): void {
  const stride = <usize> width << 2, last = stride - 4;
  for (let y = 0; y < height; y++, values += stride, out += stride) {
    const above = y > 0 ? values - stride : values, below = y < height - 1 ? values + stride : values;
    for (let at: usize = 0; at <= last;) {
      const left = greatestOfRows(above, values, below, at > 0 ? at - 4 : at);
      const right = greatestOfRows(above, values, below, at < last ? at + 4 : at);
      const most = f32x4.pmax(f32x4.pmax(left, right), greatestOfRows(above, values, below, at));
      if (at > 0 && at + 16 <= last) {
        v128.store(out + at, most);
        at += 16;
      } else {
        v128.store32_lane(out + at, most, 0);
        at += 4;
      }
    }
  }
}
