// The order in which a player shows its frames.

export interface Rules {
  readonly count: number;
  /** Whether all frames have come. Until then the last one is no end. */
  readonly complete: boolean;
  /** Whether it turns round at an end, and does not jump to the other. */
  readonly bounces: boolean;
  /** How many rounds to play; there and back is one. */
  readonly rounds: number;
}

export interface Place {
  readonly index: number;
  /** The direction that the user has chosen. */
  readonly direction: 1 | -1;
  /** Whether it is on the way back of a bounce. */
  readonly returning: boolean;
  /** How many rounds are over. */
  readonly round: number;
}

/** The place after one; absent at the end, or where the next frame is still to come. */
export function placeAfter(place: Place, { count, complete, bounces, rounds }: Rules): Place | undefined {
  const returning = place.returning && bounces, step = returning ? -place.direction : place.direction;
  const index = place.index + step;
  if (index >= 0 && index < count) return { ...place, returning, index };
  if (count < 2 || (index >= count && !complete)) return undefined;
  if (bounces && !returning) return { ...place, returning: true, index: place.index - step };
  if (place.round + 1 >= rounds) return undefined;
  return {
    ...place,
    returning: false,
    round: place.round + 1,
    index: bounces ? place.index - step : (index + count) % count,
  };
}

/** The frames that follow a place, each once, up to `most`. */
export function framesAfter(place: Place, rules: Rules, most: number): number[] {
  const indices = new Set<number>();
  for (let next = placeAfter(place, rules), steps = 0; next && steps < most; next = placeAfter(next, rules), steps++) {
    indices.add(next.index);
  }
  return [...indices];
}
