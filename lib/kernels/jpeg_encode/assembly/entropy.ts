// @inline

function addToken(to: usize, counts: usize, table: i32, run: i32, value: i32): usize {
  const sign = value >> 31, size = 32 - clz((value ^ sign) - sign), key = table << 8 | run << 4 | size;
  store<i32>(to, size << 27 | key << 16 | (value + sign) & ((1 << size) - 1));
  store<i32>(counts + (<usize> key << 2), load<i32>(counts + (<usize> key << 2)) + 1);
  return to + 4;
}

export function tokenise(
  coefficients: usize,
  layout: usize,
  blocks: usize,
  units: usize,
  order: usize,
  predictors: usize,
  scratch: usize,
  tokens: usize,
  counts: usize,
): i32 {
  const zero = i8x16.splat(0);
  let to = tokens;
  for (let unit: usize = 0; unit < units; unit++) {
    for (let at = layout; at < layout + blocks * 16; at += 16) {
      const block = coefficients + ((load<u32>(at) + unit * load<u32>(at, 4)) << 1), table = load<i32>(at, 8);
      const predictor = predictors + (load<u32>(at, 12) << 2), first = <i32> load<i16>(block);
      to = addToken(to, counts, table, 0, first - load<i32>(predictor));
      store<i32>(predictor, first);
      for (let k: usize = 0; k < 64; k += 4) {
        const low = <u32> load<u16>(block + (<usize> load<u8>(order + k) << 1)) |
          <u32> load<u16>(block + (<usize> load<u8>(order + k, 1) << 1)) << 16;
        const high = <u32> load<u16>(block + (<usize> load<u8>(order + k, 2) << 1)) |
          <u32> load<u16>(block + (<usize> load<u8>(order + k, 3) << 1)) << 16;
        store<u64>(scratch + 2 * k, <u64> low | <u64> high << 32);
      }
      let zeros: u64 = 1, previous = 0;
      for (let k: usize = 0; k < 64; k += 16) {
        const bytes = i8x16.narrow_i16x8_s(v128.load(scratch + 2 * k), v128.load(scratch + 2 * k, 16));
        zeros |= <u64> i8x16.bitmask(i8x16.eq(bytes, zero)) << k;
      }
      for (let left = ~zeros; left !== 0; left &= left - 1) {
        const k = <i32> ctz(left);
        let run = k - previous - 1;
        for (; run > 15; run -= 16) to = addToken(to, counts, table + 1, 15, 0);
        to = addToken(to, counts, table + 1, run, load<i16>(scratch + (<usize> k << 1)));
        previous = k;
      }
      if (previous < 63) to = addToken(to, counts, table + 1, 0, 0);
    }
  }
  return <i32> ((to - tokens) >> 2);
}

// @inline

function putByte(to: usize, byte: u32): usize {
  store<u16>(to, byte);
  return to + 1 + <usize> (byte === 255);
}

export function writeTokens(tokens: usize, count: usize, codes: usize, pending: usize, out: usize): i32 {
  let bits = <u64> load<u32>(pending), size = load<u32>(pending, 4), to = out;
  for (let at = tokens, end = tokens + (count << 2); at < end; at += 4) {
    const token = load<u32>(at), code = load<u32>(codes + (token >> 14 & 0x1ffc)), extra = token >> 27;
    const length = (code & 255) + extra;
    bits = bits << length | <u64> (code >> 8 << extra | token & 0xffff);
    if ((size += length) < 32) continue;
    size -= 32;
    const word = <u32> (bits >> size);
    if ((word & 0x7f7f7f7f) + 0x01010101 & word & 0x80808080) {
      to = putByte(putByte(putByte(putByte(to, word >> 24), word >> 16 & 255), word >> 8 & 255), word & 255);
    } else {
      store<u32>(to, rotl<u32>(word & 0xff00ff00, 8) | rotr<u32>(word & 0x00ff00ff, 8));
      to += 4;
    }
  }
  while (size >= 8) to = putByte(to, <u32> (bits >> (size -= 8)) & 255);
  store<u32>(pending, <u32> bits & ((1 << size) - 1));
  store<u32>(pending, size, 4);
  return <i32> (to - out);
}
