/** The address of a float in an array. */
// @inline
export function at(array: usize, index: i32): usize {
  return array + (<usize> index << 2);
}

/** Stores up to four lanes: no more than are `left` in the array. */
// @inline
export function storeUpTo(to: usize, lanes: v128, left: i32): void {
  if (left >= 4) {
    v128.store(to, lanes);
    return;
  }
  v128.store32_lane(to, lanes, 0);
  if (left > 1) v128.store32_lane(to + 4, lanes, 1);
  if (left > 2) v128.store32_lane(to + 8, lanes, 2);
}
