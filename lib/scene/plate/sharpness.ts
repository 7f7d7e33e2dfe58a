// A hand-held camera blurs some frames more than others.
import type { Size } from "../../core/geometry.ts";
import { quantile } from "../../vision/statistics.ts";
import { colourGap, type Sketch } from "../sketch.ts";

const SAMPLES = 6000;
/** A pixel that is further than this from the guess shows something else. */
const MOST_GAP = 40;

/** How much a pixel's green stands out from its neighbours'; 0 unless they are all covered. */
function detailAt(sketch: Sketch, p: number, width: number): number {
  const i = p * 4 + 1, row = width * 4;
  if (!(sketch[i - 2] & sketch[i + 6] & sketch[i - row + 2] & sketch[i + row + 2])) return 0;
  return 4 * sketch[i] - sketch[i - 4] - sketch[i + 4] - sketch[i - row] - sketch[i + row];
}

/** For each sketch, the share of the background's fine detail that it lacks, next to the sharper ones. */
export function measureBlur(sketches: readonly Sketch[], guess: Sketch, { width, height }: Size): number[] {
  const step = Math.ceil(width * height / SAMPLES) | 1;
  const gains = sketches.map((sketch) => {
    // Where there is little detail to judge by, the gain stays near 1.
    let shared = 1e4, expected = shared;
    for (let p = width + 1; p < width * (height - 1) - 1; p += step) {
      const own = detailAt(sketch, p, width), usual = detailAt(guess, p, width);
      if (own === 0 || colourGap(sketch, p, guess, p) > MOST_GAP) continue;
      shared += own * usual;
      expected += usual * usual;
    }
    return shared / expected;
  });
  const sharp = quantile(gains, 0.8);
  return gains.map((gain) => Math.min(1, Math.max(0, 1 - gain / sharp)));
}
