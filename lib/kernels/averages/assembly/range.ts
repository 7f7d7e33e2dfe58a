// T is the sample type: u8, u16 or f32.

function rangeOf<T>(data: usize, stride: usize, count: i32, length: usize, least: usize, greatest: usize): void {
  const size = <usize> sizeof<T>();
  for (let offset: usize = 0; offset < length * size; offset += 16) {
    let at = data + offset, low = v128.load(at), high = low;
    for (let f = 1; f < count; f++) {
      const values = v128.load(at += stride * size);
      low = v128.min<T>(low, values);
      high = v128.max<T>(high, values);
    }
    v128.store(least + offset, low);
    v128.store(greatest + offset, high);
  }
}

export function findRange(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  least: usize,
  greatest: usize,
): void {
  if (size === 1) rangeOf<u8>(data, stride, count, length, least, greatest);
  else if (size === 2) rangeOf<u16>(data, stride, count, length, least, greatest);
  else rangeOf<f32>(data, stride, count, length, least, greatest);
}

function deviationsOf<T>(data: usize, length: usize, centres: usize, out: usize): void {
  for (let offset: usize = 0; offset < length * sizeof<T>(); offset += 16) {
    const values = v128.load(data + offset), centre = v128.load(centres + offset);
    if (isFloat<T>()) v128.store(out + offset, f32x4.abs(f32x4.sub(values, centre)));
    else v128.store(out + offset, v128.sub<T>(v128.max<T>(values, centre), v128.min<T>(values, centre)));
  }
}

export function findDeviations(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  centres: usize,
  outStride: usize,
  out: usize,
): void {
  for (let f = 0; f < count; f++, data += stride * size, out += outStride * size) {
    if (size === 1) deviationsOf<u8>(data, length, centres, out);
    else if (size === 2) deviationsOf<u16>(data, length, centres, out);
    else deviationsOf<f32>(data, length, centres, out);
  }
}
