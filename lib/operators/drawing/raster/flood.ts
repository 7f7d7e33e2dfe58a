/** Calls `visit` once for each pixel that can be reached from one, by steps to the four neighbours that `passes`. */
export function flood(
  { width, height }: { readonly width: number; readonly height: number },
  origin: number,
  passes: (pixel: number) => boolean,
  visit: (pixel: number) => void,
): void {
  const seen = new Uint8Array(width * height), seeds = [origin];
  const open = (pixel: number): boolean => seen[pixel] === 0 && passes(pixel);
  for (let seed; (seed = seeds.pop()) !== undefined;) {
    if (!open(seed)) continue;
    const row = seed - seed % width;
    let first = seed, last = seed;
    while (first > row && open(first - 1)) first--;
    while (last < row + width - 1 && open(last + 1)) last++;
    seen.fill(1, first, last + 1);
    for (let pixel = first; pixel <= last; pixel++) visit(pixel);
    for (const step of [-width, width]) {
      if (row + step < 0 || row + step >= seen.length) continue;
      for (let pixel = first + step, within = false; pixel <= last + step; pixel++) {
        const enters = open(pixel);
        if (enters && !within) seeds.push(pixel);
        within = enters;
      }
    }
  }
}
