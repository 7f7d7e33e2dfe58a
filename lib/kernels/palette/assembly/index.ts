import { hoisted } from "../../assembly/hoisted";

// @inline

function nearest(colour: u32, table: usize, blocks: u32): u32 {
  const first = i32x4.splat(colour & 255 | (colour & 0xff00) << 8);
  const second = i32x4.splat(colour >> 16 & 255 | colour >> 24 << 16);
  // A distance takes 18 bits, which leaves 14 for the block that it belongs to.
  const one = hoisted(i32x4.splat(1));
  let least = i32x4.splat(-1), block = i32x4.splat(0);
  for (let at = table, end = table + (<usize> blocks << 5); at < end; at += 32) {
    const a = i16x8.sub(v128.load(at), first), b = i16x8.sub(v128.load(at, 16), second);
    const distances = i32x4.add(i32x4.dot_i16x8_s(a, a), i32x4.dot_i16x8_s(b, b));
    least = i32x4.min_u(least, v128.or(i32x4.shl(distances, 14), block));
    block = i32x4.add(block, one);
  }
  let all = i32x4.min_u(least, v128.shuffle<i32>(least, least, 2, 3, 0, 1));
  all = i32x4.min_u(all, v128.shuffle<i32>(all, all, 1, 0, 3, 2));
  return (i32x4.extract_lane(all, 0) & 0x3fff) << 2 | ctz(i32x4.bitmask(i32x4.eq(least, all)));
}

export function nearestEntries(colours: usize, count: usize, table: usize, blocks: u32, out: usize): void {
  for (let i: usize = 0; i < count; i++) {
    store<u16>(out + (i << 1), nearest(load<u32>(colours + (i << 2)), table, blocks));
  }
}

export function mapRow(
  row: usize,
  width: i32,
  channels: i32,
  table: usize,
  blocks: u32,
  clear: i32,
  cache: usize,
  keyMask: u32,
  direction: i32,
  errors: usize,
  out: usize,
): void {
  const step = direction < 0 ? -1 : 1, used = <u32> -1 >> (32 - 8 * channels);
  const zero = i16x8.splat(0), half = hoisted(i16x8.splat(8));
  let ahead = zero, diagonal = zero;
  for (let done = 0, x = step > 0 ? 0 : width - 1; done < width; done++, x += step) {
    const at = errors + <usize> ((x + 1) << 3);
    let colour = load<u32>(row + <usize> (x * channels)) & used, entry = clear, error = zero;
    if (colour !== 0 || clear < 0) {
      let wanted = i32x4.splat(colour);
      if (direction) {
        const owed = i16x8.shr_s(i16x8.add(i16x8.add(v128.load64_zero(at), half), ahead), 4);
        wanted = i8x16.narrow_i16x8_u(i16x8.add(i16x8.extend_low_i8x16_u(wanted), owed), zero);
        colour = i32x4.extract_lane(wanted, 0);
      }
      const key = colour & keyMask, slot = cache + <usize> ((key * 0x9e3779b1) >> 16 << 3);
      entry = load<i32>(slot, 4);
      if (load<u32>(slot) !== key || entry < 0) {
        store<u32>(slot, key);
        store<u32>(slot, entry = nearest(colour, table, blocks), 4);
      }
      const pairs = table + <usize> ((entry & ~3) << 3 | (entry & 3) << 2);
      error = i16x8.sub(i16x8.extend_low_i8x16_u(wanted), v128.load32_lane(pairs, v128.load32_zero(pairs), 1, 16));
    }
    store<u16>(out + <usize> (x << 1), entry);
    if (!direction) continue;
    const fourfold = i16x8.shl(error, 2), behind = at - <usize> (step << 3);
    v128.store64_lane(behind, i16x8.add(v128.load64_zero(behind), i16x8.sub(fourfold, error)), 0);
    v128.store64_lane(at, i16x8.add(i16x8.add(fourfold, error), diagonal), 0);
    diagonal = error;
    ahead = i16x8.sub(i16x8.shl(error, 3), error);
  }
}
