import { hoisted } from "../../assembly/hoisted";

// @inline
function fold(index: i32, size: i32, period: i32): i32 {
  if (<u32> index < <u32> size) return index;
  if (period === 0) return index < 0 ? -1 : size;
  const place = (index % (period * size) + period * size) % (period * size);
  return place < size ? place : 2 * size - 1 - place;
}

// @inline
function loadPixel<T>(at: usize, spread: v128): v128 {
  return isFloat<T>() ? v128.load(at) : f32x4.convert_i32x4_s(i8x16.relaxed_swizzle(v128.load32_zero(at), spread));
}

function average<T>(
  data: usize,
  stride: i32,
  channels: i32,
  width: i32,
  height: i32,
  period: i32,
  xs: usize,
  ys: usize,
  ellipses: usize,
  ellipseStep: usize,
  weights: usize,
  pixels: usize,
  out: usize,
): void {
  const size = <i32> sizeof<T>(), pixelBytes = channels * size, rowBytes = stride * size;
  const spread = hoisted(i32x4(0x80808000, 0x80808001, 0x80808002, 0x80808003)), lanes = hoisted(f32x4(0, 1, 2, 3));
  const none = f32x4.splat(0), last = hoisted(f32x4.splat(1024)), shift = hoisted(f32x4.splat(8388608));
  data += rowBytes + pixelBytes;
  for (let i: usize = 0; i < pixels << 2; i += 4, ellipses += ellipseStep << 2, out += channels << 2) {
    const x = load<f32>(xs + i), y = load<f32>(ys + i), skip = load<f32>(ellipses, 20), step = <i32> skip;
    const reachX = load<f32>(ellipses, 12), reachY = load<f32>(ellipses, 16);
    const left = floor(x - reachX) + 1, top = floor(y - reachY) + 1;
    const firstColumn = <i32> left,
      firstRow = <i32> top,
      columns = <i32> ceil<f32>(reachX * 2),
      rows = <i32> ceil<f32>(reachY * 2);
    let sum = none, total = none;
    for (let column = 0; column < columns; column += step << 2) {
      const at = firstColumn + column;
      const a = data + fold(at, width, period) * pixelBytes, b = data + fold(at + step, width, period) * pixelBytes;
      const c = data + fold(at + 2 * step, width, period) * pixelBytes;
      const d = data + fold(at + 3 * step, width, period) * pixelBytes;
      const across = f32x4.add(f32x4.splat(<f32> at - x), f32x4.mul(lanes, f32x4.splat(skip)));
      const square = f32x4.mul(f32x4.mul(across, across), v128.load32_splat(ellipses));
      const skew = f32x4.mul(across, v128.load32_splat(ellipses, 4)), yy = v128.load32_splat(ellipses, 8);
      for (let row = firstRow; row < firstRow + rows; row += step) {
        const down = f32x4.splat(<f32> row - y), line = fold(row, height, period) * rowBytes;
        const distance = f32x4.add(square, f32x4.mul(f32x4.add(skew, f32x4.mul(yy, down)), down));
        // Adding 2^23 leaves a whole number in the low bits, which the shift turns into an offset.
        const places = i32x4.shl(
          i32x4.sub(f32x4.add(f32x4.floor(f32x4.pmin(last, f32x4.pmax(none, distance))), shift), shift),
          2,
        );
        const wa = v128.load32_splat(weights + i32x4.extract_lane(places, 0));
        const wb = v128.load32_splat(weights + i32x4.extract_lane(places, 1));
        const wc = v128.load32_splat(weights + i32x4.extract_lane(places, 2));
        const wd = v128.load32_splat(weights + i32x4.extract_lane(places, 3));
        const near = f32x4.add(
          f32x4.mul(wa, loadPixel<T>(a + line, spread)),
          f32x4.mul(wb, loadPixel<T>(b + line, spread)),
        );
        const far = f32x4.add(
          f32x4.mul(wc, loadPixel<T>(c + line, spread)),
          f32x4.mul(wd, loadPixel<T>(d + line, spread)),
        );
        sum = f32x4.add(sum, f32x4.add(near, far));
        total = f32x4.add(total, f32x4.add(f32x4.add(wa, wb), f32x4.add(wc, wd)));
      }
    }
    v128.store(out, v128.and(f32x4.div(sum, total), f32x4.ne(total, none)));
  }
}

export function averageEllipses(
  data: usize,
  size: i32,
  stride: i32,
  channels: i32,
  width: i32,
  height: i32,
  period: i32,
  xs: usize,
  ys: usize,
  ellipses: usize,
  ellipseStep: usize,
  weights: usize,
  pixels: usize,
  out: usize,
): void {
  if (size === 1) {
    average<u8>(data, stride, channels, width, height, period, xs, ys, ellipses, ellipseStep, weights, pixels, out);
  } else {average<f32>(
      data,
      stride,
      channels,
      width,
      height,
      period,
      xs,
      ys,
      ellipses,
      ellipseStep,
      weights,
      pixels,
      out,
    );}
}
