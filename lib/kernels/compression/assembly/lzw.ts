export function decodeLzw(
  input: usize,
  bitLimit: i32,
  state: usize,
  table: usize,
  rootBits: i32,
  tiffOrder: i32,
  out: usize,
  outLimit: u32,
): i32 {
  const clear = 1 << rootBits, end = out + outLimit;
  let bit = load<i32>(state), to = out + load<u32>(state, 4), status = 0;
  let free = load<i32>(state, 8), width = load<i32>(state, 12), previous = load<i32>(state, 16);
  while (bit + width <= bitLimit && to < end) {
    const word = load<u32>(input + (bit >> 3));
    const code = <i32> (tiffOrder ? bswap<u32>(word) >> (32 - width - (bit & 7)) : word >> (bit & 7)) &
      ((1 << width) - 1);
    bit += width;
    let first = <u32> code;
    if (code < clear) store<u8>(to++, code);
    else if (code === clear) {
      free = clear + 2;
      width = rootBits + 1;
      previous = -1;
      continue;
    } else if (code === clear + 1 || code > free || (code === free && previous < 0)) {
      status = code === clear + 1 ? 1 : -1;
      break;
    } else {
      let entry = load<u32>(table + (<usize> (code === free ? previous : code) << 2));
      const start = to;
      to += entry >> 20;
      for (let at = to - 1; at > start; at--) {
        store<u8>(at, entry);
        entry = load<u32>(table + (entry >> 6 & 0x3ffc));
      }
      store<u8>(start, first = entry & 255);
      if (code === free) store<u8>(to++, first);
    }
    if (previous >= 0 && free < 4096) {
      const longer = (load<u32>(table + (<usize> previous << 2)) & 0xfff00000) + 0x100000;
      store<u32>(table + (<usize> free << 2), longer | previous << 8 | first);
      free++;
      if (free + tiffOrder >= 1 << width && width < 12) width++;
    }
    previous = code;
  }
  store<i32>(state, bit);
  store<u32>(state, to - out, 4);
  store<i32>(state, free, 8);
  store<i32>(state, width, 12);
  store<i32>(state, previous, 16);
  return status;
}
