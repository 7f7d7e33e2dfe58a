// Someone who stands quite still is as calm as the background. But where a frame differs from the guess, the outline
// of that difference is an edge in whichever of the two holds the object, and runs through nothing in the other.
import type { Size } from "../../core/geometry.ts";
import { indices, spread } from "../../core/numbers.ts";
import { above, countIn, dilate, paint, type Region, regionsOf } from "../../vision/masks.ts";
import { quantile } from "../../vision/statistics.ts";
import { colourGap, distances, noiseBetween, type Sketch } from "../sketch.ts";

/** The size of a ghost: at least in pixels, and at most as a share of the picture. */
const LEAST_PIXELS = 24, MOST_SHARE = 0.35;
/** How much stronger the outline must be in the guess than in the frame. */
const EDGE_RATIO = 1.4;
/** Or how much further its colours must be from those around it, judging by so many of each. */
const COLOUR_RATIO = 1.5, COLOUR_SAMPLES = 48;
/** The share of a region that must look the same in the frame before or after. */
const STEADY_SHARE = 0.75;
const MOST_WITNESSES = 20, FEW_FRAMES = 5;

/** How far the colours of some pixels are, on average, from the most similar ones around them. */
function colourContrast(sketch: Sketch, pixels: readonly number[], around: readonly number[]): number {
  const nearest = (p: number): number => quantile(around.map((q) => colourGap(sketch, p, sketch, q)), 0.1);
  return pixels.reduce((sum, p) => sum + nearest(p), 0) / pixels.length;
}

function isGhost({ pixels }: Region, differs: Uint8Array, sketch: Sketch, guess: Sketch, grid: Size): boolean {
  const { width, height } = grid, outline: number[] = [];
  let inGuess = 0, inFrame = 0;
  for (const p of pixels) {
    const y = p / width | 0, x = p - y * width;
    for (let side = 0; side < 4; side++) {
      const step = (side < 2 ? 1 : width) * (side & 1 ? -1 : 1), at = side < 2 ? x : y;
      if (at < 2 || at >= (side < 2 ? width : height) - 2 || differs[p + step] || differs[p + 2 * step]) continue;
      const inner = differs[p - step] ? p - step : p, outer = p + 2 * step;
      if (sketch[outer * 4 + 3] === 0) continue;
      inGuess += colourGap(guess, inner, guess, outer);
      inFrame += colourGap(sketch, inner, sketch, outer);
      outline.push(outer);
    }
  }
  // A sliver is an edge that is blurred or a little out of place, not an object.
  if (pixels.length <= outline.length || inGuess <= 0.9 * inFrame) return false;
  if (inGuess > EDGE_RATIO * inFrame + 3 * outline.length) return true;
  // Among other edges the outline tells little. An object then shows by colours that its surroundings have not.
  const inside = spread(pixels, COLOUR_SAMPLES), around = spread(outline, COLOUR_SAMPLES);
  return colourContrast(guess, inside, around) > COLOUR_RATIO * colourContrast(sketch, inside, around) + 3;
}

/** Whether a region looks the same in the frame before or after. Where few frames cover it, that is too much to ask. */
function holdsStill({ pixels }: Region, sketches: readonly Sketch[], index: number, limit: number): boolean {
  const middle = pixels[pixels.length >> 1];
  if (sketches.filter((sketch) => sketch[middle * 4 + 3] !== 0).length < FEW_FRAMES) return true;
  return [sketches[index - 1], sketches[index + 1]].some((other) =>
    other &&
    pixels.filter((p) => colourGap(sketches[index], p, other, p) <= limit).length >= STEADY_SHARE * pixels.length
  );
}

/** Replaces each object in the guess that some frames show to be gone by what they show there. */
export function removeGhosts(guess: Sketch, sketches: readonly Sketch[], grid: Size): void {
  // The ends of a pan are seen by the first and the last few frames alone.
  const all = indices(sketches.length), ends = [...all.slice(0, FEW_FRAMES), ...all.slice(-FEW_FRAMES)];
  for (const i of new Set([...spread(all, MOST_WITNESSES), ...ends])) {
    const sketch = sketches[i], noise = noiseBetween(sketch, guess);
    const differs = above(distances(sketch, guess), 10 + 3 * noise);
    const regions = regionsOf(differs, grid).filter(({ pixels }) => pixels.length >= LEAST_PIXELS);
    const ghosts = regions.filter((region) =>
      region.pixels.length < MOST_SHARE * differs.length && isGhost(region, differs, sketch, guess, grid) &&
      holdsStill(region, sketches, i, 5 + 1.5 * noise)
    );
    if (ghosts.length === 0) continue;
    const found = new Uint8Array(differs.length);
    for (const { pixels } of ghosts) paint(found, pixels);
    // The margin takes the ghost's faint parts with it, but nothing of another object.
    const replaced = dilate(found, grid, 3);
    for (const { pixels } of regions) if (countIn(found, pixels) === 0) paint(replaced, pixels, 0);
    for (let p = replaced.indexOf(1); p >= 0; p = replaced.indexOf(1, p + 1)) {
      if (sketch[p * 4 + 3] !== 0) guess.set(sketch.subarray(p * 4, p * 4 + 3), p * 4);
    }
  }
}
