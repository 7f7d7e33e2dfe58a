/** The distances of four pixels, each in the low byte of its lane. */
// @inline
function fourDistances(colours: v128, low: v128, high: v128): v128 {
  const outside = i8x16.max_u(i8x16.sub_sat_u(low, colours), i8x16.sub_sat_u(colours, high));
  const most = i8x16.max_u(i8x16.max_u(outside, i32x4.shr_u(outside, 8)), i32x4.shr_u(outside, 16));
  const clear = i32x4.eq(i32x4.shr_u(i8x16.min_u(colours, low), 24), i32x4.splat(0));
  return v128.andnot(most, clear);
}

export function colourDistance(colours: usize, low: usize, high: usize, pixels: usize, out: usize): void {
  for (let p: usize = 0; p < pixels; p += 4) {
    const at = p << 2, lanes = fourDistances(v128.load(colours + at), v128.load(low + at), v128.load(high + at));
    const packed = i32x4.extract_lane(i8x16.shuffle(lanes, lanes, 0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0), 0);
    if (p + 4 <= pixels) store<i32>(out + p, packed);
    else for (let k: usize = 0; p + k < pixels; k++) store<u8>(out + p + k, packed >> (<i32> k << 3));
  }
}

/** The four samples from an address on, as floats. */
// @inline
function loadFour<T>(at: usize): v128 {
  if (isFloat<T>()) return v128.load(at);
  if (sizeof<T>() === 2) return f32x4.convert_i32x4_s(v128.load16x4_u(at));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
}

function addAll<T>(data: usize, channels: i32, pixels: i32, weights: usize, from: f32, step: f32, sums: usize): void {
  const stride = <usize> channels * sizeof<T>(), hasAlpha = (channels & 1) === 0;
  for (let p = 0; p < pixels; p++, data += stride, sums += 16) {
    const at = from + <f32> p * step, cell = <i32> at, left = load<f32>(weights + (<usize> cell << 2));
    let weight = left + (load<f32>(weights + (<usize> cell << 2), 4) - left) * (at - <f32> cell);
    if (hasAlpha) weight *= <f32> load<T>(data + stride - sizeof<T>());
    if (!(weight > 0)) continue;
    const colours = channels < 3 ? f32x4.splat(<f32> load<T>(data)) : loadFour<T>(data);
    v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(f32x4.replace_lane(colours, 3, 1), f32x4.splat(weight))));
  }
}

export function addWeighted(
  data: usize,
  size: i32,
  channels: i32,
  pixels: i32,
  weights: usize,
  from: f32,
  step: f32,
  sums: usize,
): void {
  if (size === 1) addAll<u8>(data, channels, pixels, weights, from, step, sums);
  else if (size === 2) addAll<u16>(data, channels, pixels, weights, from, step, sums);
  else addAll<f32>(data, channels, pixels, weights, from, step, sums);
}

/** The pixel at an address, or another if it is transparent. */
// @inline
function opaqueOr(at: usize, otherwise: v128): v128 {
  return load<u8>(at, 3) ? v128.load32_zero(at) : otherwise;
}

/** A quarter of each colour, and no alpha. */
// @inline
function quarter(steps: v128): v128 {
  return v128.and(i32x4.shr_u(steps, 2), i32x4.splat(0x3f3f3f));
}

export function colourRange(colours: usize, width: i32, height: i32, low: usize, high: usize): void {
  const stride = <usize> width << 2;
  for (let y = 0, at: usize = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const here = colours + at, own = v128.load32_zero(here);
      const left = opaqueOr(x > 0 ? here - 4 : here, own), right = opaqueOr(x < width - 1 ? here + 4 : here, own);
      const up = opaqueOr(y > 0 ? here - stride : here, own),
        down = opaqueOr(y < height - 1 ? here + stride : here, own);
      const least = i8x16.min_u(i8x16.min_u(left, right), i8x16.min_u(up, down));
      const most = i8x16.max_u(i8x16.max_u(left, right), i8x16.max_u(up, down));
      v128.store32_lane(low + at, i8x16.sub(own, quarter(i8x16.sub_sat_u(own, least))), 0);
      v128.store32_lane(high + at, i8x16.add(own, quarter(i8x16.sub_sat_u(most, own))), 0);
    }
  }
}
