/** The value, or the bound that it has passed. */
export function clamp(value: number, least: number, most: number): number {
  return value < least ? least : value > most ? most : value;
}

/** At most so many of the items, evenly spread from the first to the last. */
export function spread<Item>(items: ArrayLike<Item>, most: number): Item[] {
  if (items.length <= most) return Array.from(items);
  return Array.from({ length: most }, (_, i) => items[Math.round(i * (items.length - 1) / Math.max(1, most - 1))]);
}

/** The numbers from 0 up to a count. */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** The probability that has these logarithmic odds. */
export function logistic(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}
