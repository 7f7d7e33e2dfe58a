function entryAt(table: usize, index: u32): u32 {
  return load<u32>(table + (<usize> index << 2));
}

function lowBits(bits: u64, count: u32): u32 {
  return <u32> bits & ((1 << count) - 1);
}

export function inflateSymbols(
  input: usize,
  bitLimit: u32,
  state: usize,
  literals: usize,
  distances: usize,
  out: usize,
  outLimit: u32,
): i32 {
  let bit = load<u32>(state), to = out + load<u32>(state, 4), status = 0;
  // Far from the limits several literals share one load; near them the loop stops exactly where its twin does.
  const end = out + outLimit;
  while (bit < bitLimit && to < end) {
    let bits = load<u64>(input + (bit >> 3)) >> <u64> (bit & 7);
    let entry = entryAt(literals, <u32> bits & 2047);
    if (entry & 0x1000) {
      store<u8>(to++, entry >> 16);
      bit += entry & 63;
      if (bit + 44 >= bitLimit || to + 4 >= end) continue;
      entry = entryAt(literals, <u32> (bits >>= <u64> entry) & 2047);
      if (entry & 0x1000) {
        store<u8>(to++, entry >> 16);
        bit += entry & 63;
        entry = entryAt(literals, <u32> (bits >>= <u64> entry) & 2047);
        if (entry & 0x1000) {
          store<u8>(to++, entry >> 16);
          bit += entry & 63;
          entry = entryAt(literals, <u32> (bits >>= <u64> entry) & 2047);
          if (entry & 0x1000) {
            store<u8>(to++, entry >> 16);
            bit += entry & 63;
            continue;
          }
        }
      }
      bits = load<u64>(input + (bit >> 3)) >> <u64> (bit & 7);
    }
    if (!(entry & 0x2000)) {
      if (entry & 0x4000) entry = entryAt(literals, (entry >> 16) + lowBits(bits >> 11, entry >> 8 & 15));
      if (!(entry & 0x2000)) {
        bit += entry & 63;
        if (entry & 0x1000) {
          store<u8>(to++, entry >> 16);
          continue;
        }
        status = entry === 0 ? -1 : 1;
        break;
      }
    }
    const lengthBits = entry >> 8 & 15, length = (entry >> 16) + lowBits(bits >>= <u64> entry, lengthBits);
    let far = entryAt(distances, <u32> (bits >>= <u64> lengthBits) & 255);
    if (far & 0x4000) far = entryAt(distances, (far >> 16) + lowBits(bits >> 8, far >> 8 & 15));
    const distanceBits = far >> 8 & 15, distance = <usize> ((far >> 16) + lowBits(bits >> <u64> far, distanceBits));
    bit += (entry & 63) + lengthBits + (far & 63) + distanceBits;
    if (distance - 1 >= to - out) {
      status = -1;
      break;
    }
    const stop = to + length;
    if (distance >= 16 || distance >= <usize> length) {
      do v128.store(to, v128.load(to - distance)); while ((to += 16) < stop);
    } else if (distance === 1) {
      const run = v128.load8_splat(to - 1);
      do v128.store(to, run); while ((to += 16) < stop);
    } else {
      const pattern = v128.load(to - distance);
      do v128.store(to, pattern); while ((to += distance) < stop);
    }
    to = stop;
  }
  store<u32>(state, bit);
  store<u32>(state, to - out, 4);
  return status;
}

function total(lanes: v128): u64 {
  return <u64> i32x4.extract_lane(lanes, 0) + <u64> i32x4.extract_lane(lanes, 1) +
    <u64> i32x4.extract_lane(lanes, 2) + <u64> i32x4.extract_lane(lanes, 3);
}

export function adler32(checksum: u32, bytes: usize, length: u32): u32 {
  let low = <u64> (checksum & 0xffff), high = <u64> (checksum >> 16);
  while (length >= 16) {
    // 128 vectors are the most whose columns still sum to a signed 16-bit number.
    const count = min<u32>(length >> 4, 128);
    let sum = i32x4.splat(0), earlier = sum, left = sum, right = sum;
    for (let i: u32 = 0; i < count; i++, bytes += 16) {
      const first = v128.load8x8_u(bytes), second = v128.load8x8_u(bytes, 8);
      earlier = i32x4.add(earlier, sum);
      sum = i32x4.add(sum, i32x4.extadd_pairwise_i16x8_s(i16x8.add(first, second)));
      left = i16x8.add(left, first);
      right = i16x8.add(right, second);
    }
    const weighted = total(i32x4.dot_i16x8_s(left, i16x8(16, 15, 14, 13, 12, 11, 10, 9))) +
      total(i32x4.dot_i16x8_s(right, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    high = (high + (low * count + total(earlier)) * 16 + weighted) % 65521;
    low = (low + total(sum)) % 65521;
    length -= count << 4;
  }
  for (; length > 0; length--) high += low += load<u8>(bytes++);
  return <u32> (high % 65521) << 16 | <u32> (low % 65521);
}
