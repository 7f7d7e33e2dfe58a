import { hoisted } from "../../assembly/hoisted";

export function unstuff(raw: usize, length: usize, clean: usize, end: usize, progress: usize): void {
  const stop = raw + length,
    ones = i8x16.splat(-1),
    reverse = hoisted(i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
  let from = raw, to = clean + end;
  store<i32>(progress, 0, 8);
  while (from < stop) {
    if (from + 16 <= stop) {
      const bytes = v128.load(from), marks = i8x16.bitmask(i8x16.eq(bytes, ones));
      v128.store(to - 16, i8x16.relaxed_swizzle(bytes, reverse));
      if (marks === 0) {
        from += 16;
        to -= 16;
        continue;
      }
      from += <usize> ctz(marks);
      to -= <usize> ctz(marks);
    } else if (load<u8>(from) !== 0xff) {
      store<u8>(--to, load<u8>(from++));
      continue;
    }
    if (from + 1 === stop) break;
    const next = load<u8>(from, 1);
    if (next === 0xff) from++;
    else if (next === 0 || (next & 0xf8) === 0xd0) {
      store<u8>(--to, 0xff);
      if (next !== 0) store<u8>(--to, next);
      from += 2;
    } else {
      store<i32>(progress, 1, 8);
      break;
    }
  }
  store<u32>(progress, from - raw);
  store<u32>(progress, clean + end - to, 4);
}

// @inline

function lookUpLong(table: usize, bits: u64): i32 {
  const prefix = <i32> (bits >> 48);
  let length = 11;
  while (length <= 16 && prefix >= load<i32>(table + (<usize> length << 2), 1024 * 4)) length++;
  if (length > 16) return 0;
  return load<i32>(
    table + (<usize> (load<i32>(table + (<usize> length << 2), 1042 * 4) + (prefix >> (16 - length))) << 2),
  );
}

/** The signed number in the top `size` bits. */
// @inline

function extend(bits: u64, size: i32): i32 {
  const negative = ~<i32> (<i64> bits >> 63);
  return <i32> (bits >> <u64> (64 - size)) - (negative & ((1 << size) - 1));
}

/** At least 57 bits from a position, at the top of a word. */
// @inline

function bitsAt(last: usize, position: u32): u64 {
  return load<u64>(last - (position >> 3)) << <u64> (position & 7);
}

/** Decodes the coefficients after the first. A function of its own, so that all its values fit into registers. */
function decodeAc(last: usize, position: u32, table: usize, zigzag: usize, block: usize): i32 {
  const end = zigzag + 63;
  let k = zigzag, bits = bitsAt(last, position), value: i32;
  do {
    // The load for the next code starts before this one is looked up, so the two wait side by side.
    const fresh = bitsAt(last, position);
    let entry = load<i32>(table + (<usize> (bits >> 54) << 2)), length = entry & 63;
    value = entry >> 16;
    if (<u32> ((entry & 0x3ff) - 1) >= 63) {
      if (entry === 0 && (entry = lookUpLong(table, fresh)) === 0) return -1;
      const extra = entry >> 6 & 15;
      if (extra) value = extend(fresh << <u64> entry, extra);
      length = (entry & 63) + extra;
    }
    bits = fresh << <u64> length;
    position += length;
    k += <usize> (entry >> 10 & 63) + 1;
    if (k > end) return value ? -1 : position;
    store<i16>(block + (<usize> load<u8>(k) << 1), value);
  } while (k < end);
  return position;
}

export function decodeUnits(
  clean: usize,
  end: usize,
  position: i32,
  limit: i32,
  tables: usize,
  zigzag: usize,
  layout: usize,
  blocks: usize,
  predictors: usize,
  from: usize,
  to: usize,
  coefficients: usize,
): i32 {
  const last = clean + end - 8;
  for (let unit = from; unit < to; unit++) {
    for (let at = layout; at < layout + blocks * 20; at += 20) {
      if (position > limit) return position;
      const block = coefficients + ((load<u32>(at) + unit * load<u32>(at, 4)) << 1);
      const table = tables + (load<u32>(at, 8) << 2), bits = bitsAt(last, position);
      let entry = load<i32>(table + (<usize> (bits >> 54) << 2));
      if (entry === 0 && (entry = lookUpLong(table, bits)) === 0) return -1;
      const extra = entry >> 6 & 15, predictor = predictors + (load<u32>(at, 16) << 2);
      const value = load<i32>(predictor) + (extra ? extend(bits << <u64> entry, extra) : entry >> 16);
      store<i32>(predictor, value);
      store<i16>(block, value);
      position = decodeAc(last, position + (entry & 63) + extra, tables + (load<u32>(at, 12) << 2), zigzag, block);
      if (position < 0) return -1;
    }
  }
  return position;
}
