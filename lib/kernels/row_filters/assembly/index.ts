/** Paeth's choice in 16-bit lanes: the corner, unless it lies so far to one side that the other extreme is nearer. */
function paeth(left: v128, above: v128, corner: v128): v128 {
  const turn = i16x8.sub(i16x8.sub(i16x8.add(corner, i16x8.shl(corner, 1)), above), left);
  const low = i16x8.min_s(left, above), high = i16x8.max_s(left, above);
  return v128.bitselect(v128.bitselect(corner, low, i16x8.gt_s(high, turn)), high, i16x8.gt_s(turn, low));
}

function meanDown(a: v128, b: v128): v128 {
  return v128.not(i8x16.avgr_u(v128.not(a), v128.not(b)));
}

export function unfilterRow(filter: i32, row: usize, above: usize, length: usize, step: usize, out: usize): void {
  let left = i8x16.splat(0), corner = left;
  if (filter === 0) {
    for (let i: usize = 0; i < length; i += 16) v128.store(out + i, v128.load(row + i));
  } else if (filter === 1) {
    for (let i: usize = 0; i < length; i += step) {
      v128.store64_lane(out + i, left = i8x16.add(left, v128.load64_zero(row + i)), 0);
    }
  } else if (filter === 2) {
    for (let i: usize = 0; i < length; i += 16) {
      v128.store(out + i, i8x16.add(v128.load(row + i), v128.load(above + i)));
    }
  } else if (filter === 3) {
    for (let i: usize = 0; i < length; i += step) {
      left = i8x16.add(meanDown(left, v128.load64_zero(above + i)), v128.load64_zero(row + i));
      v128.store64_lane(out + i, left, 0);
    }
  } else {
    for (let i: usize = 0; i < length; i += step) {
      const over = v128.load8x8_u(above + i);
      left = i8x16.add(paeth(left, over, corner), v128.load8x8_u(row + i));
      corner = over;
      v128.store64_lane(out + i, i8x16.narrow_i16x8_u(left, left), 0);
    }
  }
}

export function filterRow(filter: i32, row: usize, above: usize, length: usize, step: usize, out: usize): i32 {
  let cost = i32x4.splat(0);
  for (let i: usize = 0; i < length; i += 16) {
    const here = row + 16 + i, over = above + 16 + i;
    let guess = i8x16.splat(0);
    if (filter === 1) guess = v128.load(here - step);
    else if (filter === 2) guess = v128.load(over);
    else if (filter === 3) guess = meanDown(v128.load(here - step), v128.load(over));
    else if (filter === 4) {
      guess = i8x16.narrow_i16x8_u(
        paeth(v128.load8x8_u(here - step), v128.load8x8_u(over), v128.load8x8_u(over - step)),
        paeth(v128.load8x8_u(here - step, 8), v128.load8x8_u(over, 8), v128.load8x8_u(over - step, 8)),
      );
    }
    let rest = i8x16.sub(v128.load(here), guess);
    v128.store(out + i, rest);
    if (length - i < 16) {
      const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
      rest = v128.and(rest, i8x16.lt_s(lanes, i8x16.splat(<i8> (length - i))));
    }
    cost = i32x4.add(cost, i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_u(i8x16.abs(rest))));
  }
  return i32x4.extract_lane(cost, 0) + i32x4.extract_lane(cost, 1) + i32x4.extract_lane(cost, 2) +
    i32x4.extract_lane(cost, 3);
}

export function accumulateWords(row: usize, length: usize, step: usize, out: usize): void {
  let sum = i16x8.splat(0);
  for (let i: usize = 0; i < length << 1; i += step << 1) v128.store(out + i, sum = i16x8.add(sum, v128.load(row + i)));
}

export function swapPairs(bytes: usize, length: usize): void {
  const end = bytes + length;
  for (; bytes + 16 <= end; bytes += 16) {
    const pairs = v128.load(bytes);
    v128.store(bytes, v128.or(i16x8.shl(pairs, 8), i16x8.shr_u(pairs, 8)));
  }
  for (; bytes + 2 <= end; bytes += 2) store<u16>(bytes, bswap<u16>(load<u16>(bytes)));
}
