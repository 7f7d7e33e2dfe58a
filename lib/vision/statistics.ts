// Order statistics and robust weights.

/** The value that a share of the values lies below; 0 if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float64Array(values).sort()[Math.min(values.length - 1, Math.floor(values.length * share))] ?? 0;
}

/** The same for the first few of some bytes, which it sorts. For the handful that one pixel has, nothing is quicker. */
export function quantileOfFew(values: Uint8Array, count: number, share: number): number {
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return values[Math.min(count - 1, Math.floor(count * share))];
}

/** The least value that has a share of the weight at or below it; NaN if there is none. */
export function weightedQuantile(values: readonly number[], weights: readonly number[], share: number): number {
  let left = 0, answer = NaN;
  for (const weight of weights) left += weight * share;
  // Selects by splitting at a value, and going on with the side that holds the answer.
  for (let open = values.map((_, i) => i); open.length > 0;) {
    const pivot = values[open[open.length >> 1]], lower: number[] = [], higher: number[] = [];
    let below = 0, level = 0;
    for (const i of open) {
      if (values[i] < pivot) {
        lower.push(i);
        below += weights[i];
      } else if (values[i] > pivot) higher.push(i);
      else level += weights[i];
    }
    answer = pivot;
    if (left > below && left <= below + level) break;
    [open, left] = left <= below ? [lower, left] : [higher, left - below - level];
  }
  return answer;
}

export function weightedMedian(values: readonly number[], weights: readonly number[]): number {
  return weightedQuantile(values, weights, 0.5);
}

/** Tukey's weight for an error, given as its square over that of the largest one that still counts. */
export function biweight(squaredShare: number): number {
  return squaredShare < 1 ? (1 - squaredShare) ** 2 : 0;
}

/** For each place, the bias and the sum of every cue times its weight: the logarithmic odds of a logistic model. */
export function weightedSum<Cue extends string>(
  cues: Readonly<Record<Cue, Float32Array>>,
  weights: Readonly<Record<NoInfer<Cue> | "bias", number>>,
): Float32Array {
  const names = Object.keys(cues) as Cue[], sums = new Float32Array(cues[names[0]].length).fill(weights.bias);
  for (const name of names) {
    const values = cues[name], weight = weights[name];
    for (let i = 0; i < sums.length; i++) sums[i] += weight * values[i];
  }
  return sums;
}
