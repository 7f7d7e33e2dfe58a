// T is the sample type: u8, u16 or f32.

function lastingOf<T>(data: usize, stride: usize, count: i32, length: usize, state: usize, room: usize): void {
  const size = <usize> sizeof<T>(), row = room * size;
  for (let offset: usize = 0; offset < length * size; offset += 16) {
    const own = state + offset;
    let last = v128.load(own), pair = v128.load(own + row), lasting = v128.load(own + 2 * row);
    for (let f = 0, from = data + offset; f < count; f++, from += stride * size) {
      const value = isFloat<T>() ? f32x4.pmax(f32x4.splat(0), v128.load(from)) : v128.load(from);
      lasting = v128.max<T>(lasting, v128.min<T>(value, pair));
      pair = v128.min<T>(value, last);
      last = value;
    }
    v128.store(own, last);
    v128.store(own + row, pair);
    v128.store(own + 2 * row, lasting);
  }
}

export function followLasting(
  data: usize,
  size: i32,
  stride: usize,
  count: i32,
  length: usize,
  state: usize,
  room: usize,
): void {
  if (size === 1) lastingOf<u8>(data, stride, count, length, state, room);
  else if (size === 2) lastingOf<u16>(data, stride, count, length, state, room);
  else lastingOf<f32>(data, stride, count, length, state, room);
}
